"""Reads and writes KanripoX nexus files (`nexusList`)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from xml.sax.saxutils import escape, quoteattr

from editions.formats.files import File
from editions.formats.problems import SourceError
from editions.formats.xml import (
    KRX,
    XML_ID,
    Element,
    UniqueIds,
    children,
    parse,
    required,
    text_of,
    whole_number,
)
from editions.text.span import Span

NEXUS_ROOTS = ("nexusList", "nexuslist")
COMMENTARY = "commentary"


@dataclass(frozen=True, slots=True)
class Location:
    edition: str
    span: Span
    target: str  # the id of the phrase where the span begins
    label: str = ""


@dataclass(frozen=True, slots=True)
class Nexus:
    id: str
    span: Span
    locations: list[Location]
    note: str = ""
    line: int | None = None


def read_nexus(file: File) -> tuple[str, list[Nexus]]:
    """The edition that the links start from, and the links."""
    root = parse(file)

    def span(element: Element) -> Span:
        start = whole_number(element, "tp", file.origin)
        if start is None:
            raise SourceError(file.origin, "a link lacks its tp attribute", element.sourceline)
        count = whole_number(element, "tcount", file.origin)
        return Span(start, start + (1 if count is None else count))

    def location(ref: Element) -> Location:
        edition = required(ref, "ed", file.origin)
        return Location(edition, span(ref), ref.get("target", ""), ref.get("n", ""))

    return required(root, "ed", file.origin), [
        Nexus(
            element.get(XML_ID, ""),
            span(element),
            [location(ref) for ref in children(element, "locationRef")],
            " ".join(text_of(note) for note in children(element, "note")),
            element.sourceline,
        )
        for element in children(root, "nexus")
    ]


def write_nexus(edition_id: str, links: Iterable[Nexus]) -> Iterator[str]:
    ids = UniqueIds()
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<nexusList xmlns="{KRX}" ed="{edition_id}">\n'
    for nexus in links:
        yield f'<nexus xml:id="{ids(nexus.id)}" {_extent(nexus.span)}>\n'
        if nexus.note:
            yield f"<note>{escape(nexus.note)}</note>\n"
        for ref in nexus.locations:
            label = f" n={quoteattr(ref.label)}" if ref.label else ""
            yield (
                f'<locationRef ed="{ref.edition}" target={quoteattr(ref.target)}'
                f" {_extent(ref.span)}{label}/>\n"
            )
        yield "</nexus>\n"
    yield "</nexusList>\n"


def _extent(span: Span) -> str:
    return f'tp="{span.start}" tcount="{len(span)}"'
