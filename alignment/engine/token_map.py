"""Which token of one edition stands for which of another, and how that is packed."""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Ints, free_around, pairs_of, ranges, runs_of, table
from alignment.engine.order import order_of
from editions.text.span import Span

# Part of the stored format: no block reaches further than this in either edition.
BLOCK_REACH = 4096
_LONGEST_RUN = 1024
_MIRROR = [1, 0, 2, 5, 6, 3, 4, 7]


class Run(NamedTuple):
    """Tokens that correspond one to one, equal or not, and the unpaired ones around them."""

    a: int
    b: int
    length: int
    free_before_a: int
    free_after_a: int
    free_before_b: int
    free_after_b: int
    order: int  # see alignment.engine.order


class Block(NamedTuple):
    a: Span
    b: Span
    data: bytes


@dataclass(frozen=True)
class TokenMap:
    """Rows of `Run`, sorted by `a`: all of an alignment, or the part that a page needs."""

    rows: Ints

    @classmethod
    def of(cls, runs: Ints, length_a: int, length_b: int) -> "TokenMap":
        """From rows of (a, b, length) that are sorted by `a`."""
        pieces = -(-runs[:, 2] // _LONGEST_RUN)
        offset = ranges(np.zeros_like(pieces), pieces) * _LONGEST_RUN
        a, b, length = np.repeat(runs, pieces, axis=0).T
        a, b, length = a + offset, b + offset, np.minimum(length - offset, _LONGEST_RUN)
        free = [*free_around(a, length, length_a), *free_around(b, length, length_b)]
        return cls(np.column_stack([a, b, length, *free, order_of(b, length)]))

    @classmethod
    def unpack(cls, blocks: Iterable[bytes], *, mirrored: bool = False) -> "TokenMap":
        parts = [
            np.frombuffer(zlib.decompress(data), "<i4").reshape(len(_MIRROR), -1).T
            for data in blocks
        ]
        rows = np.concatenate(parts, dtype=np.int64) if parts else table([], len(_MIRROR))
        rows = rows[:, _MIRROR] if mirrored else rows
        return cls(rows[np.argsort(rows[:, 0])])

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def paired(self) -> int:
        return int(self.rows[:, 2].sum())

    def mirrored(self) -> "TokenMap":
        return TokenMap(self.rows[np.argsort(self.rows[:, 1])][:, _MIRROR])

    def overruled(self, a: Span, b: Span, runs: Ints, length_a: int, length_b: int) -> "TokenMap":
        """The whole map, with the tokens of both spans paired by `runs` alone."""
        start_a, start_b, length = self.rows[:, :3].T
        touched = (start_a < a.end) & (start_a + length > a.start)
        touched |= (start_b < b.end) & (start_b + length > b.start)
        i, j = pairs_of(self.rows[touched, :3])
        kept = ((i < a.start) | (i >= a.end)) & ((j < b.start) | (j >= b.end))
        every = np.vstack([self.rows[~touched, :3], runs_of(i[kept], j[kept]), runs])
        return self.of(every[np.argsort(every[:, 0])], length_a, length_b)

    def runs(self, span: Span | None = None) -> list[Run]:
        """The runs that touch a span of `a`, with one more on either side."""
        rows = self.rows
        if span is not None:
            first, last = np.searchsorted(rows[:, 0], [span.start, span.end])
            rows = rows[max(first - 1, 0) : last + 1]
        return list(map(Run._make, rows.tolist()))

    def pack(self) -> Iterator[Block]:
        a, b, length = self.rows[:, :3].T
        a_end, b_end = a + length, b + length
        first = 0
        while first < len(self):
            near = slice(first, int(np.searchsorted(a_end, a[first] + BLOCK_REACH, "right")))
            low, high = np.minimum.accumulate(b[near]), np.maximum.accumulate(b_end[near])
            count = int(np.searchsorted(high - low, BLOCK_REACH, "right"))
            ours = Span(int(a[first]), int(a_end[first + count - 1]))
            theirs = Span(int(low[count - 1]), int(high[count - 1]))
            yield self._block(first, first + count, ours, theirs)
            first += count

    def _block(self, first: int, last: int, a: Span, b: Span) -> Block:
        return Block(a, b, zlib.compress(self.rows[first:last].T.astype("<i4").tobytes(), 1))
