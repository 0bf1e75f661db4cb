"""What editors set going. Each returns at once, and a worker does the rest."""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from editions.facsimiles.access import require_editor
from editions.facsimiles.adding import open_facsimile
from editions.facsimiles.arranging import arrange
from editions.facsimiles.models import Facsimile, Page
from editions.facsimiles.transcribing import has_ocr, require_ocr
from editions.formats.facsimiles.iiif_reader import is_web_address
from editions.jobs.models import Job
from editions.jobs.running import enqueue
from editions.library.models import User
from editions.text.layers.problems import Invalid
from krxsite.facsimiles.tasks import batch_of, page_jobs, queue_binding
from krxsite.uploads.limits import most_bytes
from krxsite.uploads.receiving import Part


def start_intake(
    parts: Sequence[Part],
    *,
    work: str,
    edition: str = "",
    title: str = "",
    url: str = "",
    private: bool = False,
    ocr: bool = False,
    user: User,
) -> Facsimile:
    if not (parts or url):
        raise Invalid("Choose at least one file, or give an address.")
    if url and not is_web_address(url):
        raise Invalid("The address must begin with http:// or https://, and have no password.")
    if sum(part.size for part in parts) > most_bytes():
        raise Invalid(f"An upload can have {most_bytes() // 10**6:,} MB at most.")
    if ocr:
        require_ocr()
    facsimile = open_facsimile(work, edition, user=user, title=title, private=private)
    # The user's names are only ever labels.
    folder = f"uploads/{secrets.token_hex(16)}"
    files = [
        [_printable(part.path), default_storage.save(f"{folder}-{number}", File(part.content))]
        for number, part in enumerate(parts)
    ]
    arguments = {"facsimile_id": facsimile.pk, "files": files, "url": url, "ocr": ocr}
    job = Job(kind="intake", key=folder, title=f"Adding pages to {facsimile}", arguments=arguments)
    enqueue(batch_of(facsimile), [job])
    return facsimile


def start_pages(facsimile: Facsimile, kind: str, *, user: User) -> None:
    """`kind` is ocr or copy. Pages that are done are left alone, so this also resumes."""
    require_editor(user, facsimile)
    if kind == "ocr":
        require_ocr()
    queue_binding(facsimile, page_jobs(facsimile, kind))


@transaction.atomic
def save_regions(page: Page, wanted: Sequence[Mapping[str, Any]], *, seen: int, user: User) -> None:
    arrange(page, wanted, seen=seen, user=user)
    unread = page.digest and has_ocr() and not all(each.text for each in page.read_regions())
    queue_binding(page.facsimile, page_jobs(page.facsimile, "ocr", [page] if unread else []))


def _printable(path: str) -> str:
    return "".join(char if char.isprintable() else " " for char in path.replace("\\", "/")[-500:])
