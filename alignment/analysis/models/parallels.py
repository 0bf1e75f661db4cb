"""The passages that different works share, and what editors have said of them."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from editions.library.models import BaseText, User, Work
from editions.text.span import Span

# They are looked up by where they start, so none may reach further than this.
LONGEST_PARALLEL = 4096


class Place(NamedTuple):
    text: BaseText
    span: Span  # in the base


class ParallelQuerySet(models.QuerySet["Parallel"]):
    def visible_to(self, user: User) -> Self:
        """Both of their works are, and both of their texts are those of editions today."""
        works = Work.objects.visible_to(user)
        current = self.filter(a__current_in__isnull=False, b__current_in__isnull=False)
        return current.filter(a__work__in=works, b__work__in=works)

    def with_texts(self) -> Self:
        return self.select_related("a__work", "b__work", "reviewer")

    def of_texts(self, texts: Iterable[int]) -> Self:
        texts = list(texts)
        return self.filter(Q(a__in=texts) | Q(b__in=texts))

    def of_work(self, work: Work, other: Work | None = None) -> Self:
        found = self.of_texts(work.texts.values_list("pk", flat=True))
        return found.filter(Q(a__work=other) | Q(b__work=other)) if other else found

    def touching(self, text: BaseText, spans: list[Span]) -> Self:
        test = Q(pk__in=[])
        for span in spans:
            starts = span.start - LONGEST_PARALLEL, span.end - 1
            test |= Q(a=text, a_start__range=starts, a_end__gt=span.start)
            test |= Q(b=text, b_start__range=starts, b_end__gt=span.start)
        return self.filter(test)

    def standing(self) -> Self:
        return self.exclude(state=Parallel.State.REJECTED)

    def decided(self) -> Self:
        return self.exclude(reviewer=None)

    def undecided(self) -> Self:
        """Derived, and so replaced whenever their texts are compared anew."""
        return self.filter(reviewer=None)


class Parallel(models.Model):
    """A link between two works. Neither end is said to be the source of the other."""

    class State(models.TextChoices):
        FOUND = "found"
        CONFIRMED = "confirmed"
        REJECTED = "rejected"

    class Label(models.TextChoices):
        QUOTATION = "quotation"
        ALLUSION = "allusion"
        COMMENTARY = "commentary"
        COMMON_SOURCE = "common-source", "Common source"

    a = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    a_start = models.PositiveIntegerField()
    a_end = models.PositiveIntegerField()
    b = models.ForeignKey(BaseText, models.CASCADE, related_name="+", db_index=False)
    b_start = models.PositiveIntegerField()
    b_end = models.PositiveIntegerField()
    matched = models.PositiveIntegerField()  # characters, or words
    score = models.FloatField()
    stock = models.BooleanField(default=False)
    # Of its last decision.
    state = models.CharField(max_length=10, choices=State, default=State.FOUND)
    label = models.CharField(max_length=20, choices=Label, blank=True)
    note = models.TextField(blank=True)
    reviewer = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    reviewed_at = models.DateTimeField(null=True)

    objects = ParallelQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["a", "a_start"], name="parallel_by_a"),
            models.Index(fields=["b", "b_start"], name="parallel_by_b"),
        ]

    def __str__(self) -> str:
        return f"parallel {self.pk}"

    @property
    def spans(self) -> tuple[Span, Span]:
        return Span(self.a_start, self.a_end), Span(self.b_start, self.b_end)

    @property
    def is_formula(self) -> bool:
        return self.stock and self.state != self.State.CONFIRMED

    def seen_from(self, work_id: int) -> tuple[Place, Place]:
        """That work's end first."""
        one, other = Place(self.a, self.spans[0]), Place(self.b, self.spans[1])
        return (one, other) if self.a.work_id == work_id else (other, one)


class Decision(models.Model):
    """Every one is kept, so that an editor who overrules another erases nothing."""

    parallel = models.ForeignKey(Parallel, models.CASCADE, related_name="decisions")
    state = models.CharField(max_length=10, choices=Parallel.State)
    label = models.CharField(max_length=20, choices=Parallel.Label, blank=True)
    note = models.TextField(blank=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.state} by {self.author}"


class Compared(models.Model):
    """The jobs that set a text against the library have been queued."""

    text = models.OneToOneField(BaseText, models.CASCADE, related_name="+")
    engine = models.PositiveSmallIntegerField()

    def __str__(self) -> str:
        return f"text {self.text_id} is compared"
