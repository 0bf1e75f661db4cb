"""A virtual text: operations laid over a base, one by one.

An operation names, in `over`, those that it found in its way. If it meets any other, the two
were made without knowledge of each other. So a set of operations has the same conflicts, or
else gives the same text, in whatever order it is laid, and any stretch can be woven alone.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from editions.text.layers.cells import Cell, Gap, Letter
from editions.text.layers.chain import Base, Chain, Laid, living
from editions.text.layers.kinds import Target, describe, kind_of, revises
from editions.text.layers.operations import LONGEST_REACH, Operation, in_order
from editions.text.layers.points import Point, Side
from editions.text.layers.problems import Cause, Conflict, Conflicts, Invalid
from editions.text.slots import Spot
from editions.text.tokens import Script

_NOTHING_LEFT = "The span has no token. To insert, give one point as both its ends."


class Weave(Chain):
    """Where two operations conflict, the later one is left out and listed in `conflicts`."""

    def __init__(self, base: Base, operations: Iterable[Operation] = ()) -> None:
        super().__init__(base)
        self.conflicts: list[Conflict] = []
        self.left_out: dict[str, Operation] = {}
        self.wholes: dict[str, Operation] = {}  # by kind, the one that holds for the whole text
        operations = list(operations)
        # Marks come last, so that they take in what was inserted between their ends.
        for operation in in_order(sorted(operations, key=revises, reverse=True)):
            try:
                self.lay(operation)
            except Conflict as conflict:
                self.conflicts.append(conflict)
                self.left_out[operation.id] = operation

    def check(self) -> "Weave":
        """Raises `Conflicts` unless the text is valid."""
        if self.conflicts:
            raise Conflicts(self.conflicts)
        return self

    def settle(self, draft: Operation) -> Operation:
        """Lay a new operation over all that is here, and return it as it is to be stored."""
        kind = kind_of(draft.kind)
        if unknown := set(draft.payload).difference(kind.fields):
            raise Invalid(f"A {kind.name} has no field “{min(unknown)[:40]}”.")
        if missing := draft.origins.difference(self.laid):
            raise Invalid(f"There is no operation {min(missing)} in the text that you work on.")
        draft = replace(
            draft, payload=kind.clean(draft.payload, self.base.script, self.base.length)
        )
        if kind.target is Target.WHOLE or kind.placeless:
            draft = replace(draft, start=Point(0), end=Point(0))
        first, last = self._reach(draft)
        draft = replace(draft, first=first, last=last)
        if kind.target in (Target.SPAN, Target.TOKENS):
            draft = self._located(draft)
        met = self._meets(draft)
        implied = set().union(*(self.laid[each].operation.requires for each in met))
        operation = replace(draft, over=tuple(sorted(met - implied)))
        self.lay(operation)
        return operation

    def lay(self, operation: Operation) -> None:
        """Raises `Conflict`, and then has changed nothing."""
        if missing := operation.requires.difference(self.laid):
            blocked = {id for id in missing if id in self.left_out}
            cause = Cause.BLOCKED if blocked else Cause.WITHDRAWN
            fate = "is in conflict itself" if blocked else "is withdrawn or not part of this text"
            message = f"{_named(operation)} builds on an operation that {fate}."
            raise Conflict(operation.id, cause, blocked or missing, message)
        try:
            self._reach(operation)
            if unknown := self._unknown_to(operation, self._meets(operation)):
                rivals = " and ".join(_named(self.laid[each].operation) for each in sorted(unknown))
                message = f"{_named(operation)} conflicts with {rivals}."
                raise Conflict(operation.id, Cause.OVERLAP, unknown, message)
            self.laid[operation.id] = self._lay(operation)
        except Conflict:
            raise
        except Invalid as error:
            message = f"{_named(operation)} does not fit. {error}"
            raise Conflict(operation.id, Cause.UNRESOLVED, (), message) from None

    def extent(self, id: str) -> tuple[Spot, Spot]:
        """Where an operation's text is, be it marked or inserted."""
        laid = self.laid[id]
        return self.spot(laid.opening), self.spot(laid.closing)

    def requoted(self, operation: Operation) -> Operation:
        """A mark with the words that it has here."""
        laid = self.laid.get(operation.id)
        if laid is None or kind_of(operation.kind).target is not Target.SPAN:
            return operation
        return replace(operation, quote=self._quote(self.between(laid.opening, laid.closing)))

    def _reach(self, operation: Operation) -> tuple[int, int]:
        gaps: list[int] = []
        for point in (operation.start, operation.end):
            if point.origin:
                host = self.laid[point.origin].operation
                gaps += [host.first, host.last]
            else:
                gaps.append(self._offset(point))
        first, last = min(gaps), max(gaps)
        if last - first > LONGEST_REACH:
            raise Invalid(f"An operation reaches over at most {LONGEST_REACH:,} tokens.")
        self.cover(first, last)
        return first, last

    def _cursors(self, operation: Operation) -> tuple[Cell, Cell]:
        if operation.start == operation.end:
            cursor = self.cursor(operation.start.leaning(Side.LEFT))
            return cursor, cursor
        start, end = operation.start.leaning(Side.RIGHT), operation.end.leaning(Side.LEFT)
        return self.cursor(start), self.cursor(end)

    def _located(self, draft: Operation) -> Operation:
        """With its quote, and with points that no later operation can shift."""
        if draft.start == draft.end:
            start = end = self._steady(draft.start, Side.LEFT)
        else:
            start, end = self._steady(draft.start, Side.RIGHT), self._steady(draft.end, Side.LEFT)
        draft = replace(draft, start=start, end=end)
        cells = self.between(*self._cursors(draft))
        letters = living(cells)
        texts = [letter.text for letter in letters]
        if kind_of(draft.kind).target is Target.TOKENS:
            if not letters and start != end:
                raise Invalid(_NOTHING_LEFT)
            if texts == draft.payload["tokens"]:
                raise Invalid("That would change nothing.")
            if letters:
                draft = replace(draft, start=letters[0].start, end=letters[-1].end)
        first, last = self._reach(draft)
        return replace(draft, quote=self._quote(cells), size=len(texts), first=first, last=last)

    def _quote(self, cells: list[Cell]) -> str:
        """The tokens without punctuation, but with the spaces between words."""
        spaced, parts = self.base.script is Script.ALPHABETIC, []
        for cell in cells:
            if isinstance(cell, Letter) and not cell.struck:
                parts.append(cell.text)
            elif spaced and isinstance(cell, Gap) and " " in cell.after + cell.before:
                parts.append(" ")
        return " ".join("".join(parts).split())

    def _steady(self, point: Point, side: Side) -> Point:
        """A count within marked text becomes the address of the token that it means."""
        point, laid = point.leaning(side), self.laid.get(point.origin)
        if not laid or not point.offset or revises(laid.operation):
            return point
        letters = living(self.between(laid.opening, laid.closing))
        if point.offset > len(letters):
            raise Invalid(f"{point} does not exist: that operation has {len(letters):,} tokens.")
        if point.offset == len(letters):
            return replace(point, offset=laid.operation.size)
        left = point.side is Side.LEFT
        return letters[point.offset - 1].end if left else letters[point.offset].start

    def _meets(self, operation: Operation) -> set[str]:
        target = kind_of(operation.kind).target
        if target is Target.WHOLE:
            return {self.wholes[operation.kind].id} if operation.kind in self.wholes else set()
        if target is Target.GAP:
            if operation.start != operation.end:
                raise Invalid(f"A {operation.kind} stands in one gap, so it ends where it starts.")
            return {self.gap(operation.start).claims.get(operation.kind, "")} - {""}
        start, end = self._cursors(operation)
        cells = self.between(start, end)
        if target is Target.SPAN:
            return set()
        if operation.start == operation.end:
            return {start.cover, *_insertions_beside(start)} - {""}
        met = {cell.cover for cell in cells[:-1]}
        for cell in cells:
            met |= {cell.origin, cell.struck} if isinstance(cell, Letter) else set()
        return met - {""}

    def _unknown_to(self, operation: Operation, met: set[str]) -> set[str]:
        seen, waiting = set[str](), operation.requires
        while waiting and (met := met - waiting):
            seen |= waiting
            waiting = set().union(*(self.laid[each].operation.requires for each in waiting)) - seen
        return met

    def _lay(self, operation: Operation) -> Laid:
        kind = kind_of(operation.kind)
        if kind.target is Target.WHOLE:
            self.wholes[kind.name] = operation
            return Laid(operation, self._gaps[0], self._gaps[0])
        if kind.target is Target.GAP:
            gap = self.gap(operation.start)
            gap.claims[kind.name] = operation.id
            kind.fill(gap, operation.payload)
            return Laid(operation, gap, gap)
        start, end = self._cursors(operation)
        laid = Laid(operation, Cell(operation.id), Cell(operation.id))
        if kind.target is Target.SPAN:
            end.follow_with(laid.closing)
            start.follow_with(laid.opening)
            return laid
        tokens = operation.payload["tokens"]
        laid.letters = [Letter(operation.id, index, text) for index, text in enumerate(tokens)]
        laid.gaps = [Gap(operation.id, index) for index in range(len(tokens) + 1)]
        if operation.start == operation.end:
            start.follow_with(laid.opening, *_threaded(laid, 0, None), laid.closing)
        else:
            _replace(self.between(start, end), laid)
        return laid


