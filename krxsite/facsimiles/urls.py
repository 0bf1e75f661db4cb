from django.urls import path

from krxsite.facsimiles import (
    album_views,
    draft_views,
    file_views,
    gallery_views,
    marking_views,
    page_views,
)

_FACSIMILE = "facsimiles/<str:work>/<str:edition>/"
_PAGE = f"{_FACSIMILE}<int:number>/"

urlpatterns = [
    path("facsimiles/", album_views.index, name="facsimiles"),
    path("facsimiles/add/", album_views.add, name="add-pages"),
    path(_FACSIMILE, album_views.album),
    path(f"{_FACSIMILE}go/", page_views.go),
    path(f"{_FACSIMILE}manifest.json", file_views.manifest),
    path(_PAGE, page_views.view),
    path(f"{_PAGE}image.jpg", file_views.image),
    path(f"{_PAGE}text.json", file_views.annotations),
    path(f"{_PAGE}alto.xml", file_views.layout, {"name": "alto"}),
    path(f"{_PAGE}page.xml", file_views.layout, {"name": "page"}),
    path(f"{_PAGE}illustration/", marking_views.illustration),
    path(f"{_PAGE}glyph/", marking_views.glyph),
    path("read/<str:work>/<str:edition>/page/", page_views.from_reader),
    path("drafts/<str:work>/<str:edition>/", draft_views.drafts, name="drafts"),
    path("illustrations/", gallery_views.illustrations, name="illustrations"),
    path("illustrations/table/", gallery_views.table, name="illustration-table"),
    path("glyphs/", gallery_views.glyphs, name="glyphs"),
    path("glyphs/images.json", gallery_views.glyph_images),
    path("glyphs/<str:name>/", gallery_views.glyph),
    path("glyphs/<str:name>/image.png", gallery_views.glyph_image),
]
