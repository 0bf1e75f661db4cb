"""The entries among the marks on a text, as they read after its corrections.

Witnesses follow a correction, unless that takes up one of an entry's readings. Then the entry,
with all that overlap it, is written anew so that every witness still reads as it did.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from editions.text.apparatus.entries import ApparatusEntry, VariantReading
from editions.text.apparatus.placing import ENTRY, Marked, PlacedEntry, followed_by, in_text_order
from editions.text.apparatus.rebuilding import witness_slots
from editions.text.apparatus.sigla import Witness
from editions.text.builder import TextBuilder
from editions.text.excerpts import Excerpts
from editions.text.layers.chain import Base
from editions.text.passage import Passage
from editions.text.patching import patched
from editions.text.scanning import Scanned
from editions.text.slots import UNCHANGED, Numbering
from editions.text.span import Span, hull
from editions.text.tokens import Role, Script

_Readings = dict[VariantReading, tuple[str, ...]]  # of a whole group, with the sigla of each
_UNNAMED = ""  # as a siglum: any witness that the entries do not name
_LONGEST_SEARCHED = 400  # tokens of a lemma, for each witness's text of it has to be made


def entries_among(
    marks: Iterable[Marked], script: Script, text: Excerpts | None, witness: Witness | None = None
) -> list[PlacedEntry]:
    """In the order of the text, outer ones first, and without those that are replaced.

    `text` has the marked tokens, with their corrections. With a `witness`, the entries are as
    they hold for that.
    """
    found = [
        PlacedEntry(mark.span, ApparatusEntry.of(mark.operation.payload), mark.operation)
        for mark in marks
        if mark.operation.kind == ENTRY
    ]
    if witness and witness.edition:
        found = [each._replace(entry=each.entry.without_presumption()) for each in found]
    replaced = {each.entry.replaces for each in found}
    standing = [e for e in found if e.entry.readings and e.operation.id not in replaced]
    if text and text.numbering.slots:
        standing = _after_corrections(standing, script, text)
    return in_text_order(standing)


def _after_corrections(
    entries: list[PlacedEntry], script: Script, text: Excerpts
) -> list[PlacedEntry]:
    by_id = {each.operation.id: each for each in entries}
    revised = [each for each in entries if text.at(each.span.start).may_be_revised(each.span)]
    taken = {e.operation.id: _taken_up(e, script, text.at(e.span.start)) for e in revised}
    settled = [
        _as_made(each).span.widened(1) for each in revised if taken[each.operation.id] is not None
    ]
    for placed in sorted(revised, key=lambda each: -each.operation.size):
        passage, id = text.at(placed.span.start), placed.operation.id
        if id not in by_id or (taken[id] is None and not _is_unsettled(placed, passage, settled)):
            continue
        group = _entangled(placed, list(by_id.values()))
        readings, span = _readings(group, script, passage), hull([e.span for e in group])
        # A reading that is taken up in the place of another may be of the whole group.
        found = taken[id] if taken[id] is not None else _find(readings, span, script, passage)
        if found is None:
            continue
        span = hull([found, span]).within(passage.span)
        for each in group:
            del by_id[each.operation.id]
        for key, each in by_id.items():
            if _as_made(each).holds(_as_made(placed)):  # it takes in what was inserted at its end
                by_id[key] = each._replace(span=hull([each.span, span]))
        by_id[id] = _rewritten(group, readings, span, script, passage)
    return [each for each in by_id.values() if each.entry.readings]


def _taken_up(placed: PlacedEntry, script: Script, text: Passage) -> Span | None:
    """Where the text now has one of the entry's readings."""
    readings = () if placed.entry.continues else placed.entry.readings
    others = (r for r in readings if _spelt(r.scanned(script), script) != placed.operation.quote)
    return _find(others, placed.span, script, text)


def _is_unsettled(placed: PlacedEntry, text: Passage, settled: list[Span]) -> bool:
    """Some of its lemma is changed, and not by taking up the reading of an entry inside it."""
    changed = text.numbering.changed_in(_as_made(placed).span)
    slots = text.numbering.slots
    moved = (tp for tp in changed if [token.origin for token in slots[tp].tokens] != [""])
    short = placed.operation.size <= _LONGEST_SEARCHED
    return short and any(not any(tp in span for span in settled) for tp in moved)


def _find(
    readings: Iterable[VariantReading], span: Span, script: Script, text: Passage
) -> Span | None:
    """What a correction inserts at either end of a lemma lies outside that, but counts here."""
    first, last = span.start, span.end
    while first > text.start and text.numbering.is_inserted(first - 1):
        first -= 1
    while last < text.end and text.numbering.is_inserted(last):
        last += 1
    for reading in sorted(
        (each.scanned(script) for each in readings), key=lambda r: -len(r.tokens)
    ):
        for start in range(first, span.start + 1):
            found = Span(start, start + len(reading.tokens))
            if span.end <= found.end <= last and text.quote(found, script) == _spelt(
                reading, script
            ):
                return found
    return None


