"""The routes of /api/v1/ for layers and review."""

from django.urls import path

from editions.layers.api import (
    apparatus,
    decisions,
    discussion,
    editing,
    layers,
    merging,
    operations,
    proposals,
    revisions,
    stranded,
    translations,
)

_EDITION = "works/<str:work>/editions/<str:edition>/"
_LAYER = "layers/<int:pk>/"
_TRANSLATION = "translations/<int:pk>/"
_PROPOSAL = "proposals/<int:pk>/"

urlpatterns = [
    path(f"{_EDITION}plain-text/", editing.PlainText.as_view()),
    path(f"{_EDITION}pages/", editing.Units.as_view(pages=True)),
    path(f"{_EDITION}divisions/", editing.Units.as_view(pages=False)),
    path(f"{_EDITION}witnesses/", apparatus.Witnesses.as_view()),
    path(f"{_EDITION}apparatus/", apparatus.Apparatus.as_view()),
    path(f"{_EDITION}layers/", layers.EditionLayers.as_view()),
    path(f"{_EDITION}proposals/", proposals.Propose.as_view()),
    path(f"{_EDITION}translations/", translations.StartTranslation.as_view()),
    path("translations/", translations.Translations.as_view(), name="api-translations"),
    path(_TRANSLATION, translations.OneTranslation.as_view(), name="api-translation"),
    path(f"{_TRANSLATION}phrases/", translations.Phrases.as_view()),
    path(f"{_TRANSLATION}progress/", translations.Progress.as_view()),
    path("kinds/", operations.Kinds.as_view()),
    path("layers/", layers.Layers.as_view(), name="api-layers"),
    path(_LAYER, layers.OneLayer.as_view(), name="api-layer"),
    path(f"{_LAYER}operations/", operations.Operations.as_view()),
    path(f"{_LAYER}revisions/", revisions.Revisions.as_view()),
    path(f"{_LAYER}revisions/<int:number>/", revisions.OneRevision.as_view(), name="api-revision"),
    path(f"{_LAYER}diff/", revisions.Diff.as_view()),
    path(f"{_LAYER}fork/", layers.Fork.as_view()),
    path(f"{_LAYER}merge/", merging.Merging.as_view()),
    path(f"{_LAYER}submit/", proposals.Submit.as_view()),
    path("changes/", revisions.RecentChanges.as_view(), name="api-changes"),
    path("proposals/", proposals.Proposals.as_view(), name="api-proposals"),
    path("proposals/decide/", decisions.Decide.as_view()),
    path(_PROPOSAL, proposals.OneProposal.as_view(), name="api-proposal"),
    path(f"{_PROPOSAL}amend/", proposals.Amend.as_view()),
    path(f"{_PROPOSAL}withdraw/", decisions.Withdraw.as_view()),
    path(f"{_PROPOSAL}approve/", decisions.Approve.as_view()),
    path(f"{_PROPOSAL}reject/", decisions.Reject.as_view()),
    path(f"{_PROPOSAL}request-changes/", decisions.RequestChanges.as_view()),
    path(f"{_PROPOSAL}remarks/", discussion.Remarks.as_view()),
    path("notifications/", discussion.Notifications.as_view()),
    path("notifications/mark-read/", discussion.MarkRead.as_view()),
    path("stranded/", stranded.StrandedList.as_view()),
    path("stranded/<int:pk>/dismiss/", stranded.Dismiss.as_view()),
]
