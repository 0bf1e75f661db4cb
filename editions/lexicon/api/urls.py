"""The routes of /api/v1/ for the lexicon."""

from django.urls import path

from editions.lexicon.api import changes
from editions.lexicon.api.articles import views_for
from editions.text.lexicon.fields import PLURALS

_CHANGE = "lexicon-changes/<int:pk>/"

urlpatterns = [
    *(
        path(
            f"{plural}/{rest}",
            view,
            name={"": f"api-{plural}", "<str:key>/": f"api-{kind}"}.get(rest),
        )
        for plural, kind in PLURALS.items()
        for rest, view in views_for(kind).items()
    ),
    path("lexicon-changes/", changes.Changes.as_view()),
    path(_CHANGE, changes.OneChange.as_view()),
    path(f"{_CHANGE}approve/", changes.Approve.as_view()),
    path(f"{_CHANGE}reject/", changes.Reject.as_view()),
    path(f"{_CHANGE}retract/", changes.Retract.as_view()),
]
