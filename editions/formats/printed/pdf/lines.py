"""Breaks a paragraph into lines so that, taken together, they are spaced most evenly."""

from bisect import bisect_right
from itertools import accumulate
from typing import NamedTuple

from editions.formats.printed.pdf.boxes import Box

_CHOICES = 4  # of the places where a line could end, the last few are tried
_FORCED, _STUB = 1e9, 2.0
_LOOSEST = 8.0  # times its stretch; a line that needs more is left short


class Line(NamedTuple):
    boxes: list[Box]
    first: int  # the index of its first box in the paragraph
    ratio: float  # how much of their stretch its gaps take or, below 0, of their shrink
    indent: float

    def placed(self) -> list[tuple[float, Box]]:
        found, x = [], self.indent
        for box in self.boxes:
            found.append((x, box))
            x += box.width + box.gap + self.ratio * (box.stretch if self.ratio > 0 else box.shrink)
        return found

    @property
    def end(self) -> float:
        return next((x + box.width for x, box in self.placed()[-1:]), self.indent)


def break_lines(
    boxes: list[Box], measure: float, indents: tuple[float, float] = (0, 0), *, ragged: bool = False
) -> list[Line]:
    """`indents` are those of the first line and of the others."""
    count = len(boxes)
    natural = [0.0, *accumulate(box.width + box.gap for box in boxes)]
    stretch = [0.0, *accumulate(box.stretch for box in boxes)]
    shrink = [0.0, *accumulate(box.shrink for box in boxes)]
    # Where each box ends, if all before it is squeezed.
    tight = [natural[n] - shrink[n] + box.width for n, box in enumerate(boxes)]
    best: dict[int, tuple[float, int, float]] = {0: (0.0, 0, 0.0)}
    for start in range(count):
        if start not in best:
            continue
        room = measure - indents[start > 0]
        limit = max(bisect_right(tight, natural[start] - shrink[start] + room + 1e-6), start + 1)
        ends = []
        for end in range(limit, start, -1):
            if boxes[end - 1].breaks:
                ends.append(end)
                if len(ends) == _CHOICES:
                    break
        for end in ends or [limit]:
            last = end - 1
            slack = room - (natural[last] - natural[start] + boxes[last].width)
            give = stretch[last] - stretch[start] if slack > 0 else shrink[last] - shrink[start]
            ratio = max(slack / max(give, 1e-3), -1)
            cost = 0.1 + min(abs(ratio), 100) ** 3 + _FORCED * (not ends)
            if slack > 0 and end == count:  # no character is left alone on a last line
                ratio, cost = 0, 0.1 + _STUB * (start > 0 and slack > room - 2.5 * boxes[last].size)
            elif slack > 0 and (ragged or ratio > _LOOSEST):
                ratio, cost = 0, (slack / room) ** 2 if ragged else cost
            cost += best[start][0]
            if end not in best or cost < best[end][0]:
                best[end] = cost, start, ratio
    lines, end = [], count
    while end:
        _, start, ratio = best[end]
        lines.append(Line(boxes[start:end], start, ratio, indents[start > 0]))
        end = start
    return lines[::-1]
