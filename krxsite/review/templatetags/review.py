from collections.abc import Sequence

from django import template

from editions.layers.changes import Change
from editions.layers.models import Notification, Proposal, Stranded
from editions.lexicon.changing import changes_awaiting
from editions.library.models import Edition, User, Work
from editions.text.apparatus.placing import ENTRY
from editions.text.tokens import Script
from krxsite.review.entries import SetEntry, set_entry

register = template.Library()


@register.simple_tag
def entries_of(change: Change, edition: Edition, caught: Sequence[bool] = ()) -> list[SetEntry]:
    return [
        set_entry(parts, Script(edition.text.script), gone=gone, caught=caught)
        for parts, gone in ((change.withdrawn, True), (change.added, False))
        if parts and parts[0].kind == ENTRY
    ]


@register.filter
def awaiting_review(user: User) -> int:
    return Proposal.objects.awaiting(user).count() + changes_awaiting(user)


@register.filter
def unread(user: User) -> int:
    # Every page asks, most people have none, and the query for what they may see is slow to build.
    if not Notification.objects.filter(user=user.pk).unread().exists():
        return 0
    return Notification.objects.of(user).unread().count()


@register.filter
def stranded(user: User, work: Work | None = None) -> int:
    found = Stranded.objects.for_attention_of(user).waiting()
    return (found.filter(text__work=work) if work else found).count()
