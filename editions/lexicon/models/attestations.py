"""Where senses and devices stand in the texts, and what peers have said of that."""

from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone

from editions.layers.models import Entry, Layer
from editions.library.models import Edition, User


class AttestationQuerySet(models.QuerySet["Attestation"]):
    def visible_to(self, user: User) -> Self:
        """Narrow it down first, for then only the layers that have any are looked at."""
        layers = Layer.objects.visible_to(user).filter(pk__in=self.values("layer"))
        return self.filter(layer__in=layers)

    def in_full(self) -> Self:
        return self.select_related("entry", "layer__edition__work", "layer__edition__text")


class Attestation(models.Model):
    """A standing operation that names an article. It is derived."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="+")
    layer = models.ForeignKey(Layer, models.CASCADE, related_name="+")
    article = models.CharField(max_length=80)  # a key, which a layer can have before the lexicon
    # The same for one operation of one edition, in however many forks.
    identity = models.BigIntegerField()
    loose = models.BooleanField()
    example = models.BooleanField(default=False)
    created_at = models.DateTimeField()

    objects = AttestationQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["article", "layer", "identity"], name="attestation_by_article"),
            models.Index(fields=["identity"], name="attestation_by_identity"),
        ]

    def __str__(self) -> str:
        return f"attestation of {self.article}"


class Review(models.Model):
    """One word of a peer on an annotation. It is never changed, only followed by another."""

    class Verdict(models.TextChoices):
        APPROVE = "approve", "approved"
        COMMENT = "comment", "commented"
        DELETE = "delete", "voted to delete"
        ABSTAIN = "abstain", "took back their vote"
        EXAMPLE = "example", "marked it as a model example"
        NO_EXAMPLE = "no-example", "unmarked it as a model example"
        REMOVED = "removed", "cast the vote that deleted it"
        RECORDED = "recorded", "is on record"  # for any other step in a loaded history

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="+", db_index=False)
    annotation = models.CharField(max_length=40)  # the operation's id, which it keeps everywhere
    verdict = models.CharField(max_length=10, choices=Verdict)
    text = models.TextField(blank=True)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    author_name = models.CharField(max_length=200, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["edition", "annotation"], name="review_by_annotation")]

    def __str__(self) -> str:
        return f"{self.verdict} on {self.annotation}"
