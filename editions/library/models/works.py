"""Works, their editions, and each edition's base texts."""

from copy import copy
from typing import Any, Self

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.utils import timezone

from editions.formats.records import Description, GroupType, description_from
from editions.formats.xml import as_id
from editions.text.span import Span

LONGEST_ID = 200
ANTHOLOGY_PREFIX = "anthology-"
User = AbstractBaseUser | AnonymousUser


class Described(models.Model):
    about = models.JSONField(default=dict)  # a formats.records.Description

    class Meta:
        abstract = True

    @property
    def description(self) -> Description:
        return description_from(self.about)


class KeyedQuerySet(models.QuerySet[Any]):
    def called(self, key: str) -> Self:
        """By id, also as a user writes one that had to be repaired: KR6c0128_T@SONG."""
        return self.filter(key=as_id(key))


class WorkQuerySet(KeyedQuerySet):
    def visible_to(self, user: User) -> Self:
        """Whatever shows or counts works, or anything in them, starts from here."""
        if not (user.pk and user.is_active):
            return self.filter(private=False)
        named = Work.readers.through.objects.filter(user=user.pk).values("work")
        return self.filter(models.Q(private=False) | models.Q(pk__in=named) | _edited_by(user))

    def listed(self) -> Self:
        """Without anthologies, which are read as works but only quote others.

        Lists, counts, the catalogue and search add this to `visible_to`. An anthology's texts
        set off no follow-up, and are not to be indexed.
        """
        return self.filter(anthology=None)

    def edited_by(self, user: User) -> Self:
        return self.filter(_edited_by(user)) if user.pk and user.is_active else self.none()


def _edited_by(user: User) -> models.Q:
    roles = Editorship.objects.filter(user=user.pk)
    own = roles.exclude(work=None).values("work")
    edited = models.Q(pk__in=own) | models.Q(models.Exists(roles.filter(work=None)))
    return edited & models.Q(anthology=None)  # that is its compiler's alone


class Work(Described):
    key = models.CharField(max_length=LONGEST_ID, unique=True)
    title = models.TextField()
    loaded_at = models.DateTimeField(default=timezone.now)
    private = models.BooleanField(default=False)  # to its editors and its `readers`
    readers = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")
    open_editing = models.BooleanField(default=False)  # edits go live without review
    self_approval = models.BooleanField(default=False)  # editors may approve their own proposals
    # Derived from the catalogue and from its own headers: see editions.library.cataloguing.
    dynasty = models.CharField(max_length=10, blank=True, default="", db_index=True)
    year = models.IntegerField(null=True, blank=True, db_index=True)
    classmark = models.CharField(max_length=4, blank=True, default="", db_index=True)

    objects = WorkQuerySet.as_manager()

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return self.key

    @property
    def is_anthology(self) -> bool:
        """Its text is derived from other works. The test of its id spares those a query."""
        return self.key.startswith(ANTHOLOGY_PREFIX) and hasattr(self, "anthology")


class EditionGroup(Described):
    work = models.ForeignKey(Work, models.CASCADE, related_name="groups")
    type = models.CharField(max_length=20)
    sigle = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.description.title or self.type


class EditionQuerySet(KeyedQuerySet):
    def with_text(self) -> Self:
        return self.select_related("text", "group")


class Edition(Described):
    """What is said about an edition can change. Its base text can only be succeeded."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="editions")
    key = models.CharField(max_length=LONGEST_ID)
    group = models.ForeignKey(EditionGroup, models.SET_NULL, null=True, related_name="editions")
    text = models.OneToOneField("BaseText", models.RESTRICT, related_name="current_in")
    position = models.PositiveIntegerField()
    title = models.TextField()
    type = models.CharField(max_length=20)
    role = models.CharField(max_length=20, blank=True)
    base = models.CharField(max_length=5, blank=True)
    xml_id = models.TextField(blank=True)
    language = models.TextField(blank=True)
    sigle = models.TextField(blank=True)
    location = models.TextField(blank=True)
    tokenmap = models.JSONField(default=list)
    # The catalogue's number that its id begins with, in capitals, unless its work's id does too.
    number = models.CharField(max_length=20, blank=True, default="", db_index=True)

    objects = EditionQuerySet.as_manager()

    witness = ""  # a siglum, in a copy that stands for one witness of its apparatus

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["work", "key"], name="one_edition_per_id")]

    def __str__(self) -> str:
        return self.key

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Edition):
            return NotImplemented
        return self.witness == other.witness and super().__eq__(other)

    def __hash__(self) -> int:
        return hash((super().__hash__(), self.witness))

    def as_witness(self, siglum: str) -> "Edition":
        """A copy that can stand beside the edition itself. With no siglum it is the edition."""
        edition = copy(self)
        edition.witness = siglum
        return edition

    @property
    def reference(self) -> str:
        """How an address names it: T08n0251, or T08n0251:宋."""
        return f"{self.key}:{self.witness}" if self.witness else self.key

    @property
    def group_type(self) -> str:
        return self.group.type if self.group else GroupType.ROOT

    @property
    def is_translation(self) -> bool:
        return self.group_type == GroupType.TRANSLATION


class BaseText(models.Model):
    """The tokens of one version of an edition. Addresses point here, so they never change."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="texts")
    edition_key = models.CharField(max_length=LONGEST_ID)
    version = models.PositiveIntegerField()
    script = models.CharField(max_length=20)
    length = models.PositiveIntegerField()
    note_length = models.PositiveIntegerField()
    translates = models.BooleanField(default=False)  # some phrase has a `corresp`
    digest = models.CharField(max_length=64)  # of the content of its chunks and source marks
    loaded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["work", "edition_key", "version"], name="one_text_per_version"
            )
        ]

    def __str__(self) -> str:
        return f"{self.edition_key}, version {self.version}"

    @property
    def span(self) -> Span:
        return Span(0, self.length)

    @property
    def root_length(self) -> int:
        """Without marked notes."""
        return self.length - self.note_length


