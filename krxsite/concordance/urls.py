from django.urls import path

from krxsite.concordance import variant_views, views

urlpatterns = [
    path("search/", views.search, name="search"),
    path("search/totals/", views.totals, name="search_totals"),
    path("search/csv/", views.download, name="search_csv"),
    path("search/reading/<str:work>/<str:edition>/", views.reading, name="search_reading"),
    path("search/variants/", variant_views.variants, name="variants"),
]
