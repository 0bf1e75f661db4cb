"""The part of the settings that is about accounts and their mail."""

import environ
from django.core.exceptions import ImproperlyConfigured

from krxsite.home import make_home

_env = environ.Env()

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
_CHECKS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_CHECKS}.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_CHECKS}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_CHECKS}.CommonPasswordValidator"},
    {"NAME": f"{_CHECKS}.NumericPasswordValidator"},
]

KRX_SIGN_UP = _env.bool("KRX_SIGN_UP", True)
ACCOUNT_ADAPTER = "krxsite.accounts.adapter.Adapter"
ACCOUNT_FORMS = {
    "login": "krxsite.accounts.forms.SignInForm",
    "signup": "krxsite.accounts.forms.SignUpForm",
}
ACCOUNT_SIGNUP_FIELDS = ["username*", "email", "password1*", "password2*"]
ACCOUNT_AUTHENTICATED_LOGIN_REDIRECTS = False
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_PREVENT_ENUMERATION = "strict"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_SUBJECT_PREFIX = "[krxsite] "

_github = {
    "client_id": _env.str("KRX_GITHUB_CLIENT_ID", ""),
    "secret": _env.str("KRX_GITHUB_SECRET", ""),
}
KRX_GITHUB = all(_github.values())
if any(_github.values()) and not KRX_GITHUB:
    raise ImproperlyConfigured("GitHub needs both KRX_GITHUB_CLIENT_ID and KRX_GITHUB_SECRET")
SOCIALACCOUNT_PROVIDERS = {"github": {"APP": _github}} if KRX_GITHUB else {}
SOCIALACCOUNT_AUTO_SIGNUP = False  # a name is for good, so its bearer chooses it

# Attempts to sign in are counted here, so all processes must share it.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "krx_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}
try:
    KRX_PROXIES = int(_env.str("KRX_PROXIES", "") or 0)
except ValueError:
    raise ImproperlyConfigured("KRX_PROXIES is the number of proxies before the site") from None
ALLAUTH_TRUSTED_PROXY_COUNT = KRX_PROXIES
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if KRX_PROXIES else None
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _env.bool("KRX_HTTPS", False)

KRX_EMAIL_URL = _env.str("KRX_EMAIL_URL", "")
try:
    _mail = _env.email_url_config(KRX_EMAIL_URL or "filemail://")
except (ImproperlyConfigured, ValueError):
    raise ImproperlyConfigured(
        "KRX_EMAIL_URL must be like smtp+tls://USER:PASSWORD@HOST:587"
    ) from None
EMAIL_BACKEND = _mail["EMAIL_BACKEND"]
EMAIL_FILE_PATH = _mail["EMAIL_FILE_PATH"] or make_home() / "mail"
EMAIL_HOST = _mail["EMAIL_HOST"] or "localhost"
EMAIL_HOST_USER = _mail["EMAIL_HOST_USER"] or ""
EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_PASSWORD"] or ""
EMAIL_USE_TLS = _mail.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _mail.get("EMAIL_USE_SSL", False)
EMAIL_PORT = _mail["EMAIL_PORT"] or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = _env.str("KRX_EMAIL_FROM", "") or "krxsite@localhost"
