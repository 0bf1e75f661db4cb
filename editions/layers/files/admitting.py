"""Checks a revision from a file in the text that it claims to have been made in."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from editions.formats.hypereidoc.layer_reader import at_line
from editions.formats.hypereidoc.records import Annotation
from editions.layers.entries import entries_called, held_as, held_in
from editions.layers.models import Layer
from editions.layers.stacks import Pin, Stack
from editions.layers.weaving import base_around, operations_around
from editions.text.layers.checking import CheckingWeave, is_same, with_reach
from editions.text.layers.kinds import Target, describe, kind_of, quoted
from editions.text.layers.operations import Operation, in_order
from editions.text.layers.problems import Cause, Conflict, Invalid
from editions.text.span import Span

_DIFFERS = "differs from what this site has under that id: the histories have diverged."


class Claim(NamedTuple):
    operation: Operation
    annotation: Annotation
    origin: str  # its file


class Change(NamedTuple):
    stack: Stack  # with the layer as it was before
    layer: Layer
    claims: Sequence[Claim]
    withdrawn: Sequence[str] = ()
    moved: Sequence[Operation] = ()  # what has come into the layers below since its last revision
    # A merge enters what lost, conflicts and all, and withdraws it in its next revision.
    fleeting: Collection[str] = ()


class Admitted(NamedTuple):
    operations: dict[str, Operation]
    withdrawn: list[Operation]
    weave: CheckingWeave


def admit(change: Change, public: list[Layer]) -> Admitted:
    """Raises `SourceError` for a fault of one operation, and `Invalid` for one of the revision."""
    stack, claims = change.stack, {claim.operation.id: claim for claim in change.claims}
    alone = replace(stack, pins=(Pin(change.layer, stack.number_of(change.layer)),))
    withdrawn, gone = _withdrawn(change, alone)
    for held in held_as(alone, claims.keys() - change.withdrawn):
        with at_line(claims[held.operation.id].origin, claims[held.operation.id].annotation.line):
            raise Invalid(f"{held.operation.id} is in the layer already.")
    needed = {id for claim in change.claims for id in claim.operation.requires}
    known, quotes = _known(public, stack, needed | claims.keys())
    hosts, drafts = dict(known), []
    for draft in in_order(claim.operation for claim in change.claims):
        with at_line(claims[draft.id].origin, claims[draft.id].annotation.line):
            hosts[draft.id] = with_reach(draft, hosts)
        drafts.append(hosts[draft.id])
    spans = [each.reach for each in [*drafts, *withdrawn, *change.moved]]
    spans += [Span(0, 1) for each in drafts if kind_of(each.kind).target is Target.WHOLE]
    below = [each for each in operations_around(stack, spans, drafts) if each.id not in gone]
    # A layer can share an operation with one below it, as after an approval.
    below += [held.operation for held in held_as(stack, claims.keys() - gone)]
    weave = CheckingWeave(base_around(stack.text, [*spans, *(op.reach for op in below)]), below)
    for conflict in (each for each in weave.conflicts if each.cause is Cause.OVERLAP):
        parties = {conflict.operation, *conflict.others}
        if parties & claims.keys() or held_as(alone, parties):
            raise conflict
    admitted: dict[str, Operation] = {}
    for draft in drafts:
        _, annotation, origin = claims[draft.id]
        with at_line(origin, annotation.line):
            operation = _laid(draft, annotation, weave, draft.id in change.fleeting)
            if not is_same(operation, known.get(draft.id, operation)):
                raise Invalid(f"{annotation.id} {_DIFFERS}")
            _check_quote(operation, annotation)
        if kind_of(operation.kind).target is Target.SPAN:
            operation = replace(operation, quote=quotes.get(operation.id, operation.quote))
        admitted[operation.id] = operation
    return Admitted(admitted, withdrawn, weave)


def _withdrawn(change: Change, alone: Stack) -> tuple[list[Operation], set[str]]:
    """Also the ids of those that then stand in no layer of the stack."""
    found = {each.operation.id: each.operation for each in held_as(alone, set(change.withdrawn))}
    if missing := set(change.withdrawn) - found.keys():
        raise Invalid(f"It withdraws {min(missing)[:60]}, which is not in the layer.")
    kept = {
        each.operation.id for each in held_as(change.stack, found) if each.layer != change.layer
    }
    gone = found.keys() - kept
    wanted = [(alone.text, alone.pins, [found[id].reach for id in gone])]
    for marks in (False, True):
        for _, near, _ in held_in(wanted, marks=marks):
            if near.id not in found and (lost := near.requires & gone):
                raise Invalid(f"It withdraws {min(lost)}, on which ‹{describe(near)}› builds.")
    return [found[id] for id in dict.fromkeys(change.withdrawn)], gone


def _known(
    public: list[Layer], stack: Stack, ids: Iterable[str]
) -> tuple[dict[str, Operation], dict[str, str]]:
    """What the site has under these ids on this text, and their quotes on any."""
    known, quotes = {}, {}
    for entry in entries_called(public, ids):
        quotes[entry.key] = entry.data["quote"]
        if entry.text_id == stack.text.pk:
            known[entry.key] = entry.operation
    return known, quotes


def _laid(
    draft: Operation, annotation: Annotation, weave: CheckingWeave, fleeting: bool
) -> Operation:
    if draft.id in weave.laid:
        there = weave.laid[draft.id].operation
        if not is_same(draft, there):
            raise Invalid(f"{annotation.id} {_DIFFERS}")
        return there
    if annotation.size is None:
        return weave.settle(draft)
    try:
        return weave.admit(draft)
    except Conflict as conflict:
        if not fleeting or conflict.cause not in (Cause.OVERLAP, Cause.BLOCKED):
            raise
    every = [*(each.operation for each in weave.laid.values()), *weave.left_out.values()]
    operation = CheckingWeave(weave.base, in_order([draft], every)[:-1]).admit(draft)
    weave.left_out[operation.id] = operation
    return operation


def _check_quote(operation: Operation, annotation: Annotation) -> None:
    said = annotation.quote
    if said is not None and "".join(said.split()) != "".join(operation.quote.split()):
        raise Invalid(f"It replaces {quoted(said)}, but points to {quoted(operation.quote)}.")
