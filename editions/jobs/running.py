"""Queues jobs and runs them."""

import logging
from collections.abc import Iterable

from django.conf import settings
from django.db import IntegrityError, InterfaceError, OperationalError, connection, transaction
from django.db.models import F
from django.utils import timezone
from django.utils.module_loading import import_string

from editions.jobs.models import Job, State, Worker
from editions.jobs.presence import MOST_ATTEMPTS

logger = logging.getLogger(__name__)


@transaction.atomic
def enqueue(batch: str, jobs: Iterable[Job]) -> None:
    """Add jobs to a batch, but none that is waiting or running already."""
    # Whoever asks again has no more use for the outcome of the last time.
    Job.objects.filter(batch=batch, state__in=[State.DONE, State.FAILED]).delete()
    jobs = list(jobs)
    for job in jobs:
        job.batch = batch
    Job.objects.bulk_create(jobs, ignore_conflicts=True)


def run(job_id: int, worker: Worker) -> bool:
    """Run a job, unless it is no longer queued. So a message may arrive any number of times."""
    claim = {"state": State.RUNNING, "worker": worker, "attempts": F("attempts") + 1}
    if not Job.objects.queued().filter(pk=job_id).update(**claim):
        return False
    # If the lease runs out meanwhile, the outcome is for the next holder to tell.
    held = Job.objects.running().filter(pk=job_id, worker=worker)
    if (job := held.first()) is None:
        return False
    try:
        import_string(settings.KRX_JOBS[job.kind])(**job.arguments)
    except Exception as error:
        logger.exception("Job %s failed: %s", job.pk, job)
        passing = isinstance(error, IntegrityError | InterfaceError | OperationalError)
        if passing:
            connection.close_if_unusable_or_obsolete()
        if passing and job.attempts < MOST_ATTEMPTS:
            held.update(state=State.QUEUED, sent_at=None)
        else:
            cause = f"{type(error).__name__}: {error}"
            held.update(state=State.FAILED, error=cause, finished_at=timezone.now())
    else:
        held.update(state=State.DONE, finished_at=timezone.now())
    return True


def work_off(batches: list[str], worker: Worker, start: float = 0) -> None:
    """Run queued jobs in this process until none is left, from `start` (0 to 1) in the list.

    Neighbouring jobs have much in common, so processes do best to begin far apart.
    """
    waiting = Job.objects.ready().filter(batch__in=batches).order_by("pk")
    while job_ids := list(waiting.values_list("pk", flat=True)):
        first = int(start * len(job_ids))
        for job_id in job_ids[first:] + job_ids[:first][::-1]:
            run(job_id, worker)
