"""Finds the short moves that a chain cannot pay for: a clause or two that changed places."""

from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Flags, Ints, inverse, ranges, stretches
from alignment.engine.fill import fill
from alignment.engine.scoring import ALIKE, MATCH, Scoring
from alignment.engine.witness import LOST_KEY, Sequence

_REACH = 160  # how far a clause is looked for
_LONGEST_GAP, _LONGEST_OTHER_GAP = 40, 400
_LONGEST_CLAUSE = 12
_MOST_ECHOES = 4


class _State(NamedTuple):
    """Which units have an equal partner, and the pairs of equal units that have none."""

    settled_a: Flags
    settled_b: Flags
    i: Ints
    j: Ints
    distance: Ints


def find_moves(a: Sequence, b: Sequence, partner: Ints, scoring: Scoring) -> None:
    state = _survey(a, b, partner)
    if len(state.i) and _exchange(a, b, partner, state):
        state = _survey(a, b, partner)
    if len(state.i):
        _pair_leftovers(a, b, partner, state, scoring)


def _survey(a: Sequence, b: Sequence, partner: Ints) -> _State:
    settled_a = (partner >= 0) & (a.keys == b.keys[partner])
    settled_b = np.zeros(len(b), bool)
    settled_b[partner[settled_a]] = True
    start, length = stretches(~settled_a, _LONGEST_GAP)
    i = ranges(start, length)
    expected = np.repeat(np.where(start > 0, partner[start - 1], 0), length).astype(np.int64)
    j = ranges(*stretches(~settled_b, _LONGEST_OTHER_GAP))
    theirs = np.sort(b.keys[j].astype(np.int64) << 31 | j)
    ours = a.keys[i].astype(np.int64) << 31
    first = np.searchsorted(theirs, ours | (expected - _REACH).clip(0))
    count = np.searchsorted(theirs, ours | expected + _REACH) - first
    count[(count > _MOST_ECHOES) | (a.keys[i] == LOST_KEY)] = 0
    j = theirs[ranges(first, count)] & (1 << 31) - 1
    return _State(settled_a, settled_b, np.repeat(i, count), j, abs(j - np.repeat(expected, count)))


def _exchange(a: Sequence, b: Sequence, partner: Ints, state: _State) -> bool:
    """Give a clause to a place that agrees with it better than both agree with their own.

    Parallel clauses match each other well enough in the wrong order to hide that they moved.
    """
    candidates = _clauses(a, b, state)
    if not len(candidates):
        return False
    owner = inverse(partner, len(b))
    loose_a, loose_b = partner < 0, owner < 0
    taken_a, taken_b = np.zeros(len(a), bool), np.zeros(len(b), bool)
    for _, _, i, j, length, equal, had_a, had_b in candidates.tolist():
        ours, theirs = slice(i, i + length), slice(j, j + length)
        if taken_a[ours].any() or taken_b[theirs].any():
            continue
        # A commentary quotes its text, sometimes in a better reading than the text has.
        quoted = _lies_in_a_gap(loose_b, theirs) or _lies_in_a_gap(loose_a, ours)
        if quoted and (equal < 5 or 2 * max(had_a, had_b) >= length):
            continue
        former = partner[ours]
        owner[former[former >= 0]] = -1
        former = owner[theirs]
        partner[former[former >= 0]] = -1
        partner[ours], owner[theirs] = np.arange(j, j + length), np.arange(i, i + length)
        taken_a[ours] = taken_b[theirs] = True
    return bool(taken_a.any())


def _lies_in_a_gap(loose: Flags, part: slice) -> bool:
    before, after = loose[max(part.start - 6, 0) : part.start], loose[part.stop : part.stop + 6]
    return bool(loose[part].all() and (before.sum() == 6 or after.sum() == 6))


