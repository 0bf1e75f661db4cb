"""Reuse as a matrix, as a network and on the text, and the pairs of passages behind them."""

from collections import Counter
from collections.abc import Sequence
from math import sqrt
from typing import Any

import numpy as np

from alignment.analysis.tools.counting import depths
from alignment.engine.arrays import Ints
from alignment.engine.reuse.marking import marked
from editions.text.characters import script_of
from editions.text.codes import codes_of, text_of
from krxsite.parallels.showing import Pair, Side
from krxsite.shapes import Figure
from krxsite.tools import graphs
from krxsite.tools.desk import Cell, Desk, Report, Row
from krxsite.tools.graphs import SIDE, Tie
from krxsite.tools.reports.passages import shaded
from krxsite.wording import counted

_VIEWS = {"matrix": "Matrix", "network": "Network", "heat": "Heat map", "pairs": "All passages"}


class Reused:
    def __init__(self, desk: Desk, scope: str, stock: str) -> None:
        self.desk, self.settings = desk, {"scope": scope, "stock": stock}
        found = desk.result("reuse", within=scope == "chapters")
        self.passages: Ints = found["passages"][~found["stock"] | (stock == "yes")]
        self.chapters = desk.corpus.chapters_at(self.passages[:, [0, 2]])

    def url(self, tool: str, **more: Any) -> str:
        return self.desk.url(tool, **self.settings, **more)

    def heat_url(self, chapter: int) -> str:
        return self.url("heat", chapter=chapter)

    def views(self, but: str = "") -> list[tuple[str, str]]:
        return [(name, self.url(tool) * (tool != but)) for tool, name in _VIEWS.items()]

    def ties(self) -> tuple[list[Tie], list[Row]]:
        """The strongest first."""
        counts, lengths = Counter[tuple[int, int]](), Counter[tuple[int, int]]()
        for (a, b), matched in zip(
            self.chapters.tolist(), self.passages[:, 4].tolist(), strict=True
        ):
            counts[a, b] += 1
            lengths[a, b] += matched
        ties, rows, most = [], [], max(lengths.values(), default=1)
        for (a, b), length in lengths.most_common():
            url, said = (
                self.url("pairs", a=a, b=b),
                f"{length:,} in {counted(counts[a, b], 'passage')}",
            )
            ties.append(Tie(a, b, sqrt(length / most), said, url))
            names = (Cell(self.desk.corpus.name(n), self.heat_url(n)) for n in (a, b))
            rows.append([*names, Cell(counts[a, b], url), Cell(length, url)])
        return ties, rows


_COLUMNS = ["Chapter", "Other chapter", "Passages", "Shared characters"]


def windows(
    desk: Desk, tool: str, settings: dict[str, Any], **axes: tuple[Sequence[int], int]
) -> list[tuple[str, str]]:
    """Links to the parts of a matrix. Each axis has its chapters, and the first that is shown."""
    now = {axis: first for axis, (_, first) in axes.items()}
    return [
        (
            f"{axis.capitalize()} {first + 1}–{min(first + SIDE, len(chapters))}",
            desk.url(tool, **settings, **now | {axis: first}) * (first != now[axis]),
        )
        for axis, (chapters, _) in axes.items()
        if len(chapters) > SIDE
        for first in range(0, len(chapters), SIDE)
    ]


def matrix(desk: Desk, *, scope: str, stock: str, rows: int, columns: int) -> Report:
    reused = Reused(desk, scope, stock)
    ties, table = reused.ties()
    down, across = (np.unique(each).tolist() for each in reused.chapters.T)
    shown = down[rows : rows + SIDE], across[columns : columns + SIDE]
    title = "Reuse between chapters"

    def figure(_: list[Row]) -> Figure:
        inside = [tie for tie in ties if tie.a in shown[0] and tie.b in shown[1]]
        return graphs.matrix(title, desk.corpus, *shown, inside, reused.heat_url)

    caption = f"{counted(len(reused.passages), 'shared passage')}. The darker a cell, the more "
    caption += "characters two chapters share; click it to see them. "
    caption += "Those that share none are left out."
    report = Report(title, caption, _COLUMNS, len(table), table.__getitem__, figure)
    report.links = reused.views("matrix")
    report.parts = windows(
        desk, "matrix", reused.settings, rows=(down, rows), columns=(across, columns)
    )
    return report


