"""Remarks on a proposal, and telling those whom they concern."""

from django.db import transaction

from editions.layers.models import Notification, Proposal, Remark
from editions.layers.permissions import account, require
from editions.library.models import User
from editions.text.layers.kinds import clean_text

LONGEST_REMARK = 5000


def remark(proposal: Proposal, user: User, event: Remark.Event, text: str = "") -> Remark:
    """The proposer is told, the translator if there is one, and all who have had a word in it."""
    needed = event in (Remark.Event.COMMENTED, Remark.Event.RETURNED)
    text = clean_text(text, "The comment", LONGEST_REMARK, required=needed).strip()
    people = {proposal.author_id, *proposal.remarks.values_list("author", flat=True)}
    if proposal.target and proposal.target.owner_id:
        people.add(proposal.target.owner_id)
    people.discard(user.pk)
    made = Remark.objects.create(proposal=proposal, author=account(user), event=event, text=text)
    Notification.objects.bulk_create(Notification(user_id=pk, remark=made) for pk in people)
    return made


@transaction.atomic
def comment(proposal: Proposal, text: str, *, user: User) -> Remark:
    seen = Proposal.objects.visible_to(user).filter(pk=proposal.pk).exists()
    require(seen, "Only its proposer and those who decide it can discuss a proposal.")
    return remark(proposal, user, Remark.Event.COMMENTED, text)


def mark_read(user: User, proposal: Proposal | None = None) -> None:
    unread = Notification.objects.filter(user=user.pk).unread()
    unread = unread.filter(remark__proposal=proposal) if proposal else unread
    if unread.exists():  # so that merely looking takes no lock on SQLite
        unread.update(read=True)