def _clauses(a: Sequence, b: Sequence, state: _State) -> Ints:
    """Rows of (rank, distance, a, b, length, equal, settled in a, settled in b), the best first."""
    reach, offsets = _LONGEST_CLAUSE, np.arange(-_LONGEST_CLAUSE, _LONGEST_CLAUSE + 1)

    def along(i: Ints, j: Ints, offsets: Ints) -> tuple[Ints, Ints, Flags]:
        at_a, at_b = i[:, None] + offsets, j[:, None] + offsets
        inside = (at_a >= 0) & (at_b >= 0) & (at_a < len(a)) & (at_b < len(b))
        at_a, at_b = at_a.clip(0, len(a)), at_b.clip(0, len(b))
        return (
            at_a,
            at_b,
            inside & (a.keys.take(at_a, mode="clip") == b.keys.take(at_b, mode="clip")),
        )

    hopeful = along(state.i, state.j, np.array([-2, -1, 1, 2]))[2].sum(axis=1) >= 2
    i, j, distance = state.i[hopeful], state.j[hopeful], state.distance[hopeful]
    at_a, at_b, equal = along(i, j, offsets)
    settled_a, settled_b = (
        state.settled_a.take(at_a, mode="clip"),
        state.settled_b.take(at_b, mode="clip"),
    )
    breaks = a.breaks[at_a] | b.breaks[at_b]
    first = np.where(breaks & (offsets <= 0), offsets, -reach - 1).max(axis=1)
    end = np.where(breaks & (offsets > 0), offsets, reach + 1).min(axis=1)
    bounded = (first >= -reach) & (end <= reach)
    # Without punctuation, take the run of equal units from its first unsettled one to its last.
    low = np.where(~equal & (offsets < 0), offsets, -reach - 1).max(axis=1)
    high = np.where(~equal & (offsets > 0), offsets, reach + 1).min(axis=1)
    open_ = ~settled_a & ~settled_b & (offsets > low[:, None]) & (offsets < high[:, None])
    first = np.where(bounded, first, np.where(open_, offsets, 0).min(axis=1))
    end = np.where(bounded, end, np.where(open_, offsets, 0).max(axis=1) + 1)
    within = (offsets >= first[:, None]) & (offsets < end[:, None])
    count, had_a, had_b = ((each & within).sum(axis=1) for each in (equal, settled_a, settled_b))
    length, gain = end - first, count - np.maximum(had_a, had_b)
    good = (length >= 3) & (4 * count >= 3 * length) & (gain > 0)
    # One unit put for another is a variant. It shows a move only if the next clause agrees.
    starts, ends = (
        set(zip((i + edge)[good].tolist(), (j + edge)[good].tolist(), strict=True))
        for edge in (first, end)
    )
    seconded = np.zeros(len(i), bool)
    for k in np.flatnonzero(good & (gain == 1)).tolist():
        seconded[k] = (i[k] + end[k], j[k] + end[k]) in starts or (
            i[k] + first[k],
            j[k] + first[k],
        ) in ends
    good &= gain + seconded >= np.where(distance <= 30, 2, np.where(distance <= 80, 4, 5))
    rows = np.column_stack([-count, distance, i + first, j + first, length, count, had_a, had_b])[
        good
    ]
    return np.take(rows, np.lexsort((rows[:, 1], rows[:, 0])), axis=0)


def _pair_leftovers(
    a: Sequence, b: Sequence, partner: Ints, state: _State, scoring: Scoring
) -> None:
    """Align a gap with a gap nearby, where the two have enough in common."""
    start_b, size_b = stretches(~state.settled_b, _LONGEST_OTHER_GAP)
    # Each clause of a gap may have gone to a place of its own.
    edges = np.flatnonzero(np.diff(state.settled_a, prepend=True, append=True) | a.breaks)
    start_a, size_a = edges[:-1], np.diff(edges)
    gap_a = np.searchsorted(start_a, state.i, "right") - 1
    gap_b = np.searchsorted(start_b, state.j, "right") - 1
    _, index, shared = np.unique(gap_a << 31 | gap_b, return_index=True, return_counts=True)
    gap_a, gap_b, distance = gap_a[index], gap_b[index], state.distance[index]
    sizes = np.column_stack([size_a[gap_a], size_b[gap_b]])
    smaller, larger = sizes.min(axis=1), sizes.max(axis=1)
    hopeful = (shared >= 2) & (3 * shared >= smaller) & (smaller >= 3) & (larger <= _LONGEST_GAP)
    if not hopeful.any():
        return
    gap_a, gap_b, distance, smaller = (each[hopeful] for each in (gap_a, gap_b, distance, smaller))
    ends = [start_a[gap_a], (start_a + size_a)[gap_a], start_b[gap_b], (start_b + size_b)[gap_b]]
    holes = np.column_stack([*ends, np.ones((len(gap_a), 2), int)])
    in_a, in_b, hole, score = fill(a, b, holes, scoring)
    agreeing = np.bincount(hole, (score == MATCH) + (score == ALIKE) / 2, len(holes))
    needed = np.maximum(
        np.where(distance <= 30, 2, np.where(distance <= 80, 3.5, 4.5)), smaller / 2
    )
    free_b = inverse(partner, len(b)) < 0
    enough = np.flatnonzero(agreeing >= needed)
    for best in enough[np.argsort(-agreeing[enough], kind="stable")]:
        ours, theirs = in_a[hole == best], in_b[hole == best]
        free = (partner[ours] < 0) & free_b[theirs]
        if 4 * free.sum() >= 3 * len(free):
            partner[ours[free]], free_b[theirs[free]] = theirs[free], False
