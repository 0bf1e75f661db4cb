from django.urls import path

from krxsite.publishing import views

urlpatterns = [
    path("publish/<str:work>/<str:edition>/", views.publish, name="publish"),
    path("publications/<int:pk>/", views.one_publication, name="publication"),
    path("publications/<int:pk>/file/", views.publication_file, name="publication_file"),
]
