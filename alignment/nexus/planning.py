"""Decides which pairs of a work need aligning, and tells how far that has come."""

import json
from dataclasses import dataclass
from itertools import combinations

from django.db.models import Max

from alignment.engine import VERSION
from alignment.nexus.models import Alignment, Survey
from editions.formats.records import GroupType
from editions.jobs.models import Job
from editions.jobs.running import enqueue
from editions.layers.models import Patch
from editions.library.models import BaseText, Edition, Work
from editions.library.storage import hash_of

Pair = tuple[BaseText, BaseText]


@dataclass(frozen=True)
class Progress:
    pairs: int
    aligned: int
    waiting: int
    failed: list[Job]


def can_align(one: Edition, other: Edition) -> bool:
    apart = {GroupType.TRANSLATION, GroupType.OTHER}
    return one.text.script == other.text.script and not apart & {one.group_type, other.group_type}


def batch_of(work: Work) -> str:
    return f"align {work.pk}"


def edition_pairs(work: Work) -> list[Pair]:
    pairs = combinations(work.editions.with_text().order_by("text"), 2)
    return [(one.text, other.text) for one, other in pairs if can_align(one, other)]


def version_pairs(work: Work) -> list[Pair]:
    """Each former text with the current one, so that old addresses still lead somewhere."""
    texts = list(work.texts.order_by("version"))
    current = {text.edition_key: text for text in texts}
    pairs = ((text, current[text.edition_key]) for text in texts)
    return [(old, new) for old, new in pairs if old != new and old.script == new.script]


def current_revisions(work_id: int) -> dict[int, int]:
    """By text, the last revision that changed how it reads."""
    patches = Patch.objects.filter(text__work=work_id).values_list("text")
    return dict(patches.annotate(Max("revision")))


def revisions_for(a: BaseText, b: BaseText, latest: dict[int, int]) -> tuple[int, int]:
    """Two versions of one edition are aligned as they were loaded."""
    return (0, 0) if a.edition_key == b.edition_key else (latest.get(a.pk, 0), latest.get(b.pk, 0))


def queue_realignment(edition: Edition, revision: int) -> None:
    """The follow-up of an approval. It leaves even the planning to a job, so as to be quick."""
    key, arguments = f"{edition.pk} {revision}", {"work_id": edition.work_id}
    job = Job(kind="realign", key=key, title=f"Aligning {edition} anew", arguments=arguments)
    enqueue(batch_of(edition.work), [job])


def realign_work(work_id: int) -> None:
    if work := Work.objects.filter(pk=work_id).first():
        queue_alignments(work)


def queue_alignments(work: Work, *, again: bool = False) -> int:
    """Queue the pairs that are missing or out of date, or all of them. Returns how many."""
    stored = Alignment.objects.filter(a__work=work, engine__gte=VERSION)
    fresh = set() if again else set(stored.values_list("a", "b", "a_revision", "b_revision"))
    latest, jobs = current_revisions(work.pk), []
    for a, b in edition_pairs(work) + version_pairs(work):
        if (a.pk, b.pk, *(revisions := revisions_for(a, b, latest))) not in fresh:
            jobs.append(job := pair_job(a, b))
            if any(revisions) and not again:
                # One that is running may have read an older text; one that waits may do our work.
                job.key += f" at {revisions[0]} {revisions[1]}"
                job.arguments["unless_fresh"] = True
    state = state_of(work)
    if jobs or not Survey.objects.filter(work=work, state=state).exists():
        title = f"Finding the commentary and chapters of {work}"
        survey = Job(kind="survey", key=state, stage=1, title=title, arguments={"work_id": work.pk})
        enqueue(batch_of(work), [*jobs, survey])
    return len(jobs)


def pair_job(a: BaseText, b: BaseText) -> Job:
    title = f"Aligning {a.edition_key} with {b.edition_key}"
    return Job(
        kind="align",
        key=f"{a.pk} {b.pk}",
        title=title,
        arguments={"a": a.pk, "b": b.pk, "engine": VERSION},
    )


def state_of(work: Work) -> str:
    """Changes with anything that the survey of a work depends on."""
    editions = work.editions.values_list("text", "group__type", "role", "base")
    divisions = work.division_lists.order_by("pk").values_list("edition", "data")
    return hash_of(json.dumps([VERSION, list(editions), list(divisions)]).encode())


def progress_of(work: Work) -> Progress:
    pairs = {(a.pk, b.pk) for a, b in edition_pairs(work)}
    stored = set(Alignment.objects.filter(a__work=work).values_list("a", "b"))
    jobs = Job.objects.filter(batch=batch_of(work))
    return Progress(len(pairs), len(pairs & stored), jobs.unfinished().count(), list(jobs.failed()))
