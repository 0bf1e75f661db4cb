"""The one place where a revision is written. Callers hold the lock and have checked it."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from editions.layers.models import Entry, Layer, Patch, Revision
from editions.layers.stacks import Stack, current_stack
from editions.layers.titles import retitle
from editions.layers.weaving import weave_around
from editions.library.follow_ups import follow_up
from editions.library.models import BaseText, Edition
from editions.library.sql import insert_many
from editions.text.chunks import CHUNK_SIZE
from editions.text.layers.grouping import summary
from editions.text.layers.kinds import Target, kind_of, revises
from editions.text.layers.operations import Operation
from editions.text.layers.problems import Invalid
from editions.text.layers.weave import Weave
from editions.text.patching import repacked
from editions.text.span import Span, merged

_KEYS_AT_ONCE = 500


class Superseded(Invalid):
    """The edition was loaded anew, so positions in the former text mean nothing now."""


def lock(edition: Edition, text: BaseText) -> Stack:
    """Make all who write to an edition take turns, and return its current text as it is now."""
    rows = Edition.objects.select_for_update().filter(pk=edition.pk)
    if list(rows.values_list("text", flat=True)) != [text.pk]:
        raise Superseded(
            f"{edition} was loaded from a changed source. Make your change in its latest text."
        )
    edition.text = text
    return current_stack(edition)


def append(
    layer: Layer,
    text: BaseText,
    added: Sequence[Operation],
    withdrawn: Sequence[Operation] = (),
    *,
    weave: Weave | None = None,
    announce: bool = True,
    **fields: Any,
) -> Revision:
    """`fields` are the revision's. A `weave` of the outcome spares the current layer another.

    Whoever appends many at once can turn `announce` off, and call the follow-up after the last.
    """
    number, changed = layer.head + 1, [*added, *withdrawn]
    if "summary" not in fields:
        fields["summary"] = summary(added, withdrawn)
    tp = min(min((each.first for each in changed), default=0), text.length - 1)
    revision = Revision.objects.create(layer=layer, number=number, text=text, tp=tp, **fields)
    keys = (operation.id for operation in withdrawn)
    while some := list(islice(keys, _KEYS_AT_ONCE)):
        entries = Entry.objects.filter(layer=layer, key__in=some).only("text", "withdrawn")
        standing = [e.pk for e in entries if e.text_id == text.pk and e.withdrawn is None]
        Entry.objects.filter(pk__in=standing).update(withdrawn=number)
    _enter(layer, text, number, added)
    layer.head, layer.text = number, text
    if any(kind_of(each.kind).target is not Target.SPAN for each in changed):
        layer.revised = number
    layer.save(update_fields=["head", "revised", "text"])
    if layer.is_current and (spans := [each.reach for each in changed if revises(each)]):
        current = Stack(layer.edition, text, ()).with_layer(layer)
        _patch(text, number, weave or weave_around(current, spans), spans)
        retitle(current, spans)
        if announce:
            follow_up("text_revised", edition=layer.edition, revision=number)
    follow_up("layer_revised", layer=layer, text=text, changed=changed if announce else None)
    return revision


def _enter(layer: Layer, text: BaseText, number: int, added: Sequence[Operation]) -> None:
    columns = "layer_id text_id added key kind is_mark first_gap last_gap data author_name"
    rows = (
        (
            *(layer.pk, text.pk, number, each.id, each.kind),
            kind_of(each.kind).target is Target.SPAN,
            *(each.first, each.last, json.dumps(each.as_json(), ensure_ascii=False), each.author),
        )
        for each in added
    )
    insert_many(Entry, columns.split(), rows)


def _patch(text: BaseText, number: int, weave: Weave, spans: Iterable[Span]) -> None:
    by_chunk: dict[int, list[int]] = defaultdict(list)
    for span in merged([span.within(text.span) for span in spans]):
        for tp in range(span.start, span.end):
            by_chunk[tp // CHUNK_SIZE].append(tp)
    for chunk, places in by_chunk.items():
        patch = Patch.objects.filter(text=text, number=chunk).first()
        changes = {tp: weave.slot(tp) for tp in places}
        data = repacked(patch.data if patch else None, changes)
        patch = patch or Patch(text=text, number=chunk)
        patch.revision, patch.data = number, data
        patch.save()
