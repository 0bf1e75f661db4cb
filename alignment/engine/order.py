"""Tells which runs of an alignment keep the order of the text, and which have moved."""

from bisect import bisect_left

import numpy as np

from alignment.engine.arrays import Flags, Ints

# Bits of a run's `order`. At a seam its neighbour in one edition is not that in the other.
MOVED, SEAM_BEFORE, SEAM_AFTER = 1, 2, 4


def order_of(b: Ints, length: Ints) -> Ints:
    """For runs that are sorted by `a`. The order that most tokens keep is the text's."""
    if not len(b):
        return b
    rank = np.argsort(np.argsort(b))
    seams = np.diff(np.r_[-1, rank, len(rank)]) != 1
    first = np.flatnonzero(np.r_[True, seams[1:-1]])
    kept = _heaviest_ascent(rank[first].tolist(), np.add.reduceat(length, first).tolist())
    moved = np.repeat(~kept, np.diff(np.r_[first, len(rank)]))
    return np.asarray(moved * MOVED + seams[:-1] * SEAM_BEFORE + seams[1:] * SEAM_AFTER)


def _heaviest_ascent(ranks: list[int], weights: list[int]) -> Flags:
    # The front holds the ascents worth continuing: the higher one ends, the more it weighs.
    ends: list[int] = []
    front: list[tuple[int, int]] = []
    came_from = []
    for index, (rank, weight) in enumerate(zip(ranks, weights, strict=True)):
        slot = stop = bisect_left(ends, rank)
        total, previous = front[slot - 1] if slot else (0, -1)
        came_from.append(previous)
        while stop < len(front) and front[stop][0] <= total + weight:
            stop += 1
        ends[slot:stop], front[slot:stop] = [rank], [(total + weight, index)]
    kept, index = np.zeros(len(ranks), bool), front[-1][1]
    while index >= 0:
        kept[index], index = True, came_from[index]
    return kept
