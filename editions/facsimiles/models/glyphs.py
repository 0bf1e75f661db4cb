"""The register of characters that Unicode lacks."""

from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from editions.library.models import BaseText, User, Work


class GlyphQuerySet(models.QuerySet["Glyph"]):
    def visible_to(self, user: User) -> Self:
        """Those that were described or are found in a work that the user may read."""
        works = Work.objects.visible_to(user)
        found = Occurrence.objects.filter(glyph=OuterRef("pk"), text__work__in=works)
        return self.filter(Q(work__in=works) | Q(work=None, described=True) | Exists(found))


class Glyph(models.Model):
    name = models.CharField(max_length=100, unique=True)  # its id, such as KR0058
    token = models.CharField(max_length=200, db_index=True)  # as texts write it
    composition = models.CharField(max_length=200, blank=True)
    standard = models.CharField(max_length=20, blank=True)
    reading = models.CharField(max_length=100, blank=True)
    image = models.CharField(max_length=64, blank=True)  # a digest
    described = models.BooleanField(default=False)  # first by a person, here
    author_name = models.CharField(max_length=200, blank=True)
    work = models.ForeignKey(Work, models.SET_NULL, null=True, related_name="+")  # it was seen in
    created_at = models.DateTimeField(default=timezone.now)

    objects = GlyphQuerySet.as_manager()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"/glyphs/{self.name}/"

    @property
    def image_url(self) -> str:
        return self.image and f"{self.get_absolute_url()}image.png"


class Occurrence(models.Model):
    """How often a base text has a glyph. It is derived."""

    glyph = models.ForeignKey(Glyph, models.CASCADE, related_name="occurrences")
    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+")
    count = models.PositiveIntegerField()
    first = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.glyph} in text {self.text_id}"


class Census(models.Model):
    """The text's occurrences have been counted."""

    text = models.OneToOneField(BaseText, models.CASCADE, primary_key=True, related_name="census")

    def __str__(self) -> str:
        return f"census of text {self.text_id}"
