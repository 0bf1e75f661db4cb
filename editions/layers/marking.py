"""Writes to layers of translations and senses, which keep up with the current text by themselves.

Callers hold the edition's lock, and have checked who may write.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import islice
from typing import Any, NamedTuple

from django.contrib.auth.models import AnonymousUser
from django.db.models import Q

from editions.layers.appending import append
from editions.layers.entries import entries_called, held_in
from editions.layers.models import Layer, Revision
from editions.layers.revising import depends_of, fitted, withdrawable
from editions.layers.stacks import Pin, Stack, as_made
from editions.layers.weaving import weave_around
from editions.text.layers.kinds import Target, kind_of
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.layers.operations import Operation, Payload, new_id
from editions.text.layers.points import Point, Side
from editions.text.layers.problems import Conflicts, Invalid
from editions.text.layers.provenance import date_in
from editions.text.layers.weave import Weave
from editions.text.slots import Spot
from editions.text.span import Span

_AT_ONCE = 2000


class Wanted(NamedTuple):
    first: Spot
    last: Spot
    kind: str
    payload: Payload
    author: str
    id: str


def settled(stack: Stack, wanted: Iterable[Wanted]) -> Iterable[Operation | Invalid]:
    """Each as a mark on its tokens, or else why it cannot be one."""
    waiting = iter(wanted)
    while some := list(islice(waiting, _AT_ONCE)):
        spans = [Span(e.first.tp, e.last.tp + 1).widened(1).within(stack.text.span) for e in some]
        weave = weave_around(stack, spans)
        for first, last, kind, payload, author, id in some:
            letters = weave.letters(first, Spot(last.tp, last.rank + 1))
            mark = Operation(kind, letters[0].start, letters[-1].end, payload, id, author)
            try:
                yield weave.settle(mark)
            except Invalid as error:
                yield error


def enter(
    layer: Layer,
    current: Stack,
    added: Sequence[Operation],
    withdrawn: Sequence[Operation] = (),
    **fields: Any,
) -> Revision:
    """What builds on the withdrawn goes with them. Raises `Conflicts`."""
    layer.refresh_from_db(fields=["head", "revised"])
    stack = as_made(layer, layer.owner or AnonymousUser())
    withdrawn = withdrawable(stack, layer, list(withdrawn), cascade=True)
    if stack.current.number < current.current.layer.revised:
        stack = stack.with_layer(*current.current)
        orphans = _orphans(stack, layer, {each.id for each in withdrawn})
        withdrawn += orphans
        added = [*added, *(_on_the_base(each) for each in orphans if each.first < each.last)]
    fitted(stack, [each for each in added if each.origins], withdrawn)
    return append(layer, stack.text, added, withdrawn, depends=depends_of(stack, layer), **fields)


def _orphans(stack: Stack, layer: Layer, going: set[str]) -> list[Operation]:
    """The marks that begin or end in inserted text which has been reverted."""
    relative = Q(data__start__icontains=":") | Q(data__end__icontains=":") | Q(is_mark=False)
    entries = layer.entries.filter(relative, text=stack.text).standing()
    own = [entry.operation for entry in entries if entry.key not in going]
    weave = weave_around(stack, more=own)
    lost = [each for each in own if each.id in weave.left_out]
    if any(kind_of(each.kind).target is not Target.SPAN for each in lost):
        raise Conflicts(weave.conflicts)
    return lost


def _on_the_base(mark: Operation) -> Operation:
    start, end = Point(mark.first, Side.RIGHT), Point(mark.last, Side.LEFT)
    return replace(mark, id=new_id(), start=start, end=end, over=())


class Displaced(NamedTuple):
    gone: list[Operation]  # in the order of the text
    kept: list[Operation]  # in their place, for the words that they have before the new one


def displaced(layer: Layer, current: Stack, new: Sequence[Operation]) -> Displaced:
    """A layer has one translation of each token."""
    wanted = [(current.text, [Pin(layer, layer.head)], [each.reach for each in new])]
    near = [e.operation for e in held_in(wanted, marks=True) if e.operation.kind == TRANSLATION]
    weave = weave_around(current, more=[*near, *new])
    spans = [_extent(weave, each) for each in new]
    found = Displaced([], [])
    for old in sorted(near, key=lambda each: _extent(weave, each)):
        start, end = _extent(weave, old)
        if starts := [low for low, high in spans if low < end and start < high]:
            found.gone.append(old)
            if start < min(starts) and (rest := weave.letters(start, min(starts))):
                shorter = replace(old, id=new_id(), start=rest[0].start, end=rest[-1].end)
                found.kept.append(weave.settle(shorter))
    return found


def _extent(weave: Weave, mark: Operation) -> tuple[Spot, Spot]:
    return weave.extent(mark.id) if mark.id in weave.laid else (Spot(mark.first), Spot(mark.last))


def dates_of(layer: Layer, marks: Sequence[Operation]) -> dict[str, datetime]:
    """When each was made: as its provenance says if it was loaded, or else when it first came."""
    first: dict[str, int] = {}
    for entry in entries_called([layer], (mark.id for mark in marks)):
        first[entry.key] = min(entry.added, first.get(entry.key, entry.added))
    numbers = min(first.values(), default=0), max(first.values(), default=0)
    rows = layer.revisions.filter(number__range=numbers)
    revisions = {row[0]: row[1:] for row in rows.values_list("number", "author", "created_at")}
    dates = {}
    for mark in marks:
        account, date = revisions[first[mark.id]]
        claimed = None if account else date_in(mark.payload.get("provenance", {}).get("date", ""))
        dates[mark.id] = claimed or date
    return dates
