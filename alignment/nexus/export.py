"""Writes a work as KanripoX files."""

from collections.abc import Callable, Iterator
from pathlib import Path

from alignment.nexus.links import nexus_of
from alignment.nexus.models import NexusFile
from editions.formats.nexus_files import Nexus, write_nexus
from editions.formats.sources import RECORDED_LINKS
from editions.library import storage
from editions.library.export import export_manifest, export_tokens, write_file
from editions.library.models import Edition, Work
from editions.library.passages import read_passage
from editions.text.span import Span

_TOKENS_AT_ONCE = 8000


def export_krx(
    work: Work, editions: list[Edition], out: Path, report: Callable[[Edition], object]
) -> None:
    """Links run as `corresp` does: from a translation to the editions, and not back."""
    originals = [each for each in work.editions.with_text() if not each.is_translation]
    for edition in editions:
        export_tokens(edition, out)
        others = [each for each in originals if each != edition]
        path = out / "aux" / "lnk" / f"{edition.key}-nexuslist.xml"
        write_file(path, write_nexus(edition.key, _every_nexus(edition, others)))
        for number, file in enumerate(NexusFile.objects.filter(text=edition.text).order_by("pk")):
            suffix = f"-{number}" if number else ""
            path = out / RECORDED_LINKS / f"{edition.key}-nexuslist{suffix}.xml"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(storage.fetch(file.digest))
        report(edition)
    export_manifest(work, editions, out)


def _every_nexus(edition: Edition, others: list[Edition]) -> Iterator[Nexus]:
    text, start = edition.text, 0
    while start < text.length:
        passage = read_passage(text, Span(start, start + _TOKENS_AT_ONCE))
        if passage.end < text.length:
            # End with a whole row, so that no commentary is parted from its phrase.
            phrases = [phrase.span.start for phrase in passage.phrases()]
            rows = {row.span.start for row in passage.rows()}.intersection(phrases[1:])
            passage = passage.slice(Span(start, max(rows, default=phrases[-1])))
        yield from nexus_of(edition, passage, others)
        start = passage.end
