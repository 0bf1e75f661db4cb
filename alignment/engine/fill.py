"""Aligns the holes between anchors exactly, thousands of them in each NumPy operation.

A step pairs two units, drops one, or skips any stretch of both texts at a fixed price. The
skip is what lets a commentary or a missing clause stand in a hole without attracting matches,
and it is cheaper at a clause's edge.

All holes lie side by side in one row of 64-bit cells: hole, score, and a pointer to the last
pairing on the best path. So `maximum` carries the pointer along, and never mixes two holes.
"""

from functools import cache

import numpy as np

from alignment.engine.arrays import Ints, ranges
from alignment.engine.scoring import Scoring
from alignment.engine.witness import Sequence

DROP = -6
SKIP_EDGE, AT_BREAK = 9, 4
SAME_BREAK, OTHER_BREAK, OTHER_ROLE = 2, -1, -4

# Columns of a hole. An open end may be left unaligned at no cost.
A_START, A_END, B_START, B_END, OPEN_START, OPEN_END = range(6)

_POINTER_BITS, _SCORE_BITS = 22, 20
_NONE = (1 << _POINTER_BITS) - 1  # pointers count down, so a tie goes to the earlier match
_BATCH, _UNIT_WEIGHT = 1 << 20, 16  # in cells


def fill(
    a: Sequence, b: Sequence, holes: Ints, scoring: Scoring, skip_edge: int = SKIP_EDGE
) -> tuple[Ints, Ints, Ints, Ints]:
    """The pairs (a, b) of the best alignment of each hole, each with its hole and its score."""
    both = Sequence(
        np.concatenate([a.keys, a.keys[:1], b.keys, b.keys[:1]]),
        np.concatenate([a.breaks, b.breaks, [True]]),
        np.concatenate([a.titles, [False], b.titles, [False]]),
        a.punctuated and b.punctuated,
    )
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
    # The table of scores grows with the square of a batch's units, so they count for much.
    weight = (size_a + 1) * (size_b + 1) + _UNIT_WEIGHT * (size_a + size_b)
    found = [np.empty((4, 0), np.int64)]
    for part in np.split(order, np.flatnonzero(np.diff(np.cumsum(weight[order]) // _BATCH)) + 1):
        if len(part):
            rows, columns, hole, score = _fill_batch(both, shapes[part], scoring, skip_edge)
            low, high = np.minimum(rows, columns), np.maximum(rows, columns)
            found.append(np.stack([low, high - shift, part[hole], score]))
    in_a, in_b, in_hole, scores = np.concatenate(found, axis=1)
    return in_a, in_b, in_hole, scores


def _settings(both: Sequence, at: Ints) -> Ints:
    """Three bits for each unit: it begins a clause, it ends one, it is part of a title."""
    return np.asarray(both.breaks[at] + 2 * both.breaks[at + 1] + 4 * both.titles[at])


@cache
def _setting_scores(punctuated: bool) -> Ints:
    ours, theirs = np.divmod(np.arange(64), 8)
    shared, unshared = ours & theirs, ours ^ theirs
    scores = SAME_BREAK * np.bitwise_count(shared & 3).astype(int) + OTHER_ROLE * (unshared >> 2)
    scores += OTHER_BREAK * punctuated * np.bitwise_count(unshared & 3).astype(int)
    return np.asarray(scores)


def _fill_batch(
    both: Sequence, shapes: Ints, scoring: Scoring, skip_edge: int
) -> tuple[Ints, Ints, Ints, Ints]:
    keys, breaks = both.keys, both.breaks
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
    edge = skip_edge + np.log2(height * width).astype(np.int64) // 2
    relief = AT_BREAK << _POINTER_BITS
    column_toll = (edge[hole] << _POINTER_BITS) - breaks[column] * relief
    slope = (column - column_start[hole]) * -DROP << _POINTER_BITS
    row_units = ranges(row_start, height)
    row_keys, row_code = np.unique(keys[row_units], return_inverse=True)
    column_keys, column_code = np.unique(keys[column - 1], return_inverse=True)
    scores = scoring.table(row_keys, column_keys).ravel()
    row_code *= len(column_keys)
    row_setting, column_setting = 8 * _settings(both, row_units), _settings(both, column - 1)
    setting_scores = _setting_scores(both.punctuated)
    first_unit = (np.cumsum(height) - height)[hole]
    pointers = _NONE - 1 - np.arange(offsets[-1])

    zero = (((hole << _SCORE_BITS) + (1 << _SCORE_BITS - 1)) << _POINTER_BITS) + _NONE
    best = zero - slope
    toll = column_toll - breaks[row] * relief
    skipping = np.maximum.accumulate(np.where(open_start[hole], zero, best - toll))
    best = np.maximum(np.where(open_start[hole], 0, best), skipping - toll)
    previous = np.zeros(offsets[-1], np.int64)
    for r in range(1, height[0] + 1):
        n, at = row_length[r], offsets[r]
        unit = first_unit[1:n] + (r - 1)
        worth = setting_scores[row_setting[unit] + column_setting[1:n]]
        worth += scores[row_code[unit] + column_code[1:n]]
        previous[at + 1 : at + n] = diagonal = best[: n - 1]
        paired = (diagonal & ~_NONE) + (worth << _POINTER_BITS) + pointers[at + 1 : at + n]
        cells = best[:n] + (DROP << _POINTER_BITS)
        np.maximum(cells[1:], paired, out=cells[1:])
        toll = column_toll[:n] - breaks[row[:n] + r] * relief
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
    score = scores[row_code[first_unit[cell] + row_number - 1] + column_code[cell]]
    return row[cell] + row_number - 1, column[cell] - 1, hole[cell], score
