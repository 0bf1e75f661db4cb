"""Takes a token map between virtual texts into stable addresses, and back into any others."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Ints, pairs_of, runs_of, table
from alignment.engine.order import MOVED, SEAM_AFTER, SEAM_BEFORE
from alignment.engine.token_map import BLOCK_REACH, TokenMap
from editions.text.slots import Numbering
from editions.text.span import Span


class Address(NamedTuple):
    """Without an origin, whatever stands for the base token."""

    tp: int
    origin: str = ""
    offset: int = 0


class LoosePair(NamedTuple):
    """Two tokens that correspond, one at least of which stands for no token of the base."""

    a: Address
    b: Address
    order: int

    def mirrored(self) -> "LoosePair":
        return LoosePair(self.b, self.a, self.order)


class Slots:
    """A numbering, for many tokens at once."""

    def __init__(self, numbering: Numbering) -> None:
        self.numbering, slots = numbering, numbering.slots
        rows = [(tp, len(slots[tp].tokens), slots[tp].own) for tp in numbering.uneven]
        self._tps, self._sizes, self._own = table([*rows, (2**40, 1, 0)], 3).T
        self._shifts = np.r_[0, np.cumsum(self._sizes - 1)]

    def starts(self, tps: Ints) -> Ints:
        return np.asarray(tps + self._shifts[np.searchsorted(self._tps, tps)])

    def positions(self, tps: Ints) -> Ints:
        """Of what stands for base tokens; -1 for those that are deleted."""
        index = np.searchsorted(self._tps, tps)
        own = np.where(self._tps[index] == tps, self._own[index], 0)
        return np.where(own < 0, -1, tps + self._shifts[index] + own)

    def tps(self, positions: Ints) -> Ints:
        """The base tokens in whose slots some tokens stand."""
        starts = self._tps + self._shifts[:-1]
        index = np.searchsorted(starts + self._sizes, positions, "right")
        return np.asarray(np.minimum(positions - self._shifts[index], self._tps[index]))

    def address(self, position: int) -> Address:
        tp, rank = self.numbering.spot(position)
        slot = self.numbering.slots.get(tp)
        if slot is None or rank == slot.own:
            return Address(tp)
        return Address(tp, slot.tokens[rank].origin, slot.tokens[rank].offset)

    def position(self, address: Address) -> int:
        """-1 if this text lacks the token."""
        tp, origin, offset = address
        if slot := self.numbering.slots.get(tp):
            ranks = (n for n, each in enumerate(slot.tokens) if each[1:] == (origin, offset))
            rank = next(ranks, -1) if origin else slot.own
        else:
            rank = -1 if origin else 0
        return -1 if rank < 0 else self.numbering.position(tp, rank)


def stabilised(
    token_map: TokenMap, a: Slots, b: Slots, length_a: int, length_b: int
) -> tuple[TokenMap, list[LoosePair]]:
    """A whole map as one of the base texts, which have these lengths, and what that cannot hold."""
    if not a.numbering.uneven and not b.numbering.uneven:
        return token_map, []
    in_a, in_b, order = _pairs(token_map)
    tp_a, tp_b = a.tps(in_a), b.tps(in_b)
    own = (a.positions(tp_a) == in_a) & (b.positions(tp_b) == in_b)
    rest = zip(in_a[~own].tolist(), in_b[~own].tolist(), order[~own].tolist(), strict=True)
    loose = [LoosePair(a.address(i), b.address(j), flags) for i, j, flags in rest]
    return TokenMap.of(runs_of(tp_a[own], tp_b[own]), length_a, length_b), loose


def renumbered(token_map: TokenMap, loose: Sequence[LoosePair], a: Slots, b: Slots) -> TokenMap:
    """All or part of a stored map, in the positions of two virtual texts."""
    if not (loose or a.numbering.uneven or b.numbering.uneven):
        return token_map
    tp_a, tp_b, order = _pairs(token_map)
    more = table([(a.position(each.a), b.position(each.b), each.order) for each in loose], 3)
    pairs = np.vstack([np.column_stack([a.positions(tp_a), b.positions(tp_b), order]), more])
    pairs = pairs[(pairs[:, :2] >= 0).all(axis=1)]
    if loose:
        # A token that is loose in one text can stand for its base token in another.
        for side in (1, 0):
            pairs = pairs[np.unique(pairs[:, side], return_index=True)[1]]
    in_a, in_b, order = pairs.T
    start_a, start_b, length = runs_of(in_a, in_b).T
    last = np.cumsum(length) - 1
    flags = order[last - length + 1] & (MOVED | SEAM_BEFORE) | order[last] & SEAM_AFTER
    old = token_map.rows
    free_a = _free(start_a, length, a, *old[:, [0, 2, 3, 4]].T)
    free_b = _free(start_b, length, b, *old[:, [1, 2, 5, 6]].T)
    return TokenMap(np.column_stack([start_a, start_b, length, *free_a, *free_b, flags]))


def _pairs(token_map: TokenMap) -> tuple[Ints, Ints, Ints]:
    length, flags = token_map.rows[:, 2], token_map.rows[:, 7]
    order, last = np.repeat(flags & MOVED, length).astype(np.int32), np.cumsum(length) - 1
    order[last - length + 1] |= flags & SEAM_BEFORE
    order[last] |= flags & SEAM_AFTER
    return *pairs_of(token_map.rows), order


def _free(
    start: Ints, length: Ints, slots: Slots, old: Ints, old_length: Ints, before: Ints, after: Ints
) -> tuple[Ints, Ints]:
    """Runs that were not read are known only by where the old runs' free stretches ended."""
    end, old_end = start + length, old + old_length
    ends = np.sort(np.r_[0, end, slots.starts(np.setdiff1d(old - before, old_end))])
    starts = np.sort(np.r_[start, slots.starts(np.setdiff1d(old_end + after, old))])
    following = np.searchsorted(starts, end)
    return (
        start - ends[np.searchsorted(ends, start, "right") - 1],
        np.where(following < len(starts), starts.take(following, mode="clip") - end, 0),
    )


def in_blocks(loose: Iterable[LoosePair]) -> Iterator[tuple[Span, Span, list[LoosePair]]]:
    """In groups that reach no further than a block of the map does."""
    groups: dict[tuple[int, int], list[LoosePair]] = {}
    for pair in loose:
        groups.setdefault((pair.a.tp // BLOCK_REACH, pair.b.tp // BLOCK_REACH), []).append(pair)
    for pairs in groups.values():
        in_a, in_b = [pair.a.tp for pair in pairs], [pair.b.tp for pair in pairs]
        yield Span(min(in_a), max(in_a) + 1), Span(min(in_b), max(in_b) + 1), pairs
