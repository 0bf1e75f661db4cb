"""Carries the divisions of one edition, such as its chapters, to another."""

import numpy as np

from alignment.engine.arrays import Ints, pairs_of
from alignment.engine.counterparts import FOLLOWING
from alignment.engine.token_map import TokenMap
from alignment.engine.witness import Witness
from editions.text.span import Span

_SMALLEST_SHARE = 0.25
_LONGEST_STRAY = 20  # a clause that moved into a chapter does not end it
_LONGEST_EDGE, _LONGEST_TITLES = 6, 60
_CLOSES = ord("右")  # 右第一章 ends its chapter


def carry(
    spans: list[Span], token_map: TokenMap, source: Witness, target: Witness
) -> list[Span | None]:
    """Where the target has each of some disjoint spans of the source, which are in order."""
    ours, theirs = pairs_of(token_map.mirrored().rows[:, :3])
    # Titles and notes are placed differently from edition to edition.
    body = ~source.per_token(source.is_note | source.units.titles)
    starts, ends = np.array([(span.start, span.end) for span in spans]).T
    division = np.searchsorted(starts, theirs, "right") - 1
    inside = body[theirs] & (division >= 0) & (theirs < ends[division])
    inside &= ~target.per_token(target.units.titles)[ours]
    stretches = _heaviest(ours[inside], division[inside])
    sizes = [int(body[span.start : span.end].sum()) for span in spans]
    found = sorted(
        (first, last, index)
        for index, (weight, first, last) in stretches.items()
        if weight >= min(_SMALLEST_SHARE * sizes[index], 200)
    )
    edges = _Edges(target)
    openings = [
        edges.opening(found[n - 1][1] if n else 0, first) for n, (first, _, _) in enumerate(found)
    ]
    carried: list[Span | None] = [None] * len(spans)
    for (_, last, index), start, following in zip(
        found, openings, [*openings[1:], target.length], strict=False
    ):
        carried[index] = Span(
            start, following if following - last <= FOLLOWING else edges.closing(last)
        )
    return carried


def _heaviest(at: Ints, division: Ints) -> dict[int, tuple[int, int, int]]:
    """For each division the longest stretch that it has to itself: weight, start and end."""
    first = np.flatnonzero(np.diff(division, prepend=-1))
    last = np.r_[first[1:], len(at)][: len(first)] - 1
    groups: list[list[int]] = []
    for group in np.column_stack(
        [division[first], last - first + 1, at[first], at[last] + 1]
    ).tolist():
        if len(groups) > 1 and groups[-2][0] == group[0] and groups[-1][1] <= _LONGEST_STRAY:
            stray, resumed = groups.pop(), groups.pop()
            if stray[1] < resumed[1] + group[1]:
                group = [group[0], resumed[1] + group[1], resumed[2], group[3]]
            else:
                groups += [resumed, stray]
        groups.append(group)
    by_weight = sorted(groups, key=lambda group: group[1])
    return {index: (weight, start, end) for index, weight, start, end in by_weight}


class _Edges:
    def __init__(self, witness: Witness) -> None:
        self.breaks = witness.token_breaks()
        self.titles = witness.per_token(witness.units.titles)
        self.keys = witness.token_keys

    def opening(self, low: int, first: int) -> int:
        """From a division's first paired token, back to the start of its clause and title."""
        index = int(np.searchsorted(self.breaks, first, "right")) - 1
        start = int(self.breaks[index])
        if start < low or first - start > _LONGEST_EDGE:
            return first
        for earlier in self.breaks[max(index - 4, 0) : index][::-1].tolist():
            is_title = earlier >= low and self.titles[earlier] and self.keys[earlier] != _CLOSES
            if not is_title or first - earlier > _LONGEST_TITLES:
                break
            start = earlier
        return start

    def closing(self, last: int) -> int:
        end = int(self.breaks[np.searchsorted(self.breaks, last)])
        return end if end - last <= _LONGEST_EDGE else last
