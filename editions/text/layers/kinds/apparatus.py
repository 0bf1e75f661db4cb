"""An apparatus entry: what witnesses read in the place of its span."""

import re
from dataclasses import fields as fields_of
from typing import Any

from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.placing import ENTRY
from editions.text.layers.kinds import OperationKind, clean_text, quoted
from editions.text.layers.kinds.note import LONGEST_NOTE
from editions.text.layers.kinds.witness import clean_siglum
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.points import OPERATION_ID
from editions.text.layers.problems import Invalid
from editions.text.tokens import Script

LONGEST_READING = 200_000
MOST_READINGS = 200
_LONGEST_LABEL = 200
_DEEPEST = 200


class Apparatus(OperationKind):
    name = ENTRY
    fields = tuple(field.name for field in fields_of(ApparatusEntry))

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        readings, replaces = payload.get("readings", []), payload.get("replaces", "")
        if not isinstance(readings, list) or len(readings) > MOST_READINGS:
            raise Invalid(f"An entry has a list of at most {MOST_READINGS} readings.")
        if not isinstance(replaces, str) or not re.fullmatch(f"(?:{OPERATION_ID})?", replaces):
            raise Invalid("replaces must be the id of another entry.")
        if not readings and not replaces:
            raise Invalid("An entry needs a reading.")
        if type(depth := payload.get("depth", 0)) is not int or not 0 <= depth <= _DEEPEST:
            raise Invalid(f"depth must be a whole number up to {_DEEPEST}.")
        return ApparatusEntry(
            tuple(_reading(each, script) for each in readings),
            _sigla(payload),
            depth=depth,
            continues=_flag(payload, "continues"),
            replaces=replaces,
            **_texts(payload, _LONGEST_LABEL, "number", "resp", "repeats", "lead", "trail"),
            **_texts(payload, LONGEST_NOTE, "notation", "note"),
        ).payload()

    def body(self, payload: Payload) -> str:
        return "; ".join(map(_said, ApparatusEntry.of(payload).readings))

    def describe(self, operation: Operation) -> str:
        entry = ApparatusEntry.of(operation.payload)
        place = f"on {quoted(operation.quote)}" if operation.quote else "for an addition"
        if not entry.readings:
            return f"Strike out the entry {place}"
        verb = "Replace the entry" if entry.replaces else "Entry"
        return f"{verb} {place}: {quoted(self.body(operation.payload))}"


def _said(reading: VariantReading) -> str:
    text = reading.text.strip() or ("lac." if reading.type == LACUNA else "om.")
    return " ".join([text, *reading.witnesses])


def _reading(data: object, script: Script) -> VariantReading:
    if not isinstance(data, dict):
        raise Invalid("A reading is an object with its witnesses and its text.")
    if unknown := set(data).difference(VariantReading._fields):
        raise Invalid(f"A reading has no field “{min(unknown)[:40]}”.")
    text = clean_text(data.get("text", ""), "A reading", LONGEST_READING).replace("\n", " ")
    labels = _texts(data, _LONGEST_LABEL, "type", "resp") | _texts(data, LONGEST_NOTE, "note")
    reading = VariantReading(_sigla(data), text, others=_flag(data, "others"), **labels)
    if (tokens := data.get("tokens")) is not None:
        if not isinstance(tokens, list) or not all(isinstance(t, str) and t for t in tokens):
            raise Invalid("A reading's tokens are a list of texts.")
        reading = reading._replace(tokens=tuple(tokens))
    try:
        size = len(reading.scanned(script).tokens)
    except ValueError:
        raise Invalid("A reading's tokens must stand in its text, in their order.") from None
    if (notes := data.get("notes")) is None:
        return reading
    if not isinstance(notes, list) or not all(_is_stretch(each, size) for each in notes):
        raise Invalid(f"notes are pairs of a start and an end within the {size:,} tokens.")
    return reading._replace(notes=tuple((start, end) for start, end in notes))


def _is_stretch(pair: object, size: int) -> bool:
    if not isinstance(pair, list) or list(map(type, pair)) != [int, int]:
        return False
    return bool(0 <= pair[0] < pair[1] <= size)


def _sigla(data: Payload) -> tuple[str, ...]:
    sigla = data.get("witnesses", [])
    if not isinstance(sigla, list) or len(sigla) > MOST_READINGS:
        raise Invalid(f"witnesses must be a list of at most {MOST_READINGS} sigla.")
    return tuple(dict.fromkeys(map(clean_siglum, sigla)))


def _texts(data: Payload, longest: int, *names: str) -> dict[str, Any]:
    return {name: clean_text(data.get(name, ""), f"The {name}", longest).strip() for name in names}


def _flag(data: Payload, name: str) -> bool:
    if not isinstance(value := data.get(name, False), bool):
        raise Invalid(f"{name} must be true or false.")
    return value
