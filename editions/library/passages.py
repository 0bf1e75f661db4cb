"""Reads base texts from their chunks."""

from collections.abc import Container, Iterable, Iterator, Mapping

from django.db.models import Model

from editions.library.models import BaseText, Chunk
from editions.library.sql import select_any
from editions.text.chunks import CHUNK_SIZE, chunk_numbers, unpack
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import Span, merged

_CHUNKS_AT_ONCE = 64
LONGEST_ROW = 1500


def read_passage(text: BaseText, span: Span) -> Passage:
    return read_excerpts({text: [span]})[text].at(span.start)


def whole_rows(around: Passage, span: Span) -> Passage:
    """The span, widened to whole rows: a phrase together with the notes on it."""
    edges = around.row_edges()
    start = max((edge for edge in edges if edge <= span.start), default=around.start)
    return around.slice(Span(start, min((e for e in edges if e >= span.end), default=around.end)))


def read_excerpts(wanted: Mapping[BaseText, list[Span]]) -> dict[BaseText, Excerpts]:
    """The given spans of several texts, in one query."""
    stretches = {
        text: merged([cut for span in spans if (cut := span.within(text.span))], bridge=CHUNK_SIZE)
        for text, spans in wanted.items()
    }
    found = read_chunk_rows(
        Chunk, [(text.pk, s) for text, spans in stretches.items() for s in spans]
    )
    return {
        text: Excerpts(
            Passage.join([unpack(found[text.pk, number], span) for number in chunk_numbers(span)])
            for span in spans
        )
        for text, spans in stretches.items()
    }


def read_chunk_rows(
    model: type[Model], wanted: list[tuple[int, Span]]
) -> dict[tuple[int, int], bytes]:
    """The data, by text and number, of a table that has a row for each chunk. No span is empty."""
    ranges = [(text, (numbers := chunk_numbers(span))[0], numbers[-1]) for text, span in wanted]
    test = "text_id = %s AND number BETWEEN %s AND %s"
    rows = select_any(model, "text_id, number, data", [(test, ranges)])
    return {(text, number): data for text, number, data in rows}


def packed_chunks(text: BaseText) -> Iterator[bytes | memoryview]:
    """Holding no cursor open meanwhile."""
    for first in chunk_numbers(text.span)[::_CHUNKS_AT_ONCE]:
        chunks = text.chunks.filter(number__range=(first, first + _CHUNKS_AT_ONCE - 1))
        yield from list(chunks.order_by("number").values_list("data", flat=True))


def read_whole(text: BaseText, kinds: Container[str] | None = None) -> Iterator[Passage]:
    """Chunk by chunk. `kinds` leaves out all other marks."""
    return (unpack(data, kinds=kinds) for data in packed_chunks(text))


def by_phrases(chunks: Iterable[Passage], size: int) -> Iterator[Passage]:
    """The same text in passages of about `size` tokens, none of which cuts a phrase."""
    held: list[Passage] = []
    for chunk in chunks:
        if held and held[-1].end - held[0].start >= size:
            passage = Passage.join(held)
            if (cut := passage.phrases()[-1].span.start) > passage.start:
                yield passage.slice(Span(passage.start, cut))
                held = [passage.slice(Span(cut, passage.end))]
        held.append(chunk)
    yield Passage.join(held)
