from django.urls import path

from krxsite.protocols import views

urlpatterns = [
    path("urn/<str:urn>", views.open_urn, name="urn"),
    path("read/<str:work>/<str:edition>/cite/", views.citation),
]
