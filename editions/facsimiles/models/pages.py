"""The page images of an edition. They can be there before it has any text."""

from typing import Self

from django.db import models
from django.db.models import Q
from django.utils import timezone

from editions.layers.models import Entry, Layer
from editions.library.models import LONGEST_ID, BaseText, Edition, User, Work
from editions.library.roles import is_site_editor
from editions.text.pages.matching import Place
from editions.text.pages.regions import Box, Region
from editions.text.span import Span

# The location of an edition whose text is what was read on its pages.
TRANSCRIBED = "page images"


class FacsimileQuerySet(models.QuerySet["Facsimile"]):
    def visible_to(self, user: User) -> Self:
        unbound = Q(work=None) if is_site_editor(user) else Q(work=None, private=False)
        return self.filter(unbound | Q(work__in=Work.objects.visible_to(user)))


class Facsimile(models.Model):
    work_key = models.CharField(max_length=LONGEST_ID)
    edition_key = models.CharField(max_length=LONGEST_ID)
    work = models.ForeignKey(Work, models.CASCADE, null=True, related_name="facsimiles")
    edition = models.OneToOneField(Edition, models.CASCADE, null=True, related_name="facsimile")
    private = models.BooleanField(default=False)  # until there is a work to say so
    title = models.TextField(blank=True)
    attribution = models.TextField(blank=True)
    rights = models.TextField(blank=True)
    direction = models.CharField(max_length=20, blank=True)  # as IIIF names it
    refusals = models.JSONField(default=list)  # of the latest upload
    revision = models.PositiveIntegerField(default=0)  # counts the changes to pages and regions
    created_at = models.DateTimeField(default=timezone.now)

    objects = FacsimileQuerySet.as_manager()

    class Meta:
        ordering = ["work_key", "edition_key"]
        constraints = [
            models.UniqueConstraint(fields=["work_key", "edition_key"], name="one_facsimile")
        ]

    def __str__(self) -> str:
        return self.edition_key

    def get_absolute_url(self) -> str:
        return f"/facsimiles/{self.work_key}/{self.edition_key}/"

    @property
    def name(self) -> str:
        return self.edition.title if self.edition else self.title or self.edition_key

    @property
    def makes_text(self) -> bool:
        """Otherwise it is matched to a transcription from elsewhere, which it never changes."""
        return self.edition is None or self.edition.location == TRANSCRIBED


class PageQuerySet(models.QuerySet["Page"]):
    def pictured(self) -> Self:
        return self.exclude(digest="", url="")

    def unread(self) -> Self:
        return self.pictured().filter(regions__isnull=True)

    def briefly(self) -> Self:
        return self.defer("regions", "places")


class Page(models.Model):
    class State(models.TextChoices):
        RAW = "raw"
        PROOFREAD = "proofread"
        APPROVED = "approved"

    facsimile = models.ForeignKey(Facsimile, models.CASCADE, related_name="pages", db_index=False)
    number = models.PositiveIntegerField()
    key = models.CharField(max_length=20)  # the same on every site that loads the same source
    label = models.CharField(max_length=200)
    aliases = models.JSONField(default=list)
    digest = models.CharField(max_length=64, blank=True)  # of its image, if that is stored here
    url = models.TextField(blank=True)
    width = models.PositiveIntegerField(default=0)  # 0 while its image is only elsewhere
    height = models.PositiveIntegerField(default=0)
    regions = models.JSONField(null=True)  # None until it has been read
    version = models.PositiveIntegerField(default=0)  # of its regions
    fault = models.TextField(blank=True)  # why it could not be fetched or read
    state = models.CharField(max_length=10, choices=State, default=State.RAW)
    state_by = models.CharField(max_length=200, blank=True)
    state_at = models.DateTimeField(null=True)
    # Derived: where it and its regions are in the edition's base text.
    text = models.ForeignKey(BaseText, models.SET_NULL, null=True, related_name="+", db_index=False)
    start = models.PositiveIntegerField(default=0)
    end = models.PositiveIntegerField(default=0)
    places = models.JSONField(default=list)

    objects = PageQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["facsimile", "number"], name="one_page_per_number"),
            models.UniqueConstraint(fields=["facsimile", "key"], name="one_page_per_key"),
        ]
        indexes = [models.Index(fields=["text", "start"], name="page_by_place")]

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return f"{self.facsimile.get_absolute_url()}{self.number}/"

    @property
    def image_url(self) -> str:
        own = f"{self.get_absolute_url()}image.jpg?v={self.digest[:12]}"
        return own if self.digest else self.url

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def whole(self) -> Box:
        return Box(0, 0, self.width, self.height)

    def read_regions(self) -> list[Region]:
        return list(map(Region.from_json, self.regions or ()))

    def read_places(self) -> list[Place | None]:
        """One for each region, even while those have changed and are not placed yet."""
        count = len(self.regions or ())
        if self.text_id is None or len(self.places) != count:
            return [None] * count
        return [each and Place(*each) for each in self.places]


class IllustrationQuerySet(models.QuerySet["Illustration"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(layer__in=Layer.objects.visible_to(user))


class Illustration(models.Model):
    """A standing operation of that kind. It is derived."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="+")
    layer = models.ForeignKey(Layer, models.CASCADE, related_name="+")
    page_key = models.CharField(max_length=80, db_index=True)
    keys = models.CharField(max_length=400, db_index=True)  # its caption, with variants folded

    objects = IllustrationQuerySet.as_manager()

    def __str__(self) -> str:
        return self.keys
