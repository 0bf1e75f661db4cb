"""The jobs of a facsimile: taking in its sources, reading each page, and making its text."""

import secrets
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from pathlib import PurePosixPath
from urllib.parse import unquote, urlsplit

from django.core.files.storage import default_storage

from alignment.nexus.planning import queue_alignments
from editions.facsimiles.adding import add_pages
from editions.facsimiles.models import Facsimile, Page
from editions.facsimiles.transcribing import bind, copy_image, recognise
from editions.formats.facsimiles.sources import Found, Item, in_order, pages_in
from editions.formats.problems import SourceError, Warnings
from editions.jobs.models import Job
from editions.jobs.running import enqueue
from editions.library.fetching import fetch
from krxsite.uploads.limits import most_bytes

_MOST_REFUSALS = 200


@dataclass(frozen=True)
class Progress:
    pages: int
    read: int
    stage: str  # the kind of the earliest job that is left, if any is
    left: int  # jobs of that kind
    failed: list[Job]


def batch_of(facsimile: Facsimile) -> str:
    return f"facsimile {facsimile.pk}"


def progress_of(facsimile: Facsimile) -> Progress:
    jobs = Job.objects.filter(batch=batch_of(facsimile))
    kinds = list(jobs.unfinished().order_by("stage").values_list("kind", flat=True))
    stage, pages = next(iter(kinds), ""), facsimile.pages
    read = pages.filter(regions__isnull=False).count()
    return Progress(pages.count(), read, stage, kinds.count(stage), list(jobs.failed()[:5]))


def page_jobs(facsimile: Facsimile, kind: str, pages: Iterable[Page] | None = None) -> list[Job]:
    """`kind` is ocr or copy. By default, for each page that needs it."""
    if pages is None:
        due = facsimile.pages.unread() if kind == "ocr" else facsimile.pages.filter(digest="")
        pages = due.pictured().briefly()
    return [
        Job(
            kind=kind,
            key=f"{page.pk} {page.version}",
            stage=1,
            title=f"{'Reading' if kind == 'ocr' else 'Copying'} page {page} of {facsimile}",
            arguments={"page_id": page.pk},
        )
        for page in pages
    ]


def queue_binding(facsimile: Facsimile, first: Sequence[Job] = ()) -> None:
    # One that is running may be past the changes, so each has a key of its own.
    binding = Job(
        kind="bind",
        key=f"{facsimile.pk} {secrets.token_hex(8)}",
        stage=2,
        title=f"Placing the text of {facsimile}",
        arguments={"facsimile_id": facsimile.pk},
    )
    enqueue(batch_of(facsimile), [*first, binding])


def run_intake(facsimile_id: int, files: list[list[str]], url: str, ocr: bool) -> None:
    """`files` pair a user's name for each with where it waits in the storage."""
    if facsimile := Facsimile.objects.filter(pk=facsimile_id).first():
        waiting = [(name, stored) for name, stored in files if default_storage.exists(stored)]
        items = [Item(PurePosixPath(n), n, partial(default_storage.open, s)) for n, s in waiting]
        refusals = add_pages(facsimile, pages_in(in_order(items), most_bytes())).refusals
        refusals += add_pages(facsimile, pages_at(url)).refusals if url else []
        if items and not refusals and not facsimile.pages.exists():
            refusals = ["None of these files is an image, a PDF, a manifest or a layout file."]
        if more := refusals[_MOST_REFUSALS:]:
            refusals[_MOST_REFUSALS:] = [f"and {len(more):,} more"]
        if waiting or url:
            Facsimile.objects.filter(pk=facsimile.pk).update(refusals=refusals)
        queue_binding(facsimile, page_jobs(facsimile, "ocr") if ocr else ())
    for _, stored in files:
        default_storage.delete(stored)


def pages_at(url: str) -> Iterator[Found]:
    try:
        data = fetch(url)
    except SourceError as error:
        yield error
        return
    name = PurePosixPath(unquote(urlsplit(url).path)).name or "page"
    yield from pages_in([Item(PurePosixPath(name), url, partial(BytesIO, data))], most_bytes())


def run_copy(page_id: int) -> None:
    if page := Page.objects.filter(pk=page_id).first():
        copy_image(page)


def run_ocr(page_id: int) -> None:
    if page := Page.objects.filter(pk=page_id).first():
        recognise(page)


def run_binding(facsimile_id: int) -> None:
    facsimile = Facsimile.objects.filter(pk=facsimile_id).first()
    if loaded := facsimile and bind(facsimile, Warnings()):
        queue_alignments(loaded.work)
