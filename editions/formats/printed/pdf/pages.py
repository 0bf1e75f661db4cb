"""Shares the lines out among pages, each with the footnotes of its own lines."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from editions.formats.printed.book import Footnote, Run, Series, Style
from editions.formats.printed.design import ABOVE_SERIES, DEPTH, MEASURE
from editions.formats.printed.footnotes import occurrence
from editions.formats.printed.pdf.boxes import Box
from editions.formats.printed.pdf.galley import Galley, Slug
from editions.formats.printed.pdf.lines import Line, break_lines
from editions.formats.printed.writing import NO_BREAK_SPACE, runs_of

_WASTE = DEPTH / 5  # rather than leave more of a page empty, a footnote runs on
_TITLE_DROP = 90.0
_BACK_AT_MOST = 3  # lines, to keep a heading or a lone line with what follows


class Stream(NamedTuple):
    """The footnotes of one series as a paragraph."""

    boxes: list[Box]
    last_begins: int = 0  # the box with which the last of them begins


@dataclass
class Page:
    slugs: list[Slug]
    top: float = 0
    series: dict[Series, list[Line]] = field(default_factory=dict)
    rest: dict[Series, list[Box]] = field(default_factory=dict)  # it runs on to the next page
    begun: bool = True  # each footnote of its lines at least begins on it
    spare: float = 0


class Paginator:
    def __init__(self, galley: Galley) -> None:
        self.galley, self.design = galley, galley.design
        self._bodies: dict[int, list[Box]] = {}
        self._key = cache(self._key_boxes)
        self._broken: dict[Series, tuple[list[Box], list[Line]]] = {}

    def pages(self) -> Iterator[Page]:
        galley, start, number, origin = self.galley, 0, 0, 0
        carried: dict[Series, list[Box]] = {}
        while start < len(galley.slugs) or carried:
            apart = galley.book.has_title_page and start < galley.text_start
            limit = galley.text_start if apart else len(galley.slugs)
            page = self._fullest(start, limit, carried, _TITLE_DROP * (apart and not number))
            yield page
            start, number = start + len(page.slugs), number + 1
            # Lines are counted by the page, so what runs on names the page that it is keyed to.
            origin = number if page.slugs else origin
            lead = self._boxes([Run(f"(from p.{NO_BREAK_SPACE}{origin})", Style.ITALIC)], 0.5)
            carried = {series: lead + boxes for series, boxes in page.rest.items()}

    def _fullest(
        self, start: int, limit: int, carried: dict[Series, list[Box]], top: float
    ) -> Page:
        pages = [self._page(start, start, carried, top)]
        while not pages[-1].rest and (end := start + len(pages)) <= limit:
            page = self._page(start, end, carried, top)
            if page.spare < 0:
                break
            if page.rest:
                # A page that has nothing else must take the line, whatever runs on.
                stuck = not carried and all(slug.is_heading for slug in pages[-1].slugs)
                if stuck or (page.begun and pages[-1].spare > _WASTE):
                    return page
                break
            pages.append(page)
        if start + len(pages) > limit:
            return pages[-1]
        last = [page for page in pages[: -_BACK_AT_MOST - 2 : -1] if page.slugs]
        whole = (page for page in last if not page.slugs[-1].keeps_next and page.spare <= _WASTE)
        under_no_heading = (page for page in last if not page.slugs[-1].is_heading)
        return next(whole, None) or next(under_no_heading, pages[-1])

    def _page(self, start: int, end: int, carried: dict[Series, list[Box]], top: float) -> Page:
        page, leading = Page(self.galley.slugs[start:end], top), self.design.note_leading
        heights = [slug.height + slug.above * (n > 0) for n, slug in enumerate(page.slugs)]
        streams = {s: self._stream(s, start, end, carried.get(s, [])) for s in Series}
        lines = {s: self._lines(s, stream.boxes) for s, stream in streams.items() if stream.boxes}
        room = DEPTH - top - sum(heights) - ABOVE_SERIES * len(lines)
        least = {s: sum(line.first <= streams[s].last_begins for line in lines[s]) for s in lines}
        free = int(room // leading)
        page.begun = sum(least.values()) <= free
        kept = dict(least) if page.begun else dict.fromkeys(lines, 1)
        free -= sum(kept.values())
        for share in (free // 2, free):  # first half for each, then what the other has left
            for series in reversed(lines):
                more = max(min(len(lines[series]) - kept[series], share, free), 0)
                kept[series], free = kept[series] + more, free - more
        for series, count in kept.items():
            page.series[series] = lines[series][:count]
            last = lines[series][count - 1]
            if rest := streams[series].boxes[last.first + len(last.boxes) :]:
                page.rest[series] = rest
        page.spare = room - sum(kept.values()) * leading
        return page

    def _lines(self, series: Series, boxes: list[Box]) -> list[Line]:
        """Of no more than would fill a page. Most lines of text add nothing to break anew."""
        room = (DEPTH / self.design.note_leading + 4) * MEASURE * 1.3
        for count, box in enumerate(boxes):
            if (room := room - box.width - box.gap) < 0:
                boxes = boxes[:count]
                break
        if series not in self._broken or self._broken[series][0] != boxes:
            self._broken[series] = boxes, break_lines(boxes, MEASURE)
        return self._broken[series][1]

    def _stream(self, series: Series, start: int, end: int, carried: list[Box]) -> Stream:
        boxes, last_key, begins = list(carried), "", 0
        first = max(start, self.galley.text_start)
        for index in range(first, end):
            for note in self.galley.slugs[index].footnotes:
                if note.series is series:
                    last = self.galley.slug_of[note.last]
                    ending = f"–{last - first + 1}" if last < end else f"{NO_BREAK_SPACE}sqq."
                    key = note.key or f"{index - first + 1}{ending * (last > index)}"
                    if key == last_key:  # no line begins with the sign that parts two entries
                        boxes[-1] = replace(boxes[-1], breaks=False, gap=boxes[-1].gap * 0.8)
                    begins = len(boxes) + (key == last_key)
                    boxes += self._key("" if key == last_key else key) + self._body(note, index)
                    last_key = key
        return Stream(boxes, begins)

    def _key_boxes(self, key: str) -> list[Box]:
        boxes = self._boxes(runs_of(key, Style.BOLD) or [Run("‖")], 0.4 if key else 0.6)
        if key:
            boxes[-1] = replace(boxes[-1], breaks=False, stretch=0)
        return boxes

    def _body(self, note: Footnote, index: int) -> list[Box]:
        if id(note) not in self._bodies:
            rivals = [tp for tp in note.rivals if self.galley.slug_of.get(tp) == index]
            separator = [Run(f"{self.galley.book.separator} ")]
            lemma = [*note.lemma, *occurrence(note.first, rivals), *separator * note.separated]
            self._bodies[id(note)] = self._boxes(lemma + note.body, 0.75)
        return self._bodies[id(note)]

    def _boxes(self, runs: list[Run], gap: float) -> list[Box]:
        """With a gap of so many ems behind them."""
        size = self.design.note_size
        boxes = self.galley.measurer.boxes(runs, size)
        for last in boxes[-1:]:
            last.gap, last.stretch, last.shrink = gap * size, gap * size * 0.7, gap * size * 0.25
        return boxes
