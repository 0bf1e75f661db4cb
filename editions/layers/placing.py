"""Says where in a virtual text some marks lie."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from editions.layers.entries import Held
from editions.layers.models import Layer
from editions.layers.stacks import Stack
from editions.layers.weaving import weave_around
from editions.text.apparatus.placing import ENTRY
from editions.text.layers.operations import Operation
from editions.text.layers.points import Side
from editions.text.layers.problems import Conflict
from editions.text.leiden.signs import KIND as LEIDEN
from editions.text.slots import Numbering
from editions.text.span import Span


class Placed(NamedTuple):
    span: Span  # as the passage counts; empty for a mark in a gap, or on deleted tokens
    layer: Layer
    operation: Operation
    added: int  # by this revision

    @property
    def leads(self) -> bool:
        """It is a note in a gap, on what follows."""
        operation = self.operation
        on_nothing = operation.kind == "note" and not operation.size
        return on_nothing and operation.start.side is Side.RIGHT

    @property
    def token(self) -> int:
        """The one at which its sign stands."""
        return self.span.start if self.leads else max(self.span.end - 1, 0)

    def touches(self, span: Span) -> bool:
        return self.span.overlaps(span) if self.span else self.token in span


def place(
    stack: Stack,
    numbering: Numbering,
    held: Sequence[Held],
    note: Callable[[Iterable[Conflict]], None],
) -> list[Placed]:
    """In the order of the text. An operation that several layers have is given once."""
    placed, intricate, seen = [], [], set()
    for each in held:
        if each.operation.id not in seen:
            seen.add(each.operation.id)
            if stack.witness:
                # No weave knows of its readings, so a mark takes in the whole of its slots.
                base = Span(each.operation.first, each.operation.last)
                if each.operation.kind != LEIDEN or not _has_reading(numbering, base, held):
                    placed.append(Placed(numbering.span(base), *each))
            elif (span := _plain_span(each.operation, numbering)) is None:
                intricate.append(each)
            else:
                placed.append(Placed(span, *each))
    if intricate:
        weave = weave_around(stack, more=[each.operation for each in intricate])
        note(weave.conflicts)
        for each in intricate:
            if (id := each.operation.id) in weave.laid:
                start, end = (numbering.position(*spot) for spot in weave.extent(id))
                placed.append(Placed(Span(start, max(start, end)), *each))
    return sorted(placed, key=lambda each: each.span)


def _has_reading(numbering: Numbering, base: Span, held: Sequence[Held]) -> bool:
    """A sign tells of the text's own letters, and so not of what a witness has in their place."""
    slots = [numbering.slots[tp] for tp in numbering.changed_in(base)]
    entries = {each.operation.id for each in held if each.operation.kind == ENTRY} if slots else ()
    return any(not s.tokens or any(token.origin in entries for token in s.tokens) for s in slots)


def _plain_span(operation: Operation, numbering: Numbering) -> Span | None:
    """Without weaving, if its ends are in the base and nothing is inserted at either."""
    if operation.origins:
        return None
    first, last, slots = operation.first, operation.last, numbering.slots
    tight = (operation.start.side, operation.end.side) == (Side.RIGHT, Side.LEFT)
    beside = (first, last - 1) if tight and first < last else (first - 1, first, last - 1, last)
    for tp in beside:
        if tp in slots and len(slots[tp].tokens) > (slots[tp].own >= 0):
            return None
    return numbering.span(Span(first, last))
