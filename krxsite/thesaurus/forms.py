"""An article's fields as a form. Other articles are named there as people call them."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from django.http import QueryDict

from editions.lexicon.lookup import called
from editions.lexicon.models import Article
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import (
    FIELDS,
    UNOFFERED_COLUMNS,
    Data,
    Field,
    Kind,
    Shape,
    keys_in,
)

_PROSE_COLUMNS = ("note",)


@dataclass
class Input:
    field: Field
    value: Any  # a text, a list of them, or rows

    @property
    def shape(self) -> str:
        return self.field.shape.name.lower()

    @property
    def columns(self) -> list[str]:
        return [each for each in self.field.columns if each not in UNOFFERED_COLUMNS]

    @property
    def rows(self) -> list[list[tuple[str, str, str]]]:
        """Each cell's column, value and kind of input. The last row is empty."""
        sorts = dict.fromkeys(UNOFFERED_COLUMNS, "hidden") | dict.fromkeys(_PROSE_COLUMNS, "prose")
        return [
            [(name, row.get(name, ""), sorts.get(name, "line")) for name in self.field.columns]
            for row in [*self.value, dict[str, str]()]
        ]


def names_in(kind: Kind, *datas: Mapping[str, Any]) -> dict[str, Article]:
    keys = {key for data in datas for _, key in keys_in(kind, data)}
    return Article.objects.in_full().in_bulk(keys, field_name="key")


def spelt_out(kind: Kind, data: Mapping[str, Any]) -> Data:
    """With names in the place of keys."""
    names, spelt = names_in(kind, data), dict(data)
    for field in (each for each in FIELDS[kind] if each.to and data.get(each.name)):
        keys = data[field.name] if field.shape is Shape.KEYS else [data[field.name]]
        said = [str(names[key]) for key in keys]
        spelt[field.name] = said if field.shape is Shape.KEYS else said[0]
    return spelt


def inputs_for(kind: Kind, typed: Mapping[str, Any]) -> list[Input]:
    return [Input(e, typed.get(e.name, e.empty)) for e in FIELDS[kind] if e.offered]


def typed_in(kind: Kind, form: QueryDict) -> Data:
    typed: Data = {}
    for field in (each for each in FIELDS[kind] if each.offered):
        if field.shape is Shape.ROWS:
            lists = [form.getlist(f"{field.name}.{column}") for column in field.columns]
            rows = (
                dict(zip(field.columns, e, strict=True)) for e in zip_longest(*lists, fillvalue="")
            )
            # To empty what is shown of a row takes it out.
            shown = Input(field, ()).columns
            typed[field.name] = [row for row in rows if any(row[name].strip() for name in shown)]
        elif field.shape is Shape.KEYS:
            typed[field.name] = [each for each in form.getlist(field.name) if each.strip()]
        else:
            typed[field.name] = form.get(field.name, "")
    return typed


def resolved(kind: Kind, typed: Data, former: Mapping[str, Any]) -> Data:
    """With keys in the place of names. One that is left as it was needs no looking up."""
    known = {(each.kind, str(each)): key for key, each in names_in(kind, former).items()}

    def key_of(field: Field, name: str) -> str:
        assert field.to
        try:
            return known.get((field.to, name)) or called(field.to, name).key
        except Invalid as error:
            raise Invalid(f"{field.label}: {error}") from None

    data = dict(typed)
    for field in (each for each in FIELDS[kind] if each.to and each.name in typed):
        if field.shape is Shape.KEYS:
            data[field.name] = [key_of(field, name) for name in typed[field.name]]
        else:
            data[field.name] = typed[field.name].strip() and key_of(field, typed[field.name])
    return data
