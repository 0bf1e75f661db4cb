"""What a virtual text has in the place of base tokens, and how its own tokens are numbered.

A position in a virtual text holds only within one reading of it. Whatever is stored or
handed out is counted in the base.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from itertools import accumulate
from typing import NamedTuple

from editions.text.span import Span


class Written(NamedTuple):
    text: str
    origin: str  # the operation that put it in, or nothing for the base
    offset: int  # among that one's tokens


class Spot(NamedTuple):
    """The gap before one of the tokens in a base token's slot, or behind them all."""

    tp: int
    rank: int = 0

    @classmethod
    def parse(cls, written: str) -> "Spot":
        """From `12` or `12.1`. Raises `ValueError`."""
        if not (match := re.fullmatch(r"([0-9]{1,9})(?:\.([0-9]{1,9}))?", written.strip())):
            raise ValueError(f"Not a spot: {written!r}")
        return cls(int(match[1]), int(match[2] or 0))

    def __str__(self) -> str:
        return f"{self.tp}.{self.rank}" if self.rank else str(self.tp)


class Slot(NamedTuple):
    """A base token or its heirs, with what was inserted beside it and clings to it."""

    tokens: tuple[Written, ...]
    gaps: tuple[tuple[str, str], ...]  # around them: what follows a token, and precedes the next
    own: int  # which of them stands for the base token; -1 if none does
    breaks: tuple[int, ...]  # the gaps where a phrase begins
    roles: str = ""  # in a witness, of those tokens that are not set as the base token is


class Numbering:
    """Converts between the two counts. It takes every slot that it is not given to be unchanged."""

    def __init__(self, slots: Mapping[int, Slot]) -> None:
        self.slots = slots
        self.changed = sorted(slots)
        # Only these slots shift anything.
        self.uneven = [tp for tp in self.changed if slots[tp].own or len(slots[tp].tokens) != 1]
        self._shifts = [0, *accumulate(len(slots[tp].tokens) - 1 for tp in self.uneven)]
        self._starts = [tp + shift for tp, shift in zip(self.uneven, self._shifts, strict=False)]

    def changed_in(self, base: Span) -> list[int]:
        changed = self.changed
        return changed[bisect_left(changed, base.start) : bisect_left(changed, base.end)]

    def position(self, tp: int, rank: int = 0) -> int:
        return tp + rank + self._shifts[bisect_left(self.uneven, tp)]

    def span(self, base: Span) -> Span:
        if not self.uneven:
            return base
        return Span(self.position(base.start), self.position(base.end))

    def spot(self, position: int) -> Spot:
        """Of the token at a position."""
        count = bisect_right(self._starts, position)
        if count:
            tp, rank = self.uneven[count - 1], position - self._starts[count - 1]
            if rank < len(self.slots[tp].tokens):
                return Spot(tp, rank)
        return Spot(position - self._shifts[count])

    def tp(self, position: int) -> int:
        """The base token in whose slot a token stands."""
        return self.spot(position).tp if self.uneven else position

    def base(self, span: Span) -> Span:
        """The base tokens in whose slots some tokens stand."""
        if not self.uneven:
            return span
        if span:
            return Span(self.tp(span.start), self.tp(span.end - 1) + 1)
        gap = self.tp(span.start - 1) + 1 if span.start else 0
        return Span(gap, gap)

    def spread(self, letters: str, start: int) -> str:
        """From a letter for each base token from `start` on, one for each token in its slot."""
        uneven, parts, done = self.uneven, [], 0
        for tp in uneven[bisect_left(uneven, start) : bisect_left(uneven, start + len(letters))]:
            index = tp - start
            parts += [letters[done:index], letters[index] * len(self.slots[tp].tokens)]
            done = index + 1
        return "".join(parts) + letters[done:]

    def is_inserted(self, position: int) -> bool:
        """The token there stands for none of the base."""
        tp, rank = self.spot(position)
        return tp in self.slots and self.slots[tp].own != rank

    def written(self, position: int) -> Written | None:
        """The token at a position, if an operation put it there."""
        tp, rank = self.spot(position)
        slot = self.slots.get(tp)
        return slot.tokens[rank] if slot and slot.tokens[rank].origin else None


UNCHANGED = Numbering({})
