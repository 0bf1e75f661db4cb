"""Turns the edits of all witnesses into entries: one for each lemma, equal readings together."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alignment.engine.apparatus.copies import Copy, Matter, Pair
from alignment.engine.apparatus.displacement import Move, in_order, moves_of
from alignment.engine.apparatus.edits import Edit, Kind, edits_of, is_form
from alignment.engine.apparatus.shaping import (
    Place,
    anchored,
    leaning,
    place_of,
    shared_out,
    slid,
    transposed,
)
from alignment.engine.arrays import Flags, stretches, where
from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.notation_clauses import DISPLACED, TRANSPOSITION
from editions.text.characters import CLAUSE_END, EDITORIAL
from editions.text.span import Span
from editions.text.tokens import Script

_TYPES = {Kind.LACUNA: LACUNA, Kind.TRANSPOSITION: TRANSPOSITION, Kind.DISPLACED: TRANSPOSITION}
_LONGEST_UNPUNCTUATED = 5  # characters
_CUE = {Script.HAN: 6, Script.ALPHABETIC: 3}  # units that say where a passage stands
_UNBRACKETED = str.maketrans("\n", " ", EDITORIAL)


class Collated(NamedTuple):
    """A witness, or a passage that it has elsewhere, with its edits."""

    siglum: str
    pair: Pair
    edits: list[Edit]
    displaced: list[Move]
    elsewhere: bool


def collated(siglum: str, pair: Pair, *, forms: bool) -> list[Collated]:
    """A displaced passage is omitted here and added there, and is then collated by itself."""
    found: list[Collated] = []
    waiting = [pair if forms else _levelled(pair)]
    for pair in waiting:
        moves = moves_of(pair.partner)
        displaced = [move for move in moves if move.is_displacement]
        edits = transposed(slid(edits_of(pair, displaced), pair), pair, moves)
        found.append(Collated(siglum, pair, edits, displaced, elsewhere=bool(found)))
        for a, b, _ in displaced:
            waiting.append(pair.only(_flags(a, pair.base), _flags(b, pair.witness)))
    return found


def _flags(span: Span, copy: Copy) -> Flags:
    flags = np.zeros(len(copy), bool)
    flags[span.start : span.end] = True
    return flags


def _levelled(pair: Pair) -> Pair:
    """The witness with the base's form of each character that the two share."""
    ours, theirs, paired = pair.base.units, list(pair.witness.units), where(pair.partner >= 0)
    for a, b in zip(paired.tolist(), pair.partner[paired].tolist(), strict=True):
        if is_form(ours[a], theirs[b]):
            theirs[b] = ours[a]
    return pair._replace(witness=replace(pair.witness, units=theirs))


def entries_of(witnesses: list[Collated], *, forms: bool) -> list[tuple[Span, ApparatusEntry]]:
    """With their lemmas among the base's tokens, in the order of the text."""
    singles: set[Place] = set()
    leanings = Counter[Place]()
    for _, pair, edits, _, _ in witnesses:
        singles.update(place_of(e, pair) for e in edits if len(e.a) == len(e.b) == 1)
        for edit in (each for each in edits if not each.a):
            # So that all who add the same words hang them on the same lemma.
            leanings[place_of(edit, pair)] += leaning(edit, pair)
    lemmas: dict[Span, dict[object, VariantReading]] = {}
    for witness in witnesses:
        pair = witness.pair
        edits = [part for edit in witness.edits for part in shared_out(edit, pair, singles)]
        notes = dict(_whereabouts(witness))
        for edit in anchored(edits, pair, leanings):
            if forms or not _is_mere_form(edit, pair):
                reading = _reading(witness, edit, notes)
                readings = lemmas.setdefault(pair.base.tokens(edit.a), {})
                key = place_of(edit, pair)[1], reading.type, reading.note, reading.notes
                if same := readings.get(key):
                    reading = same._replace(witnesses=same.witnesses + reading.witnesses)
                readings[key] = reading
    ordered = sorted(lemmas, key=lambda span: (span.start, -span.end))
    return [(span, ApparatusEntry(tuple(lemmas[span].values()))) for span in ordered]


def _is_mere_form(edit: Edit, pair: Pair) -> bool:
    ours, theirs = pair.base.units[edit.a.start : edit.a.end], place_of(edit, pair)[1]
    return len(ours) == len(theirs) and all(map(is_form, ours, theirs))


def _whereabouts(witness: Collated) -> Iterator[tuple[Move, str]]:
    base = witness.pair.base
    kept = in_order(witness.pair.partner) if witness.displaced else witness.pair.partner
    fixed, cue = where(kept >= 0), _CUE[base.script]
    for move in witness.displaced:
        if count := int(np.searchsorted(kept[fixed], move.b.start)):
            end = int(fixed[count - 1]) + 1
            yield move, f"Stands after “{_written(base, Span(max(end - cue, 0), end))}”."
        else:
            start = int(fixed[0])
            end = min(start + cue, len(base))
            yield move, f"Stands before “{_written(base, Span(start, end))}”."


def _reading(witness: Collated, edit: Edit, whereabouts: Mapping[Move, str]) -> VariantReading:
    copy, base = witness.pair.witness, witness.pair.base
    units = copy.units[edit.b.start : edit.b.end]
    tokens = [token for unit in units for token in unit]
    text = _written(copy, edit.b)
    reading = VariantReading.of_tokens((witness.siglum,), text, tokens, copy.script)
    kind, note = _TYPES.get(edit.kind, ""), ""
    if edit.kind is Kind.DISPLACED:
        note = next(said for move, said in whereabouts.items() if move.a.overlaps(edit.a))
    elif any(move.b.overlaps(edit.b) for move in whereabouts):
        kind, note = TRANSPOSITION, "With text that the base has elsewhere."
    reading = reading._replace(type=DISPLACED if witness.elsewhere else kind, note=note)
    small = copy.matter[edit.b.start : edit.b.end] == Matter.COMMENTARY
    in_note = (base.matter[edit.a.start : edit.a.end] == Matter.COMMENTARY).all()
    if not small.any() or (in_note and small.all()):
        return reading
    starts, lengths = stretches(np.repeat(small, list(map(len, units))))
    notes = zip(starts.tolist(), (starts + lengths).tolist(), strict=True)
    return reading._replace(notes=tuple(notes))


def _written(copy: Copy, units: Span) -> str:
    """With its inner punctuation. A short Chinese reading has none, and so keeps the base's."""
    parts: list[str] = []
    passage = copy.passage
    for unit in range(units.start, units.end):
        if parts:
            after = passage.after.get(int(copy.ends[unit - 1]) - 1, "")
            gap = after + passage.before.get(int(copy.starts[unit]), "")
            if copy.script is Script.ALPHABETIC:
                parts.append(gap.translate(_UNBRACKETED) or " ")
            elif len(units) > _LONGEST_UNPUNCTUATED:
                parts += [sign for sign in gap if sign in CLAUSE_END + "、"]
        parts += copy.units[unit]
    return "".join(parts)
