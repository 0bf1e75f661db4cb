"""Bar charts, a scatter plot, and the text itself as a picture."""

import unicodedata
from collections.abc import Sequence
from math import floor, log10
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alignment.analysis.tools.corpus import Corpus
from krxsite.shapes import WIDTH, Figure, Label, Shape, rectangle

RED, BLUE = "#b8391f", "#3f6f99"
_COLOURS = (RED, BLUE, "#3d8259", "#b58a1c", "#7a5599", "#2f8f8f", "#8a6644", "#c25f8a")
_MOST_BARS, _ROW = 25, 21


class Bar(NamedTuple):
    name: str
    value: float
    said: str
    url: str
    name_url: str = ""


def colour_of(corpus: Corpus, chapter: int) -> str:
    return _COLOURS[corpus.chapters[chapter].origin % len(_COLOURS)]


def breadth(text: str) -> float:
    """In ems."""
    return sum(
        1 if unicodedata.east_asian_width(char) in "WF" else 0.5 * (not unicodedata.combining(char))
        for char in text
    )


def fitted(text: str, ems: float) -> str:
    if breadth(text := " ".join(text[:100].split())) <= ems:
        return text
    while breadth(text) > ems - 1:
        text = text[:-1]
    return text + "…"


def ticks(low: float, high: float, most: int = 6) -> list[float]:
    unit = 10.0 ** floor(log10(max(high - low, 1e-9) / most))
    step = next(unit * each for each in (1, 2, 5, 10) if (high - low) / (unit * each) <= most)
    return [n * step for n in range(-floor(-low / step), floor(high / step) + 1)]


def add_legend(figure: Figure, corpus: Corpus) -> None:
    """Below what it has."""
    x, y = 0.0, figure.height + 14
    for number, origin in enumerate(corpus.origins[: len(_COLOURS)] if corpus.origins[1:] else ()):
        name = fitted(origin.title, 16)
        if x + 14 * breadth(name) > figure.width - 20:
            x, y = 0, y + 20
        figure.shapes.append(Shape(rectangle(x, y - 10, 10, 10), _COLOURS[number]))
        figure.labels.append(Label(x + 15, y, name, "start", 14))
        x, figure.height = x + 14 * breadth(name) + 40, y + 8


