"""Reads the operations of a stack by place or by id, never more than is asked for."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from editions.layers.models import Entry, Layer
from editions.layers.stacks import Pin, Stack
from editions.library.models import BaseText
from editions.library.sql import select_any
from editions.text.layers.history import State
from editions.text.layers.operations import LONGEST_REACH, Operation
from editions.text.span import Span, merged

_COLUMNS = 'id, layer_id, added, data, "key", kind, author_name, first_gap, last_gap'
_STANDING_IN = (
    "layer_id = %s AND text_id = %s AND is_mark = %s AND first_gap BETWEEN %s AND %s"
    " AND last_gap >= %s AND added <= %s AND (withdrawn IS NULL OR withdrawn > %s)"
)
_KEYS_AT_ONCE = 500
# To read on through a short gap costs less than to search again.
_BRIDGE = 8


class Held(NamedTuple):
    layer: Layer
    operation: Operation
    added: int  # by this revision


def held_in(
    wanted: Iterable[tuple[BaseText, Sequence[Pin], list[Span]]], *, marks: bool
) -> list[Held]:
    """The marks, or else all other operations, that touch some spans. In the order of the pins."""
    layers: dict[int, Layer] = {}
    ranges = []
    for text, pins, spans in wanted:
        stretches = merged(spans, bridge=_BRIDGE)
        for layer, number in pins:
            layers[layer.pk] = layer
            ranges += [
                (layer.pk, text.pk, marks, s.start - LONGEST_REACH, s.end, s.start, number, number)
                for s in (stretches if number else ())
            ]
    rank = {pk: index for index, pk in enumerate(layers)}
    rows = {row[0]: row for row in select_any(Entry, _COLUMNS, [(_STANDING_IN, ranges)])}
    return [
        Held(layers[layer], Operation.from_json(json.loads(data), *columns), added)
        for _, layer, added, data, *columns in sorted(
            rows.values(), key=lambda r: (rank[r[1]], r[0])
        )
    ]


def entries_called(layers: Sequence[Layer], ids: Iterable[str]) -> Iterator[Entry]:
    """On any text and at any revision: with more in the filter, SQLite takes the wrong index."""
    waiting = iter(ids)
    while some := list(islice(waiting, _KEYS_AT_ONCE)):
        yield from Entry.objects.filter(layer__in=layers, key__in=some)


def held_as(stack: Stack, ids: Collection[str]) -> list[Held]:
    return [
        Held(layer, entry.operation, entry.added)
        for layer, number in stack.on
        for entry in entries_called([layer], ids)
        if entry.text_id == stack.text.pk
        and entry.added <= number < (entry.withdrawn or number + 1)
    ]


def state_of(layer: Layer, text: BaseText, number: int | None = None) -> State:
    """All of a layer."""
    number = layer.head if number is None else number
    standing: dict[str, Operation] = {}
    withdrawn: dict[str, Operation] = {}
    for entry in layer.entries.filter(text=text, added__lte=number).order_by("pk").iterator():
        withdrawn.pop(entry.key, None)
        gone = entry.withdrawn is not None and entry.withdrawn <= number
        (withdrawn if gone else standing)[entry.key] = entry.operation
    return State(standing, withdrawn)


def difference(
    layer: Layer, text: BaseText, old: int, new: int
) -> tuple[list[Operation], list[Operation]]:
    """What stands at the new revision only, and what at the old. Either may be the earlier."""
    low, high = sorted([old, new])
    entries = Entry.objects.filter(layer=layer).order_by("pk")
    came = {
        entry.key: entry.operation
        for entry in entries.filter(added__range=(low + 1, high))
        if entry.text_id == text.pk and (entry.withdrawn or high + 1) > high
    }
    went = {
        entry.key: entry.operation
        for entry in entries.filter(withdrawn__range=(low + 1, high))
        if entry.text_id == text.pk and entry.added <= low
    }
    only = [[op for id, op in a.items() if id not in b] for a, b in ((came, went), (went, came))]
    return (only[0], only[1]) if old <= new else (only[1], only[0])
