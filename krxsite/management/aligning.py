"""Aligning as the commands do it: queue the pairs, and wait for them."""

from collections.abc import Callable

from alignment.nexus.planning import batch_of, queue_alignments
from editions.jobs.models import Job
from editions.jobs.presence import anyone_listening
from editions.jobs.waiting import finish
from editions.library.models import BaseText, Work
from krxsite.load_report import aligned_line
from krxsite.management.base import Error, progress_bar

# This many tokens take about half a gigabyte to align.
_TOKENS_AT_ONCE = 16_000_000
_WORKS_AT_ONCE = 200


def align_works(works: list[Work], say: Callable[[str], None], *, again: bool = False) -> None:
    queued, failed = _align(works, "Aligning", again=again)
    if failed:
        more = f" ({len(failed) - 1} more failed)" if len(failed) > 1 else ""
        raise Error(f"{failed[0]} failed: {failed[0].error}{more}. `krx align` tries again.")
    for work, count in queued.items():
        say(aligned_line(work.key, count))


def align_many(works: list[Work], say: Callable[[str], None]) -> list[str]:
    """Goes on after a failure, and returns what failed."""
    faults = []
    for start in range(0, len(works), _WORKS_AT_ONCE):
        some = works[start : start + _WORKS_AT_ONCE]
        title = f"Aligning works {start + 1:,} to {start + len(some):,} of {len(works):,}"
        queued, failed = _align(some, title, again=False)
        faults += [f"{job}: {job.error}" for job in failed]
        for work, count in queued.items():
            if all(job.batch != batch_of(work) for job in failed):
                say(aligned_line(work.key, count))
    return faults


def _align(works: list[Work], title: str, *, again: bool) -> tuple[dict[Work, int], list[Job]]:
    queued = {work: queue_alignments(work, again=again) for work in works}
    batches = list(map(batch_of, works))
    jobs = Job.objects.filter(batch__in=batches)
    total = jobs.unfinished().count()
    if total and anyone_listening():
        # Celery is slow to import, and only needed when there is a worker to send to.
        from editions.jobs.tasks import send
        from krxsite.celery import app  # noqa: F401

        send(jobs)
    texts = BaseText.objects.filter(work__in=works).order_by("-length")
    room = max(_TOKENS_AT_ONCE // sum(texts.values_list("length", flat=True)[:2]), 1)
    with progress_bar(title, "job", total) as bar:
        failed = finish(batches, lambda left: bar.update(total - left - bar.n), most_processes=room)
    return queued, failed
