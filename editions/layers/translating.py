"""Starting a translation, translating a phrase, and suggesting another wording to its keeper."""

import hashlib
from collections.abc import Collection, Sequence
from typing import Any

from django.db import transaction

from editions.layers.appending import lock
from editions.layers.discussion import remark
from editions.layers.drafting import Draft, Selection, draft_of
from editions.layers.entries import held_in, state_of
from editions.layers.keeping import change_layer, create_layer
from editions.layers.marking import displaced, enter
from editions.layers.models import Layer, Proposal, Remark, Revision, Translation
from editions.layers.permissions import may_keep, require, require_account
from editions.layers.proposing import amend, open_proposal
from editions.layers.reviewing import Outdated
from editions.layers.revising import credit, fitted
from editions.layers.stacks import Pin, Stack
from editions.library.models import BaseText, Edition, User
from editions.text.layers.kinds import describe
from editions.text.layers.kinds.colophon import COLOPHON
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.span import Span


class Overtaken(Outdated):
    """The phrase was translated otherwise meanwhile."""

    def __init__(self, now: str) -> None:
        super().__init__(f"Meanwhile it was changed to “{now}”." if now else "It was withdrawn.")
        self.now = now


@transaction.atomic
def start_translation(
    edition: Edition, title: str, colophon: Payload, *, user: User, **access: Any
) -> Translation:
    """`access` is as for any layer. The user is its translator, unless another is named."""
    layer = create_layer(edition, title, user=user, **access)
    colophon = {"translator": user.get_username()} | {k: v for k, v in colophon.items() if v}
    set_colophon(layer, lock(edition, edition.text), colophon, **credit(user, ""))
    return Translation.objects.get(layer=layer)


@transaction.atomic
def change_translation(
    translation: Translation, colophon: Payload, *, user: User, **settings: Any
) -> Translation:
    """What is not given stays. `settings` are its layer's."""
    layer = translation.layer
    current = lock(layer.edition, layer.edition.text)
    change_layer(layer, user=user, **settings)
    translation.refresh_from_db(fields=["colophon"])
    set_colophon(layer, current, {**translation.colophon, **colophon}, **credit(user, ""))
    translation.refresh_from_db(fields=["colophon"])
    return translation


def set_colophon(layer: Layer, current: Stack, colophon: Payload, **fields: Any) -> None:
    layer.refresh_from_db(fields=["head"])
    draft = Operation(COLOPHON, Point(0), Point(0), colophon, author=fields.get("author_name", ""))
    (new,), old = draft_of(current, [draft]).operations, _colophons(layer, current.text)
    if [each.payload for each in old] != [new.payload]:
        enter(layer, current, [new], old, summary=describe(new), **fields)


def tls_id_of(translation: Translation) -> str:
    """That of its file, which one that was made here gets when it is first exported."""
    layer = translation.layer
    own = hashlib.sha256(f"{layer.name} {layer.created_at.timestamp()}".encode()).hexdigest()[:8]
    return str(translation.colophon["tls_id"] or f"{layer.edition}-{translation.language}-{own}")


def _colophons(layer: Layer, text: BaseText) -> list[Operation]:
    held = held_in([(text, [Pin(layer, layer.head)], [Span(0, 0)])], marks=True)
    return [each.operation for each in held if each.operation.kind == COLOPHON]


def follow_revision(layer: Layer, text: BaseText, changed: Sequence[Operation] | None) -> None:
    if layer.role not in (Layer.Role.PERSONAL, Layer.Role.LOADED):
        return
    if changed is None or any(each.kind == COLOPHON for each in changed):
        if standing := _colophons(layer, text):
            Translation.objects.update_or_create(
                layer=layer, defaults={"colophon": standing[-1].payload}
            )
        else:
            Translation.objects.filter(layer=layer).delete()


@transaction.atomic
def translate(
    translation: Translation,
    selection: Selection,
    text: str,
    *,
    user: User,
    reason: str = "",
    expected: Collection[str] | None = None,
) -> Revision | Proposal | None:
    """Its keeper's wording stands at once, and another's is suggested. No text withdraws it.

    To send the same again does nothing. If what stands there now is none of the `expected`
    wordings, this raises `Overtaken`.
    """
    layer, text = translation.layer, text.strip()
    require_account(user, layer.edition.work)
    require(Layer.objects.open_to(user).filter(pk=layer.pk).exists(), "You may not see that layer.")
    if layer.edition_id != selection.stack.edition.pk:
        raise Invalid(f"{layer.title} is a translation of {layer.edition}.")
    current = lock(layer.edition, selection.stack.text)
    layer.refresh_from_db(fields=["head", "revised"])
    kind, payload = (TRANSLATION, {"text": text}) if text else ("location", {})
    new = selection.marked(kind, payload).for_others().operations
    fitted(current, new)
    gone, kept = displaced(layer, current, new)
    # The rest of a phrase that was divided shows no translation of its own.
    now = " ".join(each.payload["text"] for each in gone[len(kept) :])
    if now == (new[0].payload["text"] if text else ""):
        if not text or not may_keep(user, layer) or [e.quote for e in gone] == [new[0].quote]:
            return None
    elif may_keep(user, layer) and expected is not None and now not in expected:
        raise Overtaken(now)
    if may_keep(user, layer):
        return enter(layer, current, [*kept, *new[: bool(text)]], gone, **credit(user, reason))
    if not text:
        raise Invalid("Suggest a wording. Only its keeper can leave a phrase untranslated.")
    return _suggest(layer, Draft(current, new), user, reason)


def _suggest(layer: Layer, draft: Draft, user: User, reason: str) -> Proposal:
    """A second suggestion for a phrase amends the first."""
    (new,) = draft.operations
    earlier = layer.suggestions.undecided().filter(
        author=user.pk, layer__entries__first_gap=new.first, layer__entries__last_gap=new.last
    )
    for proposal in earlier:
        for old in state_of(proposal.layer, draft.stack.text).standing.values():
            if (old.start, old.end) == (new.start, new.end):
                same = old.payload == new.payload
                return proposal if same else amend(proposal, draft, user=user, reason=reason)
    proposal = open_proposal(draft.stack, [new], user=user, reason=reason, target=layer)
    remark(proposal, user, Remark.Event.SUGGESTED)
    return proposal
