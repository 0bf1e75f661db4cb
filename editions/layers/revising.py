"""Adds to a layer, withdraws from it and reverts, each as a new revision that is checked first."""

from collections.abc import Collection, Sequence
from typing import Any

from django.db import transaction

from editions.layers.appending import append, lock
from editions.layers.discussion import remark
from editions.layers.drafting import Draft
from editions.layers.entries import difference, held_as, held_in, state_of
from editions.layers.models import Layer, Remark, Revision
from editions.layers.permissions import may_keep, may_revert, require
from editions.layers.stacks import Pin, Stack, as_made
from editions.layers.weaving import weave_around
from editions.library.models import User
from editions.text.layers.history import undoing
from editions.text.layers.kinds import clean_text, describe
from editions.text.layers.operations import Operation, with_dependants
from editions.text.layers.problems import Conflicts, Invalid
from editions.text.layers.weave import Weave

LONGEST_REASON = 2000


class BuiltOn(Invalid):
    """What is to be withdrawn has later operations that would have to go with it."""

    def __init__(self, dependants: list[Operation]) -> None:
        more = f" and {len(dependants) - 1:,} more" if dependants[1:] else ""
        super().__init__(f"Later work builds on this: ‹{describe(dependants[0])}›{more}.")
        self.dependants = dependants


def clean_reason(reason: str) -> str:
    return clean_text(reason, "The reason", LONGEST_REASON).strip()


def credit(user: User, reason: str) -> dict[str, Any]:
    """The fields of a revision that a user makes."""
    return {
        "author_id": user.pk,
        "author_name": user.get_username(),
        "reason": clean_reason(reason),
    }


def fitted(stack: Stack, added: Sequence[Operation], withdrawn: Sequence[Operation] = ()) -> Weave:
    """The text around a change, as it will be. Raises `Conflicts` that are the change's doing."""
    gone = {operation.id for operation in withdrawn}
    weave = weave_around(stack, (op.reach for op in withdrawn), added, gone)
    new = {operation.id for operation in added}
    if conflicts := [c for c in weave.conflicts if new.intersection([c.operation, *c.others])]:
        raise Conflicts(conflicts)
    return weave


@transaction.atomic
def write(
    layer: Layer, draft: Draft, *, user: User, reason: str = "", withdraw: Collection[str] = ()
) -> Revision:
    """Add a draft to a layer that the user keeps, in the place of some of its operations."""
    require(may_keep(user, layer), f"Only its owner can add to {layer.title}.")
    if not draft.operations and not withdraw:
        raise Invalid("Nothing is changed.")
    if layer.edition_id != draft.stack.edition.pk:
        raise Invalid(f"{layer.title} is a layer of another edition.")
    lock(layer.edition, draft.stack.text)
    stack, draft = _latest(layer, user), draft.for_others(layer)
    withdrawn = withdrawable(stack, layer, _own(stack, layer, withdraw), cascade=False)
    try:
        fitted(stack, draft.operations, withdrawn)
    except Conflicts:
        stack = _moved_on(stack, layer, draft, withdrawn)
    fields = credit(user, reason)
    depends = depends_of(stack, layer)
    return append(layer, stack.text, draft.operations, withdrawn, depends=depends, **fields)


def depends_of(stack: Stack, layer: Layer | None = None) -> dict[str, int]:
    return {str(pin.layer.pk): pin.number for pin in stack.pins if pin.layer != layer}


def _moved_on(stack: Stack, layer: Layer, draft: Draft, withdrawn: list[Operation]) -> Stack:
    """The layer comes to depend on the text that its owner saw, if all of it fits that text."""
    needed = {id for operation in draft.operations for id in operation.requires}
    stack = stack.with_layer(*draft.stack.current)
    for other in {held.layer for held in held_as(draft.stack, needed)} - {layer}:
        stack = stack.with_layer(other, draft.stack.number_of(other))
    gone = {operation.id for operation in withdrawn}
    own = [op for id, op in state_of(layer, stack.text).standing.items() if id not in gone]
    below = tuple(pin for pin in stack.pins if pin.layer != layer)
    fitted(Stack(stack.edition, stack.text, below), [*own, *draft.operations])
    return stack


@transaction.atomic
def withdraw(
    layer: Layer, ids: Collection[str], *, user: User, reason: str = "", cascade: bool = False
) -> Revision:
    """With `cascade`, whatever builds on them goes too; without, that raises `BuiltOn`."""
    stack = _for_reverting(layer, user)
    return _change(stack, layer, [], _own(stack, layer, ids), cascade, credit(user, reason))


