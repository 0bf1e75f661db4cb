"""Pairs the units of two sequences: anchors first, then what lies between and around them."""

import numpy as np

from alignment.engine.anchors import LARGEST_HOLE, find_anchors, holes_between
from alignment.engine.arrays import Ints, free_around, pairs_of, runs_of, where
from alignment.engine.fill import fill
from alignment.engine.moves import find_moves
from alignment.engine.scoring import MATCH, Scoring
from alignment.engine.tidying import (
    complete_runs,
    drop_other_titles,
    drop_strays,
    keep_clauses_whole,
    prefer_first_mention,
)
from alignment.engine.witness import Sequence

_TRIM = 2
_LONGEST_REPLACEMENT = 5
_REACH_A, _REACH_B = 40, 160


def pair_units(a: Sequence, b: Sequence) -> Ints:
    """For each unit of `a`, its partner in `b` or -1."""
    if np.array_equal(a.keys, b.keys):
        return np.arange(len(a), dtype=np.int32)
    partner = np.full(len(a), -1, np.int32)
    if not len(a) or not len(b):
        return partner
    anchors = find_anchors(a, b)
    scoring = Scoring(a, b, anchors)
    anchors = _loosened(anchors, len(a), len(b))
    in_a, in_b = pairs_of(anchors)
    partner[in_a] = in_b
    holes = _holes(anchors, len(a), len(b))
    in_a, in_b, in_hole, score = fill(a, b, holes, scoring)
    equal = score == MATCH
    if not len(anchors) and 2 * equal.sum() < min(len(a), len(b)):
        return partner
    # Two blocks can reach for the same units at a move. The one that matches more has them.
    strength = np.bincount(in_hole, equal, len(holes))[in_hole]
    order = np.lexsort((-strength, ~equal))
    for side in (in_a, in_b):
        order = order[np.sort(np.unique(side[order], return_index=True)[1])]
    partner[in_a[order]] = in_b[order]
    find_moves(a, b, partner, scoring)
    keep_clauses_whole(a, b, partner)
    prefer_first_mention(a, b, partner)
    keep_clauses_whole(a, b, partner)
    complete_runs(a, b, partner)
    drop_strays(a, b, partner)
    _pair_replacements(a, b, partner, scoring)
    drop_other_titles(a, b, partner)
    return partner


def _pair_replacements(a: Sequence, b: Sequence, partner: Ints, scoring: Scoring) -> None:
    """A few units that stand in the place of a few others are their reading, however unlike."""
    in_a = where(partner >= 0)
    holes, _ = holes_between(runs_of(in_a, partner[in_a]), len(a), len(b))
    size_a, size_b = holes[:, 1] - holes[:, 0], holes[:, 3] - holes[:, 2]
    smaller, larger = np.minimum(size_a, size_b), np.maximum(size_a, size_b)
    holes = holes[(larger <= _LONGEST_REPLACEMENT) & (smaller > 0) & (2 * smaller > larger)]
    holes = holes[~a.titles[holes[:, 0]] & ~b.titles[holes[:, 2]]]
    if len(holes):
        in_a, in_b, _, _ = fill(a, b, np.pad(holes, [(0, 0), (0, 2)]), scoring, skip_edge=100)
        partner[in_a] = in_b


def _loosened(anchors: Ints, length_a: int, length_b: int) -> Ints:
    """Trim the anchors where the texts shift, for a run can overshoot there by chance."""
    a, b, length = anchors.T
    shifts = np.diff(np.r_[0, b - a, length_b - length_a]) != 0
    front = np.minimum(shifts[:-1] * _TRIM, length // 2)
    back = np.minimum(shifts[1:] * _TRIM, length - front - 1)
    return np.column_stack([a + front, b + front, length - front - back])


def _holes(anchors: Ints, length_a: int, length_b: int) -> Ints:
    """Closed holes where they are small, and otherwise some room at each anchor's end."""
    between, following = holes_between(anchors, length_a, length_b)
    small = (between[:, 1] - between[:, 0]) * (between[:, 3] - between[:, 2]) <= LARGEST_HOLE
    closed = np.zeros(len(anchors) + 1, bool)
    closed[following[small]] = True
    a, b, length = anchors.T
    before_a, after_a = free_around(a, length, length_a)
    before_b, after_b = free_around(b, length, length_b)
    zero, one = np.zeros_like(a), np.ones_like(a)
    end_a, end_b = a + length, b + length
    left = [a - before_a.clip(0, _REACH_A), a, b - before_b.clip(0, _REACH_B), b, one, zero]
    right = [end_a, end_a + after_a.clip(0, _REACH_A), end_b, end_b + after_b.clip(0, _REACH_B)]
    return np.vstack(
        [
            np.pad(between[small], [(0, 0), (0, 2)]),
            np.column_stack(left)[~closed[:-1]],
            np.column_stack([*right, zero, one])[~closed[1:]],
        ]
    )
