"""An edition's current text, part by part and in the order in which it is read."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby, pairwise

from django.db.models import Min

from editions.formats.records import Format
from editions.layers.reading import Texts
from editions.layers.stacks import current_stack
from editions.library.lookup import section_at
from editions.library.models import Edition
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind
from krxsite.protocols.units import Unit, division_headings, divisions_from, nested

LONGEST_PART = 8_000  # tokens that are read at once
_MOST_CUTS = 50
_MOST_HEADINGS = 1_000  # that are read to find the parts of one unit
_AFTER_HEADING = re.compile("h[hn]*")


class CurrentText:
    def __init__(self, edition: Edition) -> None:
        self.edition, self.text = edition, edition.text
        self.stack = current_stack(edition)
        self._texts = Texts([self.stack])
        leaves = self._texts.leaves(self.stack)
        self._names = {leaf.span: leaf.name for leaf in leaves}
        self.order: list[Span] = []  # the whole base, with no cut where nothing has moved
        for span, _ in leaves:
            follows = self.order and self.order[-1].end == span.start
            self.order.append(Span(self.order.pop().start, span.end) if follows else span)

    def title_of(self, unit: Unit) -> str:
        return self._names.get(unit.span) or unit.title

    def pieces(self, span: Span) -> list[Span]:
        """Its tokens in the order of reading: one piece, unless an ordering has moved some."""
        return [each.within(span) for each in self.order if each.overlaps(span)]

    def passage(self, span: Span) -> Passage:
        return self._texts.passage(self.text, span)

    def parts(self, unit: Unit) -> list[Unit]:
        """Divisions and passages that together are the unit; none if it is to be read whole."""
        whole = unit.span == self.text.span
        short = len(unit.span) <= LONGEST_PART
        if short and not unit.is_division and not whole:
            return []
        parts = list(arranged(self._divisions_in(unit), self.pieces(unit.span)))
        if any(part.is_division for part in parts):
            return parts
        if short:
            return []
        return parts if len(parts) > 1 else list(map(Unit, self.cut(unit.span, _MOST_CUTS)))

    def cut(self, span: Span, most: int | None = None) -> list[Span]:
        """Into stretches of about the length that is read at once, between sections."""
        if len(span) <= LONGEST_PART:
            return [span]
        count = -(-len(span) // (LONGEST_PART * 3 // 4))  # a cut moves to its section's start
        count = min(count, most or count)
        ideals = (span.start + len(span) * n // count for n in range(1, count))
        cuts = {max(section_at(self.text, tp).start, span.start) for tp in ideals}
        return [Span(*edges) for edges in pairwise(sorted({span.start, *cuts, span.end}))]

    def paragraphs(self, passage: Passage) -> list[Span]:
        """A line of a book is only layout, but in a file of plain text it is all there is."""
        kinds = {Kind.PARAGRAPH, Kind.HEADING, Kind.FILE, *([Kind.LINE] * self._is_plain)}
        edges = {mark.at for mark in passage.marks if mark.kind in kinds}
        edges.update(passage.start + run.end() for run in _AFTER_HEADING.finditer(passage.roles))
        return [Span(*each) for each in pairwise(sorted({passage.start, *edges, passage.end}))]

    @cached_property
    def _is_plain(self) -> bool:
        return self.text.sources.values_list("format", flat=True).latest() == Format.PLAIN

    def _divisions_in(self, unit: Unit) -> list[Unit]:
        """Of very many only the highest, and none if even those are too many."""
        start, end = unit.span.start, unit.span.end
        inside = division_headings(self.text).filter(start__range=(start, end), end__lte=end)
        headings = list(inside[: _MOST_HEADINGS + 1])
        if len(headings) > _MOST_HEADINGS:
            inside = inside.exclude(start=start, end=end)
            highest = inside.filter(level=inside.aggregate(top=Min("level"))["top"])
            headings = list(highest[: _MOST_HEADINGS + 1])
        divisions = divisions_from(headings if len(headings) <= _MOST_HEADINGS else [])
        return nested([d for d in divisions if d.span != unit.span or d.rank > unit.rank])


def arranged(divisions: list[Unit], pieces: list[Span]) -> Iterator[Unit]:
    """The pieces as divisions, and as passages where there is none or an ordering has torn it."""
    starts = [division.span.start for division in divisions]
    edges = sorted({*starts, *(division.span.end for division in divisions)})

    def owner(span: Span) -> Unit | None:
        index = bisect_right(starts, span.start) - 1
        return divisions[index] if index >= 0 and span.start in divisions[index].span else None

    def split(piece: Span) -> Iterator[Span]:
        inner = edges[bisect_right(edges, piece.start) : bisect_left(edges, piece.end)]
        return (Span(*each) for each in pairwise([piece.start, *inner, piece.end]))

    for division, group in groupby((span for piece in pieces for span in split(piece)), owner):
        spans = list(group)
        if division is None:
            yield from map(Unit, spans)
        elif sum(map(len, spans)) == len(division.span):
            yield division
        else:
            yield from arranged(division.parts, spans)
