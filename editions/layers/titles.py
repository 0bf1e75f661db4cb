"""Keeps the table of contents in step with corrections to the headings in the text."""

from editions.layers.stacks import Stack
from editions.layers.weaving import weave_around
from editions.library.models import Landmark
from editions.text.layers.chain import living
from editions.text.layers.editing import plain
from editions.text.scanning import scan
from editions.text.span import Span, merged
from editions.text.tokens import Script

_LONGEST_TITLE = 200


def retitle(current: Stack, spans: list[Span]) -> None:
    """For the headings that some changed base tokens belong to."""
    text = current.text
    headings = text.landmarks.filter(kind__in=[Landmark.Kind.HEADING, Landmark.Kind.CONTENTS])
    for stretch in merged(spans, bridge=100_000):
        for heading in headings.filter(start__range=(stretch.start - _LONGEST_TITLE, stretch.end)):
            tokens = scan(heading.label, Script(text.script)).tokens
            span = Span(heading.start, heading.start + len(tokens)).within(text.span)
            if any(map(span.overlaps, spans)):
                heading.revised = _title(current, span, tokens)[:_LONGEST_TITLE]
                heading.save(update_fields=["revised"])


def _title(current: Stack, span: Span, tokens: list[str]) -> str:
    """Nothing if it is unchanged, or a manifest's title that the text does not have."""
    weave = weave_around(current, [span.widened(1)])
    if weave.base.text.written(span.start, span.end) != tokens:
        return ""
    letters = living(weave.cells(span.start, span.end))
    changed = letters and any(map(weave.slot, range(span.start, span.end)))
    return " ".join(plain(letters).split()) if changed else ""
