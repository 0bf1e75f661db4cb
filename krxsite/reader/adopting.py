"""The lead's phrase as it would be with another edition's reading."""

from collections.abc import Sequence

from alignment.engine.differences import Change, Difference
from alignment.engine.pieces import Part
from alignment.nexus.columns import Column
from editions.text.characters import LOST
from editions.text.span import Span
from editions.text.tokens import NOTES, Script


def adopted(column: Column, row: int, differences: Sequence[Difference]) -> str:
    """With the lead's own punctuation and notes. Nothing, if it would be the same."""
    lead, other = column.lead, column.text
    body = lead.without(column.rows[row], NOTES)
    # What the other edition has lost is no reading.
    taken = [
        each
        for each in differences
        if each.change is not Change.LACUNA or other.chars(*_ends(each.other)).strip(LOST)
    ]
    if not body or not taken:
        return ""
    if column.edition.text.script == Script.ALPHABETIC:
        spans = column.counterparts[row].spans(Part.TEXT)
        return "" if body[1:] else "".join(map(other.text, spans)).strip()
    span = Span(body[0].start, body[-1].end)
    passage, tokens = lead.at(span.start), lead.written(*_ends(span))
    for _, ours, theirs in sorted(taken, key=lambda each: not each.lead):
        index, reading = ours.within(span).start - span.start, other.text(theirs, punctuation=False)
        if ours.within(span):
            tokens[index : index + len(ours)] = [reading] + [""] * (len(ours) - 1)
        elif index:
            tokens[index - 1] += reading
        else:
            tokens[0] = reading + tokens[0]
    return "".join(
        passage.before.get(tp, "") + token + passage.after.get(tp, "")
        for tp, token in enumerate(tokens, span.start)
    )


def _ends(span: Span) -> tuple[int, int]:
    return span.start, span.end
