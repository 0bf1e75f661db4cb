"""What the pictures need of a whole alignment, small enough to be read in one request."""

import zlib
from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Flags, Ints, pairs_of, ranges, table
from alignment.engine.order import SEAM_BEFORE
from alignment.engine.renumbering import Slots
from alignment.engine.token_map import TokenMap
from alignment.engine.witness import LOST_KEY, Witness

_LONGEST_VARIANT = 2  # a longer gap may be commentary, a title or a lost leaf
_RIBBONS = 600


class Tally(NamedTuple):
    """One edition's tokens: those that were compared, and where the other differs."""

    compared: Flags
    differing: Flags

    def in_base(self, slots: Slots, length: int) -> "Tally":
        """For a virtual text: a base token counts if any token in its slot does."""
        if not slots.numbering.uneven:
            return self
        flags = np.zeros((2, length), bool)
        for base, own in zip(flags, self, strict=True):
            base[slots.tps(np.flatnonzero(own))] = True
        return Tally(*flags)

    def pack(self) -> bytes:
        return zlib.compress(np.packbits(np.stack(self), axis=1).tobytes(), 1)

    @classmethod
    def unpack(cls, data: bytes, length: int) -> "Tally":
        bits = np.frombuffer(zlib.decompress(data), np.uint8).reshape(2, -1)
        return cls(*np.unpackbits(bits, axis=1, count=length).view(bool))


def tallies(token_map: TokenMap, a: Witness, b: Witness) -> tuple[Tally, Tally]:
    """Notes, titles and lost characters are not compared, and variant forms do not differ."""
    in_a, in_b = pairs_of(token_map.rows[:, :3])
    keys_a, keys_b = a.token_keys[in_a], b.token_keys[in_b]
    body_a, body_b = (~each.per_token(each.is_note | each.units.titles) for each in (a, b))
    kept = body_a[in_a] & body_b[in_b] & (keys_a != LOST_KEY) & (keys_b != LOST_KEY)
    unequal = kept & (keys_a != keys_b)
    start_a, start_b, length, _, after_a, _, after_b, _ = token_map.rows.T
    end_a, end_b = start_a + length, start_b + length
    longest = _LONGEST_VARIANT * (5 if a.units.of_words else 1)
    short = (np.maximum(after_a, after_b) <= longest) & body_a[end_a - 1] & body_b[end_b - 1]

    def tally(paired: Ints, body: Flags, end: Ints, own: Ints, other: Ints) -> Tally:
        compared, differing = np.zeros((2, len(body)), bool)
        compared[paired[kept]] = differing[paired[unequal]] = True
        unpaired = ranges(end[short], own[short])
        # What only the other edition has is counted at the token before it.
        for extra in (unpaired[body[unpaired]], end[short & (own == 0) & (other > 0)] - 1):
            compared[extra] = differing[extra] = True
        return Tally(compared, differing)

    return tally(in_a, body_a, end_a, after_a, after_b), tally(
        in_b, body_b, end_b, after_b, after_a
    )


def ribbons(token_map: TokenMap, length_a: int) -> Ints:
    """Rows of (a start, a end, b start, b end, order), each of runs that lie side by side."""
    if not len(token_map):
        return table([], 5)
    a, b, length, before_a, _, before_b, _, order = token_map.rows.T
    step = max(length_a // _RIBBONS, 1)
    apart = (order & SEAM_BEFORE > 0) | (np.minimum(before_a, before_b) > 20 * step)
    first = np.flatnonzero(apart | (np.diff(a // step, prepend=-1) > 0))
    last = np.r_[first[1:], len(a)] - 1
    rows = np.column_stack(
        [a[first], (a + length)[last], b[first], (b + length)[last], order[first]]
    )
    widest = np.argsort(rows[:, 0] - rows[:, 1], kind="stable")[: 4 * _RIBBONS]
    return np.take(rows, np.sort(widest), axis=0)
