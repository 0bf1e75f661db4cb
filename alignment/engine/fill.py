"""Aligns the holes between anchors exactly, thousands of them in each NumPy operation.

A step pairs two units, drops one, or skips any stretch of both texts at a fixed price. The
skip is what lets a commentary or a missing clause stand in a hole without attracting matches,
and it is cheaper at a clause's edge.

All holes lie side by side in one row of 64-bit cells: hole, score, and a pointer to the last
pairing on the best path. So `maximum` carries the pointer along, and never mixes two holes.
"""

import numpy as np

from alignment.engine.arrays import Flags, Ints, ranges
from alignment.engine.witness import LOST_KEY, Keys, Sequence

MATCH, LOST, MISMATCH, DROP = 10, 1, -3, -6
SKIP_EDGE, AT_BREAK = 9, 4

# Columns of a hole. An open end may be left unaligned at no cost.
A_START, A_END, B_START, B_END, OPEN_START, OPEN_END = range(6)

_POINTER_BITS, _SCORE_BITS = 22, 20
_NONE = (1 << _POINTER_BITS) - 1  # pointers count down, so a tie goes to the earlier match
_BATCH = 1 << 19  # cells


def fill(a: Sequence, b: Sequence, holes: Ints) -> tuple[Ints, Ints, Ints]:
    """The pairs (a, b) of the best alignment of each hole, and the hole that each is in."""
    keys = np.concatenate([a.keys, a.keys[:1], b.keys, b.keys[:1]])
    breaks = np.concatenate([a.breaks, b.breaks])
    shift = len(a) + 1
    size_a, size_b = holes[:, A_END] - holes[:, A_START], holes[:, B_END] - holes[:, B_START]
    # The shorter side makes the rows, for each row costs a turn of a Python loop.
    upright = size_a <= size_b
    shapes = np.column_stack(
        [
            np.where(upright, holes[:, A_START], holes[:, B_START] + shift),
            np.minimum(size_a, size_b),
            np.where(upright, holes[:, B_START] + shift, holes[:, A_START]),
            np.maximum(size_a, size_b),
            holes[:, OPEN_START:],
        ]
    )
    order = np.argsort(-shapes[:, 1], kind="stable")
    order = order[shapes[order, 1] > 0]
    batch = np.cumsum((size_a[order] + 1) * (size_b[order] + 1)) // _BATCH
    found = [np.empty((3, 0), np.int64)]
    for part in np.split(order, np.flatnonzero(np.diff(batch)) + 1):
        if len(part):
            rows, columns, hole = _fill_batch(keys, breaks, shapes[part])
            low, high = np.minimum(rows, columns), np.maximum(rows, columns)
            found.append(np.stack([low, high - shift, part[hole]]))
    in_a, in_b, in_hole = np.concatenate(found, axis=1)
    return in_a, in_b, in_hole


def _fill_batch(keys: Keys, breaks: Flags, shapes: Ints) -> tuple[Ints, Ints, Ints]:
    row_start, height, column_start, width, open_start, open_end = shapes.T
    ends = np.cumsum(width + 1)
    hole = np.repeat(np.arange(len(shapes)), width + 1)
    column = ranges(column_start, width + 1).astype(
        np.int64
    )  # the gap that each cell of a row stands for
    row = row_start[hole]
    # Holes are sorted by height, so those still at work are always the first ones.
    active = np.searchsorted(-height, -np.arange(height[0] + 2), side="right")
    row_length = np.r_[0, ends][active]
    offsets = np.cumsum(np.r_[0, row_length])

    # In a larger hole a chance match is likelier, so it must be longer to pay for two skips.
    edge = SKIP_EDGE + np.log2(height * width).astype(np.int64) // 2
    relief = AT_BREAK << _POINTER_BITS
    column_toll = (edge[hole] << _POINTER_BITS) - breaks[column] * relief
    slope = (column - column_start[hole]) * -DROP << _POINTER_BITS
    column_key = keys[column - 1]
    pairing = np.array([MISMATCH, MATCH, LOST]) << _POINTER_BITS
    any_lost = not keys.all()
    pointers = _NONE - 1 - np.arange(offsets[-1])

    zero = (((hole << _SCORE_BITS) + (1 << _SCORE_BITS - 1)) << _POINTER_BITS) + _NONE
    best = zero - slope
    toll = column_toll - breaks[row] * relief
    skipping = np.maximum.accumulate(np.where(open_start[hole], zero, best - toll))
    best = np.maximum(np.where(open_start[hole], 0, best), skipping - toll)
    previous = np.zeros(offsets[-1], np.int64)
    for r in range(1, height[0] + 1):
        n, at = row_length[r], offsets[r]
        here = row[:n] + (r - 1)
        row_key = keys[here]
        outcome = (row_key == column_key[:n]).view(np.uint8)
        if any_lost:
            outcome[(row_key == LOST_KEY) | (column_key[:n] == LOST_KEY)] = 2
        previous[at + 1 : at + n] = diagonal = best[: n - 1]
        paired = (diagonal & ~_NONE) + pairing[outcome[1:]] + pointers[at + 1 : at + n]
        cells = best[:n] + (DROP << _POINTER_BITS)
        np.maximum(cells[1:], paired, out=cells[1:])
        toll = column_toll[:n] - breaks[here + 1] * relief
        np.maximum(skipping[:n], np.maximum.accumulate(cells - toll), out=skipping[:n])
        np.maximum(cells, skipping[:n] - toll, out=cells)
        best[:n] = np.maximum.accumulate(cells + slope[:n]) - slope[:n]

    pointer = np.where(open_end, skipping[ends - 1], best[ends - 1]) & _NONE
    steps = [np.empty(0, np.int64)]
    while len(pointer := pointer[pointer != _NONE]):
        steps.append(_NONE - 1 - pointer)
        pointer = previous[steps[-1]] & _NONE
    cell = np.concatenate(steps)
    row_number = np.searchsorted(offsets, cell, side="right") - 1
    cell -= offsets[row_number]
    return row[cell] + row_number - 1, column[cell] - 1, hole[cell]
