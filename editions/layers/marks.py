"""Finds the notes, tags and other marks on passages that have been read."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from editions.layers.entries import Held, held_in
from editions.layers.models import Layer
from editions.layers.reading import Texts
from editions.layers.stacks import Stack
from editions.layers.weaving import weave_around
from editions.text.layers.operations import Operation
from editions.text.layers.points import Side
from editions.text.slots import Numbering
from editions.text.span import Span


class Placed(NamedTuple):
    span: Span  # as the passage counts; empty for a mark in a gap, or on deleted tokens
    layer: Layer
    operation: Operation
    added: int  # by this revision

    @property
    def token(self) -> int:
        """The one after which its sign stands."""
        return max(self.span.end - 1, 0)

    def touches(self, span: Span) -> bool:
        return self.span.overlaps(span) if self.span else self.token in span


def marks_on(
    texts: Texts, wanted: Mapping[Stack, tuple[Numbering, list[Span]]]
) -> dict[Stack, list[Placed]]:
    """The spans are counted by their numbering, and lie within what was read with it."""
    queries = [
        (stack.text, stack.on, list(map(numbering.base, spans)))
        for stack, (numbering, spans) in wanted.items()
    ]
    held = held_in(queries, marks=True)
    found = {}
    for stack, (numbering, spans) in wanted.items():
        own = [each for each in held if each.layer.edition_id == stack.edition.pk]
        placed = place(texts, stack, numbering, own)
        found[stack] = [each for each in placed if any(map(each.touches, spans))]
    return found


def place(texts: Texts, stack: Stack, numbering: Numbering, held: Sequence[Held]) -> list[Placed]:
    """In the order of the text. An operation that several layers have is given once."""
    placed, intricate, seen = [], [], set()
    for each in held:
        if each.operation.id not in seen:
            seen.add(each.operation.id)
            if (span := _plain_span(each.operation, numbering)) is None:
                intricate.append(each)
            else:
                placed.append(Placed(span, *each))
    if intricate:
        weave = weave_around(stack, more=[each.operation for each in intricate])
        texts.note(weave.conflicts)
        for each in intricate:
            if (id := each.operation.id) in weave.laid:
                start, end = (numbering.position(*spot) for spot in weave.extent(id))
                placed.append(Placed(Span(start, max(start, end)), *each))
    return sorted(placed, key=lambda each: each.span)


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
