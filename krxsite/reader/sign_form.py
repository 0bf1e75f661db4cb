"""The part of the edit form in which Leiden signs are set by buttons, or typed."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

from django.http import QueryDict

from editions.layers import signing
from editions.layers.drafting import Draft, Selection
from editions.library.models import User
from editions.text.layers.problems import Invalid
from editions.text.leiden.signs import FIELDS, SIGNS, Field

_NAMES = "restored unclear gap omitted superfluous erased added space abbreviation correction"
_USUAL = [SIGNS[name] for name in (*_NAMES.split(), "word-division")]
_RARE = [sign for sign in SIGNS.values() if sign.offered and sign not in _USUAL]
_OFFERED = _USUAL + _RARE
_PREFIX = "sign-"  # for the form has a text, a value and a reason of its own


class Input(NamedTuple):
    name: str
    field: Field
    signs: str  # those that have it
    value: str

    @property
    def is_flag(self) -> bool:
        return self.field.type is bool


def shown(selection: Selection) -> dict[str, Any]:
    standing = [sign.operation for sign in signing.signs_on(selection) if sign.operation]
    form = {"text": signing.as_leiden(selection), "standing": standing}
    return form | {"signs": _USUAL, "rare_signs": _RARE, "inputs": _inputs(QueryDict())}


def typed(form: QueryDict) -> dict[str, Any]:
    """To be shown again."""
    if "sign" not in form:
        return {}
    return {"sign": _chosen(form), "removed": form.getlist("remove"), "inputs": _inputs(form)}


def draft(selection: Selection, user: User, form: QueryDict) -> Draft:
    """A sign or a removal takes the place of the text, and is refused if that was changed too."""
    text, name, removed = form.get("text"), _chosen(form), form.getlist("remove")
    if not name and not removed:
        return signing.retyped_as_leiden(selection, text or "")
    if text is not None and text.split() != signing.as_leiden(selection).split():
        raise Invalid("Either change the Leiden text, or choose and remove signs, but not both.")
    reason, operations = form.get("reason", ""), []
    for sign in signing.signs_on(selection):
        if sign.operation and sign.operation.id in removed:
            operations += signing.without_sign(
                selection.stack, sign.operation, user, reason
            ).operations
    if not name:
        return Draft(selection.stack, operations)
    if name not in SIGNS:
        raise Invalid(f"A sign is one of {', '.join(sign.name for sign in _OFFERED)}.")
    fields = {key: _value(key, form.get(_PREFIX + key, "")) for key in SIGNS[name].form}
    added = signing.with_sign(selection, {"sign": name, **fields, "reason": reason})
    return replace(added, operations=[*operations, *added.operations])


def _chosen(form: QueryDict) -> str:
    name = form.get("sign", "")
    return "" if name == "typed" else name


def _inputs(form: QueryDict) -> list[Input]:
    having = {key: [sign.name for sign in _OFFERED if key in sign.form] for key in FIELDS}
    return [
        Input(_PREFIX + key, FIELDS[key], " ".join(signs), form.get(_PREFIX + key, ""))
        for key, signs in sorted(having.items(), key=lambda each: each[0] == "cert")
        if signs and key != "reason"
    ]


def _value(key: str, written: str) -> object:
    field = FIELDS[key]
    if field.type is bool:
        return bool(written)
    if field.type is not int or not written.strip():
        return written
    if not re.fullmatch("[0-9]{1,9}", written.strip()):
        raise Invalid(f"“{field.label}” must be a whole number.")
    return int(written)
