"""Where a witness leaves the base: edits, between which the two have the same units."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from alignment.engine.apparatus.copies import Pair, Unit
from alignment.engine.apparatus.displacement import Move, in_order
from alignment.engine.arrays import Ints, where
from alignment.engine.counterparts import LONGEST_OMISSION
from alignment.engine.differences import Change, change_between
from editions.text.characters import LOST
from editions.text.span import Span

_SHORTEST_LOST_END = 30  # units; less than this, at either end of a text, is only omitted


class Kind(Enum):
    OTHER = auto()
    FORM = auto()
    LOST = auto()  # the witness has □
    TRANSPOSITION = auto()
    LACUNA = auto()
    DISPLACED = auto()  # it omits here what it has far away


class Edit(NamedTuple):
    a: Span
    b: Span
    kind: Kind = Kind.OTHER

    def through(self, last: "Edit", kind: Kind) -> "Edit":
        return Edit(Span(self.a.start, last.a.end), Span(self.b.start, last.b.end), kind)

    def touches(self, following: "Edit") -> bool:
        return self.a.end == following.a.start


def is_form(ours: Unit, theirs: Unit) -> bool:
    return ours != theirs and change_between("".join(ours), "".join(theirs)) is Change.FORM


def edits_of(pair: Pair, displaced: list[Move]) -> list[Edit]:
    """In the order of both. Only an omission reaches over what is left out of the base."""
    edits: list[Edit] = []
    for edit in _steps(pair, in_order(pair.partner)):
        for part in _parted(edit, pair, displaced):
            last = edits[-1] if edits else None
            if last and _are_one(last, part, pair):
                edits[-1] = last.through(part, last.kind if last.a and last.b else part.kind)
            else:
                edits.append(part)
    trimmed = (_trimmed(edit, pair) for edit in edits)
    return [edit for edit in trimmed if edit.a or edit.b]


def _steps(pair: Pair, partner: Ints) -> Iterator[Edit]:
    """Each two partners that differ, and each stretch that has no partners."""
    ours, theirs = pair.base.units, pair.witness.units
    paired = where(partner >= 0)
    i, j = np.r_[paired, len(ours)].tolist(), np.r_[partner[paired], len(theirs)].tolist()
    next_a = next_b = 0
    for a, b in zip(i, j, strict=True):
        if a > next_a or b > next_b:
            yield Edit(Span(next_a, a), Span(next_b, b))
        if a < len(ours) and ours[a] != theirs[b]:
            kind = Kind.FORM if is_form(ours[a], theirs[b]) else Kind.OTHER
            yield Edit(Span(a, a + 1), Span(b, b + 1), kind)
        next_a, next_b = a + 1, b + 1


def _parted(edit: Edit, pair: Pair, displaced: list[Move]) -> Iterator[Edit]:
    """What stands elsewhere, and what is not extant, is no part of a reading beside it."""
    away = [move.a for move in displaced if move.a.overlaps(edit.a)]
    pieces = [(span, Kind.DISPLACED) for span in away]
    for span in edit.a.minus(away) if away or len(edit.a) > 1 else filter(None, [edit.a]):
        at_end = span.start == 0 or span.end == len(pair.base)
        lacks = len(span) > (_SHORTEST_LOST_END if at_end else LONGEST_OMISSION)
        absent = not len(pair.witness) or (lacks and len(span) > 4 * len(edit.b))
        pieces.append((span, Kind.LACUNA if absent else edit.kind))
    pieces.sort(key=lambda piece: piece[0])
    gap, nothing = edit.a.start, Span(edit.b.end, edit.b.end)
    if edit.b:
        head, kind = Span(gap, gap), Kind.OTHER
        if pieces and pieces[0][1] in (Kind.OTHER, Kind.FORM):
            whole, kind = pieces.pop(0)
            cuts = (n for n in range(gap + 1, whole.end) if not pair.base.joins(n))
            head = Span(gap, next(cuts, whole.end))
            pieces = [(rest, kind) for rest in whole.minus([head])] + pieces
        units = pair.witness.units[edit.b.start : edit.b.end]
        lost = all(token in LOST for unit in units for token in unit)
        yield Edit(head, edit.b, Kind.LOST if lost and kind is Kind.OTHER else kind)
    yield from (Edit(span, nothing, kind) for span, kind in pieces)


def _are_one(last: Edit, edit: Edit, pair: Pair) -> bool:
    """Variant forms and lost characters are kept apart, so that they can be pruned apart."""
    if not last.touches(edit) or not {last.kind, edit.kind} <= {Kind.OTHER, Kind.LOST}:
        return False
    if last.kind is not edit.kind and all([last.a, last.b, edit.a, edit.b]):
        return False
    ours, theirs = pair.base.edges, pair.witness.edges
    # A lemma ends with its clause, and an addition that opens the next belongs to that.
    opens = theirs[edit.b.start] > theirs[edit.b.end] if not edit.a else last.b or edit.b
    if last.a and ours[edit.a.start] and opens:
        return False
    return all(map(pair.base.joins, range(last.a.start + 1, edit.a.end)))


def _trimmed(edit: Edit, pair: Pair) -> Edit:
    if not (edit.a and edit.b):
        return edit
    ours, theirs = pair.base.units, pair.witness.units
    a, z, b, y = edit.a.start, edit.a.end, edit.b.start, edit.b.end
    while a < z and b < y and ours[a] == theirs[b]:
        a, b = a + 1, b + 1
    while a < z and b < y and ours[z - 1] == theirs[y - 1]:
        z, y = z - 1, y - 1
    forms = z - a == y - b and all(map(is_form, ours[a:z], theirs[b:y]))
    return Edit(Span(a, z), Span(b, y), Kind.FORM if forms else edit.kind)
