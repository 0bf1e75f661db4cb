"""What layers say of one phrase, in the lead and in every other edition."""

from dataclasses import dataclass

from alignment.nexus.columns import Column
from alignment.nexus.projection import Projected, project_marks
from editions.layers.entries import Held, held_in
from editions.layers.marks import marks_on
from editions.layers.placing import Placed
from editions.library.models import Edition
from editions.text.apparatus.placing import ENTRY, WITNESS
from editions.text.excerpts import Excerpts
from editions.text.layers.kinds import revises
from editions.text.layers.kinds.colophon import COLOPHON
from editions.text.leiden.placing import signs_among
from editions.text.leiden.signs import KIND as LEIDEN
from editions.text.leiden.signs import SIGNS
from editions.text.span import Span
from krxsite.reader.entries import anchor_of
from krxsite.reader.shelf import Shelf

_MOST_CHANGES = 12
_SET_APART = (ENTRY, WITNESS, LEIDEN, COLOPHON)


@dataclass
class Annotations:
    own: list[Placed]  # notes and tags
    entries: list[Placed]
    signs: list[Placed]
    elsewhere: list[Projected]
    changes: list[Held]  # the latest first


def annotations_on(
    shelf: Shelf, lead: Edition, text: Excerpts, index: int, row: Span, columns: list[Column]
) -> Annotations:
    stack, numbering = shelf.stacks[lead], text.numbering
    near = marks_on(shelf.texts, {stack: (numbering, [row.widened(1)])})[stack]
    marks = [each for each in near if each.touches(row)]
    own = [each for each in marks if each.operation.kind not in _SET_APART]
    entries = [
        each
        for each in near
        if each.operation.kind == ENTRY and (each.span.overlaps(row) or anchor_of(each) in row)
    ]
    standing = {
        sign.operation.id
        for sign in signs_among(marks)
        if sign.operation and SIGNS[sign.name].offered
    }
    signs = [each for each in marks if each.operation.id in standing]
    elsewhere = [
        each
        for each in project_marks(columns, shelf.texts)
        if each.row == index and each.mark.operation.kind not in _SET_APART
    ]
    # Up to the next row, so as to take in what was deleted at this one's end.
    base = Span(numbering.tp(row.start), max(numbering.tp(row.end), numbering.base(row).end))
    held = held_in([(stack.text, [p for p in stack.on if p.layer.revised], [base])], marks=False)
    changes = {
        each.operation.id: each
        for each in reversed(held)
        if revises(each.operation)
        and each.operation.last > base.start
        and each.operation.first < base.end + (each.operation.first == each.operation.last)
    }
    return Annotations(own, entries, signs, elsewhere, list(changes.values())[:_MOST_CHANGES])
