"""Chooses, among the shared runs, those that tell where each part of a text stands.

Gains and costs are in bits: a run earns what it would take to write it down, and a step from
one run to the next costs what it takes to say where the next one is.
"""

from math import log2
from operator import add

import numpy as np

from alignment.engine.arrays import Ints, table

BITS_PER_UNIT = 5.0
_LOOK_BACK = 16
_SHORTEST = 2


def chain(runs: Ints, length_a: int, length_b: int) -> Ints:
    """Anchors as rows of (a, b, length), sorted by `a`. No unit lies in two of them."""
    runs = _without_echoes(runs)
    if not len(runs):
        return runs
    jump = log2(length_a) + log2(length_b) + 12
    path, starts_block = _best_path(runs, jump)
    blocks = np.split(runs[path], np.flatnonzero(starts_block)[1:])
    return _claim(blocks, length_a, length_b, jump)


def _without_echoes(runs: Ints) -> Ints:
    """Drop runs that lie well inside a longer one: they match a repeat of its words."""
    ends = runs[:, 0] + runs[:, 2]
    reach = np.maximum.accumulate(ends)
    longest = np.maximum.accumulate(np.where(ends == reach, np.arange(len(runs)), 0))
    return np.compress(runs[longest, 2] < runs[:, 2] + 8, runs, axis=0)


def _best_path(runs: Ints, jump: float) -> tuple[list[int], list[bool]]:
    a, b, length = runs.T
    earlier = np.arange(len(runs))[:, None] + np.arange(-_LOOK_BACK, 0)
    gap_a = a[:, None] - (a + length)[earlier.clip(0)]
    gap_b = b[:, None] - (b + length)[earlier.clip(0)]
    forward = gap_b + length[:, None] > 0
    overlap = np.maximum(-np.minimum(gap_a, np.where(forward, gap_b, 0)), 0)
    gap_a, gap_b = gap_a + overlap, gap_b + overlap
    shift = np.abs(gap_a - gap_b)
    cost = np.where(
        forward,
        2 * np.log2(1 + np.minimum(gap_a, gap_b).clip(0)) + (shift > 0) * 2,
        14 + 2 * np.log2(1 + gap_a),
    )
    cost += np.where(forward, 1.3, 1.5) * np.log2(1 + shift) + shift / 100
    leaps = ~forward | (cost >= jump)
    gain = (length[:, None] - overlap) * BITS_PER_UNIT - np.minimum(cost, jump)
    gain[(earlier < 0) | (overlap >= length[:, None])] = -np.inf

    best = [0.0] * _LOOK_BACK  # the score of run i is at i + _LOOK_BACK
    came_from: list[int] = []
    top, top_run, top_end = 0.0, -1, 0  # the best path among the runs out of sight
    starts, lengths = a.tolist(), length.tolist()
    for i, row in enumerate(gain.tolist()):
        if i > _LOOK_BACK and best[i - 1] > top:
            top, top_run = best[i - 1], i - 1 - _LOOK_BACK
            top_end = starts[top_run] + lengths[top_run]
        options = list(map(add, best[i:], row))
        score = max(options)
        new = lengths[i] if top_end <= starts[i] else starts[i] + lengths[i] - top_end
        if (afresh := top - jump + new * BITS_PER_UNIT) > score:
            best.append(afresh)
            came_from.append(top_run)
        else:
            best.append(score)
            came_from.append(i - _LOOK_BACK + options.index(score))

    path, starts_block = [], []
    i = best.index(max(best)) - _LOOK_BACK
    while i >= 0:
        step = came_from[i] - i + _LOOK_BACK
        path.append(i)
        starts_block.append(came_from[i] < 0 or step < 0 or bool(leaps[i, step]))
        i = came_from[i]
    return path[::-1], starts_block[::-1]


def _claim(blocks: list[Ints], length_a: int, length_b: int, jump: float) -> Ints:
    """Give each unit to the strongest block that wants it."""
    taken_a, taken_b = bytearray(length_a), bytearray(length_b)
    anchors: list[tuple[int, int, int]] = []
    for block in sorted(blocks, key=lambda block: -block[:, 2].sum()):
        kept = []
        end_a = end_b = 0
        for a, b, length in block.tolist():
            skip = max(end_a - a, end_b - b, 0)
            a, b, length = a + skip, b + skip, length - skip
            while length > 0 and (taken_a[a] or taken_b[b]):
                a, b, length = a + 1, b + 1, length - 1
            for taken, start in ((taken_a, a), (taken_b, b)):
                if length > 0 and (clash := taken.find(1, start, start + length)) >= 0:
                    length = clash - start
            if length >= _SHORTEST:
                kept.append((a, b, length))
                end_a, end_b = a + length, b + length
        won, wanted = sum(length for _, _, length in kept), block[:, 2].sum()
        if won * BITS_PER_UNIT >= jump or 3 * won >= 2 * wanted:
            anchors += kept
            for a, b, length in kept:
                taken_a[a : a + length] = taken_b[b : b + length] = b"\1" * length
    return table(sorted(anchors), 3)
