"""The two accounts of `krx serve --demo`."""

import secrets

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.db import transaction

from editions.library.models import Editorship, Work
from krxsite.accounts.models import User
from krxsite.accounts.names import DEMO_CONTRIBUTOR, DEMO_EDITOR


@transaction.atomic
def prepare_demo_accounts(work: Work) -> dict[str, str]:
    """Returns their new passwords, by name."""
    passwords = {name: secrets.token_urlsafe(12) for name in (DEMO_CONTRIBUTOR, DEMO_EDITOR)}
    users = {name: _take_over(name, password) for name, password in passwords.items()}
    Editorship.objects.get_or_create(user=users[DEMO_EDITOR], work=work)
    return passwords


def _take_over(name: str, password: str) -> User:
    """Whoever had the account keeps no way into it. The new password ends their sessions."""
    user, _ = User.objects.get_or_create(username=name)
    user.set_password(password)
    user.email = ""
    user.save()
    user.tokens.all().delete()
    EmailAddress.objects.filter(user=user).delete()
    SocialAccount.objects.filter(user=user).delete()
    return user
