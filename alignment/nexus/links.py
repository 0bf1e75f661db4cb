"""KanripoX's view of an alignment: for each phrase, where other editions have it."""

from collections.abc import Iterator

from alignment.engine.counterparts import Counterpart, Part
from alignment.nexus.comparison import compare
from editions.formats.nexus_files import COMMENTARY, Location, Nexus
from editions.library.models import Edition
from editions.text.passage import Passage
from editions.text.span import Span, merged
from editions.text.tokens import Kind, Role

_LONGEST_INTERRUPTION = 8


def nexus_of(
    lead: Edition, passage: Passage, others: list[Edition], *, quoting: bool = False
) -> Iterator[Nexus]:
    """One nexus for each phrase of the passage. `quoting` fills in the locations' text."""
    rows = [row.span for row in passage.rows()]
    columns = compare(lead, passage, rows, others)
    index = 0
    for span, name in passage.phrases():
        # A phrase that begins with the end of a note starts its row only after that.
        while rows[index].end < span.end:
            index += 1
        roles = passage.roles[span.start - passage.start : span.end - passage.start]
        in_note = not roles.strip(Role.NOTE)
        locations = []
        for column in columns:
            for there, label in _labelled(column.counterparts[index], span, in_note):
                text = column.text.at(there.start)
                target = text.label_at(there.start, Kind.PHRASE)
                quoted = text.text(there) if quoting else ""
                locations.append(Location(column.edition.key, there, target, label, quoted))
        yield Nexus(name, span, locations)


def _labelled(found: Counterpart, span: Span, in_note: bool) -> list[tuple[Span, str]]:
    if in_note:
        return [(each, "") for each in _paired_with(span, found)]
    labelled = [(each, "") for each in found.spans(Part.TEXT)]
    return labelled + [(each, COMMENTARY) for each in found.spans(Part.COMMENTARY)]


def _paired_with(span: Span, found: Counterpart) -> list[Span]:
    paired = []
    for fragment in found.fragments:
        if shared := Span(fragment.a, fragment.a + fragment.length).within(span):
            shift = fragment.b - fragment.a
            paired.append(Span(shared.start + shift, shared.end + shift))
    return merged(paired, bridge=_LONGEST_INTERRUPTION)
