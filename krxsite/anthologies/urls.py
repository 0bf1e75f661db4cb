from django.urls import path

from krxsite.anthologies import excerpting, views

urlpatterns = [
    path("anthologies/", views.anthologies, name="anthologies"),
    path("anthologies/<int:pk>/", views.anthology, name="anthology"),
    path("anthologies/<int:pk>/export/", views.export, name="anthology_export"),
    path("anthologies/<int:pk>/pieces/<int:piece>/", views.piece, name="piece"),
    path("read/<str:work>/<str:edition>/excerpt/", excerpting.excerpt),
]
