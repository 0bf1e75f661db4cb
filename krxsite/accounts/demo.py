"""The two accounts of `krx serve --demo`."""

from django.db import transaction

from editions.library.models import Work
from krxsite.accounts.editors import appoint, hand_over
from krxsite.accounts.models import User
from krxsite.accounts.names import DEMO_CONTRIBUTOR, DEMO_EDITOR


@transaction.atomic
def prepare_demo_accounts(work: Work) -> dict[str, str]:
    """Returns their new passwords, by name."""
    users = [
        User.objects.get_or_create(username=name)[0] for name in (DEMO_CONTRIBUTOR, DEMO_EDITOR)
    ]
    passwords = {user.username: hand_over(user) for user in users}
    appoint(DEMO_EDITOR, work)
    return passwords
