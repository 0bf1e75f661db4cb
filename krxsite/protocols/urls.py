from django.urls import path, re_path

from krxsite.protocols import manual, views
from krxsite.protocols.ctext import views as ctext
from krxsite.protocols.dts import views as dts
from krxsite.protocols.kanripo import views as kanripo

urlpatterns = [
    path("urn/<str:urn>", views.open_urn, name="urn"),
    path("read/<str:work>/<str:edition>/cite/", views.citation),
    path("api/", manual.manual, name="api-manual"),
    path("ctext/", ctext.call),
    path("ctext/<path:called>", ctext.call),
    # Kanripo's own client asks for //api/v1.0//search.
    re_path(r"^(?:/*)api/v1\.0/+(?P<name>[^/]*)/*$", kanripo.call),
    path("dts/", dts.entry, name="dts"),
    re_path(r"^dts/+collection/?$", dts.collection),
    re_path(r"^dts/+navigation/?$", dts.navigation),
    re_path(r"^dts/+document/?$", dts.document),
    re_path(r"^dts/.", dts.nowhere),
]
