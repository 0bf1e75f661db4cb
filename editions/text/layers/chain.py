"""A base text as a chain of cells, made only where it is wanted, and the points in it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from editions.text.excerpts import Excerpts
from editions.text.layers.cells import Cell, Gap, Letter
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point, Side
from editions.text.layers.problems import Invalid
from editions.text.passage import Passage
from editions.text.slots import Slot, Spot, Written
from editions.text.tokens import Kind, Script


class Base(NamedTuple):
    """`text` must reach two tokens beyond whatever is asked of it."""

    text: Excerpts
    length: int
    script: Script


@dataclass(slots=True)
class Laid:
    """An operation's cells."""

    operation: Operation
    opening: Cell
    closing: Cell
    letters: list[Letter] = field(default_factory=list)  # those that it put in
    gaps: list[Gap] = field(default_factory=list)


class Chain:
    """A place in it is a cursor: the cell that the place comes right after."""

    def __init__(self, base: Base) -> None:
        self.base = base
        self.laid: dict[str, Laid] = {}
        self._letters: dict[int, Letter] = {}
        self._gaps: dict[int, Gap] = {}

    def cover(self, first: int, last: int) -> None:
        """Make the cells between two gaps of the base, and those of the tokens beside them."""
        for tp in range(max(first - 1, 0), min(last + 1, self.base.length)):
            if tp not in self._letters:
                letter = self._letters[tp] = Letter("", tp, self.base.text.at(tp).token_text(tp))
                left, right = self._base_gap(tp), self._base_gap(tp + 1)
                left.next, letter.previous, letter.next, right.previous = (
                    letter,
                    left,
                    right,
                    letter,
                )

    def _base_gap(self, tp: int) -> Gap:
        if tp not in self._gaps:
            gap = self._gaps[tp] = Gap("", tp)
            passage = self.base.text.at(tp)
            gap.after, gap.before = passage.after.get(tp - 1, ""), passage.before.get(tp, "")
            gap.divides = _begins_phrase(passage, tp)
        return self._gaps[tp]

    def gap(self, point: Point) -> Gap:
        if point.offset is None or (point.origin and not self.laid[point.origin].gaps):
            raise Invalid(f"{point} is no gap between tokens. Give a character.")
        if not point.origin:
            return self._gaps[point.offset]
        return self.laid[point.origin].gaps[self._offset(point)]

    def cursor(self, point: Point) -> Cell:
        """The point has a side, and `cover` has been called for it."""
        if not point.origin:
            tp = self._offset(point)
            left = tp == self.base.length or (tp and point.side is Side.LEFT)
            return self._letters[tp - 1].tail if left else _before(self._letters[tp])
        laid = self.laid[point.origin]
        if point.offset is None:
            return _before(laid.opening) if point.side is Side.BEFORE else laid.closing
        index = self._offset(point)
        if laid.letters:
            left = index == len(laid.letters) or (index and point.side is Side.LEFT)
            return laid.letters[index - 1].tail if left else _before(laid.letters[index])
        if 0 < index < laid.operation.size:
            raise Invalid(f"{point} counts in marked text, which can change. Name its token.")
        return _before(laid.closing) if index else laid.opening

    def _offset(self, point: Point) -> int:
        size, what = self.base.length, "the base text"
        if point.origin:
            laid = self.laid[point.origin]
            # A deletion and a gap's operation have no text, and only b and a.
            marks = not laid.gaps and laid.opening is not laid.closing
            size, what = len(laid.letters) or laid.operation.size * marks, "that operation"
            if not size:
                raise Invalid(f"{point} does not exist: that operation has no text.")
        if point.offset is None or point.offset > size:
            raise Invalid(f"{point} does not exist: {what} has {size:,} tokens.")
        return point.offset

    def between(self, start: Cell, end: Cell) -> list[Cell]:
        """The cells from one cursor to another."""
        cells = []
        for cell in () if start is end else start.onward():
            cells.append(cell)
            if cell is end:
                return cells
        if start is not end:
            raise Invalid("The span ends before it starts.")
        return cells

    def cells(self, first: int, last: int) -> list[Cell]:
        """From one gap of the base to another, both included."""
        self.cover(first, last)
        return [self._gaps[first], *self.between(self._gaps[first], self._gaps[last])]

    def letters(self, start: Spot, end: Spot) -> list[Letter]:
        """The tokens that stand between two spots."""
        found = living(self.cells(start.tp, min(end.tp + 1, self.base.length)))
        beyond = len(living(self._slot_cells(end.tp))) if end.tp < self.base.length else 0
        return found[start.rank : max(len(found) - beyond + min(end.rank, beyond), 0)]

    def spot(self, cursor: Cell) -> Spot:
        index = 0
        for cell in (cursor, *_until_base_gap(cursor)):
            if isinstance(cell, Gap) and not cell.origin:
                return Spot(cell.index, index)
            index += isinstance(cell, Letter) and not cell.struck
        raise AssertionError("every cell follows a gap of the base")

    def _slot_cells(self, tp: int) -> list[Cell]:
        return self.between(self._gaps[tp], self._gaps[tp + 1])[:-1]

    def slot(self, tp: int) -> Slot | None:
        """What stands in a base token's place, unless that is just what the base has."""
        if tp not in self._letters:
            return None
        opening, passage = self._gaps[tp], self.base.text.at(tp)
        heir: Letter | None = self._letters[tp]
        while heir and heir.struck:
            heir = heir.heirs[0] if heir.heirs else None
        tokens: list[Written] = []
        gaps, breaks, own = [["", opening.before]], {0} if opening.divides else set(), -1
        for cell in self._slot_cells(tp):
            if isinstance(cell, Gap):
                gaps[-1][0] += cell.after
                gaps[-1][1] += cell.before
                breaks |= {len(tokens)} if cell.divides else set()
            elif isinstance(cell, Letter) and not cell.struck:
                own = len(tokens) if cell is heir else own
                tokens.append(Written(cell.text, cell.origin, cell.index))
                gaps.append(["", ""])
        closing = self._gaps[tp + 1]
        # At the two ends of the text, no other slot has the rest of the gap.
        gaps[0][0] = opening.after * (tp == 0) + gaps[0][0]
        gaps[-1][0] += closing.after
        gaps[-1][1] += closing.before * (tp + 1 == self.base.length)
        slot = Slot(tuple(tokens), tuple((a, b) for a, b in gaps), own, tuple(sorted(breaks)))
        return None if slot == base_slot(passage, tp) else slot

    def slots(self) -> dict[int, Slot]:
        return {tp: slot for tp in self._letters if (slot := self.slot(tp)) is not None}


def living(cells: list[Cell]) -> list[Letter]:
    return [cell for cell in cells if isinstance(cell, Letter) and not cell.struck]


def base_slot(passage: Passage, tp: int) -> Slot:
    gaps = ("", passage.before.get(tp, "")), (passage.after.get(tp, ""), "")
    breaks = (0,) if _begins_phrase(passage, tp) else ()
    return Slot((Written(passage.token_text(tp), "", tp),), gaps, 0, breaks)


def _begins_phrase(passage: Passage, tp: int) -> bool:
    phrase = passage.mark_at(tp, Kind.PHRASE)
    return bool(phrase and phrase.at == tp)


def _before(cell: Cell) -> Cell:
    # Only the first gap of the base has no cell before it, and nothing can stand there.
    return cell.previous or cell


def _until_base_gap(cursor: Cell) -> Iterator[Cell]:
    cell = cursor
    while (cell.origin or not isinstance(cell, Gap)) and cell.previous:
        cell = cell.previous
        yield cell
