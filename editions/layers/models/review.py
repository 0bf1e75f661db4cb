"""Proposals, their discussion, and what people are told of them."""

from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from editions.layers.models.layers import Layer
from editions.library.models import User, Work


class ProposalQuerySet(models.QuerySet["Proposal"]):
    def visible_to(self, user: User) -> Self:
        """To its proposer and those who decide it. What is approved is public as a revision."""
        if not (user.pk and user.is_active):
            return self.none()
        own = Q(author=user.pk) | Q(target__owner=user.pk)
        own &= Q(layer__edition__work__in=Work.objects.visible_to(user))
        found = self.filter(own | _for_editors(user))
        return found.select_related("author", "layer__edition__work", "layer__edition__text")

    def undecided(self) -> Self:
        return self.filter(state__in=Proposal.UNDECIDED)

    def for_decision_of(self, user: User) -> Self:
        return self.filter(_for_editors(user) | Q(target__owner=user.pk))

    def awaiting(self, user: User) -> Self:
        return self.filter(state=Proposal.State.OPEN).for_decision_of(user)


def _for_editors(user: User) -> Q:
    """A suggestion for somebody's own translation is no business of theirs."""
    return Q(target__owner=None, layer__edition__work__in=Work.objects.edited_by(user))


class Proposal(models.Model):
    class State(models.TextChoices):
        OPEN = "open", "awaiting review"
        RETURNED = "changes-requested", "changes requested"
        APPROVED = "approved", "approved"
        PARTLY_APPROVED = "partly-approved", "approved in part"
        REJECTED = "rejected", "rejected"
        WITHDRAWN = "withdrawn", "withdrawn"

    UNDECIDED = (State.OPEN, State.RETURNED)

    # It holds the operations, and gets a revision each time they are amended.
    layer = models.OneToOneField(Layer, models.CASCADE, related_name="proposal")
    submitted = models.ForeignKey(Layer, models.SET_NULL, null=True, related_name="submissions")
    # The translation that it is suggested for, in the place of the current text.
    target = models.ForeignKey(Layer, models.CASCADE, null=True, related_name="suggestions")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    reason = models.TextField(blank=True)
    summary = models.TextField()
    state = models.CharField(max_length=20, choices=State, default=State.OPEN, db_index=True)
    created_at = models.DateTimeField(default=timezone.now)

    objects = ProposalQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"proposal {self.pk}"

    @property
    def is_undecided(self) -> bool:
        return self.state in self.UNDECIDED

    @property
    def work(self) -> Work:
        return self.layer.edition.work


class Remark(models.Model):
    """A comment on a proposal, or a step in its review. Neither is ever changed."""

    class Event(models.TextChoices):
        SUGGESTED = "suggested", "suggested"
        COMMENTED = "commented", "commented on"
        AMENDED = "amended", "amended"
        RETURNED = "changes-requested", "asked for changes to"
        APPROVED = "approved", "approved"
        PARTLY_APPROVED = "partly-approved", "approved part of"
        REJECTED = "rejected", "rejected"
        WITHDRAWN = "withdrawn", "withdrew"
        REVERTED = "reverted", "reverted"

    proposal = models.ForeignKey(Proposal, models.CASCADE, related_name="remarks")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    event = models.CharField(max_length=20, choices=Event)
    text = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.event} on proposal {self.proposal_id}"


class NotificationQuerySet(models.QuerySet["Notification"]):
    def of(self, user: User) -> Self:
        """Not those about proposals that the user may no longer see."""
        found = self.filter(user=user.pk, remark__proposal__in=Proposal.objects.visible_to(user))
        return found.select_related("remark__author", "remark__proposal").order_by("-pk")

    def unread(self) -> Self:
        return self.filter(read=False)


class Notification(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    remark = models.ForeignKey(Remark, models.CASCADE, related_name="+")
    read = models.BooleanField(default=False)

    objects = NotificationQuerySet.as_manager()

    def __str__(self) -> str:
        return f"notification of remark {self.remark_id}"
