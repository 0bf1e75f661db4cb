"""Lays out an article's place in its hierarchy: what it is a kind or part of stands to the left."""

from dataclasses import dataclass
from typing import NamedTuple

from editions.lexicon.family import Kin, Tie, ties_above, ties_below
from editions.lexicon.models import Article

_LEVELS, _SIBLINGS, _CHILDREN = 3, 6, 60  # at most
_ROW, _GAP, _LETTER, _PADDING, _LONGEST = 30, 44, 9.6, 9, 26


@dataclass
class Box:
    key: str
    name: str
    role: str  # self, above, beside, below or more
    x: int = 0
    y: int = 0

    @property
    def label(self) -> str:
        name = self.name or "(unnamed)"
        return name if len(name) <= _LONGEST else f"{name[: _LONGEST - 1]}…"

    @property
    def width(self) -> int:
        letters = sum(1.7 if char >= "\u2e80" else 1 for char in self.label)
        return round(letters * _LETTER) + 2 * _PADDING


class Drawing(NamedTuple):
    width: int
    height: int
    boxes: list[Box]
    lines: list[tuple[str, str]]  # a path, and the field that it stands for
    lineage: list[Kin]  # from the top, by the first way
    below: list[Tie]

    @property
    def has_parts(self) -> bool:
        return any(field == "part_of" for _, field in self.lines)


def drawing_of(article: Article) -> Drawing | None:
    above, below = ties_above(article.key), ties_below([article.key])
    if not (above or below):
        return None
    own = Box(article.key, article.name, "self")
    beside = ties_below([above[0][0].upper.key]) if above else []
    placed = {own.key, *(tie.upper.key for level in above for tie in level)}
    columns = [_boxes([tie.upper for tie in level], "above") for level in above[:_LEVELS]]
    for index, column in enumerate(columns):  # one that is reached twice stands at its highest
        higher = {box.key for each in columns[index + 1 :] for box in each}
        column[:] = [box for box in column if box.key not in higher]
    children = _boxes([t.lower for t in below if t.lower.key not in placed], "below", _CHILDREN)
    placed |= {box.key for box in children}
    siblings = _boxes([t.lower for t in beside if t.lower.key not in placed], "beside", _SIBLINGS)
    half = len(siblings) // 2
    columns = [*filter(None, [*columns[::-1], [*siblings[:half], own, *siblings[half:]], children])]
    height, x = _ROW * max(map(len, columns)), 1
    for column in columns:
        for row, box in enumerate(column):
            box.x, box.y = x, (height - _ROW * len(column)) // 2 + row * _ROW + _ROW // 2
        x += max(box.width for box in column) + _GAP
    boxes = {box.key: box for column in columns for box in column}
    lines = [
        (_curve(boxes[tie.upper.key], boxes[tie.lower.key]), tie.field)
        for tie in dict.fromkeys([*(t for level in above for t in level), *beside, *below])
        if tie.upper.key in boxes and tie.lower.key in boxes
    ]
    every = [box for column in columns for box in column]
    return Drawing(x - _GAP + 1, height, every, lines, _lineage(article.key, above), below)


def _boxes(kin: list[Kin], role: str, most: int = _CHILDREN) -> list[Box]:
    kin = list(dict.fromkeys(kin))
    more = [Box("", f"{len(kin) - most:,} more", "more")] if kin[most:] else []
    return [Box(key, name, role) for key, name in kin[:most]] + more


def _curve(upper: Box, lower: Box) -> str:
    start, bend = upper.x + upper.width, lower.x - _GAP
    middle = bend + _GAP // 2
    line = f"M{start} {upper.y}H{max(start, bend)}"
    return f"{line}C{middle} {upper.y} {middle} {lower.y} {lower.x} {lower.y}"


def _lineage(key: str, above: list[list[Tie]]) -> list[Kin]:
    uppers = {tie.lower.key: tie.upper for level in above[::-1] for tie in level[::-1]}
    way: list[Kin] = []
    while key in uppers:
        way.append(uppers.pop(key))
        key = way[-1].key
    return way[::-1]
