"""The entries that a reader has found, checked against each other and entered in a layer."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from editions.formats.problems import Warnings
from editions.formats.sign_layers import parts_of
from editions.formats.source_layers import APPARATUS, SourceLayers, SourceMark
from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.placing import (
    ENTRY,
    WITNESS,
    Contradiction,
    PlacedEntry,
    contradictions,
    in_text_order,
)
from editions.text.apparatus.sigla import Witness
from editions.text.citation import citation
from editions.text.layers.kinds import quoted
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point, Side
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Script

_START = Point(0)
_ALL_SHOWN = 50


class Place(NamedTuple):
    gap: int
    step: int  # orders the places in one gap
    pending: str  # as the builder has it


class Finding(NamedTuple):
    start: Place
    end: Place
    entry: ApparatusEntry
    side: Side
    origin: str
    line: int | None
    lemma: str = ""  # as a stand-off entry quotes it


class Findings:
    def __init__(self, warnings: Warnings, script: Script) -> None:
        self.warnings, self.script = warnings, script
        self.entries: list[Finding] = []
        self.witnesses: list[Witness] = []
        self._lacunae: list[tuple[str, int, int]] = []
        self._lacking: dict[str, int | None] = {}  # since where; None for one that is extant

    def lacuna(self, sigla: tuple[str, ...], gap: int, *, begins: bool) -> None:
        for siglum in sigla:
            # One that is first heard of where it begins has lacked all before.
            start = self._lacking.get(siglum, None if begins else 0)
            if not begins and start is not None:
                self._lacunae.append((siglum, start, gap))
            self._lacking[siglum] = (gap if start is None else start) if begins else None

    def enter(self, layers: SourceLayers, text: Passage) -> None:
        for witness in {each.siglum: each for each in self.witnesses}.values():
            declare_witness(layers, witness)
        placed: list[PlacedEntry] = []
        found = {}
        for each in self._nested():
            span = Span(each.start.gap, each.end.gap)
            for mark in _parts(each.entry, span):
                layers.add(APPARATUS, mark._replace(side=each.side))
            quote = text.quote(span, self.script)
            if each.lemma != quote and _differs(each.lemma, quote):
                cause = "an entry's lemma is not what the text has between its anchors"
                detail = f"{quoted(each.lemma.strip())} for {quoted(quote)}"
                self.warnings.add(each.origin, cause, each.line, detail=detail)
            operation = Operation(ENTRY, _START, _START, id=str(len(placed)), quote=quote)
            placed.append(PlacedEntry(span, each.entry, operation))
            found[operation.id] = each
        unended = [(s, gap, len(text)) for s, gap in self._lacking.items() if gap is not None]
        for siglum, start, end in self._lacunae + unended:
            entry = ApparatusEntry((VariantReading((siglum,), type=LACUNA),))
            for mark in _parts(entry, Span(start, end)) if start < end else ():
                layers.add(APPARATUS, mark)
        for contradiction in contradictions(in_text_order(placed)):
            each = found[contradiction.ignored.operation.id]
            report_contradiction(
                self.warnings, each.origin, each.line, contradiction, text, self.script
            )

    def _nested(self) -> Iterator[Finding]:
        """Each with the number of lemmas that it lies in."""
        open_until: list[int] = []
        for each in sorted(self.entries, key=lambda each: (each.start.step, -each.end.step)):
            open_until = [step for step in open_until if step > each.start.step]
            if depth := sum(step >= each.end.step for step in open_until):
                each = each._replace(entry=replace(each.entry, depth=depth))
            open_until.append(each.end.step)
            yield each


def declare_witness(layers: SourceLayers, witness: Witness) -> None:
    payload = {"siglum": witness.siglum, "name": witness.name}
    payload |= {"edition": witness.edition} if witness.edition else {}
    layers.add(APPARATUS, SourceMark(WITNESS, Span(0, 0), payload))


def _differs(lemma: str, quote: str) -> bool:
    """A lemma that is abridged, or not given, cannot be told to."""
    ours, theirs = ("".join(filter(str.isalnum, each.casefold())) for each in (lemma, quote))
    return bool(ours) and ours != theirs and not re.search(r"…|\.\.\.|[–—]", lemma)


def report_contradiction(
    warnings: Warnings,
    origin: str,
    line: int | None,
    found: Contradiction,
    text: Passage,
    script: Script,
) -> None:
    twice = found.followed is found.ignored
    cause = "an entry gives one witness two readings" if twice else "entries contradict each other"
    place = citation(text, min(found.ignored.span.start, len(text) - 1))
    detail = found.describe(script).replace("; ", f", at {place}; ", 1)
    warnings.add(origin, cause, line, detail=detail, shown=_ALL_SHOWN)


def _parts(entry: ApparatusEntry, span: Span) -> Iterator[SourceMark]:
    for index, part in enumerate(parts_of(span)):
        yield SourceMark(ENTRY, part, (entry.continuation() if index else entry).payload())
