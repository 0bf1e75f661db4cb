"""What a reader finds said about a source's text, on its way to becoming that text's layers."""

import hashlib
import json
import zlib
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from editions.text.layers.operations import Operation, Payload
from editions.text.layers.points import Point, Side
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Script

APPARATUS, FOOTNOTES, LEIDEN = "apparatus", "footnotes", "leiden"
PROVENANCE = "provenance"  # notes that say where the pieces of an anthology are from
FORMAT = 1
_TITLES = {
    APPARATUS: "The source’s apparatus",
    FOOTNOTES: "The source’s footnotes",
    LEIDEN: "The source’s Leiden signs",
}
_CONTEXT = 3


class SourceMark(NamedTuple):
    """The payload is clean, and the span within the reach of one operation."""

    kind: str
    span: Span
    payload: Payload
    author: str = ""
    side: Side = Side.LEFT  # of a mark in a gap: the token that it clings to


@dataclass
class SourceLayer:
    title: str
    operations: list[Operation] = field(default_factory=list)


class SourceLayers:
    def __init__(self) -> None:
        self.marks: dict[str, list[SourceMark]] = {}
        self.titles = dict(_TITLES)

    def add(self, layer: str, mark: SourceMark) -> None:
        self.marks.setdefault(layer, []).append(mark)

    def settled(self, text: Passage, script: Script) -> dict[str, SourceLayer]:
        """Ids come from content, so that they are the same on every site and in a new version."""
        seen, layers = Counter[str](), {}
        for name, marks in self.marks.items():
            layer = layers[name] = SourceLayer(self.titles.get(name, name))
            for kind, span, payload, author, side in marks:
                around = text.chars[max(span.start - _CONTEXT, 0) : span.end + _CONTEXT]
                content = f"{kind} {around} {_dumps(payload)}"
                seen[content] += 1
                digest = hashlib.sha256(f"{content}{seen[content]}".encode()).hexdigest()
                start = Point(span.start, Side.RIGHT if span else side)
                end = Point(span.end, Side.LEFT) if span else start
                found = (), text.quote(span, script), len(span), span.start, span.end
                id = f"s{digest[:15]}"
                layer.operations.append(Operation(kind, start, end, payload, id, author, *found))
        return layers


_dumps = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def pack_layers(layers: dict[str, SourceLayer]) -> bytes:
    """As JSON. Empty if there are none."""
    rows = {
        name: [
            layer.title,
            [(e.as_json(), e.id, e.kind, e.author, e.first, e.last) for e in layer.operations],
        ]
        for name, layer in layers.items()
    }
    return zlib.compress(_dumps([FORMAT, rows]).encode(), 1) if rows else b""


def unpack_layers(data: bytes | memoryview) -> dict[str, SourceLayer]:
    if not data:
        return {}
    version, rows = json.loads(zlib.decompress(data))
    if version != FORMAT:
        raise ValueError(f"These layers are stored in format {version}; upgrade krxsite.")
    return {
        name: SourceLayer(title, [Operation.from_json(*row) for row in operations])
        for name, (title, operations) in rows.items()
    }
