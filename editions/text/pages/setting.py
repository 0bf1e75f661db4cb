"""Sets the current text of a page into its regions, token by token."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from editions.text.pages.matching import Place
from editions.text.pages.regions import DOUBTFUL, Box, Direction, Part, Region, evenly
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import NOTES, Kind, Script

_CELL = 60  # pixels to a character, on a page that has no regions
_LONGEST_LINE = {Script.HAN: 60, Script.ALPHABETIC: 70}
_USUAL_LINE = {Script.HAN: 21, Script.ALPHABETIC: 50}


class Sort(NamedTuple):
    """A token in its place."""

    spot: Spot
    text: str
    before: str
    after: str
    box: Box
    confidence: float | None = None  # of the engine, unless it has been corrected
    corrected: bool = False
    seen: bool = False  # its place is the engine's, and no estimate

    @property
    def is_doubtful(self) -> bool:
        return self.confidence is not None and self.confidence < DOUBTFUL


@dataclass
class SetLine:
    region: Region
    sorts: list[Sort]

    @property
    def text(self) -> str:
        """The margin strip has no tokens."""
        written = "".join(each.before + each.text + each.after for each in self.sorts).strip()
        return self.region.text if self.region.part is Part.MARGIN else written


def set_lines(
    passage: Passage, regions: Sequence[Region], places: Sequence[Place | None]
) -> list[SetLine]:
    """One for each region."""
    return [
        SetLine(region, _sorts(passage, region, place) if place else [])
        for region, place in zip(regions, places, strict=True)
    ]


def _sorts(passage: Passage, region: Region, place: Place) -> list[Sort]:
    numbering = passage.numbering
    tokens = list(passage.tokens(numbering.span(place.span)))
    spots = [numbering.spot(token.tp) for token in tokens]
    sources = [
        -1 if numbering.is_inserted(token.tp) else place.sources[spot.tp - place.start]
        for token, spot in zip(tokens, spots, strict=True)
    ]
    known = {n: region.middles[s] for n, s in enumerate(sources) if 0 <= s < len(region.middles)}
    middles, kept = _middles(known, len(tokens))
    sorts = []
    for index, (token, cell) in enumerate(zip(tokens, region.cells(middles), strict=True)):
        corrected, source = numbering.written(token.tp) is not None, sources[index]
        sure = None
        if not corrected and 0 <= source < len(region.confidences):
            sure = region.confidences[source]
        written = token.text, token.before, token.after
        sorts.append(Sort(spots[index], *written, cell, sure, corrected, kept and index in known))
    return sorts


def _middles(known: dict[int, float], count: int) -> tuple[list[float], bool]:
    """Those that are not known lie between the others. If that crowds them, all are spread."""
    if known:
        places = np.interp(range(count), [-0.5, *known, count - 0.5], [0, *known.values(), 1])
        steps = np.diff(places)
        if len(known) == count or not steps.size or steps.min() > 0.55 * np.median(steps):
            return places.tolist(), True
    return evenly(count), False


def unplaced(passage: Passage, span: Span, places: Sequence[Place | None]) -> list[list[Sort]]:
    """The stretches of a page's text that no region has."""
    gaps = span.minus([place.span for place in places if place])
    nowhere = Region(Box(0, 0, 1, 1))
    found = (_sorts(passage, nowhere, Place(gap.start, [-1] * len(gap))) for gap in gaps)
    return list(filter(None, found))


def imagined(base: Passage, script: Script) -> tuple[list[Region], list[Place | None]]:
    """For a page without regions: its lines as its source has them, on a page of our own."""
    lines = list(_lines(base, script))
    regions: list[Region] = []
    places: list[Place | None] = []
    for number, line in enumerate(lines):
        if script is Script.HAN:
            parts = list(_column(base, line, (len(lines) - number - 0.5) * 1.3 * _CELL))
        else:
            box = Box(_CELL, round((number + 0.5) * 1.3 * _CELL), len(line) * _CELL // 2, _CELL)
            parts = [(Region(box, direction=Direction.RIGHT), line)]
        regions += [region for region, _ in parts]
        places += [Place(span.start, [-1] * len(span)) for _, span in parts]
    return regions, places


def _lines(base: Passage, script: Script) -> Iterator[Span]:
    starts = {mark.at for mark in base.marks if mark.kind == Kind.LINE}
    for start, end in pairwise(sorted({base.start, *starts, base.end})):
        step = end - start if end - start <= _LONGEST_LINE[script] else _USUAL_LINE[script]
        yield from (Span(at, min(at + step, end)) for at in range(start, end, step))


def _column(base: Passage, line: Span, x: float) -> Iterator[tuple[Region, Span]]:
    halves = {m.at for m in base.marks_in(line) if m.kind == Kind.COLUMN and m.size == 2}
    row, opens = 0.5 + base.before.get(line.start, "").count("　"), True
    for is_note, run in groupby(range(line.start, line.end), lambda tp: base.role(tp) in NOTES):
        tps = list(run)
        span = Span(tps[0], tps[-1] + 1)
        cut = next((tp for tp in tps[1:] if tp in halves), span.start + (len(span) + 1) // 2)
        parts = [(span, 0.0, 1.0)]
        if is_note:
            parts = [(Span(span.start, cut), 0.5, 0.6), (Span(cut, span.end), -0.1, 0.6)]
        for part, shift, width in (each for each in parts if each[0]):
            left, top = x + shift * _CELL, row * _CELL
            box = Box.between(left, top, left + width * _CELL, top + len(part) * _CELL)
            yield Region(box, part=Part.NOTE if is_note else Part.TEXT, opens=opens), part
            opens = False
        row += max(len(part) for part, _, _ in parts)
