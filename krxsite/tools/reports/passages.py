"""The passages behind a number, and the working copy's own text."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from alignment.analysis.tools import counting
from alignment.engine.arrays import Ints
from editions.text.layers.problems import Invalid
from krxsite.shapes import Figure
from krxsite.tools import charts
from krxsite.tools.desk import Cell, Desk, Report, Row
from krxsite.tools.reports.counts import by_chapter
from krxsite.wording import counted

_CONTEXT, _LONGEST_RUN, _RUNS = 16, 100, 150


def passages(desk: Desk, *, chapter: int | None, **of: Any) -> Report:
    what, spans = _matches(desk, **of) if of["pattern"] else _occurrences(desk, **of)
    overview = by_chapter(desk, what, spans[:, 0], **of)
    if chapter is not None:
        spans = spans[desk.corpus.chapters_at(spans[:, 0]) == chapter]
        what += f" in {desk.corpus.name(chapter)}"

    def row(n: int) -> Row:
        start, end = spans[n].tolist()
        before, match, after = desk.around(start, end, _CONTEXT)
        found = Cell(match, desk.place_url(start, end), "term match")
        name = Cell(desk.corpus.name(desk.chapter_at(start)), style="place")
        return [name, Cell(before, style="term before"), found, Cell(after, style="term after")]

    caption = f"{counted(len(spans), 'passage')}. Click one to read it."
    columns = ["Chapter", "Before", "Match", "After"]
    return Report(what, caption, columns, len(spans), row, overview.figure, "tools/passages.html")


def _matches(desk: Desk, *, pattern: str, like: int | None, **_: Any) -> tuple[str, Ints]:
    spans, text = desk.result("matches", pattern=pattern)["spans"], desk.corpus.text
    if like is None:
        return pattern, spans
    if like >= len(spans):
        raise Invalid(f"The regular expression has only {len(spans):,} matches.")
    words = text[slice(*spans[like])]
    return charts.fitted(words, 30), spans[
        [text[start:end] == words for start, end in spans.tolist()]
    ]


def _occurrences(
    desk: Desk, *, q: str, near: str, before: int | None, after: int | None, **_: Any
) -> tuple[str, Ints]:
    terms, ids = desk.corpus.terms, desk.ids_of(q)
    at = counting.occurrences(terms, ids)
    if near:
        at = at[counting.surroundings(desk.corpus, desk.ids_of(near), before or 0, after or 0)[at]]
    spans = np.column_stack([terms.starts[at], terms.ends[at + len(ids) - 1]])
    return f"{q} near {near}" if near else q, spans


def text(desk: Desk, *, chapter: int, start: int | None, end: int | None) -> Report:
    own = desk.corpus.chapters[chapter]
    lit = np.zeros(own.end - own.start, int)
    lit[max((start or 0) - own.start, 0) : max((end or 0) - own.start, 0)] = 1
    report = shaded(desk, chapter, lit, lambda _: "", opening=start or 0)
    report.caption = "As the working copy has it."
    if desk.corpus.origins[own.origin].work:
        report.links = [("In the reader", desk.place_url(own.start, own.start + 1))]
    return report


def shaded(
    desk: Desk, chapter: int, depths: Ints, url_at: Callable[[int], str], opening: int = 0
) -> Report:
    """A chapter in runs of one depth. It opens at the page that has the offset `opening`."""
    own, name = desk.corpus.chapters[chapter], desk.corpus.name(chapter)
    edges = np.union1d(np.flatnonzero(np.diff(depths)) + 1, np.arange(0, len(depths), _LONGEST_RUN))
    runs = list(pairwise([*edges.tolist(), len(depths)]))

    def row(n: int) -> Row:
        start, end = (own.start + each for each in runs[n])
        depth = int(depths[runs[n][0]])
        words = Cell(
            desk.corpus.text[start:end], url_at(start) if depth else "", f"heat{min(depth, 5)}"
        )
        return [words, Cell(depth), Cell(int(desk.corpus.places[start]))]

    def figure(rows: list[Row]) -> Figure:
        heats = ((words, min(0.12 * int(depth.value), 0.6)) for words, depth, _ in rows)
        return charts.shaded_text(name, [(e.shown, round(heat, 2), e.url) for e, heat in heats])

    page = max(int(edges.searchsorted(opening - own.start, "right")) - 1, 0) // _RUNS + 1
    return Report(
        name, "", ["Text", "Depth", "tp"], len(runs), row, figure, "tools/text.html", _RUNS, page
    )
