from django.urls import path

from krxsite.plugins import views

urlpatterns = [
    path("accounts/plugins/", views.plugins, name="plugins"),
    path("accounts/plugins/<int:pk>/", views.plugins, name="plugin"),
    path("read/<str:work>/<str:edition>/look-up/", views.look_up),
]