def _replace(cells: list[Cell], laid: Laid) -> None:
    """Each new token is heir to one old token, so that marks and links stay where they were."""
    id, old = laid.operation.id, living(cells)
    if not old:
        raise Invalid(_NOTHING_LEFT)
    for index, letter in enumerate(old):
        last = letter is old[-1]
        stop = None if last else index + 1
        letter.struck, letter.heirs = id, laid.letters[index:stop]
        for heir in letter.heirs:
            heir.parent = letter
        letter.tail = laid.closing if last else Cell(id)
        opening = [] if index else [laid.opening]
        letter.follow_with(*opening, *_threaded(laid, index, stop), letter.tail)
    end = old[-1].tail if cells[-1] is old[-1] else cells[-1]
    cell: Cell | None = cells[0]
    while cell and cell is not end:
        cell.cover, cell = id, cell.next


def _threaded(laid: Laid, start: int, stop: int | None) -> Iterator[Cell]:
    """Some of an operation's tokens, each behind its gap. The last has a gap behind it too."""
    for letter in laid.letters[start:stop]:
        yield laid.gaps[letter.index]
        yield letter
        if letter is laid.letters[-1]:
            yield laid.gaps[-1]


def _insertions_beside(cursor: Cell) -> Iterator[str]:
    """Two people who insert in one gap must agree on the order, or have said the same."""
    left = cursor if isinstance(cursor, Letter) else None
    sides = [left] if left else cursor.backward(), cursor.onward()
    for cells in sides:
        if letter := next((cell for cell in cells if isinstance(cell, Letter)), None):
            yield letter.root.origin


def _named(operation: Operation) -> str:
    return f"‹{describe(operation)}›" + (f" by {operation.author}" if operation.author else "")
