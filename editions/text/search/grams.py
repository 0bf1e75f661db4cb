"""The index's terms: a row's single keys, its pairs, and its triples of frequent keys.

With `gapped` there are also the pairs that have one key between them, for a wildcard's sake.
Grams only narrow a search down. Entries are deleted by naming their grams again, so a change
here needs every index made anew.
"""

from collections.abc import Sequence
from functools import partial, reduce
from itertools import islice, pairwise, product
from math import prod
from typing import NamedTuple

import numpy as np

from editions.text.search.query import WILDCARD, Condition, Phrase, Query
from editions.text.search.rows import Batch, Ints, Row

GRAM_BITS = 25
_SINGLES = 1 << 21
_GAP = "\1"  # no token has this key
# Each term costs a descent into the index, and a few of them rule out nearly as much as all.
_TERMS_FOR_A_PHRASE = 48
_DEAREST = 36  # terms for one stretch
# Pairs of these are in too many rows to rule much out. The list is model-compiled.
_FREQUENT = frozenset(
    "之以不為爲曰也其人子而王於于者有大使上下所中自無无言事與天是一二三十皆故此可道謂行得國諸公又今如"
    "復從知在相則及時欲乃見等後能何未當義亦若然矣君我即夫必非云心乎焉哉且將至生法佛名說説世"
    "abcdefghijklmnopqrstuvwxyzαβγδεζηθικλμνξοπρστυφχψω"
)
_IS_FREQUENT = np.isin(np.arange(0x10000), [*map(ord, _FREQUENT)])


class Sieve(NamedTuple):
    """A row passes if it has all, or else any, of some grams and passes as many other sieves."""

    every: bool
    parts: tuple["Sieve", ...] = ()
    grams: tuple[int, ...] = ()


def grams_of(row: Row, *, gapped: bool) -> Ints:
    batch = Batch([row])
    places = np.arange(len(batch.keys))
    keys = batch.keys_at(places)
    parts = [keys]
    for each in [keys, keys[~batch.in_note(places)]] if len(batch.note_edges) else [keys]:
        frequent = _IS_FREQUENT[np.minimum(each, 0xFFFF)]
        starts = np.flatnonzero(frequent[:-2] & frequent[1:-1] & frequent[2:])
        parts += [_hashed(each[:-1], each[1:]), _hashed(*(each[starts + n] for n in range(3)))]
        if gapped:
            parts.append(_hashed(each[:-2], np.array(ord(_GAP)), each[2:]))
    grams = np.sort(np.concatenate(parts, dtype=np.int32))
    return np.asarray(grams[np.append(grams[0] > 0, grams[1:] != grams[:-1])], np.int64)


def _hashed(*keys: Ints) -> Ints:
    """Of the first of each array, the second of each, and so on. A key 0 in front adds nothing."""
    joined = reduce(lambda former, key: former * _SINGLES + key, keys).astype(np.uint64)
    mixed = (joined * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32)
    return (mixed % np.uint64((1 << GRAM_BITS) - _SINGLES)).astype(np.int64) + _SINGLES


def sieve_for(query: Query, *, gapped: bool) -> Sieve:
    sieve, clauses = partial(_sieve, gapped=gapped), []
    for phrase, conditions in query.clauses:
        met = (_meeting(phrase, each, gapped) for each in conditions if each.wanted)
        wanted = [Sieve(False, tuple(map(sieve, each))) for each in met]
        clauses.append(Sieve(True, (sieve(phrase), *wanted)))
    return Sieve(False, tuple(clauses))


def _meeting(phrase: Phrase, condition: Condition, gapped: bool) -> Sequence[Phrase]:
    """A row with a hit has one of these. Two single keys that close make a gram of their own."""
    if condition.within > gapped or any(each[1:] for each in (phrase, *condition.phrases)):
        return condition.phrases
    gaps = [(WILDCARD,) * size for size in range(condition.within + 1)]
    pairs = (pair for other in condition.phrases for pair in ((phrase, other), (other, phrase)))
    return [first + gap + last for first, last in pairs for gap in gaps]


def _sieve(phrase: Phrase, gapped: bool) -> Sieve:
    """For each stretch of it, the grams that the forms there can make."""
    threes = [*zip(phrase, phrase[1:], phrase[2:], strict=False)]
    triples = [*filter(_is_frequent, threes)]
    triples += [(first, _GAP, last) for first, middle, last in threes if gapped and not middle]
    stretches: list[tuple[str, ...]] = []
    for more in (triples, pairwise(phrase), zip(phrase)):
        within = {part for each in stretches for part in (*pairwise(each), *zip(each))}
        stretches += [
            e for e in more if e not in within and _cost(e) and (not e[1:] or _cost(e) <= _DEAREST)
        ]
    chosen: list[list[list[int]]] = []
    spent = 0
    for stretch in sorted(dict.fromkeys(stretches), key=_cost):
        if (spent := spent + _cost(stretch)) > _TERMS_FOR_A_PHRASE and chosen[1:]:
            break
        chosen.append([_indexed(keys) for keys in product(*stretch)])
    table = np.array([keys for each in chosen for keys in each])
    grams = iter(np.where(table[:, 1], _hashed(*table.T), table[:, 2]).tolist())
    groups = (dict.fromkeys(islice(grams, len(each))) for each in chosen)
    return Sieve(True, tuple(Sieve(False, grams=tuple(each)) for each in groups))


def _is_frequent(stretch: tuple[str, ...]) -> bool:
    return all(_FREQUENT.intersection(forms) for forms in stretch)


def _indexed(keys: tuple[str, ...]) -> list[int]:
    """Three codes, with 0 in front of fewer. A triple that is not indexed has a rare pair."""
    if keys[2:] and keys[1] != _GAP and not _FREQUENT.issuperset(keys):
        keys = keys[1:] if keys[0] in _FREQUENT else keys[:2]
    return [0] * (3 - len(keys)) + [*map(ord, keys)]


def _cost(stretch: tuple[str, ...]) -> int:
    return prod(map(len, stretch))
