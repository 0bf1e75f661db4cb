"""Extends seeds over changed, added and dropped characters, all of them at once."""

import numpy as np
from numpy.typing import NDArray

from alignment.engine.arrays import Ints
from alignment.engine.reuse.streams import REACH
from alignment.engine.reuse.surprise import Floats
from alignment.engine.witness import LOST_KEY, Keys

CHANGE, GAP = 3.0, 4.0  # nats
_BAND, _NEAR = 3, 10
_AT_ONCE = 1 << 15


def promising(a: Keys, b: Keys, runs: Ints, least: int) -> Ints:
    """The runs that, with the characters around them, may have `least` in common."""
    ours, theirs = _signatures(a), _signatures(b)
    i, j, length = runs.T
    shared = length + np.bitwise_count(ours[i + length] & theirs[j + length])
    shared += np.bitwise_count(ours[i - _NEAR] & theirs[j - _NEAR])
    return runs.compress(shared >= least, axis=0)


def _signatures(keys: Keys) -> NDArray[np.uint64]:
    """A bit for each of the characters from here on."""
    bits = np.uint64(1) << (keys * np.uint32(0x9E3779B1) >> np.uint32(26)).astype(np.uint64)
    bits[keys == LOST_KEY] = 0
    found = bits.copy()
    for offset in range(1, _NEAR):
        found[:-offset] |= bits[offset:]
    return found


def extended(a: Keys, b: Keys, worth: Floats, runs: Ints) -> tuple[Ints, Floats]:
    """Rows of (a start, a end, b start, b end), and their scores. `worth` is for each of `a`."""
    sums = np.r_[0, np.cumsum(worth, dtype=np.float64)]
    rows, scores = [np.empty((0, 4), np.int64)], [np.empty(0, np.float32)]
    for first in range(0, len(runs), _AT_ONCE):
        i, j, length = runs[first : first + _AT_ONCE].T
        back, back_a, back_b = _onward(a, b, worth, i - 1, j - 1, -1)
        on, on_a, on_b = _onward(a, b, worth, i + length, j + length, 1)
        rows.append(np.column_stack([i - back_a, i + length + on_a, j - back_b, j + length + on_b]))
        scores.append((sums[i + length] - sums[i]).astype(np.float32) + back + on)
    return np.concatenate(rows), np.concatenate(scores)


def _onward(
    a: Keys, b: Keys, worth: Floats, i: Ints, j: Ints, step: int
) -> tuple[Floats, Ints, Ints]:
    """The best that can be gained in one direction, and how far that goes in each text."""
    shifts = np.arange(-_BAND, _BAND + 1)[:, None]
    theirs = b.take(j + step * np.arange(-_BAND, REACH + _BAND)[:, None], mode="clip")
    cells = np.where(shifts < 0, -np.inf, -GAP * shifts).astype(np.float32).repeat(len(i), axis=1)
    best, reach, shift = np.zeros(len(i), np.float32), np.zeros_like(i), np.zeros_like(i)
    for row in range(REACH):
        at = i + step * row
        equal = theirs[row : row + len(shifts)] == a.take(at, mode="clip")
        paired = cells + np.where(equal, worth.take(at, mode="clip"), np.float32(-CHANGE))
        top = paired.max(axis=0)
        if (gains := np.flatnonzero(top > best)).size:
            best[gains], reach[gains] = top[gains], row + 1
            shift[gains] = paired[:, gains].argmax(axis=0) - _BAND
        np.maximum(paired[:-1], cells[1:] - np.float32(GAP), out=paired[:-1])
        for band in range(1, len(shifts)):
            np.maximum(paired[band], paired[band - 1] - np.float32(GAP), out=paired[band])
        cells = paired
    return best, reach, reach + shift
