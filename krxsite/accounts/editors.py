"""Makes and unmakes editors."""

import secrets

from django.db import transaction

from editions.library.models import Editorship, Work
from krxsite.accounts.models import User


@transaction.atomic
def appoint(name: str, work: Work | None, *, new_password: bool = False) -> str | None:
    """Returns the password if one was made. Raises `ValidationError` for a bad name."""
    user = User.objects.filter(username=name).first() or User(username=name)
    password = secrets.token_urlsafe(12) if new_password or not user.pk else None
    if password:
        user.set_password(password)
        user.full_clean()
        user.save()
    Editorship.objects.get_or_create(user=user, work=work)
    return password


def dismiss(name: str, work: Work | None) -> bool:
    """The account stays, and with it the credit for its links."""
    return bool(Editorship.objects.filter(user__username=name, work=work).delete()[0])
