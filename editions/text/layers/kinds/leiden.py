"""A Leiden sign: what an editor says about the state of some letters, or of a place."""

import re
from typing import Any

from editions.text.layers.kinds import OperationKind, clean_text, quoted
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.points import OPERATION_ID
from editions.text.layers.problems import Invalid
from editions.text.leiden.notation import amount_of, extent_of
from editions.text.leiden.signs import COMMON, ELEMENTS, FIELDS, KIND, SIGNS, Field, is_known
from editions.text.tokens import Script

# How much punctuation it takes in at either end, and its place among signs on the same letters.
_PLACING = {name: Field(name, int, longest=100_000) for name in ("lead", "trail", "depth")}
_KEEPING = ("replaces", "within", "attributes")
_DEFAULTS = {"state": "lost", "unit": "character"}
_REQUIRED = {"remark": "text", "markup": "element"}
_ATTRIBUTE = re.compile(r"xml:(?:id|lang|space|base)|(?!xml)[A-Za-z][A-Za-z0-9_.-]{0,39}")
_MOST_ATTRIBUTES = 40
_DETAILS = {
    "place": "{}",
    "sic": "for “{}”",
    "reg": "for “{}”",
    "del": "over “{}”",
    "am": "“{}”",
    "name": "“{}”",
    "value": "of value {}",
    "text": "“{}”",
    "element": "<{}>",
    "desc": "({})",
}
_CERTAINTY = {"low": "doubtful", "medium": "fairly certain", "high": "certain"}


class Leiden(OperationKind):
    name = KIND
    fields = ("sign", *FIELDS, *_PLACING, *_KEEPING)

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        # A form sends its empty fields too.
        given = {k: v for k, v in payload.items() if v not in (None, "") and v is not False}
        name, kept = given.pop("sign", ""), _kept(given)
        if not name and "replaces" in kept:
            allowed = {"reason": FIELDS["reason"]}
        elif isinstance(name, str) and name in SIGNS:
            allowed = {each: FIELDS[each] for each in (*COMMON, *SIGNS[name].fields)} | _PLACING
        else:
            raise Invalid(f"A sign is one of {', '.join(SIGNS)}.")
        if unknown := given.keys() - allowed.keys() - set(_KEEPING):
            what = f"The sign {name}" if name else "The removal of a sign"
            raise Invalid(f"{what} has no field “{min(unknown)[:40]}”.")
        values = {k: _value(k, field, given[k]) for k, field in allowed.items() if k in given}
        clean = {k: v for k, v in values.items() if v != _DEFAULTS.get(k, "")}
        _check_together(name, clean)
        return ({"sign": name} if name else {}) | clean | kept

    def body(self, payload: Payload) -> str:
        if "sign" not in payload:
            return str(payload.get("reason", ""))
        said = [" ".join([SIGNS[payload["sign"]].label, *_details(payload)])]
        said += [_CERTAINTY[payload["cert"]]] if "cert" in payload else []
        said += [f"according to {payload['resp'].replace('#', '')}"] if "resp" in payload else []
        return ", ".join(said) + (f": {payload['reason']}" if "reason" in payload else "")

    def describe(self, operation: Operation) -> str:
        payload, letters = operation.payload, quoted(operation.quote)
        if "sign" not in payload:
            return f"Remove the sign on {letters}" if operation.quote else "Remove a sign"
        sign = SIGNS[payload["sign"]]
        what = " ".join([sign.phrase, *_details(payload, 24)])
        what += ", doubtfully" * (payload.get("cert") == "low")
        if not operation.quote:
            return f"Mark {what}" if sign.phrase.startswith(("a ", "an ", "the ")) else sign.label
        if sign.point:
            return f"Mark {what} {'before' if sign.name == 'hand' else 'after'} {letters}"
        return f"Mark {letters} as {what}"


def _details(payload: Payload, longest: int | None = None) -> list[str]:
    details = []
    if amount_of(payload) or "unit" in payload:
        letters = "" if "unit" in payload else " character" + "s" * (payload.get("quantity") != 1)
        details.append(f"of {extent_of(payload)}{letters}".replace("? ", "some ", 1))
    if "state" in payload:
        details.append(f"({payload['state']})")
    for name, form in _DETAILS.items():
        if value := payload.get(name):
            details.append(form.format(value[:longest] + "…" * (value[:longest] != value)))
    return details


def _value(name: str, field: Field, value: object) -> object:
    if field.type is bool:
        if value is not True:
            raise Invalid(f"{name} must be true or false.")
    elif field.type is int:
        if type(value) is not int or not 0 <= value <= field.longest:
            raise Invalid(f"{name} must be a whole number up to {field.longest:,}.")
    elif field.choices:
        if value not in field.choices:
            raise Invalid(f"{name} is one of {', '.join(field.choices)}.")
    else:
        return re.sub("[ \t\n]+", " ", clean_text(value, name, field.longest)).strip(" ")
    return value


def _check_together(name: str, fields: Payload) -> None:
    if name in _REQUIRED and _REQUIRED[name] not in fields:
        raise Invalid(f"The sign {name} needs its {_REQUIRED[name]}.")
    if fields.get("element", ELEMENTS[0]) not in ELEMENTS:
        raise Invalid(f"element is one of {', '.join(ELEMENTS)}.")
    if "quantity" in fields and ("least" in fields or "most" in fields):
        raise Invalid("Give either a length, or the least and the most that it can be.")
    if fields.get("least", 0) > fields.get("most", fields.get("least", 0)):
        raise Invalid("The least length is greater than the most.")


def _kept(given: Payload) -> dict[str, Any]:
    kept = {name: given[name] for name in _KEEPING if name in given and given[name] != {}}
    replaces, within = kept.get("replaces", "a"), kept.get("within", "gap")
    if not isinstance(replaces, str) or not re.fullmatch(OPERATION_ID, replaces):
        raise Invalid("replaces must be the id of another sign.")
    if not isinstance(within, str) or not is_known(within):
        raise Invalid("within must name a sign or an element.")
    attributes = kept.get("attributes", {})
    if not isinstance(attributes, dict) or len(attributes) > _MOST_ATTRIBUTES:
        raise Invalid(f"attributes must be an object with at most {_MOST_ATTRIBUTES} texts.")
    for name, value in attributes.items():
        if not _ATTRIBUTE.fullmatch(name):
            raise Invalid(f"{quoted(name)} cannot be the name of an attribute.")
        clean_text(value, f"The attribute {name}", 2000)
    return kept
