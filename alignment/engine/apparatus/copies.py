"""Decides what of a base text and a witness is compared, and numbers those units anew."""

from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from alignment.engine.arrays import Flags, Ints, inverse, pairs_of, stretches, where
from alignment.engine.counterparts import LONGEST_OMISSION
from alignment.engine.token_map import TokenMap
from alignment.engine.witness import prepare
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import NOTES, Script

Unit = tuple[str, ...]  # the tokens of a character, or of a word


class Matter(IntEnum):
    TEXT = 0
    COMMENTARY = 1
    HEADINGS = 2


class Edge(IntEnum):
    NONE = 0
    CLAUSE = 1
    CHAPTER = 2


# Two editions have the same commentary, or the same headings, if this share of them is paired.
_SHARED = {Matter.COMMENTARY: 0.5, Matter.HEADINGS: 0.8}


@dataclass(frozen=True)
class Copy:
    """Some of the units of a text, in its order."""

    passage: Passage  # all of it
    script: Script
    units: list[Unit]
    starts: Ints
    ends: Ints
    matter: Ints
    edges: Ints  # what ends before each unit, and after the last

    @classmethod
    def of(cls, passage: Passage, script: Script) -> Self:
        prepared = prepare([passage] if passage else [], script)
        words = prepared.word_starts
        bounds = np.arange(len(passage) + 1) if words is None else words
        tokens = list(map(passage.token_text, range(len(passage))))
        units = [tuple(tokens[start:end]) for start, end in pairwise(bounds.tolist())]
        is_note = np.isin(np.array(list(passage.roles), "U1"), list(NOTES))[bounds[:-1]]
        matter = np.where(is_note, Matter.COMMENTARY, prepared.units.titles * Matter.HEADINGS)
        edges = prepared.units.breaks * Edge.CLAUSE
        edges[stretches(matter == Matter.HEADINGS)[0]] = Edge.CHAPTER
        return cls(passage, script, units, bounds[:-1], bounds[1:], matter, edges)

    def __len__(self) -> int:
        return len(self.units)

    def only(self, kept: Ints) -> Self:
        """The edges of what is left out pass to the unit that follows it."""
        edges = np.maximum.reduceat(self.edges, np.r_[0, kept + 1].astype(int))
        columns = {name: getattr(self, name)[kept] for name in ("starts", "ends", "matter")}
        return replace(self, units=[self.units[n] for n in kept.tolist()], edges=edges, **columns)

    def joins(self, unit: int) -> bool:
        """Nothing was left out between this unit and the one before."""
        return 0 < unit < len(self) and bool(self.ends[unit - 1] == self.starts[unit])

    def tokens(self, units: Span) -> Span:
        return Span(int(self.starts[units.start]), int(self.ends[units.end - 1]))


class Pair(NamedTuple):
    base: Copy
    witness: Copy
    partner: Ints  # for each unit of the base, the witness's or -1

    @classmethod
    def of(cls, base: Copy, witness: Copy, token_map: TokenMap) -> Self:
        ours, theirs = (
            np.searchsorted(copy.starts, tokens, "right") - 1
            for copy, tokens in zip((base, witness), pairs_of(token_map.rows), strict=True)
        )
        # Two words are partners by the first of their letters that are.
        first = np.unique(ours, return_index=True)[1]
        first = first[np.unique(theirs[first], return_index=True)[1]]
        partner = np.full(len(base), -1, np.int32)
        partner[ours[first]] = theirs[first]
        return cls(base, witness, partner)

    def only(self, ours: Flags, theirs: Flags) -> "Pair":
        numbers = np.r_[np.where(theirs, np.cumsum(theirs) - 1, -1), -1]
        copies = self.base.only(where(ours)), self.witness.only(where(theirs))
        return Pair(*copies, numbers[self.partner[ours]])

    def in_common(self) -> "Pair":
        """Without a commentary or headings that only one of the two has."""
        owner = inverse(self.partner, len(self.witness))
        sides = (self.base, self.partner, self.witness), (self.witness, owner, self.base)
        shared = [Matter.TEXT]
        for matter, share in _SHARED.items():
            paired = np.concatenate([to[copy.matter == matter] >= 0 for copy, to, _ in sides])
            shared += [matter] if paired.sum() >= share * len(paired) else []
        ours, theirs = (_kept(*side, shared) for side in sides)
        return self.only(ours, theirs) if ours.any() else self

    def within(self, tokens: Span) -> "Pair":
        """A stretch of the base, and what the witness has for it, wherever that stands."""
        ours = (self.base.ends > tokens.start) & (self.base.starts < tokens.end)
        if ours.all():
            return self
        owner = inverse(self.partner, len(self.witness))
        theirs = np.r_[ours, False][owner]
        inside = np.r_[ours[0], theirs, ours[-1]]
        for start, length in zip(*(each.tolist() for each in stretches(owner < 0)), strict=True):
            left, right, end = inside[start], inside[start + length + 1], start + length
            # A preface or a colophon is no part of the first or the last chapter.
            if left and right and (length <= LONGEST_OMISSION or 0 < start < end < len(owner)):
                theirs[start:end] = True
            elif (left or right) and length <= LONGEST_OMISSION:
                cut = self._seam(start, end, owner)
                theirs[slice(start, cut) if left else slice(cut, end)] = True
        return self.only(ours, theirs)

    def _seam(self, start: int, end: int, owner: Ints) -> int:
        """Where, among units that the base lacks, one of its passages ends and the next begins."""
        edges = self.witness.edges[start : end + 1]
        if edges.any():
            return end - int(edges[::-1].argmax())
        opening = int(owner[end]) if end < len(owner) else 0
        before = self.partner[max(opening - (end - start), 0) : opening][::-1]
        return end - int(np.r_[before >= 0, True].argmax())


def _kept(copy: Copy, partner: Ints, other: Copy, shared: list[Matter]) -> Flags:
    """What the other has as its text is compared, however this one sets it."""
    kept = np.isin(copy.matter, shared) | np.r_[np.isin(other.matter, shared), False][partner]
    for start, length in zip(*stretches(copy.matter == Matter.HEADINGS), strict=True):
        kept[start : start + length] = kept[start : start + length].any()
    return np.asarray(kept)
