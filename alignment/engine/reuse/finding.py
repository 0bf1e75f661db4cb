"""Seeds, extends, joins and judges. The work is bounded for each token, whatever the texts."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from alignment.engine.arrays import Ints, pairs_of, table
from alignment.engine.reuse.extending import CHANGE, GAP, extended, promising
from alignment.engine.reuse.resuming import resumed
from alignment.engine.reuse.streams import Shelf, Stream
from alignment.engine.reuse.surprise import Floats, Surprise
from alignment.engine.seeds import rarest_runs
from editions.text.span import Span

VERSION = 1  # raise it when libraries should be compared anew
# Twelve characters with three changes still have three in a row. Longer seeds catch what is
# made of common ones.
_SEEDS, _PAIRINGS, _LEAST_PAIRINGS = (3, 5, 10), 1, 1_000_000
_LEAST_SHARED, SURE = 8, 10  # characters; so many in a row are always reported
_ENOUGH, _BEYOND_CHANCE, _SLACK = 28.0, 6.0, 8.0  # nats
_BRIDGE, _DRIFT = 6, 10
LONGEST, _LONGEST_NOTE = 160, 30  # units of a passage that is reported, and of a note within it
_IN_EACH, _IN_ALL, _LONGEST_STOCK = 3, 12, 19
_CELL, _FRINGE = LONGEST + _LONGEST_NOTE + SURE, 3


class Shared(NamedTuple):
    """Spans count the units of their texts."""

    a: int  # which text
    ours: Span
    b: int
    theirs: Span
    matched: int
    score: float
    stock: bool = False


def among(streams: Sequence[Stream], tick: Callable[[], object] = lambda: None) -> list[Shared]:
    """Between any two of them, the earlier as ours. It ticks once for each but the first."""
    return _with_stock(_halved(streams, tick))


def _halved(streams: Sequence[Stream], tick: Callable[[], object]) -> list[Shared]:
    """Each half is set against the other, and then divided in turn."""
    if len(streams) < 2:
        return []
    ends = np.cumsum([len(each) for each in streams])
    cut = int(np.abs(ends[:-1] - ends[-1] / 2).argmin()) + 1
    found = [each._replace(b=each.b + cut) for each in _shared(streams[:cut], streams[cut:])]
    tick()
    found += _halved(streams[:cut], tick)
    return found + [e._replace(a=e.a + cut, b=e.b + cut) for e in _halved(streams[cut:], tick)]


def between(
    ours: Sequence[Stream], theirs: Sequence[Stream], *, whole: bool = False
) -> list[Shared]:
    """With `whole`, ours is one short passage, of which most is enough however common it is."""
    return _with_stock(_shared(ours, theirs, whole), apart=len(ours))


def _shared(ours: Sequence[Stream], theirs: Sequence[Stream], whole: bool = False) -> list[Shared]:
    a, b = Shelf(ours), Shelf(theirs)
    surprise = Surprise(a.keys, b.keys)
    worth, alone = surprise.in_turn(a.keys), surprise.alone(a.keys)
    enough, least = max(_ENOUGH, log(len(a) * len(b)) + _BEYOND_CHANCE), _LEAST_SHARED
    if whole:
        enough = min(enough, 0.7 * float(worth.sum()))
        least = min(least, int(0.8 * np.count_nonzero(worth)))
    runs = _seeds(a, b, least)
    hits, scores = extended(a.keys, b.keys, worth, runs)
    kept = (scores >= enough - _SLACK) | (runs[:, 2] >= SURE)

    @cache
    def judged(*chain: int) -> tuple[list[list[int]], float]:
        blocks = _blocks(a, b, *chain)
        return blocks, _score(blocks, worth, alone)

    def is_sure(blocks: list[list[int]], score: float) -> bool:
        sizes = [size for _, _, size in blocks]
        return max(sizes, default=0) >= SURE or (score >= enough and sum(sizes) >= least)

    chains = table([each for each in _joined(hits[kept]) if is_sure(*judged(*each))], 4)
    chains = resumed(a, b, chains, alone)
    found = [e for each in _joined(chains) for e in _passages(a, b, *judged(*each))]
    return _without_echoes(found)


def _seeds(a: Shelf, b: Shelf, least: int) -> Ints:
    budget = max(_PAIRINGS * (len(a) + len(b)), _LEAST_PAIRINGS)
    found = []
    for k, longer in zip(_SEEDS, [*_SEEDS[1:], None], strict=True):
        runs = rarest_runs(a.sequence, b.sequence, k, budget if longer else budget // 8)
        found.append(runs if k >= least else promising(a.keys, b.keys, runs, least))
    return np.unique(np.concatenate(found), axis=0)


def _joined(hits: Ints) -> Iterator[list[int]]:
    """Those that touch, or nearly, in both texts."""
    diagonals: dict[int, list[list[int]]] = {}
    for hit in np.unique(hits, axis=0).tolist():
        start, end, their_start, their_end = hit
        band = (their_start - start) // _DRIFT
        near = (e for n in (0, -1, 1, -2, 2) for e in diagonals.get(band + n, ())[-2:])
        chain = next((each for each in near if each and _goes_on(each, hit)), None)
        if chain:
            hit = [
                chain[0],
                max(chain[1], end),
                min(chain[2], their_start),
                max(chain[3], their_end),
            ]
            chain.clear()
        diagonals.setdefault((hit[3] - hit[1]) // _DRIFT, []).append(hit)
    return (chain for chains in diagonals.values() for chain in chains if chain)


def _goes_on(chain: list[int], hit: list[int]) -> bool:
    gap, their_gap = hit[0] - chain[1], hit[2] - chain[3]
    return max(gap, their_gap) <= _BRIDGE and abs(gap - their_gap) <= _DRIFT


def _blocks(
    a: Shelf, b: Shelf, start: int, end: int, their_start: int, their_end: int
) -> list[list[int]]:
    ours, theirs = a.keys[start:end].tolist(), b.keys[their_start:their_end].tolist()
    # What parts two notes matches nothing.
    steps = Levenshtein.editops([each or -1 for each in ours], theirs, score_hint=32)
    return [[start + e.a, their_start + e.b, e.size] for e in steps.as_matching_blocks() if e.size]


def _score(blocks: list[list[int]], worth: Floats, alone: Floats) -> float:
    score = sum(float(alone[i] + worth[i + 1 : i + size].sum()) for i, _, size in blocks)
    for (i, j, size), (next_i, next_j, _) in pairwise(blocks):
        gaps = next_i - i - size, next_j - j - size
        score -= CHANGE * min(gaps) + GAP * abs(gaps[0] - gaps[1])
    return score


def _passages(a: Shelf, b: Shelf, blocks: list[list[int]], score: float) -> Iterator[Shared]:
    """Cut where a long note interrupts it, and into lengths that can be read."""
    ours, theirs = pairs_of(table(blocks, 3))
    (text_a, at_a), (text_b, at_b) = a.locate(ours), b.locate(theirs)
    cuts, forced = [0], a.streams[text_a].crossings(at_a) | b.streams[text_b].crossings(at_b)
    for n in range(1, len(ours)):
        i, j, first = at_a[n], at_b[n], cuts[-1]
        # A step back leads from the text into its notes.
        near = 0 <= i - at_a[n - 1] <= _LONGEST_NOTE and 0 <= j - at_b[n - 1] <= _LONGEST_NOTE
        full = i - at_a[first] >= LONGEST or j - at_b[first] >= LONGEST
        if not near or (full and len(ours) - n > SURE) or n in forced:
            cuts.append(n)
    for start, end in pairwise([*cuts, len(ours)]):
        if end - start > 2:
            here, there = (Span(at[start], at[end - 1] + 1) for at in (at_a, at_b))
            share = round(score * (end - start) / len(ours), 1)
            yield Shared(text_a, here, text_b, there, end - start, share)


def _without_echoes(found: list[Shared]) -> list[Shared]:
    """A passage that repeats itself also matches askew, within both ends of the true match."""
    kept: dict[tuple[int, ...], list[Shared]] = {}
    echoes = set[Shared]()
    for each in sorted(found, key=lambda e: -e.matched):
        i, j = ((end.start + _FRINGE) // _CELL for end in (each.ours, each.theirs))
        near = (kept.get((each.a, each.b, i - m, j - n), ()) for m in (0, 1) for n in (0, 1))
        if any(_holds(other, each) for cell in near for other in cell):
            echoes.add(each)
        else:
            i, j = each.ours.start // _CELL, each.theirs.start // _CELL
            kept.setdefault((each.a, each.b, i, j), []).append(each)
    return [each for each in found if each not in echoes]


def _holds(outer: Shared, inner: Shared) -> bool:
    ends = (outer.ours, inner.ours), (outer.theirs, inner.theirs)
    return outer != inner and all(len(b.within(a)) >= max(len(b) - _FRINGE, 1) for a, b in ends)


def _with_stock(found: list[Shared], *, apart: int = 0) -> list[Shared]:
    """A short wording that both texts repeat, or that is everywhere, says little about two places.

    A saying that one text has once, and others quote, is no formula. Theirs count from `apart`.
    """
    pairs = {pair: n for n, pair in enumerate({(e.a, e.b) for e in found})}
    spans = [e.ours for e in found] + [e.theirs for e in found]
    texts = [e.a for e in found] + [e.b + apart for e in found]
    sides = [2 * pairs[e.a, e.b] + side for side in (0, 1) for e in found]
    stock = _depths(texts, spans).max(axis=0) >= _IN_ALL
    stock |= _depths(sides, spans).min(axis=0) >= _IN_EACH
    return [
        each._replace(stock=is_stock and each.matched <= _LONGEST_STOCK)
        for each, is_stock in zip(found, stock.tolist(), strict=True)
    ]


def _depths(groups: list[int], spans: list[Span]) -> Ints:
    """How many spans of its group cover most of each: a row for our ends, and one for theirs."""
    places = zip(groups, spans, strict=True)
    edges = table([(n << 32 | span.start, n << 32 | span.end) for n, span in places], 2)
    starts, ends = np.sort(edges, axis=0).T
    samples = (edges[:, 0] + (edges[:, 1] - edges[:, 0]) * n // 6 for n in (1, 3, 5))
    depths = [starts.searchsorted(at, "right") - ends.searchsorted(at, "right") for at in samples]
    return np.asarray(np.min(depths, axis=0)).reshape(2, len(spans) // 2)
