"""The REST resources for bookmarks and collections."""

from django.urls import path

from krxsite.accounts.keeping.api import bookmarks, collections

_ONE = "collections/<int:pk>/"

urlpatterns = [
    path("bookmarks/", bookmarks.Bookmarks.as_view()),
    path("bookmarks/<int:pk>/", bookmarks.OneBookmark.as_view(), name="api-bookmark"),
    path("collections/", collections.Collections.as_view()),
    path(_ONE, collections.OneCollection.as_view(), name="api-collection"),
    path(f"{_ONE}works/", collections.CollectedWorks.as_view()),
    path(f"{_ONE}works/<str:work>/", collections.CollectedWork.as_view()),
    path(f"{_ONE}manifest/", collections.Manifest.as_view()),
    path(f"{_ONE}sources/", collections.Sources.as_view()),
]
