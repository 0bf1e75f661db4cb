"""Decides what is still to be compared, and packs it on shelves so that no pair needs a job."""

import json
from itertools import combinations, product
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from alignment.analysis.models import Compared, Parallel
from alignment.analysis.parallels import comparing
from alignment.engine.reuse.finding import VERSION
from editions.jobs.models import Job, JobQuerySet
from editions.jobs.running import enqueue
from editions.library.lookup import base_editions
from editions.library.models import BaseText, Edition, Work
from editions.library.storage import hash_of
from editions.text.tokens import Script

BATCH = "reuse"
Shelf = list[tuple[int, int]]  # texts, each with the number of its part


def base_texts() -> QuerySet[BaseText]:
    texts = BaseText.objects.filter(pk__in=base_editions(Work.objects.listed()).values("text"))
    known = Compared.objects.filter(text=OuterRef("pk"), engine__gte=VERSION)
    return texts.annotate(known=Exists(known)).order_by("pk")


def comparisons() -> JobQuerySet:
    return Job.objects.filter(batch=BATCH)


def queue_comparisons(**_: Any) -> None:
    """The follow-up of a load. What is loaded while jobs run is planned together after them."""
    if Work.objects.listed().count() > 1:
        _queue_plan()


def follow_removal(work: Work, edition: Edition | None) -> None:
    """Another edition may become the base."""
    if edition:
        queue_comparisons()


def compare_earlier_loads(*, again: bool = False) -> None:
    """What an earlier release has loaded, and what failed."""
    if again:
        Compared.objects.update(engine=0)
    if base_texts().filter(Q(known=False)).exists() or comparisons().failed().exists():
        queue_comparisons()


def _queue_plan() -> None:
    plans = comparisons().filter(kind="plan-reuse")
    if not plans.queued().exists():
        # One that is running may have missed the new work, so this has another key.
        key = str(max(plans.values_list("pk", flat=True), default=0))
        title = "Finding the works that are not yet compared"
        _enqueue([Job(kind="plan-reuse", key=key, stage=1, title=title)])


def _enqueue(jobs: list[Job]) -> None:
    """A comparison that failed is tried again with the next."""
    failed = list(comparisons().failed().filter(kind="reuse"))
    again = [Job(kind=e.kind, key=e.key, title=e.title, arguments=e.arguments) for e in failed]
    enqueue(BATCH, again + jobs)


@transaction.atomic
def plan_comparisons() -> None:
    """Of two plans at once, the later fails on a text's one marker, and is run again."""
    texts = list(base_texts())
    new = [each for each in texts if not vars(each)["known"]]
    kept = [each for each in texts if vars(each)["known"]]
    former = Compared.objects.exclude(text__in=base_texts().values("pk"))
    stale = former | Compared.objects.filter(engine__lt=VERSION)
    gone = stale.values("text")
    Parallel.objects.undecided().filter(Q(a__in=gone) | Q(b__in=gone)).delete()
    stale.delete()
    Compared.objects.bulk_create([Compared(text=each, engine=VERSION) for each in new])
    jobs = []
    for script in Script:
        fresh = _shelves([each for each in new if each.script == script])
        known = _shelves([each for each in kept if each.script == script])
        pairs = [*combinations(fresh, 2), *product(fresh, known)]
        jobs += [_job(shelf, []) for shelf in fresh if shelf[1:]]
        jobs += [_job(ours, theirs) for ours, theirs in pairs if ours[0][0] != theirs[0][0]]
    _enqueue(jobs)


def _shelves(texts: list[BaseText]) -> list[Shelf]:
    shelves, room = list[Shelf](), 0
    for text in sorted(texts, key=lambda each: each.length):
        for number in range(comparing.parts_in(text)):
            if text.length > room:
                shelves.append([])
                room = comparing.SHELF
            shelves[-1].append((text.pk, number))
            room -= text.length
    return shelves


def _job(ours: Shelf, theirs: Shelf) -> Job:
    arguments = {"ours": ours, "theirs": theirs}
    title = f"Finding the parallels among {len(ours) + len(theirs):,} works"
    key = hash_of(json.dumps(arguments).encode())
    return Job(kind="reuse", key=key, title=title, arguments=arguments)
