"""The pane's recorded readings: what an apparatus says of one phrase."""

from dataclasses import dataclass

from django.utils.safestring import SafeString

from editions.layers.placing import Placed
from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.notation_clauses import TRANSPOSITION
from editions.text.apparatus.placing import PlacedEntry, contradictions
from editions.text.apparatus.sigla import Witness
from editions.text.leiden.placing import signs_among
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.tokens import Script
from krxsite.reader.address import Address
from krxsite.reader.entries import LONGEST_MARKED, EntrySetter, entries_on
from krxsite.reader.shelf import Shelf


@dataclass
class RecordedReading:
    html: SafeString
    witnesses: list[tuple[Witness, str]]  # each with the address at which it leads
    reading: VariantReading
    in_full: SafeString | None = None  # if it is too long to show unasked
    action: str = ""  # of the edit form that takes it up into the text

    @property
    def credit(self) -> str:
        whose = ", ".join(self.reading.witnesses) or self.reading.resp or "the apparatus"
        return f"The reading of {whose}."


@dataclass
class Recorded:
    mark: Placed
    entry: ApparatusEntry
    readings: list[RecordedReading]  # the lemma first
    first: Spot
    last: Spot
    overruled: list[str]  # witnesses to which another entry gives another reading


def recorded_on(
    shelf: Shelf, address: Address, passage: Passage, marks: list[Placed], signs: list[Placed]
) -> list[Recorded]:
    """Entries that only enclose the others come last."""
    lead, script = address.lead, Script(address.lead.text.script)
    entries = entries_on(passage, marks, script, shelf.witness_of(lead))
    declared = {each.siglum: each for each in (shelf.witnesses(lead) if entries else ())}
    setter = EntrySetter(passage, script, [], lead.witness, signs_among(signs))
    by_id = {mark.operation.id: mark for mark in marks}
    clashes = contradictions(entries)

    def recorded(html: SafeString, reading: VariantReading, action: str = "") -> RecordedReading:
        witnesses = [
            (declared[siglum], address.as_witness(siglum).url)
            if siglum in declared
            else (Witness(siglum), "")
            for siglum in reading.witnesses
        ]
        if setter.is_cut(reading):
            return RecordedReading(html, witnesses, reading, SafeString(setter.text(reading, None)))
        return RecordedReading(html, witnesses, reading, action="" if lead.witness else action)

    found = []
    for placed in sorted(entries, key=lambda each: len(each.span) > LONGEST_MARKED[script]):
        entry, span = placed.entry, placed.span
        readings = [
            recorded(setter.lemma(placed), VariantReading(entry.witnesses, resp=entry.resp))
        ]
        readings += [
            recorded(setter.wording(placed, each), each, _action(placed, each))
            for each in entry.readings
        ]
        start = span.start if span else max(span.start - 1, 0)
        first, last = map(passage.numbering.spot, (start, max(span.end - 1, start)))
        overruled = [each.siglum for each in clashes if each.ignored is placed]
        found.append(Recorded(by_id[placed.operation.id], entry, readings, first, last, overruled))
    return found


def _action(placed: PlacedEntry, reading: VariantReading) -> str:
    """Only for what the form's plain text can say."""
    if reading.type in (LACUNA, TRANSPOSITION) or reading.text == placed.operation.quote:
        return ""
    entry = placed.entry
    if entry.continues or entry.lead or entry.trail or set(reading.text) & set("[]()<>{}⟦⟧+|"):
        return ""
    if not placed.span:
        return "insert" if reading.text and placed.span.start else ""
    return "correct" if reading.text else "delete"
