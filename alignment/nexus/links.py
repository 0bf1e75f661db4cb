"""KanripoX's view of an alignment: for each phrase, where other editions have it."""

from collections.abc import Iterator
from typing import NamedTuple

from alignment.engine.pieces import Counterpart, Part
from alignment.nexus.columns import Column
from alignment.nexus.comparison import compare
from alignment.nexus.inference import lay_over
from editions.formats.nexus_files import COMMENTARY
from editions.layers.reading import Texts
from editions.library.models import Edition
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage, Phrase
from editions.text.span import Span, merged
from editions.text.tokens import Role

_LONGEST_INTERRUPTION = 8
_NOT_INFERRED = "".join(Role)

Labelled = list[tuple[Span, str]]


class PhraseLinks(NamedTuple):
    phrase: Phrase
    row: int  # in each column's counterparts
    in_note: bool
    locations: list[tuple[Column, Labelled]]


def links_of(
    lead: Edition, passage: Passage, others: list[Edition], texts: Texts
) -> Iterator[PhraseLinks]:
    """For each phrase as the source divides them, whatever is inferred about its tokens."""
    rows, marked = [row.span for row in passage.rows()], passage.roles
    lay_over([(lead.text_id, passage)])
    columns, text = compare(lead, passage, rows, others, texts), Excerpts([passage])
    index = 0
    for phrase in passage.phrases():
        span = phrase.span
        # A phrase that begins with the end of a note starts its row only after that.
        while rows[index].end < span.end:
            index += 1
        in_note = not marked[span.start - passage.start : span.end - passage.start].strip(Role.NOTE)
        notes = [span] if in_note else text.without(span, _NOT_INFERRED)
        locations = [(c, _labelled(c.counterparts[index], notes, in_note)) for c in columns]
        yield PhraseLinks(phrase, index, in_note, locations)


def _labelled(found: Counterpart, notes: list[Span], in_note: bool) -> Labelled:
    """A phrase that holds commentary corresponds to the same commentary elsewhere."""
    same = _paired_with(notes, found) if notes else []
    if in_note:
        return [(each, "") for each in same]
    text, commentary = found.spans(Part.TEXT), found.spans(Part.COMMENTARY)
    if same:
        text, commentary = (
            merged(text + same),
            [rest for each in commentary for rest in each.minus(same)],
        )
    return [(each, "") for each in text] + [(each, COMMENTARY) for each in commentary]


def _paired_with(spans: list[Span], found: Counterpart) -> list[Span]:
    paired = []
    for fragment in found.fragments:
        for shared in filter(None, map(fragment.lead.within, spans)):
            shift = fragment.b - fragment.a
            paired.append(Span(shared.start + shift, shared.end + shift))
    return merged(paired, bridge=_LONGEST_INTERRUPTION)
