"""Finds the stretches that two sequences share, by way of their rare k-grams."""

import numpy as np

from alignment.engine.arrays import Ints, ranges, table
from alignment.engine.witness import LOST_KEY, Sequence

_MIXER = np.uint32(0x9E3779B1)
# In long texts one k-gram in 2 ** _THINNING is looked at, chosen by its content alone.
_THINNING = 3
_BRIDGED, _OVERHANG = 256, 32
_AT_ONCE = 1 << 19


def shared_runs(a: Sequence, b: Sequence, k: int, most_pairings: int) -> Ints:
    """Equal stretches as rows of (a, b, length), sorted by `a`.

    A k-gram that could be paired in more than `most_pairings` ways says nothing about place,
    and is passed over. That keeps the work linear however repetitive the texts are.
    """
    i, j = _pairings(_grams(a, k, 0), _grams(b, k, 0), most_pairings)
    equal = a.keys[i] == b.keys[j]  # against a clash of hashes
    return _sorted(_merged(i[equal], j[equal], k, k, len(a)))


def rarest_runs(a: Sequence, b: Sequence, k: int, budget: int) -> Ints:
    """The same from the rarest k-grams, as many as can be paired in `budget` ways in all."""
    i, j = _pairings(_grams(a, k, 0), _grams(b, k, 0), budget, budget)
    a.grams.clear()
    b.grams.clear()
    equal = (a.keys[i] == b.keys[j]) & (a.keys[i + k - 1] == b.keys[j + k - 1])
    return _merged(i[equal], j[equal], k, 1, len(a))


def sampled_runs(a: Sequence, b: Sequence, k: int, most_pairings: int) -> Ints:
    """The same for long texts, from a sample. A run may pass over single substitutions."""
    i, j = _pairings(_grams(a, k, _THINNING), _grams(b, k, _THINNING), most_pairings)
    start_a, start_b, length = _merged(i, j, k, _BRIDGED, len(a)).T
    back = np.minimum(np.minimum(start_a, start_b), _OVERHANG)
    start_a, start_b = start_a - back, start_b - back
    length = np.minimum(length + back + _OVERHANG, np.minimum(len(a) - start_a, len(b) - start_b))
    stretches = np.column_stack([start_a, start_b, length])
    batches = np.split(stretches, np.flatnonzero(np.diff(np.cumsum(length) // _AT_ONCE)) + 1)
    return _sorted(np.concatenate([_equal_parts(a, b, batch, k) for batch in batches]))


def _equal_parts(a: Sequence, b: Sequence, stretches: Ints, shortest: int) -> Ints:
    if not len(stretches):
        return stretches
    start_a, start_b, length = stretches.T
    offsets = np.cumsum(length) - length
    at_a = ranges(start_a, length)
    equal = a.keys[at_a] == b.keys[at_a + np.repeat(start_b - start_a, length)]
    equal[2:-2] |= equal[:-4] & equal[1:-3] & equal[3:-1] & equal[4:]
    joined = np.r_[False, equal[1:] & equal[:-1], False]
    joined[offsets] = False
    first, last = np.flatnonzero(equal & ~joined[:-1]), np.flatnonzero(equal & ~joined[1:])
    shift = (start_b - start_a)[np.searchsorted(offsets, first, side="right") - 1]
    runs = np.column_stack([at_a[first], at_a[first] + shift, last - first + 1])
    return runs[runs[:, 2] >= shortest]


def _pairings(
    grams_a: tuple[Ints, Ints], grams_b: tuple[Ints, Ints], most: int, budget: int = 0
) -> tuple[Ints, Ints]:
    (hash_a, at_a), (hash_b, at_b) = grams_a, grams_b
    if not len(hash_a) or not len(hash_b):
        return at_a[:0], at_b[:0]
    first_a, count_a = _groups(hash_a)
    first_b, count_b = _groups(hash_b)
    distinct_a, distinct_b = hash_a[first_a], hash_b[first_b]
    found = np.minimum(np.searchsorted(distinct_b, distinct_a), len(distinct_b) - 1)
    shared = np.flatnonzero(distinct_b[found] == distinct_a)
    shared = shared[count_a[shared] * count_b[found[shared]] <= most]
    if budget:
        ways = count_a[shared] * count_b[found[shared]]
        order = np.argsort(ways, kind="stable")
        shared = shared[order[np.cumsum(ways[order]) <= budget]]
    found, count_a = found[shared], count_a[shared]
    each_a = at_a[ranges(first_a[shared], count_a)]
    partners = np.repeat(count_b[found], count_a)
    return np.repeat(each_a, partners), at_b[ranges(np.repeat(first_b[found], count_a), partners)]


def _grams(sequence: Sequence, k: int, thinning: int) -> tuple[Ints, Ints]:
    """The hashes of the k-grams in order of hash, and where each begins."""
    if (k, thinning) not in sequence.grams:
        keys = sequence.keys
        count = max(len(keys) - k + 1, 0)
        hashes, kept = np.zeros(count, np.uint32), np.ones(count, bool)
        legible = keys != LOST_KEY
        for offset in range(k):
            hashes ^= keys[offset : offset + count]
            hashes *= _MIXER
            kept &= legible[offset : offset + count]
        if thinning:
            kept &= hashes < 1 << 32 - thinning
        at = np.flatnonzero(kept)
        # With the position in its low bits, a plain sort does the work of a slower argsort.
        packed = np.sort(hashes[at].astype(np.int64) << 31 | at)
        sequence.grams[k, thinning] = packed >> 31, packed & (1 << 31) - 1
    return sequence.grams[k, thinning]


def _groups(hashes: Ints) -> tuple[Ints, Ints]:
    first = np.flatnonzero(np.r_[True, hashes[1:] != hashes[:-1]])
    return first, np.diff(np.r_[first, len(hashes)])


def _merged(i: Ints, j: Ints, k: int, bridged: int, length: int) -> Ints:
    if not len(i):
        return table([], 3)
    i, j = i.astype(np.int64), j.astype(np.int64)
    stride = length + bridged + 1
    places = np.sort((j - i + length) * stride + i)
    first = np.flatnonzero(np.r_[True, np.diff(places) > bridged])
    last = np.r_[first[1:], len(places)] - 1
    diagonal, start = np.divmod(places[first], stride)
    return np.column_stack([start, start + diagonal - length, places[last] - places[first] + k])


def _sorted(runs: Ints) -> Ints:
    return runs[np.lexsort((-runs[:, 2], runs[:, 0]))]
