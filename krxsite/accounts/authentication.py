"""Who is asking: the user behind an API token, or behind a signed-in request."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from krxsite.accounts.models import Token, User
from krxsite.accounts.tokens import use_token


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        if (token := use_token(key)) is None:
            raise AuthenticationFailed("This token is unknown, or has been revoked.")
        return token.user, token


def signed_in(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied("Sign in first.")
    return request.user
