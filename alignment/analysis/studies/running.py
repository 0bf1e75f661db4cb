"""Runs a tool on a working copy: at once if that is small, and otherwise as a job."""

import io
import json
import time
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any
from uuid import UUID, uuid4

import numpy as np
from django.db import transaction
from django.utils import timezone

from alignment.analysis.models import Run, Study
from alignment.analysis.models.studies import CORPUS
from alignment.analysis.studies.gathering import gathered
from alignment.analysis.studies.services import transform
from alignment.analysis.tools import counting, patterns, reusing, vectors
from alignment.analysis.tools.corpus import Arrays, Corpus, Progress
from alignment.analysis.tools.transforming import transformed
from editions.jobs.models import Job, State
from editions.layers.permissions import require
from editions.library.models import User
from editions.library.storage import hash_of
from editions.text.layers.problems import Invalid

SMALL = 300_000  # tokens
MOST_UNDER_WAY = 3  # for each user
BATCH = "analyses"
CANCELLED = "It was cancelled."
_PACE = 0.3  # seconds between reports of progress
TOOLS: dict[str, Callable[..., Arrays]] = {
    "frequencies": counting.frequencies,
    "matches": patterns.matches,
    "reuse": reusing.reuse,
    "similarity": vectors.similarity,
    "components": vectors.components,
}


class Pending(Exception):
    """The result needs a job. If one was started, `run` tells of it."""

    def __init__(self, tool: str, options: dict[str, Any], run: Run | None) -> None:
        self.tool, self.options, self.run = tool, options, run


class _Cancelled(Exception):
    pass


def digest_of(*said: object) -> str:
    return hash_of(json.dumps(said, sort_keys=True).encode())


def corpus_of(study: Study) -> Corpus:
    """Raises `Pending`."""
    run = study.runs.defer("data", "options").select_related("job").get(tool=CORPUS)
    if run.error or not run.finished_at:
        raise Pending(CORPUS, {}, run)
    return _corpus(study.key)


@lru_cache(maxsize=2)
def _corpus(key: UUID) -> Corpus:
    return Corpus.unpacked(_arrays(Run.objects.get(study__key=key, tool=CORPUS)))


def result_of(study: Study, tool: str, **options: Any) -> Arrays:
    """Raises `Pending` and `Invalid`."""
    if study.size <= SMALL:
        return _at_once(study.key, tool, tuple(sorted(options.items())))
    run = study.runs.select_related("job").filter(digest=digest_of(tool, options)).first()
    if run is None or run.data is None:
        raise Pending(tool, options, run)
    return _arrays(run)


@lru_cache(maxsize=4)
def _at_once(key: UUID, tool: str, options: tuple[tuple[str, Any], ...]) -> Arrays:
    return TOOLS[tool](_corpus(key), lambda *_: None, **dict(options))


def _arrays(run: Run) -> Arrays:
    with np.load(io.BytesIO(run.data or b""), allow_pickle=False) as file:
        return dict(file)


@transaction.atomic
def start(study: Study, tool: str, options: dict[str, Any], *, user: User) -> Run:
    """Also anew, after it has failed or was cancelled. An idle worker finds the job."""
    require(bool(user.pk and user.is_active), "Sign in to run an analysis that takes this long.")
    digest = CORPUS if tool == CORPUS else digest_of(tool, options)
    run, _ = (
        Run.objects.select_for_update()
        .defer("data")
        .get_or_create(study=study, digest=digest, defaults={"tool": tool, "options": options})
    )
    if (run.finished_at or run.job) and not run.cause:
        return run
    if Run.objects.filter(user=user.pk).under_way().count() >= MOST_UNDER_WAY:
        raise Invalid(f"{MOST_UNDER_WAY} of your analyses are running. Wait, or cancel one.")
    Job.objects.filter(batch=BATCH, state=State.DONE).delete()
    run.job = Job.objects.create(
        kind="analysis", key=uuid4().hex, batch=BATCH, title=f"Analysing: {run}"[:200]
    )
    Job.objects.filter(pk=run.job.pk).update(arguments={"job_id": run.job.pk})
    run.user_id, run.error, run.finished_at, run.done, run.total = user.pk, "", None, 0, 0
    run.save()
    return run


def cancel(run: Run, *, user: User) -> None:
    """The job ends at its next report of progress."""
    allowed = bool(user.pk) and user.pk in (run.user_id, run.study.owner_id)
    require(allowed, "Only whoever started an analysis can cancel it.")
    Run.objects.filter(pk=run.pk, finished_at=None).update(
        error=CANCELLED, finished_at=timezone.now()
    )
    Job.objects.queued().filter(pk=run.job_id or 0).update(
        state=State.DONE, finished_at=timezone.now()
    )


def run_job(job_id: int) -> None:
    """A run that was cancelled and started again has another job, and this one leaves it alone."""
    ours, reported = Run.objects.filter(job=job_id, finished_at=None), 0.0

    def progress(done: int, total: int) -> None:
        nonlocal reported
        if time.monotonic() - reported > _PACE:
            reported = time.monotonic()
            if not ours.update(done=done, total=total):
                raise _Cancelled

    if run := ours.select_related("study").first():
        with suppress(_Cancelled):
            try:
                outcome: dict[str, Any] = {"data": computed(run, progress)}
            except Invalid as error:
                outcome = {"error": str(error)}
            ours.update(**outcome, finished_at=timezone.now())


def computed(run: Run, progress: Progress = lambda *_: None) -> bytes:
    """Raises `Invalid`."""
    if run.tool == CORPUS:
        arrays = _made(run.study.parent, progress, **run.options).packed()
    else:
        arrays = TOOLS[run.tool](corpus_of(run.study), progress, **run.options)
    np.savez_compressed(file := io.BytesIO(), allow_pickle=False, **arrays)
    return file.getvalue()


def _made(parent: Study | None, progress: Progress, *, by: str, **options: Any) -> Corpus:
    if by == "gathering":
        return gathered(progress, **options)
    if parent is None:
        raise Invalid("The working copy that this was to be made from has been deleted.")
    if by == "replacing":
        return patterns.replaced(corpus_of(parent), progress, **options)
    service = partial(transform, options["endpoint"])
    return transformed(corpus_of(parent), progress, service, segments=options["segments"])
