"""The job that loads an upload."""

import tempfile
import time
from pathlib import Path
from zipfile import ZipFile

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from alignment.nexus.planning import batch_of, queue_alignments
from editions.formats.confinement import Confinement
from editions.formats.problems import SourceError, Warnings
from editions.jobs.models import Job
from editions.library import loading
from krxsite.load_report import summary_lines, warning_lines
from krxsite.uploads.choosing import sources_in
from krxsite.uploads.limits import most_bytes
from krxsite.uploads.models import Load, LoadQuerySet

_PACE = 0.5  # seconds between reports of progress


def run_load(load_id: int) -> None:
    """A second run finds the load read, or else finds the editions unchanged."""
    load = Load.objects.filter(pk=load_id).first()
    if load is None:
        return
    if load.read_at is None:
        warnings = Warnings()
        try:
            loaded = _read(load, warnings)
        except SourceError as error:
            _unread(load).update(error=str(error), read_at=timezone.now())
        else:
            _conclude(load, loaded, warnings)
    discard_archive(load)


def discard_archive(load: Load) -> None:
    if load.archive:
        default_storage.delete(load.archive)
        Load.objects.filter(pk=load.pk).update(archive="")


def _unread(load: Load) -> LoadQuerySet:
    return Load.objects.unread().filter(pk=load.pk)


def _read(load: Load, warnings: Warnings) -> list[loading.Loaded]:
    reported = 0.0

    def report(done: int, total: int, edition: str) -> None:
        nonlocal reported
        if done == total or time.monotonic() - reported > _PACE:
            _unread(load).update(bytes_read=done, bytes_in_all=total, edition=edition)
            reported = time.monotonic()

    with tempfile.TemporaryDirectory(prefix="krx-") as scratch:
        root = Path(scratch, "upload")  # a manifest without an id is named after its folder
        with default_storage.open(load.archive) as file, ZipFile(file) as archive:
            archive.extractall(root)
        return loading.load(
            sources_in(root),
            work_id=load.work_key or None,
            private=load.private,
            user=load.user,
            confinement=Confinement(root, most_bytes()),
            warnings=warnings,
            report=report,
        )


@transaction.atomic
def _conclude(load: Load, loaded: list[loading.Loaded], warnings: Warnings) -> None:
    pairs = {each.work.key: queue_alignments(each.work) for each in loaded}
    jobs = Job.objects.unfinished().filter(batch__in=[batch_of(each.work) for each in loaded])
    _unread(load).update(
        warnings=load.warnings + warning_lines(warnings),
        summary=[line for each in loaded for line in summary_lines(each)],
        pairs=pairs,
        aligning_jobs=jobs.count(),
        read_at=timezone.now(),
    )
