from django.urls import path

from krxsite.translations import views

urlpatterns = [
    path("read/<str:work>/<str:edition>/translations/", views.menu),
    path("translate/<str:work>/<str:edition>/", views.start, name="translate"),
    path("translations/", views.every, name="translations"),
    path("translations/<int:pk>/", views.one, name="translation"),
]
