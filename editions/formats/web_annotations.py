"""Operations in the W3C Web Annotation Data Model."""

import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from editions.text.chunks import CHUNK_SIZE
from editions.text.layers.kinds import Target, kind_of
from editions.text.layers.operations import LONGEST_REACH, Operation
from editions.text.layers.points import Side
from editions.text.passage import Passage
from editions.text.span import Span

CONTEXT = "http://www.w3.org/ns/anno.jsonld"
MEDIA_TYPE = f'application/ld+json; profile="{CONTEXT}"'
AROUND = 32  # code points before and after a quote
Json = dict[str, Any]


def part_of(gap: int, length: int) -> int:
    return min(gap, length - 1) // CHUNK_SIZE


def part_span(number: int) -> Span:
    """A text is served in parts, which overlap so that one holds all of any operation."""
    return Span(number * CHUNK_SIZE, (number + 1) * CHUNK_SIZE + LONGEST_REACH)


class Source(NamedTuple):
    """A plain text. The passage starts where it does, and reaches beyond what is selected."""

    iri: str
    passage: Passage


def in_base(operation: Operation, hosts: Mapping[str, Operation]) -> Span | None:
    """The base tokens that it takes in, unless it lies all within another operation."""
    start, end = operation.start, operation.end
    if not operation.origins <= hosts.keys():
        return Span(operation.first, operation.last)
    if start.origin and start.origin == end.origin:
        return None
    first = hosts[start.origin].last if start.origin else start.offset or 0
    last = hosts[end.origin].first if end.origin else end.offset or 0
    return Span(min(first, last), max(first, last))


def text_target(source: Source, span: Span, points: Json | None) -> Json:
    """Positions count code points, and a span leaves out the punctuation at its two ends."""
    passage = source.passage
    before, text = passage.text(Span(passage.start, span.start)), passage.text(span)
    start, end = len(before), len(before) + len(text)
    if span:
        start += len(passage.before.get(span.start, ""))
        end -= len(passage.after.get(span.end - 1, ""))
    whole = before + text + passage.text(Span(span.end, span.end + AROUND))
    quote = {
        "type": "TextQuoteSelector",
        "exact": whole[start:end],
        "prefix": whole[max(start - AROUND, 0) : start],
        "suffix": whole[end : end + AROUND],
    }
    selectors: list[Json] = [quote, {"type": "TextPositionSelector", "start": start, "end": end}]
    return _specific(source.iri, [*selectors, points] if points else selectors)


def host_target(iri: str, operation: Operation, points: Json | None) -> Json | str:
    """The other annotation itself, or else some of the text that it puts in or marks."""
    whole = operation.start.side is Side.BEFORE and operation.end.side is Side.AFTER
    return iri if whole or points is None else _specific(iri, [points])


def points_selector(operation: Operation, specification: str) -> Json:
    value = f"points={operation.start},{operation.end}"
    return {"type": "FragmentSelector", "conformsTo": specification, "value": value}


def _specific(source: str, selectors: Sequence[Json]) -> Json:
    return {"type": "SpecificResource", "source": source, "selector": selectors}


def annotation(
    iri: str, operation: Operation, created: datetime, targets: Sequence[Json | str]
) -> Json:
    found: Json = {
        "id": iri,
        "type": "Annotation",
        "motivation": _motivation(operation),
        "created": _moment(created),
    }
    if operation.author:
        found["creator"] = {"type": "Person", "nickname": operation.author}
    if bodies := _bodies(operation):
        found["body"] = bodies if bodies[1:] else bodies[0]
    return found | {"target": targets if targets[1:] else targets[0]}


def _motivation(operation: Operation) -> str:
    kind = kind_of(operation.kind)
    if kind.target is not Target.SPAN:
        return "editing"
    if kind.name == "tag":
        return "tagging"
    if not kind.body(operation.payload):
        return "classifying" if operation.payload else "highlighting"
    on_another = operation.start.side is Side.BEFORE and operation.end.side is Side.AFTER
    return "replying" if on_another else "commenting"


def _bodies(operation: Operation) -> list[Json]:
    """What it says as plain text, and its payload wherever that says more."""
    kind, bodies = kind_of(operation.kind), []
    text = kind.body(operation.payload)
    if text or kind.target is Target.TOKENS:
        bodies.append(_textual(text, "text/plain", _motivation(operation)))
    if operation.payload and operation.payload != {"text": text}:
        data = json.dumps({"kind": kind.name, "payload": operation.payload}, ensure_ascii=False)
        bodies.append(_textual(data, "application/json", "describing"))
    return bodies


def _textual(value: str, media_type: str, purpose: str) -> Json:
    return {"type": "TextualBody", "value": value, "format": media_type, "purpose": purpose}


def _moment(date: datetime) -> str:
    return date.astimezone(UTC).replace(tzinfo=None).isoformat(timespec="seconds") + "Z"


def collection(iri: str, label: str, total: int, modified: datetime, pages: Sequence[str]) -> Json:
    """`pages` are the first and the last, if there are any."""
    return {
        "@context": [CONTEXT, "http://www.w3.org/ns/ldp.jsonld"],
        "id": iri,
        "type": ["BasicContainer", "AnnotationCollection"],
        "label": label,
        "total": total,
        "modified": _moment(modified),
        **({"first": pages[0], "last": pages[-1]} if pages else {}),
    }


def page(iri: str, whole: Json, start: int, items: list[Json], links: Mapping[str, str]) -> Json:
    """`links` are `prev` and `next`."""
    return {
        "@context": CONTEXT,
        "id": iri,
        "type": "AnnotationPage",
        "partOf": {key: whole[key] for key in ("id", "label", "total", "modified")},
        "startIndex": start,
        **links,
        "items": items,
    }