def network(desk: Desk, *, scope: str, stock: str) -> Report:
    reused = Reused(desk, scope, stock)
    ties, table = reused.ties()
    drawn = graphs.strongest(ties)
    caption = "The thicker a line, the more two chapters share; click it to see their passages."
    caption += f" It has the {len(drawn)} strongest of {len(ties):,} ties." * (drawn != ties)

    def figure(_: list[Row]) -> Figure:
        return graphs.network(desk.corpus, drawn, reused.heat_url)

    report = Report(
        "The network of reuse", caption, _COLUMNS, len(table), table.__getitem__, figure
    )
    report.links = reused.views("network")
    return report


def heat(desk: Desk, *, scope: str, stock: str, chapter: int) -> Report:
    reused, own = Reused(desk, scope, stock), desk.corpus.chapters[chapter]
    spans = reused.passages[:, :4].reshape(-1, 2).clip(own.start, own.end) - own.start
    deep = depths(spans[:, 0], spans[:, 1], own.end - own.start)
    report = shaded(desk, chapter, deep, lambda at: reused.url("pairs", at=at))
    report.caption = f"{np.mean(deep > 0):.0%} of it recurs. The redder a passage, "
    report.caption += "the more other places have it; click it to see them."
    report.links = reused.views("heat")
    return report


def pairs(
    desk: Desk, *, scope: str, stock: str, a: int | None, b: int | None, at: int | None
) -> Report:
    reused, corpus = Reused(desk, scope, stock), desk.corpus
    found, names = reused.passages, [desk.study.title] * 2
    extents = [(0, len(corpus.text))] * 2
    for side, chapter in enumerate((a, b)):
        if chapter is not None:
            found = found[corpus.chapters_at(found[:, 2 * side]) == chapter]
            names[side], extents[side] = corpus.name(chapter), corpus.chapters[chapter][2:]
    if at is not None:
        found = np.concatenate([found, found[:, [2, 3, 0, 1, 4]]])
        found = found[
            (found[:, 0] <= min(at, len(corpus.text))) & (found[:, 1] > min(at, len(corpus.text)))
        ]

    def row(n: int) -> Row:
        sides = [found[n, each : each + 2].tolist() for each in (0, 2)]
        names = [Cell(corpus.name(desk.chapter_at(start))) for start, _ in sides]
        words = [Cell(_words(desk, *side), desk.place_url(*side)) for side in sides]
        return [names[0], words[0], names[1], words[1], Cell(int(found[n, 4]))]

    def figure(_: list[Row]) -> Figure:
        lows, highs = np.repeat(extents, 2, axis=0).T
        longest = found[np.argsort(-found[:, 4], kind="stable")[: graphs.MOST_EDGES], :4]
        bands = [
            ((e - lows) / (highs - lows), _words(desk, *e[:2])[:40], desk.place_url(*e[:2]))
            for e in longest
        ]
        return graphs.ribbons(names, bands)

    def pair(n: int) -> Pair:
        ours, theirs = found[n, :2].tolist(), found[n, 2:4].tolist()
        return Pair(_side(desk, ours, theirs), _side(desk, theirs, ours))

    title = "Shared passages" if a is None or b is None else " and ".join(names)
    caption = f"{counted(len(found), 'passage')}. Click where one is from to read it there."
    columns = ["Chapter", "Text", "Other chapter", "Other text", "Shared characters"]
    report = Report(title, caption, columns, len(found), row, figure, "tools/pairs.html", 30)
    report.extra = lambda rows: list(map(pair, rows))
    report.links = reused.views("pairs" * (a is b is at is None))
    return report


def _words(desk: Desk, start: int, end: int) -> str:
    """Without the notes that interrupt them."""
    notes = desk.corpus.notes[start:end]
    words = text_of(codes_of(desk.corpus.text[start:end])[~notes | notes[0]])
    return words.replace("\n", " " * (words < "\u2e80"))


def _side(desk: Desk, span: list[int], other: list[int]) -> Side:
    start, end = span
    before, match, after = desk.around(start, end, 8)
    runs = marked(_words(desk, *other), _words(desk, start, end))
    said = before, runs, after, script_of(match), "", bool(desk.corpus.notes[start])
    return Side(desk.corpus.name(desk.chapter_at(start)), "", desk.place_url(start, end), *said)
