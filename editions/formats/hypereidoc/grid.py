"""The pages, columns and lines of a base text, in which absolute pointers count."""

import re
import sys
from array import array
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from editions.formats.hypereidoc.pointers import MILESTONES, Step
from editions.text.layers.points import Side
from editions.text.layers.problems import Invalid
from editions.text.passage import Passage
from editions.text.tokens import Kind

_LEVELS: dict[str, int] = {Kind.PAGE: 0, Kind.PAGE_COLUMN: 1, Kind.LINE: 2, Kind.PHRASE: 2}
GRID_KINDS = frozenset(_LEVELS)
_NAMES = ("page", "column", "line")
# Any other label would need escaping in an address or in XPath, so its milestone is counted.
_QUOTABLE = re.compile(r"[\w.:+-]+")


class Grid:
    """Milestones are known by their index. A text without lines has its phrases for lines."""

    def __init__(self, chunks: Iterable[Passage]) -> None:
        self.length = 0
        rows: list[tuple[int, str, str]] = []
        lined = False
        for chunk in chunks:
            self.length = chunk.end
            lined = lined or any(mark.kind == Kind.LINE for mark in chunk.marks)
            rows += [
                (at, sys.intern(kind), sys.intern(_number(label) if kind == Kind.PHRASE else label))
                for at, kind, label, *_ in chunk.marks
                if kind in _LEVELS and not (lined and kind == Kind.PHRASE)
            ]
        rows = [row for row in rows if not (lined and row[1] == Kind.PHRASE)]
        if not lined:
            # A phrase's mark can come before that of the page on which it begins.
            rows.sort(key=lambda row: (row[0], row[1] == Kind.PHRASE))
        self.by_phrases = not lined
        self._places = array("I", (row[0] for row in rows))
        self._levels = bytes(_LEVELS[row[1]] for row in rows)
        self._labels = [row[2] for row in rows]
        # By level and label, and by level and None.
        self._found: dict[tuple[int, str | None], array[int]] = defaultdict(lambda: array("I"))
        for index, (level, label) in enumerate(zip(self._levels, self._labels, strict=True)):
            self._found[level, label].append(index)
            self._found[level, None].append(index)

    def milestones(self) -> Iterator[tuple[int, str, str]]:
        """Each with its gap, tag and label."""
        tags = (MILESTONES[level] for level in self._levels)
        return zip(self._places, tags, self._labels, strict=True)

    def locate(self, gap: int, side: Side) -> tuple[tuple[Step, ...], int]:
        """The way to the line of the token that a point clings to, and the character there."""
        token = gap - 1 if gap and (side is Side.LEFT or gap == self.length) else gap
        end = bisect_right(self._places, token)
        steps: list[Step] = []
        above = -1
        for level, name in enumerate(MILESTONES):
            every = self._all(level, None)
            if (count := bisect_left(every, end)) and (index := every[count - 1]) > above:
                label = self._labels[index] if _QUOTABLE.fullmatch(self._labels[index]) else None
                alike = self._all(level, label)
                nth = bisect_right(alike, index) - bisect_right(alike, above)
                # following:: runs on through all later pages, so a later step always counts.
                steps.append(Step(name, label, nth if steps or len(alike) > 1 else None))
                above = index
        return tuple(steps), gap - (self._places[above] if steps else 0)

    def resolve(self, steps: Sequence[Step], character: int) -> int:
        """The gap. Raises `Invalid` where XPath would stray into another page or line."""
        above, end, place = -1, len(self._places), "the text"
        for name, label, nth in steps:
            level = MILESTONES.index(name)
            alike = self._all(level, label)
            low, high = bisect_right(alike, above), bisect_left(alike, end)
            what = _NAMES[level] if label is None else f"{_NAMES[level]} {label[:60]}"
            if nth is None and high - low > 1:
                raise Invalid(f"There is more than one {what} in {place}. Add [1], [2] and so on.")
            if not 0 < (1 if nth is None else nth) <= high - low:
                raise Invalid(f"There is no {what}{f' [{nth}]' * (high > low)} in {place}.")
            above = alike[low + (nth or 1) - 1]
            for higher in (self._all(each, None) for each in range(level + 1)):
                if (following := bisect_right(higher, above)) < len(higher):
                    end = min(end, higher[following])
            place = what if place == "the text" else f"{what} of {place}"
        start = self._places[above] if steps else 0
        size = (self._places[end] if end < len(self._places) else self.length) - start
        if character > size:
            raise Invalid(f"There is no character {character}: {place} has {size:,}.")
        return start + character

    def _all(self, level: int, label: str | None) -> Sequence[int]:
        return self._found.get((level, label), ())


def _number(phrase: str) -> str:
    """People cite KR5c0057_tls_001-1a.7 as line 7 of its page."""
    last = phrase.rpartition(".")[2]
    return last if last.isdecimal() else phrase
