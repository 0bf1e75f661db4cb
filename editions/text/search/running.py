"""The rows of a running text: one for each chunk, with enough of its neighbours to match across."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import compress, islice
from typing import NamedTuple

from editions.text.chunks import CHUNK_SIZE
from editions.text.keys import keys_in
from editions.text.passage import Passage
from editions.text.search.query import FARTHEST, LONGEST_PHRASE, LONGEST_TERM
from editions.text.search.rows import STOP, Piece, Row, pack_row
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import Role

_HEAD = FARTHEST + LONGEST_TERM
_TAIL = max(LONGEST_PHRASE, FARTHEST + 2 * LONGEST_TERM)
LONGEST_BRIDGE = 8  # chunks of nothing but notes that a phrase is followed over


class Keyed(NamedTuple):
    keys: str
    roles: str
    tps: Sequence[int]  # a range, unless corrections add or take away tokens

    @classmethod
    def of(cls, passage: Passage) -> "Keyed":
        tps: Sequence[int] = range(passage.start, passage.end)
        if passage.numbering.uneven:
            tps = [*map(passage.numbering.tp, tps)]
        return cls(keys_in(passage), passage.roles, tps)


# A chunk of the current text by its number, and None beyond the text's ends.
Chunks = Callable[[int], Keyed | None]


def neighbours(chunks: Chunks, number: int, step: int) -> dict[int, Keyed]:
    """On one side: those whose rows have something of this chunk, and that its row draws on."""
    found: dict[int, Keyed] = {}
    root = 0
    while (
        root < _TAIL and len(found) <= LONGEST_BRIDGE and (chunk := chunks(number := number + step))
    ):
        found[number] = chunk
        root += len(chunk.roles) - chunk.roles.count(Role.NOTE)
    return found


def text_row(chunks: Chunks, number: int) -> Row | None:
    own = chunks(number)
    if not (own and own.keys):
        return None
    earlier = [*neighbours(chunks, number, -1).values()][::-1]
    later = [*neighbours(chunks, number, 1).values()]
    every = [*earlier, own, *later]
    keys, roles = "".join(c.keys for c in every), "".join(c.roles for c in every)
    first = sum(len(chunk.keys) for chunk in earlier)
    last = first + len(own.keys)
    start, end = max(first - _HEAD, 0), last + _TAIL
    piece = Piece(keys[start:end], roles[start:end], first - start, last - start)
    # A phrase that a long note interrupts goes on beyond the tail.
    lacking = roles.count(Role.NOTE, last, end)
    if beyond := "".join(islice(compress(keys[end:], map(Role.NOTE.__ne__, roles[end:])), lacking)):
        roles = piece.roles + Role.NOTE + Role.TEXT * len(beyond)
        piece = piece._replace(keys=piece.keys + STOP + beyond, roles=roles)
    if all(isinstance(chunk.tps, range) for chunk in every):
        return pack_row([piece])
    tps = [tp for chunk in every for tp in chunk.tps][start:end]
    return pack_row([piece], [tp - index for index, tp in enumerate(tps)])


class Places:
    """Where the keys of a text's row stand in the base."""

    def __init__(self, number: int, first: int, last: int, shifts: list[int] | None) -> None:
        self.number = number
        start = number * CHUNK_SIZE - first
        self.tps: Sequence[int] = range(start, start + last + _TAIL)
        if shifts:
            self.tps = [index + shift for index, shift in enumerate(shifts)]

    def spot(self, index: int) -> Spot:
        tp = self.tps[index]
        return (
            Spot(tp) if isinstance(self.tps, range) else Spot(tp, index - bisect_left(self.tps, tp))
        )

    def around(self, start: int, end: int, width: int) -> Span:
        """The base tokens that have some keys, with their context."""
        first = self.tps[max(start - width, 0)]
        if end > len(self.tps):
            return Span(first, (self.number + LONGEST_BRIDGE + 2) * CHUNK_SIZE)
        last = min(end + width, len(self.tps))
        return Span(first, self.tps[last - 1] + 1 + end + width - last)
