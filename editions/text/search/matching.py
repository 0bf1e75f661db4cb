"""Finds a query's hits in a batch of rows."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from editions.text.search.query import Condition, Phrase, Query
from editions.text.search.rows import RARE, Batch, Ints

_FEW_FORMS = 8  # up to here, comparing with each is quicker than a table


class Matches(NamedTuple):
    """By their starts. One that is longer than its size passes over a note."""

    starts: Ints
    ends: Ints
    sizes: Ints

    def only(self, chosen: NDArray[np.bool_] | Ints) -> "Matches":
        return Matches(self.starts[chosen], self.ends[chosen], self.sizes[chosen])


def find_hits(batch: Batch, query: Query) -> Matches:
    """One for each place where any begins."""

    @cache
    def occurrences(phrase: Phrase) -> Matches:
        return _occurrences(batch, phrase)

    found = []
    for phrase, conditions in query.clauses:
        hits = occurrences(phrase)
        piece = batch.piece_of(hits.starts)
        inside = (batch.firsts[piece] <= hits.starts) & (hits.starts < batch.lasts[piece])
        hits = hits.only(inside & (hits.ends > batch.anchors[piece]))
        for condition in conditions:
            if len(hits.starts):
                others = [(len(each), occurrences(each).starts) for each in condition.phrases]
                hits = hits.only(_is_near(batch, hits, condition, others) == condition.wanted)
        found.append(hits)
    hits = _united(found)
    return _beyond_the_text(batch, hits) if batch.hidden.any() else hits


def _occurrences(batch: Batch, phrase: Phrase) -> Matches:
    pivot = min((i for i, place in enumerate(phrase) if place), key=lambda i: len(phrase[i]))
    places = _places_of(batch, phrase[pivot])
    found = [_grown(batch, phrase, pivot, places, skipping=False)]
    if phrase[1:] and len(batch.note_edges):
        beside = batch.beside_notes(places, pivot, len(phrase) - pivot - 1)
        bridging = _grown(batch, phrase, pivot, beside, skipping=True)
        found.append(bridging.only(bridging.ends - bridging.starts > len(phrase)))
    return _united(found)


def _places_of(batch: Batch, forms: str) -> Ints:
    common = [code for code in map(ord, forms) if code <= 0xFFFF]
    if len(common) > _FEW_FORMS:
        table = np.zeros(0x10000, bool)
        table[common] = True
        fits = table[batch.keys]
    else:
        fits = np.zeros(len(batch.keys), bool)
        for code in common:
            fits |= batch.keys == code
    if len(common) < len(forms):
        fits[batch.rare_places[_is_among(batch.rare_keys, forms)]] = True
    return np.flatnonzero(fits)


def _is_among(keys: Ints, forms: str) -> NDArray[np.bool_]:
    fits: NDArray[np.bool_] = keys == ord(forms[0])
    for form in forms[1:]:
        fits |= keys == ord(form)
    return fits


def _grown(batch: Batch, phrase: Phrase, pivot: int, places: Ints, *, skipping: bool) -> Matches:
    """Outwards from the places of one of its tokens. Every piece ends in a key that stops it."""
    edges = {1: places, -1: places}
    for step, rest in ((1, phrase[pivot + 1 :]), (-1, phrase[:pivot][::-1])):
        for forms in rest:
            if not len(edges[step]):
                break
            edges[step] = (
                batch.past_notes(edges[step] + step, step) if skipping else edges[step] + step
            )
            if max(forms, default="") > chr(RARE):
                fits = _is_among(batch.keys_at(edges[step]), forms)
            else:
                keys = batch.keys[edges[step]]
                fits = _is_among(keys, forms) if forms else keys != 0
            edges = {side: each[fits] for side, each in edges.items()}
    return Matches(edges[-1], edges[1] + 1, np.full(len(edges[1]), len(phrase)))


def _united(found: list[Matches]) -> Matches:
    """Of those with one start: the longest phrase, and then the one that passes over least."""
    found = [each for each in found if len(each.starts)] or found[:1]
    if len(found) == 1:
        return found[0]
    every = Matches(*map(np.concatenate, zip(*found, strict=True)))
    every = every.only(np.lexsort((every.ends, -every.sizes, every.starts)))
    return every.only(np.diff(every.starts, prepend=-1) > 0)


def _is_near(
    batch: Batch, hits: Matches, condition: Condition, others: list[tuple[int, Ints]]
) -> NDArray[np.bool_]:
    piece = batch.piece_of(hits.starts)
    floor, ceiling = batch.starts[piece], np.append(batch.starts, len(batch.keys))[piece + 1] - 1
    near = np.zeros(len(piece), bool)
    for size, starts in others:
        low = np.maximum(hits.starts - condition.within - size, floor)
        high = np.minimum(hits.starts + hits.sizes + condition.within, ceiling)
        count = starts.searchsorted(high, "right") - starts.searchsorted(low)
        # 之 NEAR 之 asks for a second one.
        at = starts.take(starts.searchsorted(hits.starts), mode="clip") if len(starts) else -1
        itself = (hits.sizes == size) & (at == hits.starts)
        near |= count > itself
    return near


def _beyond_the_text(batch: Batch, hits: Matches) -> Matches:
    """Of a place's readings, each hit once, and only as many as they have more than the text."""
    piece = batch.piece_of(hits.starts)
    leaders, hidden = batch.leaders[piece], batch.hidden[piece] > 0
    rivals = np.flatnonzero(leaders != batch.starts[piece])
    offsets = (hits.starts - batch.anchors[piece])[rivals]
    _, once = np.unique((leaders[rivals] << 32) + offsets, return_index=True)
    rivals = rivals[once]
    ours, theirs = leaders[rivals], leaders[hidden]
    rank = np.arange(len(ours)) - ours.searchsorted(ours)
    spare = rank >= theirs.searchsorted(ours, "right") - theirs.searchsorted(ours)
    kept = ~hidden & (leaders == batch.starts[piece])
    kept[rivals[spare]] = True
    return hits.only(kept)
