"""Finds the tokens of a transcription that stand in the regions of a page."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein
from rapidfuzz.fuzz import partial_ratio_alignment

from editions.text.codes import codes_of
from editions.text.keys import key_of
from editions.text.pages.regions import Part, Region
from editions.text.scanning import scan
from editions.text.span import Span
from editions.text.tokens import Script
from editions.text.variants import folded

_GRAM = {Script.HAN: 3, Script.ALPHABETIC: 6}
_TOO_COMMON, _DRIFT = 200, 32
_LEAST_SHARE = 0.1  # of a page's grams, that must agree on one place
_TAIL = 12
_STRAY = 2  # tokens that an engine may have missed at the end of a run


class Place(NamedTuple):
    """Of a region, in the base text."""

    start: int
    sources: list[int]  # for each token, which of the region's own stands for it, or else -1

    @property
    def span(self) -> Span:
        return Span(self.start, self.start + len(self.sources))


def keys_read(region: Region, script: Script) -> str:
    tokens = [] if region.part is Part.MARGIN else scan(region.text, script).tokens
    return folded("".join(map(key_of, tokens)))


class Finder:
    """Finds pages in a whole text, which is given as folded keys."""

    def __init__(self, keys: str, script: Script) -> None:
        self.keys, self.script = keys, script
        grams = self._grams(keys)
        self._places = np.argsort(grams, kind="stable")
        self._sorted = grams[self._places]

    def _grams(self, keys: str) -> NDArray[np.uint64]:
        codes = codes_of(keys).astype(np.uint64)
        count = max(len(codes) - _GRAM[self.script] + 1, 0)
        grams = np.zeros(count, dtype=np.uint64)
        for offset in range(_GRAM[self.script]):
            grams = grams * np.uint64(1_114_117) + codes[offset : offset + count]
        return grams

    def find(self, regions: Sequence[Region], after: int) -> Span | None:
        """Of places that fit about as well, the first from `after` on."""
        ours = "".join(keys_read(each, self.script) for each in regions)
        grams = self._grams(ours)
        lows = np.searchsorted(self._sorted, grams, "left")
        highs = np.searchsorted(self._sorted, grams, "right")
        votes = [
            self._places[low:high] - index
            for index, (low, high) in enumerate(zip(lows, highs, strict=True))
            if 0 < high - low <= _TOO_COMMON
        ]
        if not votes:
            return None
        starts = np.sort(np.concatenate(votes))
        support = np.searchsorted(starts, starts + _DRIFT) - np.arange(len(starts))
        if support.max() < max(_LEAST_SHARE * len(grams), 2):
            return None
        good = np.flatnonzero(support >= 0.9 * support.max())
        first = next((each for each in good if starts[each] >= after - _DRIFT), good[0])
        start = max(int(np.median(starts[first : first + support[first]])), 0)
        around = Span(start, start + len(ours)).widened(_DRIFT + len(ours) // 4)
        return self._trimmed(ours, around.within(Span(0, len(self.keys))))

    def _trimmed(self, ours: str, around: Span) -> Span | None:
        """From its first good match to its last, and as far beyond as was read."""
        theirs, size = self.keys[around.start : around.end], _GRAM[self.script] - 1
        heads = (
            (n, at)
            for n in range(len(ours) - size)
            if (at := _once(ours, n, size + 1, theirs)) >= 0
        )
        pairs = list(heads)
        if not pairs:
            return None
        # A stray match would stretch the page, so each end goes by several.
        start = int(np.median([at - n for n, at in pairs[:3]]))
        end = int(np.median([at - n for n, at in pairs[-3:]])) + len(ours)
        start = len(theirs) - _best_end(ours[::-1], theirs[::-1], len(theirs) - start)
        end = _best_end(ours, theirs, end)
        return Span(around.start + start, around.start + end) if start < end else None


def _best_end(ours: str, theirs: str, guess: int) -> int:
    """What was read may have a character more or less than the text, right at its end."""
    tail, guess = ours[-_TAIL:], min(max(guess, 0), len(theirs))
    start = max(guess - len(tail), 0)
    ends = range(max(guess - _STRAY, 0), min(guess + _STRAY, len(theirs)) + 1)
    return min(ends, key=lambda e: (Levenshtein.distance(tail, theirs[start:e]), abs(e - guess)))


def _once(ours: str, start: int, size: int, theirs: str) -> int:
    gram = ours[start : start + size]
    return theirs.find(gram) if theirs.count(gram) == 1 else -1


def place_regions(
    regions: Sequence[Region], keys: str, start: int, script: Script, lines: Sequence[int] = ()
) -> list[Place | None]:
    """`keys` are the page's, from the token `start` on. `lines` are where its own lines begin."""
    read = [keys_read(each, script) for each in regions]
    spans = _in_order(read, keys)
    _out_of_order(read, keys, spans)
    wanting = [n for n, each in enumerate(regions) if each.part is not Part.MARGIN]
    _fill(regions, wanting, spans, len(keys), {line - start for line in lines})
    return [
        Place(start + span.start, _sources(own, keys[span.start : span.end])) if span else None
        for own, span in zip(read, spans, strict=True)
    ]


