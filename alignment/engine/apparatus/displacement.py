"""Finds the passages that a witness has in another order than the base."""

from typing import NamedTuple

import numpy as np

from alignment.engine.arrays import Ints, runs_of, where
from alignment.engine.order import MOVED, order_of
from editions.text.span import Span, hull

# Units. Words that move within this reach are one transposition, with one lemma.
LONGEST_TRANSPOSITION = 48
_SHORTEST_PASSAGE = 8
_LONGEST_INTERRUPTION = 200


class Move(NamedTuple):
    a: Span
    b: Span
    reach: int  # how many units of the base it takes to hold both its places

    @property
    def is_displacement(self) -> bool:
        return self.reach > LONGEST_TRANSPOSITION and len(self.a) >= _SHORTEST_PASSAGE


def in_order(partner: Ints) -> Ints:
    """Only the partners that keep the order which most of them share."""
    paired = where(partner >= 0)
    _, b, length = runs_of(paired, partner[paired]).T
    kept = partner.copy()
    kept[paired[np.repeat(order_of(b, length) & MOVED, length) > 0]] = -1
    return kept


def moves_of(partner: Ints) -> list[Move]:
    """Each is one stretch in both texts, with nothing in it that keeps the order."""
    kept = in_order(partner)
    fixed_a = where(kept >= 0)
    fixed_b, moved = kept[fixed_a], where(partner != kept)
    moves: list[Move] = []
    last_place = None
    for start, there, length in runs_of(moved, partner[moved]).tolist():
        a, b = Span(start, start + length), Span(there, there + length)
        place = int(np.searchsorted(fixed_a, start)), int(np.searchsorted(fixed_b, there))
        if place == last_place and _goes_on(moves[-1], a, b, partner):
            former = moves.pop()
            a, b = Span(former.a.start, a.end), hull([former.b, b])
        arrival = int(fixed_a[place[1] - 1]) + 1 if place[1] else 0
        moves.append(Move(a, b, len(hull([a, Span(arrival, arrival)]))))
        last_place = place
    return moves


def _goes_on(move: Move, a: Span, b: Span, partner: Ints) -> bool:
    whole = hull([move.b, b])
    between = Span(min(move.b.end, b.end), max(move.b.start, b.start, min(move.b.end, b.end)))
    if max(a.start - move.a.end, len(whole) - len(move.b) - len(b)) > _LONGEST_INTERRUPTION:
        return False
    # A few words that change places are part of it; another passage in between is not.
    foreign = ((partner >= between.start) & (partner < between.end)).sum() if between else 0
    return bool(foreign <= LONGEST_TRANSPOSITION)
