"""An apparatus entry as the pages of review set it: a lemma, and readings with their sigla."""

from collections.abc import Sequence
from typing import NamedTuple

from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.notation_clauses import DISPLACED
from editions.text.layers.operations import Operation
from editions.text.tokens import Script

_LONGEST = {Script.HAN: 30, Script.ALPHABETIC: 110}  # code points


class SetReading(NamedTuple):
    text: str
    label: str
    witnesses: tuple[str, ...]
    note: str
    aside: bool  # it is not among those that a filter has caught


class SetEntry(NamedTuple):
    lemma: str
    readings: list[SetReading]
    note: str
    gone: bool


def set_entry(
    parts: Sequence[Operation], script: Script, *, gone: bool, caught: Sequence[bool] = ()
) -> SetEntry:
    """`parts` are its operation, and those that continue its lemma."""
    entry, space = ApparatusEntry.of(parts[0].payload), " " * (script != Script.HAN)
    readings = [
        SetReading(
            _abridged(each.text, script),
            _label(each),
            each.witnesses,
            each.note,
            aside=bool(caught) and not caught[index],
        )
        for index, each in enumerate(entry.readings)
    ]
    lemma = _abridged(space.join(part.quote for part in parts), script)
    return SetEntry(lemma, readings, entry.note or entry.notation, gone)


def _abridged(text: str, script: Script) -> str:
    if len(text) <= _LONGEST[script]:
        return text
    head, tail = text[: _LONGEST[script] // 3], text[-_LONGEST[script] // 3 :]
    if script == Script.HAN:
        return f"{head}…{tail}"
    return f"{head.rpartition(' ')[0]} … {tail.partition(' ')[2]}"


def _label(reading: VariantReading) -> str:
    lacking = "" if reading.text.strip() else "lac." if reading.type == LACUNA else "om."
    standing = "elsewhere" if reading.type == DISPLACED else "remark" * reading.is_remark
    return " ".join(filter(None, [lacking, "in a note" * bool(reading.notes), standing]))
