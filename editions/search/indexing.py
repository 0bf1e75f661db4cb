"""Keeps the index in step: whole editions after a load, and a few rows within each revision."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from django.db.models import QuerySet

from editions.layers.appending import Superseded, lock
from editions.layers.models import Layer
from editions.layers.stacks import stack_of
from editions.library.models import BaseText, Edition, Work
from editions.search.gathering import (
    MARGIN,
    SAID,
    current_chunks,
    has_marks,
    rows_of_notes,
    rows_of_readings,
)
from editions.search.models import StoredRow, Strand
from editions.search.sieves import gram_index
from editions.search.storing import drop_strands, write_rows
from editions.text.apparatus.placing import ENTRY, WITNESS
from editions.text.chunks import CHUNK_SIZE, chunk_numbers
from editions.text.layers.kinds import revises
from editions.text.layers.operations import LONGEST_REACH, Operation
from editions.text.search.rows import Row
from editions.text.search.running import neighbours, text_row
from editions.text.span import Span, merged

_WINDOW = 64  # chunks in one transaction, for others wait on the lock
Rows = Mapping[int, Row | None]
Report = Callable[[int], object]  # tokens done since the last call


def index_work(work: Work, **_: Any) -> None:
    """The follow-up of a load that is committed."""
    with transaction.atomic():
        drop_strands(Strand.objects.filter(text__work=work, text__current_in=None))
    index_editions(unindexed().filter(work=work))


def unindexed() -> QuerySet[Edition]:
    """Loaded by a release without search, or by a load that was cut short."""
    done = Strand.objects.filter(kind=Strand.Kind.TEXT, complete=True).values("text")
    editions = Edition.objects.filter(work__in=Work.objects.listed())
    return editions.exclude(text__in=done).select_related("text")


def index_editions(editions: Iterable[Edition], report: Report = lambda tokens: None) -> None:
    """Others can go on writing meanwhile."""
    if editions := list(editions):
        for edition in editions:
            try:
                _index(edition, report)
            except Superseded:
                continue  # it was removed, or its new text has a follow-up of its own
        gram_index().settle()


@transaction.atomic
def forget_everything() -> None:
    gram_index().clear()
    StoredRow.objects.all().delete()
    Strand.objects.all().delete()


def follow_removal(work: Work, edition: Edition | None) -> None:
    strands = Strand.objects.filter(text__work=work)
    drop_strands(strands.filter(text__edition_key=edition.key) if edition else strands)


def follow_revision(layer: Layer, text: BaseText, changed: Sequence[Operation] | None) -> None:
    """With None, so many revisions come that the load's follow-up is left to index them."""
    if layer.role == Layer.Role.PROPOSAL:
        return
    strands = {(each.kind, each.layer_id): each for each in Strand.objects.filter(text=text)}
    if not (running := strands.get((Strand.Kind.TEXT, None))):
        return  # it is being loaded
    if changed is None:
        Strand.objects.filter(pk=running.pk).update(complete=False)
        return
    revised = [each.reach for each in changed if layer.is_current and revises(each)]
    chunks = current_chunks(text)
    for numbers in _windows(text, revised):
        near = [*neighbours(chunks, numbers[0], -1), *numbers, *neighbours(chunks, numbers[-1], 1)]
        write_rows(running, {number: text_row(chunks, number) for number in near})
    varied = revised if (Strand.Kind.READINGS, None) in strands else []
    if layer.shown and layer.owner_id is None:
        varied = varied + [each.reach for each in changed if each.kind == ENTRY]
        varied += [text.span for each in changed if each.kind == WITNESS]
        # A lemma that reaches here can begin so much earlier.
        varied = [Span(max(span.start - LONGEST_REACH, 0), span.end) for span in varied]
    if varied and (stack := stack_of(layer.edition, AnonymousUser(), {})).text == text:
        for numbers in _windows(text, [span.widened(MARGIN) for span in varied]):
            _write(text, Strand.Kind.READINGS, None, rows_of_readings(stack, numbers))
    for kind, strand in SAID.items():
        noted = [Span(each.first, each.first + 1) for each in changed if each.kind == kind]
        for numbers in _windows(text, noted):
            _write(text, strand, layer, rows_of_notes(layer, kind, text, chunks, numbers))


def _index(edition: Edition, report: Report) -> None:
    text = edition.text
    with transaction.atomic():
        lock(edition, text)  # from now on each revision writes its own rows
        running, _ = Strand.objects.get_or_create(text=text, kind=Strand.Kind.TEXT)
    gatherer = _Gatherer(edition)
    for numbers in _windows(text, [Span(0, text.length + 1)]):
        rows = list(gatherer.rows(numbers))
        with transaction.atomic():
            lock(edition, text)
            if gatherer.is_behind():
                gatherer = _Gatherer(edition)
                rows = list(gatherer.rows(numbers))
            for each in rows:
                _write(text, *each)
        report(min(numbers.stop * CHUNK_SIZE, text.length) - numbers.start * CHUNK_SIZE)
    Strand.objects.filter(pk=running.pk).update(complete=True)


class _Gatherer:
    """All of an edition's rows, as its layers were when this was made."""

    def __init__(self, edition: Edition) -> None:
        self.edition, self.text = edition, edition.text
        self.layers = self._layers()
        self.chunks = current_chunks(self.text)
        self.noted = [(e, k) for e in self.layers for k in SAID if has_marks([e], self.text, [k])]
        varied = self.layers and has_marks(self.layers, self.text, [ENTRY])
        self.stack = stack_of(edition, AnonymousUser(), {}) if varied else None

    def _layers(self) -> list[Layer]:
        return list(self.edition.layers.filter(head__gt=0).exclude(role=Layer.Role.PROPOSAL))

    def is_behind(self) -> bool:
        return [(e.pk, e.head) for e in self._layers()] != [(e.pk, e.head) for e in self.layers]

    def rows(self, numbers: range) -> Iterator[tuple[Strand.Kind, Layer | None, Rows]]:
        yield Strand.Kind.TEXT, None, {number: text_row(self.chunks, number) for number in numbers}
        if self.stack:
            yield Strand.Kind.READINGS, None, rows_of_readings(self.stack, numbers)
        for layer, kind in self.noted:
            yield SAID[kind], layer, rows_of_notes(layer, kind, self.text, self.chunks, numbers)


def _write(text: BaseText, kind: Strand.Kind, layer: Layer | None, rows: Rows) -> None:
    strand = Strand.objects.filter(text=text, kind=kind, layer=layer).first()
    if strand or any(rows.values()):
        write_rows(strand or Strand.objects.create(text=text, kind=kind, layer=layer), rows)


def _windows(text: BaseText, spans: list[Span]) -> Iterator[range]:
    """Runs of the chunks that they touch. A mark can lie in the gap behind the last token."""
    touched = (chunk_numbers(span.within(Span(0, text.length + 1))) for span in spans)
    for run in merged([Span(each.start, each.stop) for each in touched if each]):
        for start in range(run.start, run.end, _WINDOW):
            yield range(start, min(start + _WINDOW, run.end))
