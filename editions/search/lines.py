"""Hits as lines of a concordance."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from editions.search.hits import Hit, ReadingHit, TextHit
from editions.search.scope import Where
from editions.text.search.snippets import Snippet


class Line(NamedTuple):
    hit: Hit
    snippet: Snippet
    citation: str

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
    return (Line(hit, hit.snippet(), hit.citation) for hit in hits)
