"""Pictures of how chapters relate: a matrix, a network, and ribbons between passages."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import groupby
from math import cos, degrees, pi, sin, sqrt
from typing import NamedTuple

from alignment.analysis.tools.corpus import Corpus
from krxsite.shapes import WIDTH, Figure, Label, Shape, rectangle
from krxsite.tools.charts import RED, add_legend, breadth, colour_of, disc, fitted

SIDE = 84  # chapters along a matrix
MOST_NODES, MOST_EDGES = 120, 400


class Tie(NamedTuple):
    a: int
    b: int
    strength: float  # from 0 to 1
    said: str
    url: str


def matrix(
    title: str,
    corpus: Corpus,
    rows: Sequence[int],
    columns: Sequence[int],
    ties: Sequence[Tie],
    url_of: Callable[[int], str],
) -> Figure:
    """The ties are among those chapters."""
    names = {n: fitted(corpus.chapters[n].title, 12) for n in {*rows, *columns}}
    side = min(800 / max(len(rows), len(columns), 1), 34)
    size = min(round(side * 0.95), 14)
    left, top = (
        size * max((breadth(names[n]) for n in each), default=0) + 16 for each in (rows, columns)
    )
    width = max(round(left + side * len(columns)) + 2, 560)
    figure = Figure("matrix", title, round(top + side * len(rows)) + 6, width=width)
    ys = {n: top + index * side for index, n in enumerate(rows)}
    xs = {n: left + index * side for index, n in enumerate(columns)}
    grid = [
        f"M{left:.1f} {y:.1f}h{side * len(columns):.1f}"
        for y in [*ys.values(), top + side * len(rows)]
    ]
    grid += [
        f"M{x:.1f} {top:.1f}v{side * len(rows):.1f}"
        for x in [*xs.values(), left + side * len(columns)]
    ]
    figure.shapes.append(Shape("".join(grid), opacity=0.1, line=True))
    for n, y in ys.items():
        figure.shapes.append(Shape(rectangle(left - 6, y, 3, side + 0.3), colour_of(corpus, n)))
        at = round(left - 10, 1), round(y + side / 2 + size / 3, 1)
        figure.labels.append(Label(*at, names[n], "end", size, corpus.name(n), url_of(n)))
    for n, x in xs.items():
        figure.shapes.append(Shape(rectangle(x, top - 6, side + 0.3, 3), colour_of(corpus, n)))
        at = round(x + side / 2 + size / 3, 1), round(top - 10, 1)
        figure.labels.append(Label(*at, names[n], "start", size, corpus.name(n), url_of(n), -90))
    for a, b, strength, said, url in ties:
        box = rectangle(xs[b] + 0.4, ys[a] + 0.4, side - 0.8, round(side - 0.8, 1))
        about = f"{corpus.name(a)} · {corpus.name(b)}: {said}"
        figure.shapes.append(
            Shape(box, RED, round(0.04 + 0.96 * strength, 2), title=about, url=url)
        )
    add_legend(figure, corpus)
    return figure


def strongest(ties: Sequence[Tie]) -> list[Tie]:
    """Of ties that begin with the strongest, as many as a network has room for."""
    nodes, kept = set[int](), list[Tie]()
    for tie in ties:
        if len(nodes | {tie.a, tie.b}) > MOST_NODES or len(kept) == MOST_EDGES:
            break
        nodes |= {tie.a, tie.b}
        kept.append(tie)
    return kept


def network(corpus: Corpus, ties: Sequence[Tie], url_of: Callable[[int], str]) -> Figure:
    """On a ring in the order of the texts, where no name hides another."""
    figure, middle, radius = (
        Figure("network", "Chapters, joined by what they share", WIDTH),
        500,
        330,
    )
    weights: Counter[int] = Counter()
    for tie in ties:
        weights.update(
            {tie.a: round(1000 * tie.strength**2) + 1, tie.b: round(1000 * tie.strength**2) + 1}
        )
    shares = Counter(corpus.chapters[n].origin for n in weights)
    # A text with few chapters gets more room for each, or its edges would all start at one spot.
    ring = _ring(corpus, sorted(weights))
    rooms = [1 / sqrt(shares[corpus.chapters[n].origin]) for n in ring]
    angles, turned = dict[int, float](), 0.0
    for n, room in zip(ring, rooms, strict=True):
        angles[n], turned = 2 * pi * (turned + room / 2) / sum(rooms) + pi / 2, turned + room

    def at(n: int, reach: float) -> tuple[float, float]:
        return round(middle + reach * cos(angles[n]), 1), round(middle + reach * sin(angles[n]), 1)

    for a, b, strength, said, url in reversed(ties):
        (x1, y1), (x2, y2) = at(a, radius), at(b, radius)
        pull = 0.9 * (1 - abs(sin((angles[a] - angles[b]) / 2)))
        x, y = (
            round(middle + pull * ((one + other) / 2 - middle), 1)
            for one, other in ((x1, x2), (y1, y2))
        )
        about = f"{corpus.name(a)} · {corpus.name(b)}: {said}"
        edge = Shape(
            f"M{x1} {y1}Q{x} {y} {x2} {y2}",
            "none",
            round(0.15 + 0.6 * strength, 2),
            True,
            about,
            url,
        )
        edge.stroke, edge.weight = colour_of(corpus, a), round(1 + 7 * strength**2, 1)
        figure.shapes.append(edge)
    for n, angle in angles.items():
        dot = disc(*at(n, radius), 3 + 6 * sqrt(weights[n] / max(weights.values())))
        figure.shapes.append(Shape(dot, colour_of(corpus, n), title=corpus.name(n), url=url_of(n)))
        anchor, turn = (
            ("end", degrees(angle) - 180) if cos(angle) < 0 else ("start", degrees(angle))
        )
        angles[n] += 0.012 * (1 if cos(angle) >= 0 else -1)  # to the middle of its line
        name = fitted(corpus.chapters[n].title, 11)
        figure.labels.append(
            Label(*at(n, radius + 15), name, anchor, 13, corpus.name(n), url_of(n), round(turn, 1))
        )
    add_legend(figure, corpus)
    return figure


def _ring(corpus: Corpus, chapters: list[int]) -> list[int]:
    """Every other text runs backwards, so that one which follows another has parallel edges."""
    texts = [list(own) for _, own in groupby(chapters, lambda n: corpus.chapters[n].origin)]
    return [n for rank, own in enumerate(texts) for n in own[:: -1 if rank % 2 else 1]]


def ribbons(names: Sequence[str], bands: Sequence[tuple[Sequence[float], str, str]]) -> Figure:
    """Each band has where it begins and ends above and below, from 0 to 1, a title and a link."""
    figure = Figure("ribbons", f"{names[0]} above, {names[1]} below", 160)
    figure.labels = [
        Label(0, y, name, "start", 15) for y, name in zip((14, 154), names, strict=True)
    ]
    figure.shapes = [Shape(rectangle(0, y, WIDTH, 8), "currentColor", 0.12) for y in (22, 128)]
    for shares, title, url in bands:
        a, b, c, d = (round((WIDTH - 3) * each, 1) for each in shares)
        b, d = max(b, a + 3), max(d, c + 3)
        band = f"M{a} 22V30C{a} 79 {c} 79 {c} 128V136H{d}V128C{d} 79 {b} 79 {b} 30V22Z"
        figure.shapes.append(Shape(band, RED, 0.55, title=title, url=url))
    return figure
