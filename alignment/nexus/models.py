"""What is known of how editions correspond: alignments, and links that were given."""

from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone

from alignment.nexus.anthologies import models as anthologies  # noqa: F401 (they are this app's)
from editions.library.models import BaseText, Work
from editions.text.span import Span


class AlignmentQuerySet(models.QuerySet["Alignment"]):
    def current_in(self, work: Work) -> Self:
        """Between the work's current texts, without their bulky summaries."""
        current = work.editions.values("text")
        found = self.filter(a__in=current, b__in=current).select_related("a", "b")
        return found.defer("tally_a", "tally_b", "ribbons")


class Alignment(models.Model):
    """The token map of two texts. It is stored once and read from either side."""

    a = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    b = models.ForeignKey(BaseText, models.CASCADE, related_name="+")
    engine = models.PositiveSmallIntegerField()
    # The revisions of the two current texts that it was made from.
    a_revision = models.PositiveIntegerField(default=0)
    b_revision = models.PositiveIntegerField(default=0)
    paired = models.PositiveIntegerField()
    a_quotes = models.BooleanField(default=False)  # it has only catchwords
    b_quotes = models.BooleanField(default=False)
    computed_at = models.DateTimeField(default=timezone.now)
    # See alignment.engine.summary.
    compared = models.PositiveIntegerField()
    differing = models.PositiveIntegerField()
    tally_a = models.BinaryField()
    tally_b = models.BinaryField()
    ribbons = models.BinaryField()

    objects = AlignmentQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["a", "b"], name="one_alignment_per_pair"),
            models.CheckConstraint(
                condition=models.Q(a__lt=models.F("b")), name="older_text_first"
            ),
        ]

    def __str__(self) -> str:
        return f"alignment of texts {self.a_id} and {self.b_id}"

    @property
    def distance(self) -> float | None:
        """None for texts that only quote each other here and there."""
        shorter = min(self.a.root_length, self.b.root_length)
        related = 5 * self.compared > shorter and not (self.a_quotes or self.b_quotes)
        return self.differing / self.compared if related else None


class Block(models.Model):
    """Part of a token map; see alignment.engine.token_map."""

    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="blocks", db_index=False)
    a_start = models.PositiveIntegerField()
    a_end = models.PositiveIntegerField()
    b_start = models.PositiveIntegerField()
    b_end = models.PositiveIntegerField()
    data = models.BinaryField()
    loose = models.JSONField(null=True)  # instead of runs; see alignment.engine.renumbering

    class Meta:
        indexes = [
            models.Index(fields=["alignment", "a_start"], name="block_by_a"),
            models.Index(fields=["alignment", "b_start"], name="block_by_b"),
        ]

    def __str__(self) -> str:
        return f"block of alignment {self.alignment_id}"


class Survey(models.Model):
    """What a work's editions were when commentary was last inferred and divisions carried."""

    work = models.OneToOneField(Work, models.CASCADE, related_name="+")
    state = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"survey of work {self.work_id}"


class InferredRoles(models.Model):
    """For the tokens of one chunk; see alignment.engine.commentary."""

    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    number = models.PositiveIntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["text", "number"], name="one_inference")]

    def __str__(self) -> str:
        return f"inferred roles {self.number} of text {self.text_id}"


class Anchorage(models.Model):
    """The text whose phrases a translation names in `corresp`."""

    translation = models.OneToOneField(BaseText, models.CASCADE, related_name="+")
    anchor = models.ForeignKey(BaseText, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"text {self.translation_id} translates {self.anchor_id}"


class NexusFile(models.Model):
    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+")
    name = models.TextField()
    digest = models.CharField(max_length=64)  # in editions.library.storage
    targets = models.JSONField()  # the texts that it was resolved against

    def __str__(self) -> str:
        return self.name


class SpanPair(models.Model):
    source = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    target = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    target_start = models.PositiveIntegerField()
    target_end = models.PositiveIntegerField()  # the same as the start for an omission

    class Meta:
        abstract = True
        indexes = [
            models.Index(fields=["source", "start"], name="%(class)s_by_source"),
            models.Index(fields=["target", "target_start"], name="%(class)s_by_target"),
        ]

    def __str__(self) -> str:
        return f"link from {self.span} to {self.target_span}"

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def target_span(self) -> Span:
        return Span(self.target_start, self.target_end)


class Link(SpanPair):
    """A link that a source records: in a nexus file, or else by `corresp`."""

    file = models.ForeignKey(NexusFile, models.CASCADE, null=True, related_name="links")
    label = models.TextField(blank=True)


class CuratedLinkQuerySet(models.QuerySet["CuratedLink"]):
    def standing(self) -> Self:
        return self.filter(withdrawn_at=None)

    def between(self, one: int, other: int) -> Self:
        return self.filter(source__in=[one, other], target__in=[one, other])

    def touching(self, text: int, span: Span) -> Self:
        """With either end."""
        starts = models.Q(source=text, start__lt=span.end, end__gt=span.start)
        ends = models.Q(target=text, target_start__lt=span.end, target_end__gt=span.start)
        return self.filter(starts | ends)

    def of_work(self, work: Work) -> Self:
        found = self.filter(source__work=work).select_related("source", "target", "author")
        return found.order_by("-pk")


class CuratedLink(SpanPair):
    runs = models.JSONField()  # how its tokens pair: rows of (source, target, length)
    note = models.TextField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    withdrawn_at = models.DateTimeField(null=True)
    # Nobody, if it was withdrawn by being carried to a new version of a text.
    withdrawn_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    objects = CuratedLinkQuerySet.as_manager()


class UpheldReading(models.Model):
    """An editor has found that the edition does read so, and no correction is drafted again."""

    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    tp = models.PositiveIntegerField()
    inserts = models.BooleanField()  # it is the gap after that token which is upheld
    author_name = models.CharField(max_length=200)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["text", "tp", "inserts"], name="one_upheld_reading")
        ]

    def __str__(self) -> str:
        return f"token {self.tp} of text {self.text_id}"
