"""Hits as lines of a concordance."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from editions.layers.reading import Texts
from editions.library.models import BaseText
from editions.search.hits import Hit, NoteHit, ReadingHit, TextHit
from editions.search.scope import Where
from editions.text.citation import citation
from editions.text.keys import scan_loose
from editions.text.passage import Passage
from editions.text.search.snippets import (
    FIRST_IDEOGRAPH,
    WIDTHS,
    Snippet,
    matched,
    snippet_among,
    snippet_in,
    units_of,
)
from editions.text.span import Span
from editions.text.tokens import Script

_AT_ONCE = 200


class Line(NamedTuple):
    hit: Hit
    snippet: Snippet
    citation: str
    passage: Passage  # of the current text, around it
    position: int  # in that

    @property
    def where(self) -> Where:
        return self.hit.origin.where(isinstance(self.hit, TextHit) and self.hit.in_note)

    @property
    def sigla(self) -> list[str]:
        return self.hit.sigla if isinstance(self.hit, ReadingHit) else []

    def as_json(self) -> dict[str, Any]:
        origin, (before, match, after) = self.hit.origin, self.snippet.plain()
        return {
            "work": origin.work,
            "edition": origin.edition,
            "tp": self.hit.spot.tp,
            "before": before,
            "match": match,
            "after": after,
            "where": self.where,
            "citation": self.citation,
            "witnesses": self.sigla,
            "layer": origin.layer,
        }


def lines_of(hits: Iterable[Hit]) -> Iterator[Line]:
    waiting = iter(hits)
    while some := list(islice(waiting, _AT_ONCE)):
        yield from _lines(some)


def _lines(hits: Sequence[Hit]) -> list[Line]:
    texts = {pk: origin.text for pk, origin in {e.origin.text_id: e.origin for e in hits}.items()}
    wanted: dict[BaseText, list[Span]] = defaultdict(list)
    for hit in hits:
        around = hit.around if isinstance(hit, TextHit) else Span(hit.spot.tp, hit.spot.tp + 1)
        wanted[texts[hit.origin.text_id]].append(around)
    read = Texts().excerpts(wanted)
    lines = []
    for hit in hits:
        excerpts = read[texts[hit.origin.text_id]]
        position = excerpts.numbering.position(*hit.spot)
        lines.append(_line(hit, excerpts.at(position), position))
    return lines


def _line(hit: Hit, passage: Passage, position: int) -> Line:
    if isinstance(hit, TextHit):
        stretches = matched(passage, position, hit.size, bridging=hit.bridging)
        snippet = snippet_in(passage, stretches, WIDTHS[Script(hit.origin.script)])
        spot = passage.numbering.spot
        hit = hit._replace(lit=[(spot(each.start), spot(each.end - 1)) for each in stretches])
    elif isinstance(hit, NoteHit):
        scanned = scan_loose(hit.text)
        snippet = _among(units_of(scanned), hit.match, scanned.gaps[0].replace("\n", " "))
    else:
        snippet = _among(hit.units, hit.match)
    return Line(hit, snippet, citation(passage, position), passage, position)


def _among(units: list[str], match: Span, lead: str = "") -> Snippet:
    script = Script.HAN if units[match.start] >= FIRST_IDEOGRAPH else Script.ALPHABETIC
    return snippet_among(units, match, WIDTHS[script], lead)
