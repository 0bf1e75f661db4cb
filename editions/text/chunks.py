"""The stored form of a base text: compressed passages of a fixed number of tokens."""

import json
import zlib
from collections.abc import Iterator
from typing import Any

from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Mark

# Both are part of the stored format: chunk n holds the tokens from n * CHUNK_SIZE on.
CHUNK_SIZE = 2048
FORMAT = 1


def chunk_numbers(span: Span) -> range:
    if not span:
        return range(0)
    return range(span.start // CHUNK_SIZE, (span.end - 1) // CHUNK_SIZE + 1)


def pack_text(text: Passage) -> Iterator[bytes]:
    for start in range(0, len(text), CHUNK_SIZE):
        yield pack(text.slice(Span(start, start + CHUNK_SIZE)))


def pack(passage: Passage) -> bytes:
    sparse = (passage.long, passage.before, passage.after, passage.extras)
    record = [
        FORMAT,
        passage.start,
        passage.chars,
        passage.roles,
        [[list(column), list(column.values())] for column in sparse],
        # Field by field, marks compress better and decode faster than one by one.
        list(zip(*passage.marks, strict=True)),
        passage.context,
    ]
    return zlib.compress(json.dumps(record, ensure_ascii=False, separators=(",", ":")).encode())


def unpack(data: bytes) -> Passage:
    version, *record = json.loads(zlib.decompress(data))
    if version != FORMAT:
        raise ValueError(f"This text is stored in format {version}; upgrade krxsite to read it.")
    start, chars, roles, sparse, marks, context = record
    columns: list[dict[int, Any]] = [dict(zip(*column, strict=True)) for column in sparse]
    long, before, after, extras = columns
    return Passage(
        start,
        chars,
        roles,
        long,
        before,
        after,
        extras,
        list(map(Mark._make, zip(*marks, strict=True))),
        list(map(Mark._make, context)),
    )
