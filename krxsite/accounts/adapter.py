"""Where the site departs from django-allauth's defaults."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest

from krxsite.accounts.names import clean_name

logger = logging.getLogger(__name__)


class Adapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = DefaultAccountAdapter.error_messages | {
        "username_password_mismatch": "That name and password do not belong together.",
        "username_taken": "Someone has this name already.",
        "too_many_login_attempts": "Too many attempts have failed. Try again in five minutes.",
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return bool(settings.KRX_SIGN_UP)

    def clean_username(self, username: str, shallow: bool = False) -> str:
        return str(super().clean_username(clean_name(username), shallow))

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """The account is made even while the mail server is down."""
        try:
            super().send_mail(template_prefix, email, context)
        except (OSError, ImproperlyConfigured) as error:
            logger.error("Mail could not be sent: %s", error)
            messages.error(self.request, "The site cannot send mail just now. Try again later.")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # The default has the Host header in it, which whoever is guessing can vary.
        return str(credentials.get("username") or credentials.get("email", "")).lower()
