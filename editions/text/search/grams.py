"""The index's terms: each row's single keys and pairs of keys. They only narrow a search down.

Entries are deleted by naming their grams again, so a change here needs every index made anew.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from editions.text.search.query import Phrase, Query
from editions.text.search.rows import Batch, Ints, Row

GRAM_BITS = 25
_SINGLES = 1 << 21
# Each term costs a descent into the index, and a few of them rule out nearly as much as all.
_TERMS_FOR_A_PHRASE = 48
_TERMS_FOR_A_PAIR = 36


class Sieve(NamedTuple):
    """A row passes if it has all, or else any, of some grams and passes as many other sieves."""

    every: bool
    parts: tuple["Sieve", ...] = ()
    grams: tuple[int, ...] = ()


def grams_of(row: Row) -> Ints:
    batch = Batch([row])
    keys = batch.keys_at(np.arange(len(batch.keys)))
    before, after = batch.note_edges[::2] - 1, batch.note_edges[1::2]
    pairs = _pairs(np.append(keys[:-1], keys[before]), np.append(keys[1:], keys[after]))
    grams = np.sort(np.append(keys, pairs).astype(np.int32))
    return np.asarray(grams[np.append(grams[0] > 0, grams[1:] != grams[:-1])], np.int64)


def _pairs(first: Ints, second: Ints) -> Ints:
    joined = (first * _SINGLES + second).astype(np.uint64)
    mixed = (joined * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32)
    return (mixed % np.uint64((1 << GRAM_BITS) - _SINGLES)).astype(np.int64) + _SINGLES


def sieve_for(query: Query) -> Sieve:
    clauses = []
    for phrase, conditions in query.clauses:
        wanted = [Sieve(False, (*map(_sieve, each.phrases),)) for each in conditions if each.wanted]
        clauses.append(Sieve(True, (_sieve(phrase), *wanted)))
    return Sieve(False, tuple(clauses))


def _sieve(phrase: Phrase) -> Sieve:
    pairs = [(a, b) for a, b in pairwise(phrase) if 0 < len(a) * len(b) <= _TERMS_FOR_A_PAIR]
    paired = {place for pair in pairs for place in pair}
    singles = [(place,) for place in phrase if place and place not in paired]
    chosen: list[Sieve] = []
    spent = 0
    # Characters with many forms tend to be common, so the cheap pairs also rule out most.
    for places in sorted(dict.fromkeys([*pairs, *singles]), key=_cost):
        if (spent := spent + _cost(places)) > _TERMS_FOR_A_PHRASE and chosen[1:]:
            break
        first, *second = (np.array([*map(ord, place)]) for place in places)
        grams = _pairs(first[:, None], second[0]) if second else first
        chosen.append(Sieve(False, grams=tuple(grams.ravel().tolist())))
    return Sieve(True, tuple(chosen))


def _cost(places: tuple[str, ...]) -> int:
    return len(places[0]) * (len(places[1]) if places[1:] else 1)