def bars(title: str, every: Sequence[Bar]) -> Figure:
    """Lying, for the first rows of a table."""
    some = every[:_MOST_BARS]
    figure = Figure("bars", title, _ROW * max(len(some), 1) + 4, width=WIDTH // 2)
    left = 15 * max((breadth(fitted(each.name, 12)) for each in some), default=0) + 12
    low, high = (pick([0, *(each.value for each in some)]) for pick in (min, max))
    scale = (figure.width - left - 55) / (high - low or 1)
    for row, (name, value, said, url, name_url) in enumerate(some):
        y, start = row * _ROW + 4, left + (min(value, 0) - low) * scale
        box = rectangle(start, y, max(abs(value) * scale, 1), _ROW - 6)
        figure.shapes.append(
            Shape(box, RED if value > 0 else BLUE, 0.8, title=f"{name}: {said}", url=url)
        )
        figure.labels.append(Label(left - 8, y + 13, fitted(name, 12), "end", 15, url=name_url))
        figure.labels.append(Label(round(start + abs(value) * scale + 5, 1), y + 12, said, "start"))
    return figure


def by_chapter(title: str, corpus: Corpus, each: Sequence[Bar]) -> Figure:
    """Standing, one for every chapter."""
    left, top, base = 46, 26, 230
    names = [fitted(chapter.title, 11) for chapter in corpus.chapters]
    figure = Figure("columns", title, base + round(9 * max(map(breadth, names))) + 22)
    width = min((WIDTH - left - 60) / len(each), 70)
    scale = (base - top) / (high := max(bar.value for bar in each) or 1)
    figure.labels.append(Label(0, 12, title, "start", 13))
    for tick in ticks(0, high):
        y = round(base - tick * scale, 1)
        figure.shapes.append(Shape(f"M{left} {y}h{width * len(each):.1f}", opacity=0.18, line=True))
        figure.labels.append(Label(left - 6, y + 4, f"{tick:g}", "end"))
    for n, bar in enumerate(each):
        x, height = left + n * width, max(round(bar.value * scale, 1), 1)
        if bar.value:
            box = rectangle(x + width * 0.1, base - height, width * 0.8, height)
            said = f"{bar.name}: {bar.said}"
            figure.shapes.append(Shape(box, colour_of(corpus, n), 0.85, title=said, url=bar.url))
        if n % (int(18 // width) + 1) == 0:
            at = round(x + width / 2 - 3, 1), base + 12
            figure.labels.append(Label(*at, names[n], "start", 12, bar.name, bar.url, 45))
    add_legend(figure, corpus)
    return figure


def scatter(
    corpus: Corpus, points: NDArray[np.float64], axes: Sequence[str], urls: Sequence[str]
) -> Figure:
    """A name is written wherever it finds room, and first for the points that lie furthest out."""
    figure, inset = Figure("scatter", f"The chapters by {axes[0]} and {axes[1]}", 620), 50
    low, high = points.min(axis=0), points.max(axis=0)
    low, high = low - 0.07 * (high - low) - 1e-6, high + 0.07 * (high - low) + 1e-6
    room = np.array([WIDTH - inset - 10, -(figure.height - inset - 10)])
    corner = np.array([inset, figure.height - inset])

    def placed(point: Sequence[float]) -> list[float]:
        return list(np.round(corner + (point - low) / (high - low) * room, 1).tolist())

    for tick in ticks(low[0], high[0], 9):
        x = placed([tick, 0])[0]
        figure.shapes.append(
            Shape(f"M{x} 10V{corner[1]}", opacity=0.12 if tick else 0.5, line=True)
        )
        figure.labels.append(Label(x, corner[1] + 16, f"{tick:g}"))
    for tick in ticks(low[1], high[1]):
        y = placed([0, tick])[1]
        figure.shapes.append(
            Shape(f"M{inset} {y}H{WIDTH - 10}", opacity=0.12 if tick else 0.5, line=True)
        )
        figure.labels.append(Label(inset - 6, y + 4, f"{tick:g}", "end"))
    figure.labels.append(Label(WIDTH / 2, figure.height - 10, axes[0], size=14))
    figure.labels.append(Label(14, corner[1] / 2, axes[1], size=14, turn=-90))
    dots = [placed(point) for point in points]
    taken = [(x - 3, y - 3, x + 3, y + 3) for x, y in dots]
    for n in np.argsort(-np.hypot(*(points / (high - low)).T)).tolist():
        (x, y), name = dots[n], fitted(corpus.chapters[n].title, 12)
        figure.shapes.append(
            Shape(disc(x, y, 5), colour_of(corpus, n), 0.8, title=corpus.name(n), url=urls[n])
        )
        for edge, anchor in ((x + 8, "start"), (x - 8, "end")):
            start = edge - 12 * breadth(name) * (anchor == "end")
            box = start, y - 7, start + 12 * breadth(name), y + 7
            if inset < box[0] and box[2] < WIDTH and not any(_meet(box, each) for each in taken):
                taken.append(box)
                figure.labels.append(Label(round(edge, 1), y + 4, name, anchor, url=urls[n]))
                break
    add_legend(figure, corpus)
    return figure


def _meet(one: Sequence[float], other: Sequence[float]) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def disc(x: float, y: float, radius: float) -> str:
    arc = f"a{radius:.1f} {radius:.1f} 0 1 0"
    return f"M{x - radius:.1f} {y:.1f}{arc} {2 * radius:.1f} 0{arc} {-2 * radius:.1f} 0"


def shaded_text(title: str, runs: Sequence[tuple[str, float, str]]) -> Figure:
    """Each run has its text, how dark it is from 0 to 1, and where it leads."""
    figure, size, x, y = Figure("text", title, 0), 20, 0.0, 34
    figure.labels.append(Label(0, 16, title, "start", 16))
    for text, heat, url in runs:
        for number, line in enumerate(text.split("\n")):
            x, y = (0, y + 30) if number and x else (x, y)
            while line:
                ends = np.cumsum([size * breadth(char) for char in line])
                if not (count := int(ends.searchsorted(WIDTH - x, "right"))):
                    x, y = 0, y + 30
                    continue
                if heat:
                    box = rectangle(x, y, float(ends[count - 1]), 26)
                    figure.shapes.append(Shape(box, RED, heat, title=line[:count], url=url))
                figure.labels.append(Label(x, y + size, line[:count], "start", size, url=url))
                x, line = x + float(ends[count - 1]), line[count:]
    figure.height = y + 34
    return figure
