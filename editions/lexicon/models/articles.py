"""The lexicon: its articles, their history, and what is derived from them for finding them."""

from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone

from editions.text.lexicon.fields import LONGEST_LINE, TITLES, Kind

_NAMED = ("concept", "word__concept", "function", "feature", "left__concept", "right__concept")


class ArticleQuerySet(models.QuerySet["Article"]):
    def standing(self) -> Self:
        return self.exclude(state=Article.State.WITHDRAWN)

    def in_full(self) -> Self:
        """With all that it takes to name each."""
        return self.select_related(*_NAMED)


def _naming(related_name: str) -> "models.ForeignKey[Article | None, Article | None]":
    return models.ForeignKey("self", models.PROTECT, null=True, related_name=related_name)


class Article(models.Model):
    """A concept, word, sense, function, feature, device or relation. None is ever deleted."""

    class State(models.TextChoices):
        PROPOSED = "proposed"  # it can be used meanwhile
        APPROVED = "approved"
        WITHDRAWN = "withdrawn"

    key = models.CharField(max_length=80, unique=True)  # it never changes
    kind = models.CharField(max_length=10, choices=[(each.value, TITLES[each]) for each in Kind])
    state = models.CharField(max_length=10, choices=State, default=State.APPROVED)
    version = models.PositiveIntegerField(default=0)
    data = models.JSONField()  # see editions.text.lexicon.fields
    # Its key is that too, unless it was known by name before a file told its id.
    tls_id = models.CharField(max_length=LONGEST_LINE, blank=True, db_index=True)
    loaded = models.JSONField(default=dict)  # what its sources said last
    outline = models.BooleanField(default=False)  # only other records have spoken of it
    # The rest is derived from its data.
    name = models.CharField(max_length=LONGEST_LINE, blank=True)
    summary = models.TextField(blank=True)
    sought = models.TextField(blank=True)  # what a search reads, without case or accents
    concept = _naming("words")
    word = _naming("senses")
    function = _naming("senses_with_function")
    feature = _naming("senses_with_feature")
    left = _naming("relations_from")
    right = _naming("relations_to")

    objects = ArticleQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        indexes = [models.Index(fields=["kind", "name"], name="article_by_name")]

    def __str__(self) -> str:
        if self.kind == Kind.WORD:
            return f"{self.name} {self.concept or ''}".strip()
        if self.kind == Kind.SENSE:
            parts = self.word, self.function, self.feature
            return " ".join(str(each) for each in parts if each)
        if self.kind == Kind.RELATION:
            return f"{self.left} · {self.name} · {self.right}"
        return self.name or "(no name in its file)"

    def get_absolute_url(self) -> str:
        return f"/lexicon/{self.kind}s/{self.key}/"

    @property
    def sort(self) -> Kind:
        return Kind(self.kind)


class Link(models.Model):
    """One of the keys in a list, as in `kind_of`. It is derived."""

    source = models.ForeignKey(Article, models.CASCADE, related_name="links")
    field = models.CharField(max_length=20)
    target = models.ForeignKey(Article, models.PROTECT, related_name="backlinks")

    def __str__(self) -> str:
        return f"{self.source_id} {self.field} {self.target_id}"


class Spelling(models.Model):
    """It is derived."""

    word = models.ForeignKey(Article, models.CASCADE, related_name="spellings")
    keys = models.CharField(max_length=LONGEST_LINE, db_index=True)  # as a search has them

    def __str__(self) -> str:
        return self.keys


class ChangeQuerySet(models.QuerySet["Change"]):
    def in_full(self) -> Self:
        return self.select_related(*(f"article__{each}" for each in _NAMED))


class Change(models.Model):
    """A proposal for an article and, once it is approved, a step in its history."""

    class State(models.TextChoices):
        OPEN = "open", "awaiting review"
        APPROVED = "approved"
        REJECTED = "rejected"
        RETRACTED = "retracted"

    class Action(models.TextChoices):
        CREATE = "create"
        EDIT = "edit"
        WITHDRAW = "withdraw"
        RESTORE = "restore"

    article = models.ForeignKey(Article, models.CASCADE, related_name="changes")
    action = models.CharField(max_length=10, choices=Action)
    before = models.JSONField(default=dict)  # just the fields that it changes
    after = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.OPEN, db_index=True)
    # What was loaded from a file has a name at most.
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    author_name = models.CharField(max_length=200, blank=True)
    reason = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    reviewer_name = models.CharField(max_length=200, blank=True)
    remark = models.TextField(blank=True)
    decided_at = models.DateTimeField(null=True)

    objects = ChangeQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"change {self.pk}"

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN
