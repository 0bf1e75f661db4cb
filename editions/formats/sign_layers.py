"""Enters a source's Leiden signs in its layers."""

from typing import Any

from editions.formats.source_layers import LEIDEN, SourceLayers, SourceMark
from editions.text.layers.kinds import kind_of
from editions.text.layers.operations import LONGEST_REACH, Payload
from editions.text.leiden.notation import is_silent
from editions.text.leiden.placing import Sign
from editions.text.leiden.signs import KIND
from editions.text.span import Span
from editions.text.tokens import Script

MARKUP = "markup"  # the layer of names, words and all else that no sign shows


def cleaned(kind: str, payload: Payload, script: Script) -> dict[str, Any]:
    return kind_of(kind).clean(payload, script, 0)


def parts_of(span: Span) -> list[Span]:
    """Each within the reach of one operation."""
    starts = range(span.start, span.end, LONGEST_REACH)
    return [Span(start, min(start + LONGEST_REACH, span.end)) for start in starts] or [span]


def add_sign(layers: SourceLayers, sign: Sign, script: Script) -> None:
    """Raises `Invalid` for one that no operation can hold."""
    layers.titles.setdefault(MARKUP, "The source’s names and words")
    payload = cleaned(KIND, sign.payload, script)
    for span in parts_of(sign.span):
        inner = {"lead": span.start > sign.span.start, "trail": span.end < sign.span.end}
        part = {name: value for name, value in payload.items() if not inner.get(name)}
        mark = SourceMark(KIND, span, part, side=sign.side)
        layers.add(MARKUP if is_silent(payload) else LEIDEN, mark)
