"""The rows of a running text: one for each chunk, with enough of its neighbours to match across.

A row also has all that it takes to show a hit, so that a page reads no chunk.
"""

import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import chain, compress, count, islice
from typing import NamedTuple

import numpy as np

from editions.text.citation import citation
from editions.text.codes import codes_of
from editions.text.keys import keys_in
from editions.text.passage import LASTING, Passage
from editions.text.search.query import FARTHEST, LONGEST_PHRASE, LONGEST_TERM
from editions.text.search.rows import (
    STOP,
    Ints,
    Piece,
    Row,
    pack_row,
    unpack_numbers,
)
from editions.text.search.snippets import Snippet, one_line, one_line_each, snippet_of
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import Role

_HEAD = FARTHEST + LONGEST_TERM
_TAIL = max(LONGEST_PHRASE, FARTHEST + 2 * LONGEST_TERM)
LONGEST_BRIDGE = 8  # chunks of nothing but notes that a phrase is followed over


class Keyed(NamedTuple):
    """A chunk of the current text."""

    keys: str
    roles: str
    tps: Sequence[int]
    # Nothing for a token that is just its key. Else what precedes it, itself and what follows.
    dress: list[str]
    citations: list[tuple[int, str]]  # each from a token on

    @classmethod
    def of(cls, passage: Passage) -> "Keyed":
        positions = range(passage.start, passage.end)
        tps = [*map(passage.numbering.tp, positions)] if passage.numbering.uneven else positions
        keys, start = keys_in(passage), passage.start
        cited = {start, *(mark.at for mark in passage.marks if mark.kind in LASTING)}
        citations = [(at - start, citation(passage, at)) for at in sorted(cited) if at in positions]
        return cls(keys, passage.roles, tps, _dress(passage, keys), citations)

    def citation(self, tp: int) -> str:
        after = bisect_left(self.citations, (bisect_left(self.tps, tp) + 1, ""))
        return self.citations[after - 1][1] if after else ""


def _dress(passage: Passage, keys: str) -> list[str]:
    ours, theirs = (codes_of(each) for each in (keys, passage.chars))
    odd = np.flatnonzero((ours != theirs) | (ours > 0xFFFF)) + passage.start
    written = {tp: one_line(passage.token_text(tp)) for tp in chain(odd.tolist(), passage.long)}
    before, after = (one_line_each(column) for column in (passage.before, passage.after))
    dress, start = [""] * len(keys), passage.start
    for tp, marks in after.items():
        dress[tp - start] = f"\t\t{marks}"
    for tp in {*before, *written}:
        dress[tp - start] = f"{before.get(tp, '')}\t{written.get(tp, '')}\t{after.get(tp, '')}"
    return dress


# A chunk by its number, and None beyond the text's ends.
Chunks = Callable[[int], Keyed | None]


def neighbours(chunks: Chunks, number: int, step: int) -> dict[int, Keyed]:
    """On one side: those whose rows have something of this chunk, and that its row draws on."""
    found: dict[int, Keyed] = {}
    root = 0
    while root < _TAIL and len(found) <= LONGEST_BRIDGE and (chunk := chunks(number + step)):
        found[number := number + step] = chunk
        root += len(chunk.roles) - chunk.roles.count(Role.NOTE)
    return found


def text_row(chunks: Chunks, number: int) -> Row | None:
    own = chunks(number)
    if not (own and own.keys):
        return None
    earlier = [*neighbours(chunks, number, -1).values()][::-1]
    every = [*earlier, own, *neighbours(chunks, number, 1).values()]
    keys, roles = "".join(c.keys for c in every), "".join(c.roles for c in every)
    dress = [*chain.from_iterable(c.dress for c in every)]
    tps = np.concatenate([_as_array(c.tps) for c in every])
    first = sum(len(chunk.keys) for chunk in earlier)
    last = first + len(own.keys)
    near = slice(max(first - _HEAD, 0), last + _TAIL)
    piece = Piece(keys[near], roles[near], first - near.start, last - near.start)
    dressed, places = dress[near], tps[near]
    # A phrase that a long note interrupts goes on beyond the tail.
    root = compress(count(near.stop), map(Role.NOTE.__ne__, roles[near.stop :]))
    if far := [*islice(root, roles.count(Role.NOTE, last, near.stop))]:
        beyond = STOP + "".join(map(keys.__getitem__, far)), Role.NOTE + Role.TEXT * len(far)
        piece = piece._replace(keys=piece.keys + beyond[0], roles=piece.roles + beyond[1])
        dressed += ["", *map(dress.__getitem__, far)]
        places = np.concatenate([places, [-1], tps[far]])
    shifts = places - np.arange(len(places))
    changes = np.flatnonzero(np.diff(shifts, prepend=shifts[0] - 1))
    cited = [""] * len(dressed)
    for index, written in own.citations:
        cited[piece.first + index] = f"\t{one_line(written)}"
    # A line for each token's dress, and again for its citation. No more than is shown is decoded.
    about = "\n".join(["", *dressed, *cited, ""]).encode()
    return pack_row([piece], about, np.column_stack([changes, shifts[changes]]))


def _as_array(tps: Sequence[int]) -> Ints:
    return np.arange(tps.start, tps.stop) if isinstance(tps, range) else np.array(tps, np.int64)


class TextRow:
    """A stored row, opened only as far as it is asked about."""

    def __init__(self, row: Row) -> None:
        self.row = row
        places = unpack_numbers(row.places)
        self._changes, self._shifts = places[::2], places[1::2]

    def tp(self, index: int) -> int:
        return index + self._shifts[bisect_right(self._changes, index) - 1]

    def spot(self, index: int) -> Spot:
        tp, first = self.tp(index), index
        while first and self.tp(first - 1) == tp:
            first -= 1
        return Spot(tp, index - first)

    def parts(self, match: Span, size: int) -> list[Span]:
        """Of a match, which is longer than its size if it passes over notes."""
        if len(match) == size:
            return [match]
        inner = (edge for edge in self._note_edges if match.start < edge < match.end)
        edges = [match.start, *inner, match.end]
        return [*map(Span, edges[::2], edges[1::2])]

    def citation(self, index: int) -> str:
        content, ends = self._lines
        end = ends[len(ends) // 2 + index + 1]
        start = content.rindex(b"\n\t", 0, end) + 2
        return content[start : content.index(b"\n", start)].decode()

    def snippet(self, parts: Sequence[Span], width: int) -> Snippet:
        start, end = max(parts[0].start - width, 0), parts[-1].end
        keys = self.row.keys[2 * start : 2 * (end + width)].decode("utf-16-le", "surrogatepass")
        end = start + (keys + STOP).index(STOP, end - start)
        content, ends = self._lines
        dress = content[ends[start] + 1 : ends[end]].decode().split("\n")
        # An empty field is a token that is just its key.
        shown = [
            own.replace("\t\t", key).replace("\t", "") if own else key
            for key, own in zip(keys, dress, strict=False)
        ]

        def token(index: int) -> Sequence[str]:
            before, written, after = (dress[index - start] or "\t\t").split("\t")
            return before, written or keys[index - start], after

        def text(first: int, last: int) -> str:
            return "".join(shown[first - start : last - start])

        return snippet_of(text, token, Span(start, end), parts, self._note_edges)

    @cached_property
    def _note_edges(self) -> list[int]:
        return unpack_numbers(self.row.notes)

    @cached_property
    def _lines(self) -> tuple[bytes, Ints]:
        content = zlib.decompress(self.row.about)
        return content, np.flatnonzero(np.frombuffer(content, np.uint8) == ord("\n"))