@transaction.atomic
def revert(revision: Revision, *, user: User, reason: str = "", cascade: bool = False) -> Revision:
    """Undo one revision, and keep all others."""
    layer = revision.layer
    stack = _for_reverting(layer, user)
    added, withdrawn = _change_of(revision, stack)
    standing = held_as(_alone(stack, layer), [each.id for each in [*added, *withdrawn]])
    here = {held.operation.id: held.operation for held in standing}
    restored, undone = undoing(added, withdrawn, set(here))
    fields = credit(user, reason) | {"reverts": revision.number}
    made = _change(stack, layer, restored, [here[each.id] for each in undone], cascade, fields)
    if revision.proposal:
        remark(revision.proposal, user, Remark.Event.REVERTED, reason)
    return made


@transaction.atomic
def restore(revision: Revision, *, user: User, reason: str = "") -> Revision:
    """Undo all that came after a revision."""
    layer = revision.layer
    stack = _for_reverting(layer, user)
    if revision.text_id != stack.text.pk:
        raise Invalid(_FORMER_SOURCE)
    added, withdrawn = difference(layer, stack.text, layer.head, revision.number)
    if not layer.is_current:
        stack = as_made(layer, user, revision.number).with_layer(layer)
    fields = credit(user, reason) | {"summary": f"Go back to revision {revision.number}"}
    return _change(stack, layer, added, withdrawn, False, fields)


_FORMER_SOURCE = "That revision was made in a former source of the edition, and cannot be redone."


def _change_of(revision: Revision, stack: Stack) -> tuple[list[Operation], list[Operation]]:
    number = revision.number
    if revision.layer.revisions.filter(number=number - 1).exclude(text=revision.text).exists():
        raise Invalid("That revision only followed a changed source. To undo it, load the former.")
    added, withdrawn = difference(revision.layer, revision.text, number - 1, number)
    # What it added has kept its ids through the change of source, but not its places.
    if withdrawn and revision.text_id != stack.text.pk:
        raise Invalid(_FORMER_SOURCE)
    return added, withdrawn


def _for_reverting(layer: Layer, user: User) -> Stack:
    who = "an editor" if layer.is_current else "its owner"
    require(may_revert(user, layer), f"Only {who} can revert or withdraw from {layer.title}.")
    lock(layer.edition, layer.edition.text)
    return _latest(layer, user)


def _latest(layer: Layer, user: User) -> Stack:
    layer.refresh_from_db(fields=["head", "revised"])
    return as_made(layer, user)


def _alone(stack: Stack, layer: Layer) -> Stack:
    return Stack(stack.edition, stack.text, (Pin(layer, layer.head),))


def _own(stack: Stack, layer: Layer, ids: Collection[str]) -> list[Operation]:
    found = [held.operation for held in held_as(_alone(stack, layer), set(ids))]
    if missing := set(ids) - {operation.id for operation in found}:
        raise Invalid(f"There is no operation {min(missing)[:40]} in {layer.title} to withdraw.")
    return found


def _change(
    stack: Stack,
    layer: Layer,
    added: list[Operation],
    withdrawn: list[Operation],
    cascade: bool,
    fields: dict[str, Any],
) -> Revision:
    if not added and not withdrawn:
        raise Invalid("There is nothing left to undo.")
    withdrawn = withdrawable(stack, layer, withdrawn, cascade=cascade)
    weave = fitted(stack, added, withdrawn)
    depends = depends_of(stack, layer)
    return append(layer, stack.text, added, withdrawn, weave=weave, depends=depends, **fields)


def withdrawable(
    stack: Stack, layer: Layer, withdrawn: list[Operation], *, cascade: bool
) -> list[Operation]:
    """The operations with all of the layer's that build on them."""
    found = {operation.id: operation for operation in withdrawn}
    stay = {held.operation.id for held in held_as(stack, found) if held.layer != layer}
    latest = withdrawn
    while latest:
        wanted = [(stack.text, [Pin(layer, layer.head)], [op.reach for op in latest])]
        near = [h.operation for marks in (False, True) for h in held_in(wanted, marks=marks)]
        going = with_dependants(found.keys() - stay, near)
        latest = [each for each in near if each.id in going and each.id not in found]
        found |= {operation.id: operation for operation in latest}
    if len(found) > len(withdrawn) and not cascade:
        raise BuiltOn(list(found.values())[len(withdrawn) :])
    return list(found.values())
