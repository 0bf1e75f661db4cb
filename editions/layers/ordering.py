"""An edition's pages or divisions as a list that a user rearranges."""

from collections.abc import Sequence
from typing import NamedTuple

from editions.layers.drafting import Draft, draft_of
from editions.layers.reading import Texts
from editions.layers.stacks import Stack
from editions.library.lookup import chapters_of
from editions.library.models import Landmark, User
from editions.text.layers.kinds.ordering import Ordering, rank_in
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.span import Span


class Unit(NamedTuple):
    span: Span
    label: str  # as the source has it
    name: str  # as an ordering has it, or nothing


def units_of(stack: Stack, *, pages: bool) -> list[Unit]:
    """In the order in which the stack reads them."""
    text = stack.text
    marks = text.landmarks.filter(kind=Landmark.Kind.PAGE) if pages else chapters_of(text)
    leaves = Texts([stack]).leaves(stack)
    names = {leaf.span: leaf.name for leaf in leaves}
    units, reached = [], 0
    for mark in sorted(marks, key=lambda mark: mark.span):
        # Carried divisions can overlap by a few tokens.
        if span := mark.span.within(Span(reached, text.length)):
            units.append(Unit(span, mark.label, names.get(span, "")))
            reached = span.end
    rank = rank_in(leaves)
    return sorted(units, key=lambda unit: rank(unit.span.start))


def draft_ordering(stack: Stack, units: Sequence[Unit], user: User) -> Draft:
    """For all the units in their new order. It takes the place of the stack's ordering."""
    pieces = [
        {"start": unit.span.start, "end": unit.span.end, "name": unit.name}
        for unit, former in zip(units, sorted(units), strict=True)
        if unit.name or unit != former
    ]
    if not pieces and len(Texts([stack]).leaves(stack)) == 1:
        raise Invalid("Nothing is moved or renamed.")
    payload = {"pieces": pieces}
    operation = Operation(Ordering.name, Point(0), Point(0), payload, author=user.get_username())
    return draft_of(stack, [operation])
