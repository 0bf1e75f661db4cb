"""Makes and unmakes editors."""

import secrets

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.db import transaction

from editions.library.follow_ups import follow_up
from editions.library.models import Editorship, Work
from krxsite.accounts.models import Token, User


@transaction.atomic
def appoint(name: str, work: Work | None, *, new_password: bool = False) -> str | None:
    """Returns the password if one was made. Raises `ValidationError` for a bad name."""
    user = User.objects.filter(username=name).first() or User(username=name)
    password = hand_over(user) if new_password or not user.pk else None
    Editorship.objects.get_or_create(user=user, work=work)
    follow_up("access_changed", work=work)
    return password


@transaction.atomic
def hand_over(user: User) -> str:
    """Returns a new password. Anyone may have signed up under the name, and keeps no way in."""
    password = secrets.token_urlsafe(12)
    user.set_password(password)  # which ends the sessions
    user.email = ""
    user.full_clean()
    user.save()
    for model in (Token, EmailAddress, SocialAccount):
        model.objects.filter(user=user).delete()
    return password


@transaction.atomic
def dismiss(name: str, work: Work | None) -> bool:
    """The account stays, and with it the credit for its links."""
    dismissed, _ = Editorship.objects.filter(user__username=name, work=work).delete()
    follow_up("access_changed", work=work)
    return bool(dismissed)
