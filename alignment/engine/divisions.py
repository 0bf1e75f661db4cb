"""Carries the divisions of one edition, such as its chapters, to another."""

import numpy as np

from alignment.engine.arrays import Ints, pairs_of
from alignment.engine.counterparts import FOLLOWING
from alignment.engine.token_map import TokenMap
from alignment.engine.witness import CLOSES, Witness
from editions.text.span import Span

_SMALLEST_SHARE = 0.25
_LONGEST_STRAY = 20  # a clause that moved into a chapter does not end it
_LONGEST_EDGE, _LONGEST_TITLE = 6, 30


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
    openings, limits = [], []
    for n, (first, last, index) in enumerate(found):
        low = found[n - 1][1] if n else 0
        # Its own title is paired too, where both editions have it, and so is whatever follows it.
        before = slice(*np.searchsorted(ours, [low, first]))
        own = ours[before][division[before] == index]
        own = own[theirs[before][division[before] == index] < ends[index]]
        openings.append(
            edges.opening(low, int(own[0]), titled=True) if len(own) else edges.opening(low, first)
        )
        after = slice(*np.searchsorted(ours, [last, last + FOLLOWING]))
        foreign = ours[after][(theirs[after] < starts[index]) | (theirs[after] >= ends[index])]
        limits.append(
            edges.opening(last, int(foreign[0]), titled=True) if len(foreign) else target.length
        )
    carried: list[Span | None] = [None] * len(spans)
    for n, (_, last, index) in enumerate(found):
        end = min([limits[n], *openings[n + 1 : n + 2]])
        carried[index] = Span(openings[n], end if end - last <= FOLLOWING else edges.closing(last))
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

    def opening(self, low: int, first: int, *, titled: bool = False) -> int:
        """From a paired token back to the start of its clause and, unless `titled`, its title."""
        index = int(np.searchsorted(self.breaks, first, "right")) - 1
        start = int(self.breaks[index])
        if start < low or first - start > (_LONGEST_TITLE if self.titles[first] else _LONGEST_EDGE):
            return first
        earlier = int(self.breaks[max(index - 1, 0)])
        is_title = earlier >= low and self.titles[earlier] and self.keys[earlier] != CLOSES
        return earlier if is_title and not titled and start - earlier <= _LONGEST_TITLE else start

    def closing(self, last: int) -> int:
        end = int(self.breaks[np.searchsorted(self.breaks, last)])
        return end if end - last <= _LONGEST_EDGE else last
