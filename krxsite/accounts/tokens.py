"""Makes API tokens, and recognises them."""

import hashlib
import secrets
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from krxsite.accounts.models import Token, User

MOST_TOKENS = 50
# Recording every use would make each read a write.
_FRESH = timedelta(hours=1)


@transaction.atomic
def make_token(name: str, *, user: User) -> tuple[Token, str]:
    """Returns the key too, which cannot be had again."""
    if user.tokens.count() >= MOST_TOKENS:
        raise ValidationError(f"You have {MOST_TOKENS} tokens. Revoke one first.")
    key = f"krx_{secrets.token_urlsafe(32)}"
    return user.tokens.create(name=name, digest=_digest(key)), key


def use_token(key: str) -> Token | None:
    tokens = Token.objects.filter(digest=_digest(key), user__is_active=True)
    token, now = tokens.select_related("user").first(), timezone.now()
    if token and (token.used_at is None or now - token.used_at > _FRESH):
        Token.objects.filter(pk=token.pk).update(used_at=now)
    return token


def _digest(key: str) -> str:
    # A key is too random to be guessed, so a fast hash is enough.
    return hashlib.sha256(key.encode()).hexdigest()
