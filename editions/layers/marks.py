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
        (stack.text, stack.on, list(map(numbering.base, spans)))
        for stack, (numbering, spans) in wanted.items()
    ]
    held = held_in(queries, marks=True)
    found = {}
    for stack, (numbering, spans) in wanted.items():
        own = [each for each in held if each.layer.edition_id == stack.edition.pk]
        placed = place(stack, numbering, own, texts.note)
        found[stack] = [each for each in placed if any(map(each.touches, spans))]
    return found
