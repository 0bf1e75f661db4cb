"""Sees batches of jobs to their end, on the workers or, if there are none, right here."""

import multiprocessing
import os
import sys
import time
from collections.abc import Callable
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from django.db import connections

from editions.jobs.helper import run_helper
from editions.jobs.models import Job
from editions.jobs.presence import anyone_listening, recover_abandoned_jobs

_GLANCE = 0.25  # seconds
# A worker can be alive and yet cut off from its broker, or listen to another one.
_PATIENCE = 15.0


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def finish(
    batches: list[str], report: Callable[[int], object], *, most_processes: int
) -> list[Job]:
    """Return the failed jobs once none is unfinished. `report` is told how many are left."""
    jobs = Job.objects.filter(batch__in=batches)
    helpers: list[BaseProcess] = []
    last_stirred, before = time.monotonic(), 0
    try:
        while left := jobs.unfinished().count():
            report(left)
            recover_abandoned_jobs()
            if left != before or Job.objects.running().exists():
                last_stirred, before = time.monotonic(), left
            unattended = time.monotonic() - last_stirred > _PATIENCE or not anyone_listening()
            helpers = [helper for helper in helpers if _still_helps(helper)]
            if unattended and (queued := jobs.ready().count()):
                wanted = min(min(cores(), most_processes) - len(helpers), queued)
                helpers += [_start_helper(batches, n / wanted) for n in range(wanted)]
            if helpers:
                wait([helper.sentinel for helper in helpers], _GLANCE)
            else:
                time.sleep(_GLANCE)
    except BaseException:
        for helper in helpers:
            helper.terminate()
        raise
    finally:
        for helper in helpers:
            helper.join()
    report(0)
    return list(jobs.failed())


def _still_helps(helper: BaseProcess) -> bool:
    # A helper that was killed is replaced, but one that cannot run would be so without end.
    if helper.exitcode == 1:
        raise ChildProcessError("a process that runs jobs could not go on; see the error above")
    return helper.exitcode is None


def _start_helper(batches: list[str], start: float) -> BaseProcess:
    connections.close_all()  # a connection must not cross a fork
    helper = multiprocessing.Process(target=run_helper, args=[batches, start])
    helper.start()
    return helper
