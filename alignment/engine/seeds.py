"""Finds the stretches that two sequences share, by way of their rare k-grams."""

import numpy as np

from alignment.engine.arrays import Ints, ranges, table
from alignment.engine.witness import LOST_KEY, Sequence

_MIXER = np.int64(0x1E3779B97F4A7C15)


def shared_runs(a: Sequence, b: Sequence, k: int, most_pairings: int) -> Ints:
    """Equal stretches as rows of (a, b, length), sorted by `a`.

    A k-gram that could be paired in more than `most_pairings` ways says nothing about place,
    and is passed over. That keeps the work linear however repetitive the texts are.
    """
    (hash_a, at_a), (hash_b, at_b) = _grams(a, k), _grams(b, k)
    if not len(hash_a) or not len(hash_b):
        return table([], 3)
    first_a, count_a = _groups(hash_a)
    first_b, count_b = _groups(hash_b)
    distinct_a, distinct_b = hash_a[first_a], hash_b[first_b]
    found = np.minimum(np.searchsorted(distinct_b, distinct_a), len(distinct_b) - 1)
    shared = np.flatnonzero(distinct_b[found] == distinct_a)
    shared = shared[count_a[shared] * count_b[found[shared]] <= most_pairings]
    found, count_a = found[shared], count_a[shared]
    each_a = at_a[ranges(first_a[shared], count_a)]
    partners = np.repeat(count_b[found], count_a)
    i = np.repeat(each_a, partners)
    j = at_b[ranges(np.repeat(first_b[found], count_a), partners)]
    return _merged(i, j, k, len(a))


def _grams(sequence: Sequence, k: int) -> tuple[Ints, Ints]:
    """The hashes of the k-grams in order of hash, and where each begins."""
    if k not in sequence.grams:
        keys = sequence.keys
        count = max(len(keys) - k + 1, 0)
        hashes, legible = np.zeros(count, np.int64), np.ones(count, bool)
        for offset in range(k):
            hashes += keys[offset : offset + count]
            hashes *= _MIXER
            legible &= keys[offset : offset + count] != LOST_KEY
        # With the position in its low bits, a plain sort does the work of a slower argsort.
        mask = (1 << 24) - 1 if count < 1 << 24 else (1 << count.bit_length()) - 1
        packed = np.sort(((hashes & ~mask) | np.arange(count))[legible])
        sequence.grams[k] = packed >> max(24, mask.bit_length()), packed & mask
    return sequence.grams[k]


def _groups(hashes: Ints) -> tuple[Ints, Ints]:
    first = np.flatnonzero(np.r_[True, hashes[1:] != hashes[:-1]])
    return first, np.diff(np.r_[first, len(hashes)])


def _merged(i: Ints, j: Ints, k: int, length: int) -> Ints:
    if not len(i):
        return table([], 3)
    stride = length + k + 1
    places = np.sort((j - i + length) * stride + i)
    first = np.flatnonzero(np.r_[True, np.diff(places) > k])
    last = np.r_[first[1:], len(places)] - 1
    diagonal, start = np.divmod(places[first], stride)
    runs = np.column_stack([start, start + diagonal - length, places[last] - places[first] + k])
    return runs[np.lexsort((-runs[:, 2], start))]
