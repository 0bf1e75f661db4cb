"""How much one user may keep."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet

from krxsite.accounts.models import User


def take_turn(user: User) -> None:
    """Until the transaction ends, the user's other requests that add something wait."""
    User.objects.select_for_update().get(pk=user.pk)


def require_room(user: User, kept: QuerySet[Any], most: int) -> None:
    """Call it in the transaction that adds one. Raises `ValidationError`."""
    take_turn(user)
    if kept.count() >= most:
        things = kept.model._meta.verbose_name_plural
        raise ValidationError(f"You can keep at most {most:,} {things}. Delete one first.")
