from django.urls import path

from krxsite.accounts.keeping import bookmark_views, collection_views

_ONE = "collections/<int:pk>/"

urlpatterns = [
    path("bookmarks/", bookmark_views.bookmarks, name="bookmarks"),
    path("bookmarks/<int:pk>/", bookmark_views.change_bookmark, name="bookmark"),
    path("read/<str:work>/<str:edition>/bookmarks/", bookmark_views.in_reader),
    path("collections/", collection_views.collections, name="collections"),
    path("collections/new/", collection_views.new_collection, name="new_collection"),
    path(_ONE, collection_views.one_collection, name="collection"),
    path(f"{_ONE}edit/", collection_views.edit_collection, name="edit_collection"),
    path(f"{_ONE}works/", collection_views.change_works, name="collection_works"),
    path(f"{_ONE}Manifest.xml", collection_views.manifest, name="collection_manifest"),
    path(f"{_ONE}sources.zip", collection_views.archive, name="collection_archive"),
]
