"""Places a commentary that quotes only catchwords, each too short to anchor it."""

import heapq
from collections import Counter
from math import log2
from statistics import median
from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Ints, pairs_of, stretches, table
from alignment.engine.witness import Witness
from editions.text.span import Span

_FEWEST, _LONGEST_USUAL, _LARGEST_SHARE = 3, 8, 0.6
_BEAM, _TRIES, _PATIENCE = 12, 3, 20
_AHEAD, _NEAR, _BEHIND = 3000, 200, 24
_SURE = 12.0  # bits that the whole must earn


class _Path(NamedTuple):
    bits: float
    end: int
    placed: "tuple[int, int, int] | None"
    earlier: "_Path | None"


def catchwords_of(witness: Witness) -> list[Span]:
    """In units: the text between notes or, where none is marked, what punctuation sets off."""
    if 5 * witness.is_note.sum() < len(witness.units):
        return witness.lemmas
    start, length = stretches(~witness.is_note & ~witness.units.titles)
    if np.median(length if len(length) else 0) > _LONGEST_USUAL:
        return []
    return [Span(at, at + count) for at, count in zip(start.tolist(), length.tolist(), strict=True)]


def may_quote(catchwords: list[Span], text: Witness) -> bool:
    sizes = list(map(len, catchwords))
    few = sum(sizes) < _LARGEST_SHARE * len(text.root)
    return len(sizes) >= _FEWEST and few and median(sizes) <= _LONGEST_USUAL


def place_catchwords(commentary: Witness, catchwords: list[Span], text: Witness) -> Ints | None:
    """Each unit's partner in the text. None if the catchwords fit no better than by chance.

    A catchword earns the bits that it takes to write, less those that say how far on it is.
    """
    ours, theirs = commentary.units.text, text.root.text
    # Single characters are found in any text, so the longer catchwords tell if it is worth a try.
    longest = sorted(catchwords, key=len)[len(catchwords) // 2 :]
    sample = longest[:: len(longest) // 50 + 1]
    if 2 * sum(bool(_parts(ours, span, theirs)) for span in sample) < len(sample):
        return None
    bits = {char: log2(len(theirs) / count) for char, count in Counter(theirs).items()}
    anywhere = log2(len(theirs)) + 4
    beam = [_Path(0.0, 0, None, None)]
    parts = [part for span in catchwords for part in _parts(ours, span, theirs)]
    for tried, (start, words) in enumerate(parts):
        if tried == len(parts) // 4 + _PATIENCE and beam[0].bits < tried:
            return None
        # Characters come in words, so the later ones say less than their frequency suggests.
        worth = sum(bits[char] for char in words) * (1 if len(words) == 1 else 0.8)
        paths = {path.end: path for path in beam}
        options = [(path, at) for path in beam for at in _next(theirs, words, path.end)]
        if worth > anywhere:
            options += [(beam[0], at) for at in _next(theirs, words, 0, len(theirs))]
        for path, at in options:
            gap = at - path.end
            cost = min(1 + 1.3 * log2(1 + abs(gap)) + 6 * (gap < 0), anywhere)
            longer = _Path(path.bits + worth - cost, at + len(words), (start, at, len(words)), path)
            if longer.end not in paths or paths[longer.end].bits < longer.bits:
                paths[longer.end] = longer
        beam = heapq.nlargest(_BEAM, paths.values(), key=lambda path: path.bits)
    placed = _steps(beam[0])
    if beam[0].bits < _SURE + 2 * len(catchwords) or 2 * len(placed) < len(catchwords):
        return None
    placed = _with_those_between(placed, parts, theirs)
    own, there = pairs_of(placed)
    first = np.unique(there, return_index=True)[1]  # words can be glossed twice
    partner = np.full(len(commentary.units), -1, np.int32)
    partner[own[first]] = text.root_units[there[first]]
    return partner


def _with_those_between(placed: Ints, parts: list[tuple[int, str]], theirs: str) -> Ints:
    """A common word cannot pay for its place, but between its neighbours it needs not."""
    steps = {start: (start, at, length) for start, at, length in placed.tolist()}
    low = 0
    for start, words in parts:
        following = int(np.searchsorted(placed[:, 0], start))
        high = int(placed[following, 1]) if following < len(placed) else low + _NEAR
        if start not in steps and (at := theirs.find(words, low, min(high, low + _AHEAD))) >= 0:
            steps[start] = start, at, len(words)
        if start in steps:
            low = steps[start][1] + steps[start][2]
    return table(sorted(steps.values()), 3)


def _parts(ours: str, span: Span, theirs: str) -> list[tuple[int, str]]:
    """What can be looked for: the whole, else both ends of 子曰至君子, else either half."""
    words = ours[span.start : span.end]
    if words in theirs:
        return [(span.start, words)]
    first, until, last = words.partition("至")
    if not (until and first and last):
        first, last = words[: len(words) // 2], words[len(words) // 2 :]
    ends = [(span.start, first), (span.end - len(last), last)]
    return [(start, part) for start, part in ends if len(part) >= 2 and part in theirs]


def _next(theirs: str, words: str, position: int, reach: int = _AHEAD) -> list[int]:
    found: list[int] = []
    at = position - 1
    while len(found) < _TRIES and (at := theirs.find(words, at + 1, position + reach)) >= 0:
        found.append(at)
    behind = theirs.rfind(words, max(position - _BEHIND, 0), position)
    return found + [behind] * (behind >= 0)


def _steps(path: _Path | None) -> Ints:
    steps = []
    while path and path.placed:
        steps.append(path.placed)
        path = path.earlier
    return table(steps[::-1], 3)
