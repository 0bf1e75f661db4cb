"""Anthologies and their pieces. These are the truth, and the work that is read is derived."""

from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from editions.library.models import LONGEST_ID, BaseText, Edition, User, Work
from editions.text.chunks import unpack
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.span import Span

LONGEST_TITLE = 200


class AnthologyQuerySet(models.QuerySet["Anthology"]):
    def visible_to(self, user: User) -> Self:
        """One's own and the published ones. Not even an editor sees any other."""
        own = Q(owner=user.pk) if user.pk and user.is_active else Q()
        return self.filter(Q(work__private=False) | own).select_related("work", "owner")

    def quoting(self, work: Work, user: User) -> Self:
        pieces = Piece.objects.visible_to(user).filter(edition__work=work)
        return self.visible_to(user).filter(pk__in=pieces.values("anthology"))


class Anthology(models.Model):
    """Its `work` has a single edition, and is private until it is published."""

    work = models.OneToOneField(Work, models.CASCADE, related_name="anthology")
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="anthologies")
    title = models.CharField(max_length=LONGEST_TITLE)
    description = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now)  # by its owner

    objects = AnthologyQuerySet.as_manager()

    class Meta:
        ordering = ["-changed_at", "-pk"]

    def __str__(self) -> str:
        return self.title

    @property
    def published(self) -> bool:
        return not self.work.private


class PieceQuerySet(models.QuerySet["Piece"]):
    def visible_to(self, user: User) -> Self:
        """Those in an anthology's text and, of one's own, those that are withheld from it."""
        own = Q(anthology__owner=user.pk) if user.pk and user.is_active else Q()
        public = _open(None) & Q(anthology__work__private=False, at__isnull=False)
        return self.filter(public | own)

    def legible_to(self, user: User | None) -> Self:
        """Those whose words and source the user may know; with none, those that anyone may."""
        return self.filter(_open(user))


def _open(user: User | None) -> Q:
    anyone = Q(edition__work__private=False) | Q(edition=None, left_to=Piece.Heir.ANYONE)
    if user is None or not user.pk:
        return anyone
    left = Q(edition=None, left_to=Piece.Heir.OWNER, anthology__owner=user.pk)
    return anyone | left | Q(edition__work__in=Work.objects.visible_to(user))


class Piece(models.Model):
    class Heir(models.TextChoices):
        """Who may still read it once its source is removed."""

        ANYONE = "anyone"
        OWNER = "owner"
        NOBODY = "nobody"

    anthology = models.ForeignKey(Anthology, models.CASCADE, related_name="pieces")
    rank = models.PositiveIntegerField()
    heading = models.CharField(max_length=LONGEST_TITLE, blank=True)
    note = models.TextField(blank=True)

    # Where it is taken from. Both are null once the source is removed.
    edition = models.ForeignKey(Edition, models.SET_NULL, null=True, related_name="+")
    text = models.ForeignKey(BaseText, models.SET_NULL, null=True, related_name="+")
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    # If it begins or ends among the tokens of one slot: that token's origin and offset.
    opening = models.JSONField(null=True)
    closing = models.JSONField(null=True)
    lost_in = models.PositiveIntegerField(null=True)  # the source's version that lacks it
    left_to = models.CharField(max_length=10, choices=Heir, blank=True)

    # What it read there last, which is all that remains of a source that is removed.
    words = models.BinaryField()  # see editions.text.chunks
    signs = models.JSONField(default=list)  # Leiden's: rows of start, end, side and payload
    length = models.PositiveIntegerField()
    script = models.CharField(max_length=20)
    language = models.TextField(blank=True)
    work_key = models.CharField(max_length=LONGEST_ID, db_index=True)
    edition_key = models.CharField(max_length=LONGEST_ID)
    source_title = models.TextField()
    version = models.PositiveIntegerField()
    digest = models.CharField(max_length=64)
    citation = models.TextField(blank=True)
    first = models.CharField(max_length=20)  # tokens, as the reader's addresses write them
    last = models.CharField(max_length=20)

    # Where its words begin in the anthology's own text. Null while it is left out of that.
    at = models.PositiveIntegerField(null=True)

    objects = PieceQuerySet.as_manager()

    class Meta:
        ordering = ["rank", "pk"]

    def __str__(self) -> str:
        return f"piece {self.pk}"

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def place(self) -> Span:
        """In the anthology's own text."""
        return Span(0, 0) if self.at is None else Span(self.at, self.at + self.length)

    @property
    def spots(self) -> tuple[Spot, Spot]:
        return Spot.parse(self.first), Spot.parse(self.last)

    @property
    def passage(self) -> Passage:
        """Counted from 0."""
        return unpack(self.words)

    @property
    def is_live(self) -> bool:
        """It lies in its source's present text."""
        return self.edition_id is not None and self.lost_in is None

    @property
    def provenance(self) -> str:
        names = "/".join(dict.fromkeys([self.work_key, self.edition_key]))
        where = f"{names}, version {self.version}, tokens {self.first}-{self.last}"
        return f"{', '.join(filter(None, [self.source_title, self.citation]))} ({where})"


class Layout(models.Model):
    """Where the pieces stood in a version of the text, so that links to it still lead somewhere."""

    anthology = models.ForeignKey(Anthology, models.CASCADE, related_name="layouts", db_index=False)
    version = models.PositiveIntegerField()
    places = models.JSONField()  # rows of a piece's id, and the start and end of its words

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["anthology", "version"], name="one_layout_per_version")
        ]

    def __str__(self) -> str:
        return f"layout {self.version} of anthology {self.anthology_id}"
