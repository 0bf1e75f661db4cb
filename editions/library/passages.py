"""Reads base texts from their chunks."""

from collections.abc import Iterator, Mapping
from functools import reduce
from operator import or_

from django.db.models import Q

from editions.library.models import BaseText, Chunk
from editions.text.chunks import chunk_numbers, unpack
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import Span, merged

_CHUNKS_AT_ONCE = 64
_LONGEST_ROW = 1500


def read_passage(text: BaseText, span: Span) -> Passage:
    span = span.within(text.span)
    return read_excerpts({text: [span]})[text].at(span.start).slice(span)


def read_rows(text: BaseText, span: Span) -> Passage:
    """The span, widened to whole rows: a phrase together with the notes on it."""
    around = read_passage(text, span.widened(_LONGEST_ROW))
    edges = {row.span.start for row in around.rows()[1:]}
    edges.intersection_update(phrase.span.start for phrase in around.phrases())
    start = max((edge for edge in edges if edge <= span.start), default=around.start)
    return around.slice(Span(start, min((e for e in edges if e >= span.end), default=around.end)))


def read_excerpts(wanted: Mapping[BaseText, list[Span]]) -> dict[BaseText, Excerpts]:
    """At least the given spans of several texts, in one query."""
    stretches = {
        text: merged([Span(n.start, n.stop) for s in spans if (n := chunk_numbers(s))])
        for text, spans in wanted.items()
    }
    tests = [
        Q(text=text.pk, number__range=(numbers.start, numbers.end - 1))
        for text, each in stretches.items()
        for numbers in each
    ]
    rows = Chunk.objects.filter(reduce(or_, tests)) if tests else Chunk.objects.none()
    found = {(text, n): data for text, n, data in rows.values_list("text", "number", "data")}

    def passage(text: BaseText, numbers: Span) -> Passage:
        keys = ((text.pk, number) for number in range(numbers.start, numbers.end))
        return Passage.join([unpack(found[key]) for key in keys if key in found])

    return {
        text: Excerpts(filter(None, (passage(text, numbers) for numbers in each)))
        for text, each in stretches.items()
    }


def read_whole(text: BaseText) -> Iterator[Passage]:
    """Chunk by chunk, holding no cursor open meanwhile."""
    for first in chunk_numbers(text.span)[::_CHUNKS_AT_ONCE]:
        chunks = text.chunks.filter(number__range=(first, first + _CHUNKS_AT_ONCE - 1))
        yield from map(unpack, chunks.order_by("number").values_list("data", flat=True))


def read_by_phrases(text: BaseText, size: int) -> Iterator[Passage]:
    """The whole text in passages of about `size` tokens, none of which cuts a phrase."""
    held: list[Passage] = []
    for chunk in read_whole(text):
        held.append(chunk)
        if chunk.end - held[0].start >= size and chunk.end < text.length:
            passage = Passage.join(held)
            cut = passage.phrases()[-1].span.start
            yield passage.slice(Span(passage.start, cut))
            held = [passage.slice(Span(cut, passage.end))]
    yield Passage.join(held)
