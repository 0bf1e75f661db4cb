"""An apparatus entry as the pages of review set it: a lemma, and readings with their sigla."""

from collections.abc import Sequence
from typing import NamedTuple

from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.notation_clauses import DISPLACED
from editions.text.layers.operations import Operation
from editions.text.tokens import Script

_LONGEST = {Script.HAN: 18, Script.ALPHABETIC: 110}  # code points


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
    lemma = space.join(part.quote for part in parts)
    readings = [
        _set_reading(each, lemma, script, aside=bool(caught) and not caught[index])
        for index, each in enumerate(entry.readings)
    ]
    return SetEntry(_abridged(lemma, script), readings, entry.note or entry.notation, gone)


def _set_reading(reading: VariantReading, lemma: str, script: Script, *, aside: bool) -> SetReading:
    text, space, label = reading.text.strip(), " " * (script != Script.HAN), ""
    if not text:
        label = "lac." if reading.type == LACUNA else "om."
    elif lemma and text != lemma and text.endswith(space + lemma) and not text.startswith(lemma):
        text, label = text.removesuffix(space + lemma), "praem."
    elif lemma and text != lemma and text.startswith(lemma + space):
        text, label = text.removeprefix(lemma + space), "add."
    standing = "(moved)" if reading.type == DISPLACED else "remark" * reading.is_remark
    labels = " ".join(filter(None, [label, "in a note" * bool(reading.notes), standing]))
    return SetReading(_abridged(text, script), labels, reading.witnesses, reading.note, aside)


def _abridged(text: str, script: Script) -> str:
    if len(text) <= _LONGEST[script]:
        return text
    head, tail = text[: _LONGEST[script] // 3], text[-_LONGEST[script] // 3 :]
    if script == Script.HAN:
        return f"{head}…{tail}"
    return f"{head.rpartition(' ')[0]} … {tail.partition(' ')[2]}"
