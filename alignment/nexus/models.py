"""What is known of how editions correspond: computed alignments and recorded links."""

from django.db import models
from django.utils import timezone

from editions.library.models import BaseText
from editions.text.span import Span


class Alignment(models.Model):
    """The token map of two texts. It is stored once and read from either side."""

    a = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    b = models.ForeignKey(BaseText, models.CASCADE, related_name="+")
    engine = models.PositiveSmallIntegerField()
    paired = models.PositiveIntegerField()
    computed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["a", "b"], name="one_alignment_per_pair"),
            models.CheckConstraint(
                condition=models.Q(a__lt=models.F("b")), name="older_text_first"
            ),
        ]

    def __str__(self) -> str:
        return f"alignment of texts {self.a_id} and {self.b_id}"


class Block(models.Model):
    """Part of a token map; see alignment.engine.token_map."""

    alignment = models.ForeignKey(Alignment, models.CASCADE, related_name="blocks", db_index=False)
    a_start = models.PositiveIntegerField()
    a_end = models.PositiveIntegerField()
    b_start = models.PositiveIntegerField()
    b_end = models.PositiveIntegerField()
    data = models.BinaryField()

    class Meta:
        indexes = [
            models.Index(fields=["alignment", "a_start"], name="block_by_a"),
            models.Index(fields=["alignment", "b_start"], name="block_by_b"),
        ]

    def __str__(self) -> str:
        return f"block of alignment {self.alignment_id}"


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


class Link(models.Model):
    """A link that a source records: in a nexus file, or else by `corresp`."""

    file = models.ForeignKey(NexusFile, models.CASCADE, null=True, related_name="links")
    source = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    target = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    target_start = models.PositiveIntegerField()
    target_end = models.PositiveIntegerField()
    label = models.TextField(blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["source", "start"], name="link_by_source"),
            models.Index(fields=["target", "target_start"], name="link_by_target"),
        ]

    def __str__(self) -> str:
        return f"link from {self.span} to {self.target_span}"

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def target_span(self) -> Span:
        return Span(self.target_start, self.target_end)
