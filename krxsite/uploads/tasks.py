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
from editions.library.batches import Result, load_lot, lots_in
from krxsite.load_report import result_lines, warning_lines
from krxsite.uploads.choosing import sources_in
from krxsite.uploads.limits import most_bytes
from krxsite.uploads.models import Load, LoadQuerySet
from krxsite.wording import counted

_PACE = 0.5  # seconds between reports of progress


def run_load(load_id: int) -> None:
    """A second run finds the load read, or else finds the editions unchanged."""
    load = Load.objects.filter(pk=load_id).first()
    if load is None:
        return
    if load.read_at is None:
        try:
            results = _read(load)
        except SourceError as error:
            _unread(load).update(error=str(error), read_at=timezone.now())
        else:
            _conclude(load, results)
    discard_archive(load)


def discard_archive(load: Load) -> None:
    if load.archive:
        default_storage.delete(load.archive)
        Load.objects.filter(pk=load.pk).update(archive="")


def _unread(load: Load) -> LoadQuerySet:
    return Load.objects.unread().filter(pk=load.pk)


def _read(load: Load) -> list[Result]:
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
        sources, confinement = sources_in(root), Confinement(root, most_bytes())
        skipped = Warnings()
        if not load.work_key and (lots := lots_in(sources, skipped, confinement=confinement)):
            results = [Result(warnings=skipped)]
            size = default_storage.size(load.archive)
            for done, lot in enumerate(lots):
                report(size * done // len(lots), size, lot.name)
                results.append(
                    load_lot(lot, private=load.private, user=load.user, confinement=confinement)
                )
            return results
        result = Result()
        result.loaded = loading.load(
            sources,
            work_id=load.work_key or None,
            private=load.private,
            user=load.user,
            confinement=confinement,
            warnings=result.warnings,
            report=report,
            on_catalogue=result.catalogued.append,
            on_account=result.accounts.append,
        )
        return [result]


@transaction.atomic
def _conclude(load: Load, results: list[Result]) -> None:
    loaded = [each for result in results for each in result.loaded]
    faults = [result.fault for result in results if result.fault]
    warnings = [line for result in results for line in warning_lines(result.warnings)]
    pairs = {each.work.key: queue_alignments(each.work) for each in loaded}
    jobs = Job.objects.unfinished().filter(batch__in=[batch_of(each.work) for each in loaded])
    _unread(load).update(
        warnings=[*(f"Failed: {fault}" for fault in faults), *load.warnings, *warnings],
        error=f"{counted(len(faults), 'source')} failed. First: {faults[0]}" if faults else "",
        summary=[line for result in results for line in result_lines(result)],
        pairs=pairs,
        aligning_jobs=jobs.count(),
        read_at=timezone.now(),
    )
