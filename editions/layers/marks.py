"""Finds the notes, tags and other marks on passages that have been read."""

from collections.abc import Mapping

from editions.layers.entries import held_in
from editions.layers.placing import Placed, place
from editions.layers.reading import Texts
from editions.layers.stacks import Stack
from editions.text.slots import Numbering
from editions.text.span import Span


def marks_on(
    texts: Texts, wanted: Mapping[Stack, tuple[Numbering, list[Span]]]
) -> dict[Stack, list[Placed]]:
    """The spans are counted by their numbering, and lie within what was read with it."""
    queries = [
        (stack.text, stack.on, [_with_deleted(numbering, span) for span in spans])
        for stack, (numbering, spans) in wanted.items()
    ]
    held = held_in(queries, marks=True)
    found = {}
    for stack, (numbering, spans) in wanted.items():
        own = [each for each in held if each.layer.edition_id == stack.edition.pk]
        placed = place(stack, numbering, own, texts.note)
        found[stack] = [each for each in placed if any(map(each.touches, spans))]
    return found


def _with_deleted(numbering: Numbering, span: Span) -> Span:
    """In the base, with the deleted tokens at its ends, for those keep their marks."""
    base, slots = numbering.base(span), numbering.slots
    start, end = base.start, base.end
    while start - 1 in slots and not slots[start - 1].tokens:
        start -= 1
    while end in slots and not slots[end].tokens:
        end += 1
    return Span(start, end)
