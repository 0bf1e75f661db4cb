from django.urls import path

from krxsite.catalogue import views

urlpatterns = [
    path("catalogue/", views.catalogue, name="catalogue"),
    path("catalogue/persons/", views.persons, name="catalogue_persons"),
    path("catalogue/entries/<str:work>/", views.entry, name="catalogue_entry"),
]
