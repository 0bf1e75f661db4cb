"""Layers with their revisions and operations, and what is derived from them."""

from typing import Any, NoReturn, Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from editions.library.models import BaseText, Edition, User, Work
from editions.text.layers.operations import Operation

CURRENT, FOOTNOTES, EMENDATIONS = "current", "footnotes", "emendations"


class LayerQuerySet(models.QuerySet["Layer"]):
    def public(self) -> Self:
        return self.filter(visibility=Layer.Visibility.PUBLIC)

    def open_to(self, user: User) -> Self:
        """Within a work that the user may read. A proposal's layer is open to nobody."""
        if not (user.pk and user.is_active):
            return self.public()
        named = Layer.shared_with.through.objects.filter(user=user.pk).values("layer")
        return self.filter(
            Q(visibility=Layer.Visibility.PUBLIC)
            | Q(owner=user.pk)
            | Q(visibility=Layer.Visibility.SHARED, pk__in=named)
        )

    def visible_to(self, user: User) -> Self:
        """Whatever shows or counts layers, or anything in them, starts from here."""
        return self.open_to(user).filter(edition__work__in=Work.objects.visible_to(user))


class Layer(models.Model):
    class Role(models.TextChoices):
        CURRENT = "current"  # all that is approved; each edition has one
        SOURCE = "source"  # what the source file says about its own text
        PERSONAL = "personal"
        LOADED = "loaded"  # someone's layer from another site; the work's editors keep it
        PROPOSAL = "proposal"

    class Visibility(models.TextChoices):
        PRIVATE = "private"
        SHARED = "shared"
        PUBLIC = "public"

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="layers")
    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+")  # that it lies on now
    name = models.CharField(max_length=260)  # "current", or "OWNER/SLUG"; it never changes
    title = models.CharField(max_length=200)
    role = models.CharField(max_length=10, choices=Role)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    visibility = models.CharField(max_length=10, choices=Visibility, default=Visibility.PRIVATE)
    shared_with = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")
    shown = models.BooleanField(default=False)  # without being asked for; if owned, to its owner
    head = models.PositiveIntegerField(default=0)  # its last revision
    revised = models.PositiveIntegerField(default=0)  # the last that changed how the text reads
    created_at = models.DateTimeField(default=timezone.now)

    objects = LayerQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["edition", "role", "name"], name="one_layer_per_name")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def keeper(self) -> str:
        """The name of whoever it belongs to, here or on the site that it came from."""
        return self.name.rpartition("/")[0]

    @property
    def is_public(self) -> bool:
        return self.visibility == Layer.Visibility.PUBLIC

    @property
    def is_current(self) -> bool:
        return self.role == Layer.Role.CURRENT


class RevisionQuerySet(models.QuerySet["Revision"]):
    def visible_to(self, user: User) -> Self:
        found = self.filter(layer__in=Layer.objects.visible_to(user))
        return found.select_related("layer__edition__work", "text").order_by("-created_at", "-pk")


class Revision(models.Model):
    layer = models.ForeignKey(Layer, models.CASCADE, related_name="revisions", db_index=False)
    number = models.PositiveIntegerField()
    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+")
    depends = models.JSONField(default=dict)  # other layers' revisions, by their ids
    # What was loaded from a file has a name, but no account here.
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    author_name = models.CharField(max_length=200, blank=True)
    reason = models.TextField(blank=True)
    approver_name = models.CharField(max_length=200, blank=True)
    proposal = models.ForeignKey("Proposal", models.SET_NULL, null=True, related_name="revisions")
    reverts = models.PositiveIntegerField(null=True)  # a revision of the same layer
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    # So that a list of revisions need not read their operations.
    summary = models.TextField()
    tp = models.PositiveIntegerField()

    objects = RevisionQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["layer", "number"], name="one_revision")]

    def __str__(self) -> str:
        return f"revision {self.number} of layer {self.layer_id}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A revision never changes; append another.")
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("A revision is never deleted; revert it.")


class EntryQuerySet(models.QuerySet["Entry"]):
    def standing(self, number: int | None = None) -> Self:
        """At a revision, or else now."""
        if number is None:
            return self.filter(withdrawn=None)
        return self.filter(Q(withdrawn=None) | Q(withdrawn__gt=number), added__lte=number)


class Entry(models.Model):
    """An operation in a layer. If it is withdrawn and then restored, it gets another entry."""

    layer = models.ForeignKey(Layer, models.CASCADE, related_name="entries", db_index=False)
    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+")
    added = models.PositiveIntegerField()  # the numbers of revisions
    withdrawn = models.PositiveIntegerField(null=True)
    key = models.CharField(max_length=40)  # the operation's id
    kind = models.CharField(max_length=40)
    author_name = models.CharField(max_length=200, blank=True)
    is_mark = models.BooleanField()  # so it can be in no other's way
    first_gap = models.PositiveIntegerField()
    last_gap = models.PositiveIntegerField()
    data = models.JSONField()

    objects = EntryQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(
                fields=["layer", "text", "is_mark", "first_gap", "last_gap"], name="entry_by_place"
            ),
            models.Index(fields=["layer", "key"], name="entry_by_key"),
            models.Index(fields=["layer", "added"], name="entry_by_addition"),
            models.Index(
                fields=["layer", "withdrawn"],
                condition=Q(withdrawn__isnull=False),
                name="entry_by_withdrawal",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"

    @property
    def operation(self) -> Operation:
        columns = self.key, self.kind, self.author_name, self.first_gap, self.last_gap
        return Operation.from_json(self.data, *columns)


class Patch(models.Model):
    """Where one chunk of the current text differs from the base. It can be made again."""

    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    number = models.PositiveIntegerField()
    revision = models.PositiveIntegerField()  # it holds from this one of the current layer on
    data = models.BinaryField()  # see editions.text.patching

    class Meta:
        constraints = [models.UniqueConstraint(fields=["text", "number"], name="one_patch")]

    def __str__(self) -> str:
        return f"patch {self.number} of text {self.text_id}"


class StrandedQuerySet(models.QuerySet["Stranded"]):
    def for_attention_of(self, user: User) -> Self:
        """Editors see to all but private matter, which is for its owner."""
        if not user.pk:
            return self.none()
        others = Q(entry__layer__visibility=Layer.Visibility.PUBLIC) | Q(
            entry__layer__role=Layer.Role.PROPOSAL, entry__layer__proposal__target__owner=None
        )
        edited = Q(entry__layer__edition__work__in=Work.objects.edited_by(user))
        own = Q(entry__layer__owner=user.pk) | Q(entry__layer__proposal__author=user.pk)
        found = self.filter(
            own | (others & edited),
            entry__layer__edition__work__in=Work.objects.visible_to(user),
        )
        return found.select_related("entry__layer__edition__work", "entry__text").order_by("pk")

    def waiting(self) -> Self:
        return self.filter(dismissed_by=None)


class Stranded(models.Model):
    """An operation that could not follow its text into a changed source."""

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="+")
    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+")  # the new one
    near = models.PositiveIntegerField(null=True)  # in that text
    cause = models.TextField()
    dismissed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    objects = StrandedQuerySet.as_manager()

    def __str__(self) -> str:
        return self.cause
