"""Follows a quotation past what interrupts it, such as commentary that has no marks.

So near to a sure passage, a few characters are no accident.
"""

from collections.abc import Iterator

import numpy as np

from alignment.engine.arrays import Ints, table
from alignment.engine.reuse.extending import extended
from alignment.engine.reuse.streams import Shelf
from alignment.engine.reuse.surprise import Floats

_SEED, _SKIPPED, _INTERRUPTION = 4, 6, 400  # units
_ENOUGH = 17.0  # nats
_ROUNDS = 6


def resumed(a: Shelf, b: Shelf, chains: Ints, worth: Floats) -> Ints:
    """More rows of (a start, a end, b start, b end), on either side of those given."""
    ours, theirs, found = a.sequence.text, b.sequence.text, [chains]
    for forward in (True, False):
        last, seen = chains, set[tuple[int, int]]()
        for _ in range(_ROUNDS):
            edges = last[:, 1::2] if forward else last[:, ::2]
            seeds = {s for i, j in edges.tolist() for s in _seeds(ours, theirs, i, j, forward)}
            runs = table([(i, j, _SEED) for i, j in sorted(seeds - seen)], 3)
            seen |= seeds
            hits, scores = extended(a.keys, b.keys, worth, runs)
            found.append(last := hits[scores >= _ENOUGH])
    return np.concatenate(found)


def _seeds(ours: str, theirs: str, i: int, j: int, forward: bool) -> Iterator[tuple[int, int]]:
    if found := _seed(ours, theirs, i, j, forward):
        yield found
    if found := _seed(theirs, ours, j, i, forward):
        yield found[1], found[0]


def _seed(whole: str, broken: str, i: int, j: int, forward: bool) -> tuple[int, int] | None:
    for skipped in range(_SKIPPED):
        at = i + skipped if forward else i - skipped - _SEED
        if "\0" in (words := whole[at : at + _SEED]):
            return None
        if forward:
            there = broken.find(words, j, j + _INTERRUPTION)
        else:
            there = broken.rfind(words, max(j - _INTERRUPTION, 0), j)
        if there >= 0:
            return at, there
    return None
