"""Writes a work as input for CollateX: whole, and chapter by chapter."""

import json
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from alignment.nexus.anthologies.models import Piece
from alignment.nexus.collation import Witness
from alignment.nexus.divisions import extents_by_division
from alignment.nexus.inference import lay_over
from alignment.nexus.models import Alignment
from alignment.nexus.planning import can_align
from editions.layers.reading import Texts
from editions.library.export import write_file
from editions.library.models import Edition, Landmark, Work
from editions.library.passages import by_phrases
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage

_TOKENS_AT_ONCE = 50_000


def export_collatex(
    work: Work, editions: list[Edition], out: Path, report: Callable[[Edition], object]
) -> None:
    pairs = Alignment.objects.filter(a__work=work)
    quoting = {
        *pairs.filter(a_quotes=True).values_list("a", flat=True),
        *pairs.filter(b_quotes=True).values_list("b", flat=True),
    }
    witnesses = [e for e in editions if can_align(e, e) and e.text_id not in quoting]
    current = Texts()
    texts = {edition.text_id: edition for edition in witnesses or editions}

    def whole() -> Iterator[tuple[Edition, Iterable[Passage]]]:
        for edition in texts.values():
            yield edition, by_phrases(current.whole(edition.text), _TOKENS_AT_ONCE)
            report(edition)

    write_file(out / f"{work.key}.json", _json(whole(), provenance=_provenance(work)))
    carried = list(Landmark.objects.filter(text__in=texts, kind=Landmark.Kind.CARRIED))
    for ordinal, extents in extents_by_division(carried).items():
        parts = (
            (texts[e.text_id], [current.passage(texts[e.text_id].text, e.span)]) for e in extents
        )
        write_file(
            out / "divisions" / f"{ordinal + 1:04}.json", _json(parts, title=extents[0].label)
        )


def _provenance(work: Work) -> list[dict[str, object]]:
    """Of an anthology's pieces."""
    pieces = Piece.objects.filter(anthology__work=work).exclude(at=None)
    return [{"tp": each.at, "tcount": each.length, "source": each.provenance} for each in pieces]


def _json(witnesses: Iterable[tuple[Edition, Iterable[Passage]]], **about: object) -> Iterator[str]:
    """Written piecemeal, for an edition can have millions of tokens."""
    yield "{"
    for name, value in about.items():
        yield f'"{name}": {json.dumps(value, ensure_ascii=False)}, ' if value else ""
    yield '"witnesses": ['
    for index, (edition, passages) in enumerate(witnesses):
        yield f'{"," * bool(index)}\n{{"id": "{edition.key}", "tokens": ['
        comma = ""
        for passage in passages:
            lay_over([(edition.text_id, passage)])
            if tokens := Witness.of(edition, Excerpts([passage]), [passage.span]).tokens():
                yield comma + json.dumps(tokens, ensure_ascii=False)[1:-1]
                comma = ", "
        yield "]}"
    yield "\n]}\n"