def _in_order(read: list[str], keys: str) -> list[Span | None]:
    ours = "".join(read)
    paired: dict[int, int] = {}
    for step in Levenshtein.opcodes(ours, keys):
        if step.tag in ("equal", "replace"):
            theirs = range(step.dest_start, step.dest_end)
            paired.update(zip(range(step.src_start, step.src_end), theirs, strict=False))
    spans: list[Span | None] = []
    for low, high in pairwise([0, *accumulate(map(len, read))]):
        same = [n for n in range(low, high) if n in paired and ours[n] == keys[paired[n]]]
        if 2 * len(same) < high - low or not same:
            spans.append(None)
            continue
        # What is misread at its ends is still its own.
        first = max(paired[same[0]] - (same[0] - low), paired.get(low, paired[same[0]]))
        last = min(paired[same[-1]] + (high - 1 - same[-1]), paired.get(high - 1, paired[same[-1]]))
        spans.append(Span(first, last + 1) if last - first < 2 * (high - low) + _STRAY else None)
    return spans


def _out_of_order(read: list[str], keys: str, spans: list[Span | None]) -> None:
    """An engine and a transcriber may take a page's parts in different orders."""
    for index in sorted(range(len(read)), key=lambda n: -len(read[n])):
        if spans[index] is None and len(read[index]) > 2:
            free = Span(0, len(keys)).minus([each for each in spans if each])
            fits = [
                (fit.score, Span(gap.start + fit.dest_start, gap.start + fit.dest_end))
                for gap in free
                if 2 * len(gap) >= len(read[index])
                and (fit := partial_ratio_alignment(read[index], keys[gap.start : gap.end]))
                and fit.score >= 60
            ]
            spans[index] = max(fits)[1] if fits else None


def _fill(
    regions: Sequence[Region],
    wanting: list[int],
    spans: list[Span | None],
    length: int,
    lines: set[int],
) -> None:
    """What lies between two placed regions goes to those between them, or else to the two."""
    for gap in Span(0, length).minus([each for each in spans if each]):
        before = next((n for n in wanting if (s := spans[n]) and s.end == gap.start), None)
        after = next((n for n in wanting if (s := spans[n]) and s.start == gap.end), None)
        low, high = -1 if before is None else before, len(regions) if after is None else after
        between = [n for n in wanting if low < n < high]
        if between and not any(spans[n] for n in between):
            for index, part in zip(between, _shares(gap, between, regions, lines), strict=True):
                spans[index] = part or None
        elif len(gap) <= _STRAY:
            cut = next((tp for tp in range(gap.start, gap.end) if tp in lines), gap.end)
            cut = gap.start if before is None else gap.end if after is None else cut
            if before is not None and (span := spans[before]):
                spans[before] = Span(span.start, cut)
            if after is not None and (span := spans[after]):
                spans[after] = Span(cut, span.end)


def _shares(gap: Span, among: list[int], regions: Sequence[Region], lines: set[int]) -> list[Span]:
    cuts = sorted(line for line in lines if gap.start < line < gap.end)
    if len(cuts) != len(among) - 1:
        lengths = list(accumulate(regions[n].length for n in among))
        cuts = [gap.start + round(len(gap) * each / lengths[-1]) for each in lengths[:-1]]
    return [Span(*each) for each in pairwise([gap.start, *cuts, gap.end])]


def _sources(ours: str, theirs: str) -> list[int]:
    sources = [-1] * len(theirs)
    for step in Levenshtein.opcodes(ours, theirs):
        if step.tag in ("equal", "replace"):
            sources[step.dest_start : step.dest_end] = range(step.src_start, step.src_end)
    return sources
