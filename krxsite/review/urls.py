from django.urls import path

from krxsite.review import (
    borrow_views,
    collating_views,
    feed,
    history_views,
    layer_views,
    merge_views,
    order_views,
    proposal_views,
    pruning_views,
    revision_views,
    stranded_views,
)

_LAYER = "layers/<int:pk>/"
_EDITION = "<str:work>/<str:edition>/"

urlpatterns = [
    path("review/", proposal_views.queue, name="review"),
    path("proposals/", proposal_views.own, name="proposals"),
    path("proposals/<int:pk>/", proposal_views.proposal, name="proposal"),
    path("notifications/", proposal_views.notifications, name="notifications"),
    path("changes/", history_views.changes, name="changes"),
    path("changes/feed/", feed.changes_feed, name="feed"),
    path(f"history/{_EDITION}", history_views.edition_history, name="history"),
    path("users/<str:name>/", history_views.user_history, name="user"),
    path("layers/", layer_views.own_layers, name="layers"),
    path(_LAYER, layer_views.layer, name="layer"),
    path(f"{_LAYER}<int:number>/", revision_views.revision, name="revision"),
    path(f"{_LAYER}diff/", revision_views.diff, name="diff"),
    path(f"{_LAYER}withdraw/<str:operation>/", revision_views.withdrawal, name="withdraw"),
    path(f"{_LAYER}merge/", merge_views.merge, name="merge"),
    path(f"{_LAYER}apparatus/", pruning_views.apparatus, name="layer-apparatus"),
    path(f"collate/{_EDITION}", collating_views.collate, name="collate-apparatus"),
    path(f"collate/{_EDITION}<int:pk>/", collating_views.progress, name="collation-progress"),
    path(f"order/{_EDITION}", order_views.order, name="order"),
    path(f"borrow/{_EDITION}", borrow_views.borrow, name="borrow"),
    path("stranded/", stranded_views.stranded, name="stranded"),
]
