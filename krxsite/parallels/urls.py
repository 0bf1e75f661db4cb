from django.urls import path

from krxsite.parallels import views

urlpatterns = [
    path("parallels/", views.sources, name="sources"),
    path("parallels/<int:pk>/", views.one, name="parallel"),
    path("parallels/<str:work>/", views.of_work, name="parallels"),
    path("parallels/<str:work>/nexus.xml", views.nexus, name="parallels_nexus"),
    path("read/<str:work>/<str:edition>/recurring/", views.recurring),
]