def _spelt(reading: Scanned, script: Script) -> str:
    """As an operation quotes it."""
    spaces = (" " * (script is Script.ALPHABETIC and " " in gap) for gap in reading.gaps)
    return "".join(a + b for a, b in zip(spaces, reading.tokens, strict=False)).strip(" ")


def _as_made(placed: PlacedEntry) -> PlacedEntry:
    return placed._replace(span=Span(placed.operation.first, placed.operation.last))


def _entangled(placed: PlacedEntry, entries: list[PlacedEntry]) -> list[PlacedEntry]:
    """It comes first, and then those that lie in its lemma or reach into that."""
    group, whole = {placed.operation.id: placed}, _as_made(placed)
    while more := [
        each for each in entries if each.operation.id not in group and _meets(whole, _as_made(each))
    ]:
        group |= {each.operation.id: each for each in more}
        whole = whole._replace(span=hull([_as_made(each).span for each in group.values()]))
    return list(group.values())


def _meets(whole: PlacedEntry, other: PlacedEntry) -> bool:
    if other.span == whole.span or whole.holds(other):
        return True
    return other.span.overlaps(whole.span) and not other.holds(whole)


def _readings(group: list[PlacedEntry], script: Script, text: Passage) -> _Readings:
    former, entries = _former(group, script, text)
    base = Base(Excerpts([former]), len(former), script)
    sigla = dict.fromkeys(siglum for each in entries for siglum in each.entry.sigla)
    readings: _Readings = {}
    for siglum in [*sigla, _UNNAMED]:
        followed = list(followed_by(siglum, entries))
        if len(followed) == 1 and followed[0][0].span == former.span:
            reading = followed[0][1]._replace(witnesses=(), others=False)
        else:
            slots = witness_slots(base, UNCHANGED, followed)
            reading = _as_reading(patched(former, Numbering(slots)), script)
        readings[reading] = (*readings.get(reading, ()), siglum)
    return readings


def _rewritten(
    group: list[PlacedEntry], readings: _Readings, span: Span, script: Script, text: Passage
) -> PlacedEntry:
    """One entry that says, for the text as it is now, all that the group said of each witness."""
    placed = group[0]
    now = text.quote(span, script)
    agreeing = [each for each in readings if _spelt(each.scanned(script), script) == now][:1]
    kept = [
        reading._replace(witnesses=tuple(filter(None, named)), others=_UNNAMED in named)
        for reading, named in readings.items()
        if reading not in agreeing
    ]
    kept += [each for each in placed.entry.readings if each.is_remark and not group[1:]]
    witnesses = tuple(siglum for each in agreeing for siglum in readings[each] if siglum)
    entry = replace(
        placed.entry, readings=tuple(kept), witnesses=witnesses, resp="", lead="", trail=""
    )
    made = hull([_as_made(each).span for each in group])
    operation = replace(
        placed.operation,
        first=made.start,
        last=made.end,
        size=max(len(made), placed.operation.size),
    )
    return PlacedEntry(span, entry, operation)


def _former(
    group: list[PlacedEntry], script: Script, text: Passage
) -> tuple[Passage, list[PlacedEntry]]:
    """The text that the entries were made on, counted from 0, and their places in it."""
    made = in_text_order(map(_as_made, group))
    whole, base = hull([each.span for each in made]), text.base
    if base and all(base.quote(each.span, script) == each.operation.quote for each in made):
        moved = (Span(e.span.start - whole.start, e.span.end - whole.start) for e in made)
        return _from_zero(base, whole), [
            e._replace(span=s) for e, s in zip(made, moved, strict=True)
        ]
    # They were made on corrected text, of which only their quotes tell.
    out = TextBuilder(script)
    out.write(group[0].operation.quote)
    former, found = out.finish(), []
    for each in made:
        size, quote = each.operation.size, each.operation.quote
        spans = (Span(n, n + size) for n in range(len(former) - size + 1))
        if (span := next((s for s in spans if former.quote(s, script) == quote), None)) is not None:
            found.append(each._replace(span=span))
    return former, in_text_order(found)


def _from_zero(base: Passage, span: Span) -> Passage:
    """Without its marks, and the punctuation at its ends."""
    part = base.slice(span)
    part.before.pop(span.start, None)
    part.after.pop(span.end - 1, None)
    columns = (part.long, part.before, part.after)
    long, before, after = ({tp - span.start: v for tp, v in each.items()} for each in columns)
    return Passage(0, part.chars, part.roles, long, before, after)


def _as_reading(text: Passage, script: Script) -> VariantReading:
    tokens = [token.text for token in text.tokens()]
    reading = VariantReading.of_tokens((), text.text().strip(" "), tokens, script)
    notes = tuple(run.span() for run in re.finditer(f"{Role.NOTE}+", text.roles))
    return reading._replace(notes=notes or None)
