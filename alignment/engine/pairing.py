"""Pairs the units of two sequences: anchors first, then what lies between and around them."""

import numpy as np

from alignment.engine.anchors import LARGEST_HOLE, find_anchors, holes_between
from alignment.engine.arrays import Ints, free_around, pairs_of
from alignment.engine.fill import fill
from alignment.engine.witness import Sequence

_TRIM = 2
_REACH_A, _REACH_B = 40, 160


def pair_units(a: Sequence, b: Sequence) -> Ints:
    """For each unit of `a`, its partner in `b` or -1."""
    if np.array_equal(a.keys, b.keys):
        return np.arange(len(a), dtype=np.int32)
    partner = np.full(len(a), -1, np.int32)
    if not len(a) or not len(b):
        return partner
    anchors = _loosened(find_anchors(a, b), len(a), len(b))
    in_a, in_b = pairs_of(anchors)
    partner[in_a] = in_b
    holes = _holes(anchors, len(a), len(b))
    in_a, in_b, in_hole = fill(a, b, holes)
    equal = a.keys[in_a] == b.keys[in_b]
    if not len(anchors) and 2 * equal.sum() < min(len(a), len(b)):
        return partner
    # Two blocks can reach for the same units at a move. The one that matches more has them.
    strength = np.bincount(in_hole, equal, len(holes))[in_hole]
    order = np.lexsort((-strength, ~equal))
    for side in (in_a, in_b):
        order = order[np.sort(np.unique(side[order], return_index=True)[1])]
    partner[in_a[order]] = in_b[order]
    return partner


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
