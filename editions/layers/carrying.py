"""Takes an edition's layers along when it is loaded from a changed source."""

from collections.abc import Callable

from django.db.models import Q

from editions.layers.appending import append
from editions.layers.entries import state_of
from editions.layers.models import Layer, Proposal, Stranded
from editions.layers.permissions import account, require
from editions.layers.weaving import base_around
from editions.library.models import BaseText, Edition, User
from editions.text.layers.carrying import carry
from editions.text.layers.operations import Operation, in_order
from editions.text.layers.weave import Weave
from editions.text.succession import Succession


def carry_edition(
    edition: Edition, succession_of: Callable[[BaseText, BaseText], Succession]
) -> list[Stranded]:
    """Each layer gets a revision on the new text. Returns what could not follow."""
    in_use = ~Q(role=Layer.Role.PROPOSAL) | Q(proposal__state__in=Proposal.UNDECIDED)
    layers = {layer.pk: layer for layer in edition.layers.filter(in_use).select_related("text")}
    behind = [layer for layer in layers.values() if layer.text_id != edition.text_id]
    if not behind:
        return []
    former, text = behind[0].text, edition.text
    moving = [layer for layer in behind if layer.head]
    standing = {pk: state_of(layer, former).standing for pk, layer in layers.items()}
    succession, moved, causes = None, dict[str, Operation](), dict[str, str]()
    if any(standing[layer.pk] for layer in moving):
        succession = succession_of(former, text)
        moved, causes = carry(
            (op for each in standing.values() for op in each.values()), succession
        )
    # The source's own layers are on the new text already.
    now = {
        pk: [moved[id] for id in standing[pk] if id in moved]
        if layer in behind
        else list(state_of(layer, text).standing.values())
        for pk, layer in layers.items()
    }
    numbers = {pk: layer.head + (layer in moving) for pk, layer in layers.items()}
    stranded = []
    for layer in moving:
        depends = layer.revisions.get(number=layer.head).depends
        below = [int(pk) for pk in depends if int(pk) in layers]
        unfit = _unfit(text, [op for pk in below for op in now[pk]], now[layer.pk])
        kept = [operation for operation in now[layer.pk] if operation.id not in unfit]
        lost = standing[layer.pk].keys() - {operation.id for operation in kept}
        for entry in layer.entries.filter(text=former).standing():
            if succession and entry.key in lost:
                near = succession.near(min(entry.first_gap, former.length - 1))
                cause = causes.get(entry.key) or unfit[entry.key]
                stranded.append(Stranded(entry=entry, text=text, near=near, cause=cause))
        layer.edition = edition
        summary = f"Follow the source to version {text.version}"
        summary += f", but for {len(lost):,} that could not" if lost else ""
        pins = {str(pk): numbers[pk] for pk in below}
        append(layer, text, in_order(kept), depends=pins, summary=summary)
    Layer.objects.filter(pk__in=[layer.pk for layer in behind]).update(text=text)
    return Stranded.objects.bulk_create(stranded)


def dismiss(stranded: Stranded, *, user: User) -> None:
    """Take it off the list. It stays on record, with the name of the first to dismiss it."""
    found = Stranded.objects.for_attention_of(user).filter(pk=stranded.pk)
    require(found.exists(), "Only its owner or an editor can dismiss a stranded operation.")
    Stranded.objects.filter(pk=stranded.pk).waiting().update(dismissed_by=account(user))
    stranded.refresh_from_db(fields=["dismissed_by"])


def _unfit(text: BaseText, below: list[Operation], own: list[Operation]) -> dict[str, str]:
    every = [*below, *own]
    weave = Weave(base_around(text, (op.reach for op in every)), every)
    # The conflict's own message could quote a layer that the reader of this one may not see.
    cause = "It no longer fits the layers that it lies on."
    return {conflict.operation: cause for conflict in weave.conflicts}
