"""Jobs on Celery. A message carries only a job's id, and one that is lost is sent again."""

import logging
import os
import threading
import time
from datetime import timedelta
from functools import cache
from typing import Any

from celery import shared_task
from celery.signals import worker_ready
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import Q
from django.utils import timezone
from kombu.exceptions import KombuError

from editions.jobs.models import Job, JobQuerySet, State
from editions.jobs.presence import Presence, recover_abandoned_jobs
from editions.jobs.running import run

_ROUND = 1.0  # seconds
# While a worker is idle, a job that was sent this long ago has lost its message.
_OVERDUE = timedelta(seconds=5)

logger = logging.getLogger(__name__)


@shared_task(name="krx.run_job", ignore_result=True)
def run_job(job_id: int) -> None:
    run(job_id, presence().worker)
    send(Job.objects.filter(sent_at=None))  # it may have been the last of its stage


def send(jobs: JobQuerySet) -> None:
    """Tell the broker of queued jobs. If it is down, they wait in the database."""
    job_ids = list(jobs.ready().order_by("pk").values_list("pk", flat=True))
    if not job_ids:
        return
    jobs.ready().filter(pk__lte=job_ids[-1]).update(sent_at=timezone.now())
    try:
        for job_id in job_ids:
            run_job.delay(job_id)
    except (KombuError, OSError) as error:
        logger.warning("The broker did not take the jobs: %s", error)


def presence() -> Presence:
    return _presence_of(os.getpid())


@cache
def _presence_of(pid: int) -> Presence:
    return Presence(listening=True)


@worker_ready.connect
def _start_tending(**_: Any) -> None:
    threading.Thread(target=_tend, args=[presence()], daemon=True).start()


def _tend(own: Presence) -> None:
    while True:
        try:
            recover_abandoned_jobs()
            overdue = timezone.now() - _OVERDUE
            lately = Q(state=State.RUNNING) | Q(finished_at__gt=overdue)
            idle = not own.worker.jobs.filter(lately).exists()
            unsent = Q(sent_at=None)
            send(Job.objects.filter(unsent | Q(sent_at__lt=overdue) if idle else unsent))
        except DatabaseError as error:
            logger.warning("The worker could not look for waiting jobs: %s", error)
            connection.close()
        time.sleep(_ROUND)
