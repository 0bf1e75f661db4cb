from django.urls import include, path
from django.views.generic import TemplateView

from krxsite.health import healthz
from krxsite.reader import (
    collation_views,
    edit_views,
    layer_views,
    library_views,
    link_views,
    picture_views,
    views,
)

_EDITION = "read/<str:work>/<str:edition>/"

urlpatterns = [
    path(_EDITION, views.read, name="read"),
    path(f"{_EDITION}pane/", views.pane, name="pane"),
    path(f"{_EDITION}contents/", views.contents, name="contents"),
    path(f"{_EDITION}editions/", views.editions, name="editions"),
    path(f"{_EDITION}collation/", collation_views.collation),
    path(f"{_EDITION}readings/", views.readings),
    path(f"{_EDITION}layers/", layer_views.layers),
    path(f"{_EDITION}elsewhere/", layer_views.elsewhere),
    path(f"{_EDITION}edit/", edit_views.edit),
    path(f"{_EDITION}link/", link_views.link),
    path("compare/<str:work>/", picture_views.compare, name="compare"),
    path("compare/<str:work>/<slug:figure>.svg", picture_views.compare),
    path("", include("krxsite.accounts.urls")),
    path("", include("krxsite.review.urls")),
    path("", include("krxsite.publishing.urls")),
    path("", include("krxsite.catalogue.urls")),
    path("", include("krxsite.concordance.urls")),
    path("", include("krxsite.anthologies.urls")),
    path("", include("krxsite.translations.urls")),
    path("", include("krxsite.thesaurus.urls")),
    path("", include("krxsite.facsimiles.urls")),
    path("", include("krxsite.parallels.urls")),
    path("tools/", include("krxsite.tools.urls")),
    path("", include("krxsite.accounts.keeping.urls")),
    path("", include("krxsite.plugins.urls")),
    path("", include("krxsite.protocols.urls")),
    path("load/", include("krxsite.uploads.urls")),
    path("", library_views.home, name="home"),
    path("read/<str:work>/", library_views.work, name="work"),
    path("progress/<str:work>/", library_views.progress, name="progress"),
    path("help/", TemplateView.as_view(template_name="help.html"), name="help"),
    path("healthz", healthz),
    path("api/v1/", include("krxsite.api")),
]
handler404 = "krxsite.reader.errors.not_found"
handler400 = "krxsite.reader.errors.bad_request"
handler403 = "krxsite.reader.errors.forbidden"
