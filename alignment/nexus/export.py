"""Writes a work as KanripoX files."""

from collections.abc import Callable, Iterator
from pathlib import Path

from alignment.nexus.divisions import divisions_for_manifest
from alignment.nexus.links import links_of
from alignment.nexus.models import CuratedLink, NexusFile
from editions.formats.nexus_files import Location, Nexus, write_nexus
from editions.formats.sources import RECORDED_LINKS
from editions.layers.reading import Texts
from editions.library import storage
from editions.library.export import export_manifest, export_tokens, write_file
from editions.library.models import Edition, Work
from editions.library.passages import read_passage
from editions.text.span import Span
from editions.text.tokens import Kind

_TOKENS_AT_ONCE = 8000


def export_krx(
    work: Work, editions: list[Edition], out: Path, report: Callable[[Edition], object]
) -> None:
    """Links run as `corresp` does: from a translation to the editions, and not back."""
    originals = [each for each in work.editions.with_text() if not each.is_translation]
    # Token files number the current text through, and so everything that points into them must.
    texts = Texts(counted_through=True)
    for edition in editions:
        export_tokens(edition, texts.whole(edition.text), out)
        others = [each for each in originals if each != edition]
        path = out / "aux" / "lnk" / f"{edition.key}-nexuslist.xml"
        write_file(path, write_nexus(edition.key, _every_nexus(edition, others, texts)))
        export_recorded(edition, out)
        report(edition)
    export_manifest(work, editions, divisions_for_manifest(work, editions, texts), out)


def export_recorded(edition: Edition, out: Path) -> None:
    """The links that were loaded or that editors made, which no alignment would give again."""
    for number, file in enumerate(NexusFile.objects.filter(text=edition.text).order_by("pk")):
        suffix = f"-{number}" if number else ""
        path = out / RECORDED_LINKS / f"{edition.key}-nexuslist{suffix}.xml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(storage.fetch(file.digest))
    if curated := _curated(edition, edition.work):
        path = out / RECORDED_LINKS / f"{edition.key}-nexuslist-curated.xml"
        write_file(path, write_nexus(edition.key, curated))


def _curated(edition: Edition, work: Work) -> list[Nexus]:
    links = CuratedLink.objects.of_work(work).standing().reverse()
    found = []
    for link in links.filter(source=edition.text, target__in=work.editions.values("text")):
        there = link.target_span
        target = read_passage(link.target, there).label_at(there.start, Kind.PHRASE)
        note = f"{link.note} ({link.author}, {link.created_at.date()})"
        location = Location(link.target.edition_key, there, target)
        found.append(Nexus(f"curated-{link.pk}", link.span, [location], note))
    return found


def _every_nexus(edition: Edition, others: list[Edition], texts: Texts) -> Iterator[Nexus]:
    text, start = edition.text, 0
    numbering = texts.numbering(text)
    length = numbering.position(text.length)
    while start < length:
        span = Span(start, min(start + _TOKENS_AT_ONCE, length))
        passage = texts.passage(text, numbering.base(span)).slice(span)
        if passage.end < length:
            # End with a whole row, so that no commentary is parted from its phrase.
            last_phrase = passage.phrases()[-1].span.start
            last_phrase = last_phrase if last_phrase > start else passage.end
            passage = passage.slice(Span(start, max(passage.row_edges(), default=last_phrase)))
        for (span, name), _, _, found in links_of(edition, passage, others, texts):
            locations = [
                Location(column.edition.key, there, column.text.phrase_id(there.start), label)
                for column, labelled in found
                for there, label in labelled
            ]
            yield Nexus(name, span, locations)
        start = passage.end
