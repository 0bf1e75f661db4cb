from django.conf import settings
from django.urls import include, path

from krxsite.accounts import views
from krxsite.accounts.work_settings import work_settings

urlpatterns = [
    path("settings/<str:work>/", work_settings, name="work_settings"),
    path("accounts/", views.account, name="account"),
    path("accounts/tokens/", views.tokens, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", views.revoke_token, name="revoke_token"),
    path("accounts/", include("allauth.urls" if settings.KRX_GITHUB else "allauth.account.urls")),
]
