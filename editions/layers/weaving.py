"""Weaves the part of a virtual text that lies around some spans or operations."""

from collections.abc import Collection, Iterable, Sequence

from editions.layers.entries import held_as, held_in
from editions.layers.stacks import Stack
from editions.library.models import BaseText
from editions.library.passages import read_excerpts
from editions.text.layers.chain import Base
from editions.text.layers.kinds import Target, kinds
from editions.text.layers.operations import LONGEST_REACH, Operation
from editions.text.layers.weave import Weave
from editions.text.span import Span
from editions.text.tokens import Script


def base_around(text: BaseText, spans: Iterable[Span]) -> Base:
    excerpts = read_excerpts({text: [span.widened(3) for span in spans]})[text]
    return Base(excerpts, text.length, Script(text.script))


def operations_around(
    stack: Stack, spans: list[Span], more: Sequence[Operation] = ()
) -> list[Operation]:
    """All that decides how the spans read, and whatever it or `more` builds on."""
    held = held_in([(stack.text, stack.on, spans)], marks=False)
    found = {each.operation.id: each.operation for each in held}
    asked = {operation.id for operation in more}
    latest = [*found.values(), *more]
    while needed := {id for each in latest for id in each.requires} - found.keys() - asked:
        asked |= needed
        latest = [each.operation for each in held_as(stack, needed)]
        found |= {operation.id: operation for operation in latest}
    return list(found.values())


def weave_around(
    stack: Stack,
    spans: Iterable[Span] = (),
    more: Sequence[Operation] = (),
    without: Collection[str] = (),
) -> Weave:
    """It reads rightly within the spans, and around the settled operations of `more`."""
    spans = [*spans, *(op.reach for op in more)]
    standing = [each for each in operations_around(stack, spans, more) if each.id not in without]
    base = base_around(stack.text, [*spans, *(op.reach for op in standing)])
    return Weave(base, [*standing, *more])


def weave_for(stack: Stack, drafts: Sequence[Operation], without: Collection[str] = ()) -> Weave:
    """One in which these new operations can be settled, one after another."""
    named = {id for draft in drafts for id in draft.origins} - {draft.id for draft in drafts}
    hosts = [each.operation for each in held_as(stack, named.difference(without))]
    reaches = {host.id: (host.first, host.last) for host in hosts}
    spans = []
    for draft in drafts:
        gaps = [
            gap
            for point in (draft.start, draft.end)
            for gap in (reaches.get(point.origin, ()) if point.origin else [point.offset or 0])
        ] or [0]
        reaches[draft.id] = first, last = min(gaps), min(max(gaps), min(gaps) + LONGEST_REACH)
        spans.append(Span(first, last).widened(1))
    # What holds for the whole text is kept at its start.
    wholes = {
        name for name, kind in kinds().items() if kind.target is Target.WHOLE or kind.placeless
    }
    spans += [Span(0, 1) for draft in drafts if draft.kind in wholes]
    return weave_around(stack, spans, hosts, without)
