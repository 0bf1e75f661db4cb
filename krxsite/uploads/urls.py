from django.urls import path

from krxsite.uploads import views

urlpatterns = [
    path("", views.upload, name="load"),
    path("<int:pk>/", views.one_load, name="one_load"),
]
