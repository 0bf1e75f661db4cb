from django import template

from editions.layers.models import Notification, Proposal, Stranded
from editions.library.models import User, Work

register = template.Library()


@register.filter
def awaiting_review(user: User) -> int:
    return Proposal.objects.awaiting(user).count()


@register.filter
def unread(user: User) -> int:
    return Notification.objects.of(user).unread().count()


@register.filter
def stranded(user: User, work: Work | None = None) -> int:
    found = Stranded.objects.for_attention_of(user).waiting()
    return (found.filter(text__work=work) if work else found).count()
