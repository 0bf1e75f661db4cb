"""What a contributor does: propose, submit a layer, amend and withdraw."""

from collections.abc import Sequence

from django.db import transaction

from editions.layers.appending import append, lock
from editions.layers.discussion import remark
from editions.layers.drafting import Draft
from editions.layers.entries import held_as, state_of
from editions.layers.models import Layer, Proposal, Remark, Revision
from editions.layers.permissions import account, may_keep, require, require_account
from editions.layers.reviewing import close, undecided
from editions.layers.revising import clean_reason, credit, depends_of, fitted
from editions.layers.stacks import Stack, as_made
from editions.library.models import User
from editions.text.layers.grouping import summary
from editions.text.layers.kinds.colophon import COLOPHON
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.layers.operations import Operation, in_order, new_id
from editions.text.layers.problems import Invalid


@transaction.atomic
def contribute(
    draft: Draft, *, user: User, reason: str = "", submitted: Layer | None = None
) -> Proposal | Revision:
    """A proposal or, in an open work, a revision of the current text.

    Raises `Conflicts` if the text has changed under the draft, and then has stored nothing.
    """
    edition = draft.stack.edition
    require_account(user, edition.work)
    current = lock(edition, draft.stack.text)
    operations = _complete(draft, current)
    weave = fitted(current, operations)
    if edition.work.open_editing:
        fields = credit(user, reason)
        return append(current.current.layer, current.text, operations, weave=weave, **fields)
    return open_proposal(current, operations, user=user, reason=reason, submitted=submitted)


def open_proposal(
    current: Stack,
    operations: Sequence[Operation],
    *,
    user: User,
    reason: str,
    submitted: Layer | None = None,
    target: Layer | None = None,
) -> Proposal:
    """The edition is locked, and the operations fit."""
    fields = credit(user, reason)
    layer = Layer.objects.create(
        edition=current.edition,
        text=current.text,
        name=new_id(),
        title="Proposal",
        role=Layer.Role.PROPOSAL,
    )
    made = append(layer, current.text, operations, depends=depends_of(current), **fields)
    return Proposal.objects.create(
        layer=layer,
        submitted=submitted,
        target=target,
        author=account(user),
        reason=made.reason,
        summary=made.summary,
    )


@transaction.atomic
def submit(layer: Layer, *, user: User, reason: str = "") -> Proposal | Revision:
    """Propose a layer as it now stands. Editors see that, and nothing else of it.

    To submit it again while it is undecided amends the proposal.
    """
    require(may_keep(user, layer), f"Only its owner can submit {layer.title}.")
    lock(layer.edition, layer.edition.text)
    layer.refresh_from_db(fields=["head"])
    standing = state_of(layer, layer.edition.text).standing
    if not standing:
        raise Invalid(f"{layer.title} is empty.")
    draft = Draft(as_made(layer, user), list(standing.values()))
    if earlier := layer.submissions.undecided().filter(author=user.pk).first():
        return amend(earlier, draft, user=user, reason=reason)
    return contribute(draft, user=user, reason=reason, submitted=layer)


@transaction.atomic
def amend(proposal: Proposal, draft: Draft, *, user: User, reason: str = "") -> Proposal:
    """Put a draft in the place of what was proposed, which stays in the proposal's history."""
    require(proposal.author_id == user.pk, "Only its proposer can amend a proposal.")
    require_account(user, proposal.work)
    if proposal.layer.edition_id != draft.stack.edition.pk:
        raise Invalid("That proposal is about another edition.")
    current = lock(draft.stack.edition, draft.stack.text)
    layer = undecided(proposal).layer
    operations = {operation.id: operation for operation in _complete(draft, current)}
    if proposal.target_id and {each.kind for each in operations.values()} != {TRANSLATION}:
        raise Invalid("A suggestion for a translation holds nothing but translated phrases.")
    fitted(current, list(operations.values()))
    former = state_of(layer, current.text).standing
    added = [operation for id, operation in operations.items() if id not in former]
    withdrawn = [operation for id, operation in former.items() if id not in operations]
    if not added and not withdrawn:
        raise Invalid("That is just what you have proposed already.")
    fields = credit(user, reason)
    append(layer, current.text, added, withdrawn, depends=depends_of(current), **fields)
    proposal.state, proposal.summary = Proposal.State.OPEN, summary(list(operations.values()))
    proposal.reason = clean_reason(reason) or proposal.reason
    proposal.save()
    remark(proposal, user, Remark.Event.AMENDED, proposal.summary)
    return proposal


@transaction.atomic
def retract(proposal: Proposal, *, user: User, text: str = "") -> None:
    require(proposal.author_id == user.pk, "Only its proposer can withdraw a proposal.")
    lock(proposal.layer.edition, proposal.layer.edition.text)
    close(undecided(proposal), Proposal.State.WITHDRAWN)
    remark(proposal, user, Remark.Event.WITHDRAWN, text)


def _complete(draft: Draft, current: Stack) -> Sequence[Operation]:
    """Less what is approved already, and with what it builds on in other public layers."""
    if not draft.operations:
        raise Invalid("Nothing is changed.")
    if any(operation.kind == COLOPHON for operation in draft.operations):
        raise Invalid("A translation is no part of the text. To publish it, make it public.")
    ids = {operation.id for operation in draft.operations}
    approved = {held.operation.id for held in held_as(current, ids)}
    new = [operation for operation in draft.for_others().operations if operation.id not in approved]
    if not new:
        raise Invalid("All of this is in the current text already.")
    public = [pin for pin in draft.stack.pins[1:] if pin.layer.is_public]
    lenders = Stack(current.edition, current.text, tuple(public))
    latest = new
    while latest and public:
        needed = {id for operation in latest for id in operation.requires} - ids
        ids |= needed
        needed -= {held.operation.id for held in held_as(current, needed)}
        latest = [held.operation for held in held_as(lenders, needed)]
        new = [*latest, *new]
    return in_order(new)