class Chunk(models.Model):
    text = models.ForeignKey(BaseText, models.CASCADE, related_name="chunks", db_index=False)
    number = models.PositiveIntegerField()
    data = models.BinaryField()  # see editions.text.chunks

    class Meta:
        constraints = [models.UniqueConstraint(fields=["text", "number"], name="one_chunk")]

    def __str__(self) -> str:
        return f"chunk {self.number} of text {self.text_id}"


class Source(models.Model):
    """The files that a base text was read from. The last of a text's sources is exported."""

    text = models.ForeignKey(BaseText, models.CASCADE, related_name="sources")
    format = models.CharField(max_length=20)
    files = models.JSONField()  # pairs of a name and a hash in editions.library.storage
    header = models.JSONField()  # the description, language and properties that they give
    fingerprint = models.CharField(max_length=64)  # of all that decides how they are read
    loaded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        get_latest_by = "pk"

    def __str__(self) -> str:
        return f"source of text {self.text_id}"


class SourceMarks(models.Model):
    """What a text's source says about it, such as its apparatus. Layers are made from this."""

    text = models.OneToOneField(BaseText, models.CASCADE, related_name="+")
    data = models.BinaryField()  # see editions.formats.source_layers

    def __str__(self) -> str:
        return f"source marks of text {self.text_id}"


class Landmark(models.Model):
    """A place that can be looked up without reading the text."""

    class Kind(models.TextChoices):
        HEADING = "heading"  # in the text itself
        CONTENTS = "contents"  # the headings together with the manifest's divisions
        CARRIED = "carried"  # one of the work's divisions, found by alignment
        PAGE = "page"
        SECTION = "section"

    text = models.ForeignKey(BaseText, models.CASCADE, related_name="landmarks", db_index=False)
    kind = models.CharField(max_length=10, choices=Kind)
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    label = models.CharField(max_length=200)
    revised = models.CharField(max_length=200, blank=True, db_default="")  # by corrections
    level = models.PositiveSmallIntegerField(default=0)
    ordinal = models.PositiveIntegerField(default=0)  # of a carried division, in every edition

    class Meta:
        indexes = [models.Index(fields=["text", "kind", "start"], name="landmark_by_place")]

    def __str__(self) -> str:
        return self.label

    @property
    def title(self) -> str:
        return self.revised or self.label

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


class DivisionList(models.Model):
    """A manifest's `divisions`, apart from their work or edition because they can be long."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="division_lists")
    edition = models.ForeignKey(Edition, models.CASCADE, null=True, related_name="division_lists")
    data = models.JSONField()  # a list of formats.records.Divisions

    def __str__(self) -> str:
        return f"divisions of {self.edition or self.work}"


class Editorship(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="editorships")
    work = models.ForeignKey(Work, models.CASCADE, null=True, related_name="+")  # None: every work

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "work"], name="one_editorship")]

    def __str__(self) -> str:
        return f"{self.user} edits {self.work or 'every work'}"


class VariantPair(models.Model):
    """An editor's word on two characters, which outranks the built-in table in a search."""

    one = models.CharField(max_length=1)
    other = models.CharField(max_length=1)
    same = models.BooleanField()  # each finds the other; if not, neither does
    reason = models.TextField(blank=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["one", "other"], name="one_word_per_pair")]
        indexes = [models.Index(fields=["other"], name="pair_by_other")]

    def __str__(self) -> str:
        return f"{self.one} {'=' if self.same else '≠'} {self.other}"
