"""What an editor does with a proposal, or a translator with a suggestion."""

from collections.abc import Collection, Iterable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from editions.layers.appending import append, lock
from editions.layers.discussion import remark
from editions.layers.entries import held_as, state_of
from editions.layers.marking import displaced, enter
from editions.layers.models import Entry, Layer, Proposal, Remark, Revision
from editions.layers.permissions import may_approve, may_decide, require
from editions.layers.revising import fitted
from editions.layers.stacks import Stack
from editions.library.models import User
from editions.text.apparatus.entries import ApparatusEntry
from editions.text.apparatus.placing import ENTRY, WITNESS
from editions.text.layers.grouping import Group, grouped
from editions.text.layers.operations import Operation, in_order
from editions.text.layers.problems import Invalid

MOST_AT_ONCE = 200


class Outdated(Invalid):
    """The proposal is no longer as its reviewer saw it."""


def undecided(proposal: Proposal) -> Proposal:
    """As it is now. Call this with the edition locked, so that two decisions cannot both pass."""
    proposal.refresh_from_db(fields=["state"])
    proposal.layer.refresh_from_db(fields=["head", "revised"])
    if not proposal.is_undecided:
        raise Outdated(f"This proposal is {proposal.get_state_display()} already.")
    return proposal


def close(proposal: Proposal, state: Proposal.State) -> None:
    """Turned down or given up after a part was approved, it stays approved in part."""
    partly = state is not Proposal.State.APPROVED and proposal.revisions.exists()
    proposal.state = Proposal.State.PARTLY_APPROVED if partly else state
    proposal.save(update_fields=["state"])


def approved_of(proposal: Proposal) -> set[str]:
    """The ids of its operations that an editor has let into the current text."""
    return {
        key
        for layer, number in proposal.revisions.values_list("layer", "number")
        for key in Entry.objects.filter(layer=layer, added=number).values_list("key", flat=True)
    }


def pending_of(proposal: Proposal, current: Stack) -> list[Operation]:
    standing = state_of(proposal.layer, current.text).standing
    done = approved_of(proposal) | {held.operation.id for held in held_as(current, standing)}
    return [operation for id, operation in standing.items() if id not in done]


@transaction.atomic
def approve(
    proposal: Proposal,
    *,
    user: User,
    only: Collection[str] | None = None,
    seen: int | None = None,
    text: str = "",
) -> Revision:
    """With `only`, just those operations, and the rest stays open.

    `seen` is the proposal's revision that the editor read. Raises `Conflicts`.
    """
    _require_editor(user, proposal)
    require(may_approve(user, proposal), "Another editor has to approve your own proposal.")
    edition = proposal.layer.edition
    current = lock(edition, edition.text)
    if seen not in (None, undecided(proposal).layer.head):
        raise Outdated("The proposal was amended meanwhile. Read it again.")
    pending = pending_of(proposal, current)
    chosen = pending if only is None else [each for each in pending if each.id in only]
    if only is not None and (unknown := set(only) - {operation.id for operation in chosen}):
        raise Outdated(f"{min(unknown)[:40]} is not among the operations that await a decision.")
    if not chosen:
        raise Invalid("There is nothing to approve.")
    # An operation comes with those of the proposal that it builds on.
    chosen = in_order([*_declarations(chosen, pending), *chosen], pending)
    weave = fitted(current, chosen)
    fields: dict[str, Any] = {
        "author": proposal.author,
        "author_name": proposal.author.get_username(),
        "approver_name": user.get_username(),
        "reason": proposal.reason,
        "proposal": proposal,
    }
    if target := proposal.target:
        target.refresh_from_db(fields=["head"])
        gone, kept = displaced(target, current, chosen)
        revision = enter(target, current, [*kept, *chosen], gone, **fields)
    else:
        revision = append(current.current.layer, current.text, chosen, weave=weave, **fields)
    whole = len(chosen) == len(pending)
    if whole:
        close(proposal, Proposal.State.APPROVED)
    remark(proposal, user, Remark.Event.APPROVED if whole else Remark.Event.PARTLY_APPROVED, text)
    return revision


def changes_in(
    proposal: Proposal, current: Stack, pending: list[Operation], user: User
) -> list[Group]:
    """A suggestion comes with the wording that it would replace, if the user may see that."""
    groups = grouped(pending)
    seen = Layer.objects.open_to(user).filter(suggestions=proposal) if proposal.target_id else ()
    for target in seen:
        for group in groups:
            group.withdrawn.extend(displaced(target, current, group.added).gone)
    return groups


def _declarations(chosen: list[Operation], pending: list[Operation]) -> list[Operation]:
    """Of the witnesses that the chosen entries name."""
    entries = (ApparatusEntry.of(each.payload) for each in chosen if each.kind == ENTRY)
    named = {siglum for entry in entries for siglum in entry.sigla}
    return [each for each in pending if each.kind == WITNESS and each.payload["siglum"] in named]


@transaction.atomic
def reject(proposal: Proposal, *, user: User, text: str = "") -> None:
    _require_editor(user, proposal)
    lock(proposal.layer.edition, proposal.layer.edition.text)
    close(undecided(proposal), Proposal.State.REJECTED)
    remark(proposal, user, Remark.Event.REJECTED, text)


@transaction.atomic
def request_changes(proposal: Proposal, *, user: User, text: str) -> None:
    _require_editor(user, proposal)
    lock(proposal.layer.edition, proposal.layer.edition.text)
    undecided(proposal).state = Proposal.State.RETURNED
    proposal.save(update_fields=["state"])
    remark(proposal, user, Remark.Event.RETURNED, text)


def decide_all(
    proposals: Iterable[tuple[Proposal, int | None]], *, approving: bool, user: User, text: str = ""
) -> dict[Proposal, str]:
    """Each with the revision seen, and on its own. Returns why some could not be decided."""
    refusals = {}
    for proposal, seen in proposals:
        try:
            if approving:
                approve(proposal, user=user, seen=seen, text=text)
            else:
                reject(proposal, user=user, text=text)
        except (Invalid, PermissionDenied) as error:
            refusals[proposal] = str(error)
    return refusals


def _require_editor(user: User, proposal: Proposal) -> None:
    owned = proposal.target and proposal.target.owner_id
    who = "its translator" if owned else f"an editor of {proposal.work.title}"
    require(may_decide(user, proposal), f"Only {who} can decide a proposal.")
