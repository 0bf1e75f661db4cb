"""The stored form of a base text: compressed passages of a fixed number of tokens."""

import json
import zlib
from bisect import bisect_left
from collections.abc import Container, Iterable, Iterator
from itertools import compress, repeat
from typing import Any

from editions.text.passage import LASTING, Passage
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
        [list(zip(*sorted(column.items()), strict=True)) or [(), ()] for column in sparse],
        # Field by field, marks compress better and decode faster than one by one.
        list(zip(*passage.marks, strict=True)),
        passage.context,
    ]
    return zlib.compress(json.dumps(record, ensure_ascii=False, separators=(",", ":")).encode())


def unpack(
    data: bytes | memoryview, span: Span | None = None, kinds: Container[str] | None = None
) -> Passage:
    """Making objects is most of the cost, so a caller can ask for part, or for some marks only."""
    version, *record = json.loads(zlib.decompress(data))
    if version != FORMAT:
        raise ValueError(f"This text is stored in format {version}; upgrade krxsite to read it.")
    first, chars, roles, sparse, fields, opened = record
    whole = Span(first, first + len(chars))
    span = whole if span is None else span.within(whole)
    columns: list[dict[int, Any]] = []
    for keys, values in sparse:
        part = slice(bisect_left(keys, span.start), bisect_left(keys, span.end))
        columns.append(dict(zip(keys[part], values[part], strict=True)))
    long, before, after, extras = columns
    places, sorts = fields[:2] or ([], [])
    low = bisect_left(places, span.start)
    high = len(places) if span.end == whole.end else bisect_left(places, span.end)
    context = {mark[1]: mark for mark in opened}
    earlier: list[str] = sorts[:low][::-1]
    for kind in LASTING:
        if kind in earlier:
            context[kind] = [field[low - 1 - earlier.index(kind)] for field in fields]
    rows: Iterable[Any] = zip(*(field[low:high] for field in fields), strict=True)
    if kinds is not None:
        rows = compress(rows, map(kinds.__contains__, sorts[low:high]))
    cut = slice(span.start - first, span.end - first)
    marks = _marks(rows), _marks(context[kind] for kind in LASTING if kind in context)
    return Passage(span.start, chars[cut], roles[cut], long, before, after, extras, *marks)


def _marks(rows: Iterable[Any]) -> list[Mark]:
    return list(map(tuple.__new__, repeat(Mark), rows))  # thrice as fast as Mark._make
