"""Sets a translation beside the lead's rows, also if it was made on another edition."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from alignment.engine.differences import Change
from alignment.engine.pieces import Part
from alignment.nexus.columns import Column, Relation
from editions.layers.marks import is_corrected, translated_in
from editions.layers.placing import Placed
from editions.layers.stacks import Pin, Stack
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import Span

_OTHER_WORDS = (Change.OTHER, Change.OMISSION, Change.ADDITION)


@dataclass
class Rendering:
    """Of one row."""

    marks: list[Placed] = field(default_factory=list)
    continued: bool = False  # it is translated together with a row above
    source: str = ""  # how the translated edition reads, if the lead reads otherwise
    former: str = ""  # what was translated, if that has been corrected since

    @property
    def text(self) -> str:
        return " ".join(mark.operation.payload["text"] for mark in self.marks)


def renderings(
    pin: Pin, stack: Stack, lead: Passage, rows: Sequence[Span], column: Column | None
) -> list[Rendering]:
    """`stack` and `column` are of the translation's edition. There is no column if that leads."""
    text = column.text if column else Excerpts([lead])
    if column:
        shares = [
            [span for span, part in each.pieces if part in (Part.TEXT, Part.COMMENTARY)]
            for each in column.counterparts
        ]
    else:
        shares = [[row] for row in rows]
    wanted = column.shown if column else [Span(rows[0].start, rows[-1].end)] if rows else []
    marks = translated_in(pin, stack, text.numbering, wanted)
    row_of = {
        tp: n for n, share in enumerate(shares) for s in share for tp in range(s.start, s.end)
    }
    translated = {tp for mark in marks for tp in range(mark.span.start, mark.span.end)}
    found = [Rendering() for _ in rows]
    for mark in marks:
        tokens = range(mark.span.start, mark.span.end) or [mark.token]
        if not (counts := Counter(row_of[tp] for tp in tokens if tp in row_of)):
            continue
        # The alignment may give the row before a token or two of it.
        least = max(counts.values()) / 3 if column else 0
        home, *further = (n for n in sorted(counts) if counts[n] >= least)
        found[home].marks.append(mark)
        if is_corrected(mark, text.at(mark.span.start), translated):
            found[home].former += mark.operation.quote
        for number in further:
            found[number].continued = True
    for number, each in enumerate(found):
        if column and (each.marks or each.continued):
            each.source = other_reading(column, number)
    return found


def other_reading(column: Column, row: int) -> str:
    """The column's words for a row, if they are not the lead's. Variant forms do not count."""
    if column.relation is not Relation.ALIGNED:
        return ""
    if not any(each.change in _OTHER_WORDS for each in column.differences(row)):
        return ""
    pieces = column.counterparts[row].pieces
    return "".join(column.text.text(s) for s, part in pieces if part in (Part.TEXT, Part.EXTRA))


def differs_from_its_source(text: Excerpts, spans: Sequence[Span]) -> bool:
    """Corrections have changed these tokens, and not just their punctuation."""
    numbering = text.numbering
    changed = (tp for span in spans for tp in numbering.changed_in(numbering.base(span)))
    tokens = (numbering.slots[tp].tokens for tp in changed)
    return any(not each or any(token.origin for token in each) for each in tokens)
