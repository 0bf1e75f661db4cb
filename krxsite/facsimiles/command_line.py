"""Loads page images for `krx load`, and waits until they are read."""

from collections.abc import Callable
from itertools import chain
from pathlib import Path
from urllib.parse import unquote, urlsplit

from editions.facsimiles.adding import add_pages, open_facsimile
from editions.facsimiles.models import Facsimile
from editions.facsimiles.transcribing import bind, require_ocr
from editions.formats.facsimiles.sources import is_facsimile, items_at, pages_in
from editions.formats.files import readable
from editions.formats.problems import SourceError, Warnings
from editions.jobs.running import enqueue
from editions.jobs.waiting import finish
from editions.library.models import Work
from krxsite.facsimiles.tasks import batch_of, page_jobs, pages_at
from krxsite.load_report import summary_lines
from krxsite.management.base import progress_bar
from krxsite.wording import counted

Say = Callable[[str], None]


def is_url(source: str) -> bool:
    return source.lower().startswith(("http://", "https://"))


def has_pages(source: str) -> bool:
    """Any other address is a git repository's."""
    if is_url(source):
        return urlsplit(source).path.lower().rstrip("/").endswith((".json", "/manifest"))
    return bool(source) and is_facsimile(Path(source))


def name_of(source: str) -> str:
    if is_url(source):
        steps = unquote(urlsplit(source).path).removesuffix(".json").split("/")
        return next((e for e in steps[::-1] if e and e.lower() != "manifest"), "manifest")
    path = Path(source).resolve()
    return readable(path.name if path.is_dir() else path.stem)


def load_pages(
    sources: list[str], work: str, edition: str, *, ocr: bool, private: bool, say: Say
) -> tuple[Work | None, list[str]]:
    """Returns the work, if there is one by now, and what was refused or failed."""
    paths = [Path(each) for each in sources if not is_url(each)]
    if missing := next((each for each in paths if not each.exists()), None):
        raise SourceError(readable(str(missing)), "no such file or folder")
    if ocr:
        require_ocr()
    facsimile = open_facsimile(work, edition, user=None, private=private)
    items = list({item.origin: item for path in paths for item in items_at(path)}.values())
    found = chain(pages_in(items), *map(pages_at, filter(is_url, sources)))
    with progress_bar("Adding", "page") as bar:
        added = add_pages(facsimile, found, bar.update)
    if not (total := facsimile.pages.count()):
        facsimile.delete()
        return None, added.refusals or [f"{sources[0]}: there are no page images here"]
    fates = ", ".join(f"{count:,} {fate}" for fate, count in added.fates.items())
    say(
        f"{facsimile.work_key}: {counted(total, 'page')} of {facsimile}"
        + f" ({fates})" * bool(fates)
    )
    faults = added.refusals + (_read(facsimile) if ocr else [])
    if loaded := bind(facsimile, Warnings()):
        say("\n".join(summary_lines(loaded)))
    facsimile.refresh_from_db()
    if facsimile.edition is None:
        say(f"  It has no text{'' if ocr else ' yet; --ocr reads the pages'}")
    elif not facsimile.makes_text:
        say(f"  {facsimile.pages.exclude(text=None).count():,} placed in the text of {facsimile}")
    return facsimile.work, faults


def _read(facsimile: Facsimile) -> list[str]:
    jobs, batch = page_jobs(facsimile, "ocr"), batch_of(facsimile)
    enqueue(batch, jobs)
    count = len(jobs)
    with progress_bar("Reading", "page", count) as bar:
        # The engine uses every core by itself.
        failed = finish(
            [batch], lambda left: bar.update(max(count - left, 0) - bar.n), most_processes=1
        )
    unfetched = facsimile.pages.exclude(fault="").values_list("fault", flat=True)
    return [*unfetched, *(f"{job}: {job.error}" for job in failed)]
