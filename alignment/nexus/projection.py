"""Shows the notes and tags of other editions on the lead, through the alignment."""

from collections.abc import Sequence
from typing import NamedTuple

from alignment.engine.pieces import Part
from alignment.nexus.columns import Column
from editions.layers.marks import marks_on
from editions.layers.models import Layer
from editions.layers.placing import Placed
from editions.layers.reading import Texts
from editions.layers.stacks import Stack
from editions.library.models import Edition
from editions.text.span import Span, hull


class Projected(NamedTuple):
    edition: Edition  # on which it was made
    mark: Placed
    row: int
    span: Span  # in the lead: the tokens that correspond or, failing those, the whole row


def annotated(stack: Stack) -> Stack:
    """Without the source's own footnotes, which speak of that edition alone."""
    pins = tuple(pin for pin in stack.pins if pin.layer.role != Layer.Role.SOURCE)
    return Stack(stack.edition, stack.text, pins)


def project_marks(columns: Sequence[Column], texts: Texts) -> list[Projected]:
    """By row. Each column's edition has a stack in `texts`."""
    stacks = {column.edition: texts.stacks[column.edition.text_id] for column in columns}
    wanted = {
        stacks[column.edition]: (column.text.numbering, column.shown)
        for column in columns
        if annotated(stacks[column.edition]).on
    }
    marks = marks_on(texts, wanted)
    found = [
        each
        for column in columns
        for mark in marks.get(stacks[column.edition], [])
        if mark.layer.role != Layer.Role.SOURCE
        for each in projected(column, mark)
    ]
    return sorted(found, key=lambda each: (each.row, each.span))


def projected(column: Column, mark: Placed) -> list[Projected]:
    found = []
    for row, counterpart in enumerate(column.counterparts):
        if any(mark.touches(span) for span, part in counterpart.pieces if part is not Part.FOLDED):
            paired = [
                Span(shared.start + f.a - f.b, shared.end + f.a - f.b)
                for f in counterpart.fragments
                if (shared := mark.span.within(Span(f.b, f.b + f.length)))
            ]
            span = column.rows[row]
            if paired:
                span = hull(paired).within(span)
            found.append(Projected(column.edition, mark, row, span or column.rows[row]))
    return found
