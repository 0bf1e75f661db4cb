"""A user's own layers: making them, saying who sees them, forking and merging."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import count

from django.contrib.auth import get_user_model
from django.db import transaction
from django.utils.text import slugify

from editions.layers.appending import append, lock
from editions.layers.drafting import Draft
from editions.layers.entries import state_of
from editions.layers.models import Layer, Revision
from editions.layers.permissions import may_keep, require, require_account
from editions.layers.revising import credit, depends_of, fitted, write
from editions.layers.stacks import Stack, as_made
from editions.layers.weaving import base_around, operations_around
from editions.library.models import Edition, User
from editions.text.layers.history import State
from editions.text.layers.kinds import clean_text
from editions.text.layers.merging import Merge, merge
from editions.text.layers.problems import Invalid

MOST_OWN_LAYERS = 100  # on one edition


class Unsettled(Invalid):
    def __init__(self, merged: Merge) -> None:
        count = len(merged.disputes)
        super().__init__(f"{count:,} conflict{'s are' if count > 1 else ' is'} not settled yet.")
        self.merge = merged


@transaction.atomic
def create_layer(
    edition: Edition,
    title: str,
    *,
    user: User,
    visibility: str = Layer.Visibility.PRIVATE,
    shared_with: Collection[str] = (),
    shown: bool = False,
) -> Layer:
    require_account(user, edition.work)
    lock(edition, edition.text)
    taken = set(edition.layers.filter(owner=user.pk).values_list("name", flat=True))
    if len(taken) >= MOST_OWN_LAYERS:
        raise Invalid(f"You can keep at most {MOST_OWN_LAYERS} layers on one edition.")
    stem = f"{user.get_username()}/{slugify(title, allow_unicode=True)[:80] or 'layer'}"
    name = next(name for name in _numbered(stem) if name not in taken)
    layer = Layer(
        edition=edition, text=edition.text, name=name, role=Layer.Role.PERSONAL, owner_id=user.pk
    )
    return change_layer(
        layer, user=user, title=title, visibility=visibility, shared_with=shared_with, shown=shown
    )


@transaction.atomic
def change_layer(
    layer: Layer,
    *,
    user: User,
    title: str | None = None,
    visibility: str | None = None,
    shared_with: Collection[str] | None = None,
    shown: bool | None = None,
) -> Layer:
    """What is None stays. Its revisions are not touched."""
    require(may_keep(user, layer), f"Only its owner can change {layer.title}.")
    if title is not None:
        layer.title = " ".join(clean_text(title, "The title", 200, required=True).split())
    if visibility is not None:
        if visibility not in Layer.Visibility.values:
            raise Invalid(f"A layer is {', '.join(Layer.Visibility.values)}.")
        if layer.owner_id is None and visibility != Layer.Visibility.PUBLIC:
            raise Invalid("A layer that was loaded has no owner here, so it stays public.")
        layer.visibility = visibility
    if shown is not None and layer.owner_id:
        layer.shown = shown
    layer.save(update_fields=["title", "visibility", "shown"] if layer.pk else None)
    if shared_with is not None:
        names = {clean_text(name, "A name", 150) for name in shared_with}
        people = get_user_model().objects.filter(username__in=names, is_active=True)
        if unknown := names - {person.get_username() for person in people}:
            raise Invalid(f"Nobody here is called “{min(unknown)}”.")
        layer.shared_with.set(people)
    return layer


@transaction.atomic
def write_new(draft: Draft, title: str, *, user: User, reason: str = "", shown: bool) -> Revision:
    """To a new private layer, which is made only if the draft can be stored."""
    layer = create_layer(draft.stack.edition, title, user=user, shown=shown)
    return write(layer, draft, user=user, reason=reason)


def free_name(edition: Edition, name: str | None, *, default: str) -> str:
    """For a layer without an owner. Raises `Invalid` if the name that is given will not do."""
    public = edition.layers.public().values_list("name", flat=True)
    taken = {each.rpartition("/")[2] for each in public}
    if name is None:
        return next(each for each in _numbered(default) if each not in taken)
    if not re.fullmatch(r"[^\W\d][\w-]{0,79}", name):
        raise Invalid(
            "A layer's name begins with a letter, and has up to 80 letters, digits, - or _."
        )
    if name in taken:
        raise Invalid(f"{edition} has a layer {name} already.")
    return name


def _numbered(stem: str) -> Iterator[str]:
    return (stem if n == 1 else f"{stem}-{n}" for n in count(1))


@transaction.atomic
def write_unowned(draft: Draft, name: str, *, reason: str) -> Layer:
    """To a new public layer, which the work's editors keep. Only a command has no user."""
    edition, text = draft.stack.edition, draft.stack.text
    current = lock(edition, text)
    fitted(current, draft.operations)
    layer = Layer.objects.create(
        edition=edition,
        text=text,
        name=free_name(edition, name, default=name),
        title=name[0].upper() + name[1:],
        role=Layer.Role.LOADED,
        visibility=Layer.Visibility.PUBLIC,
    )
    append(layer, text, draft.operations, depends=depends_of(current), reason=reason)
    return layer


@transaction.atomic
def fork(layer: Layer, *, user: User, title: str = "", number: int | None = None) -> Layer:
    """A private copy. Its operations keep their ids and authors, so the two can be merged."""
    stack = _source(layer, user, number)
    copy = create_layer(layer.edition, title or f"{layer.title} (fork)"[:200], user=user)
    number = stack.number_of(layer)
    operations = list(state_of(layer, stack.text, number).standing.values())
    summary = f"Fork of {_cited(layer, number)}"
    depends = depends_of(stack, layer)
    append(copy, stack.text, operations, depends=depends, summary=summary, **credit(user, ""))
    return copy


def merged(
    layers: Sequence[Layer],
    *,
    user: User,
    drop: Collection[str] = (),
    restore: Collection[str] = (),
) -> tuple[Merge, Stack]:
    """What a merge would be, and the layers below it. Nothing is stored.

    To merge with the current layer brings a layer up to date with it.
    """
    if len({layer.edition_id for layer in layers}) != 1 or len(set(layers)) != 2:
        raise Invalid("Choose two layers of one edition.")
    stacks = [_source(layer, user, None, current_too=True) for layer in layers]
    own = [layer for layer in layers if not layer.is_current]
    below = Stack(stacks[0].edition, stacks[0].text, ())
    for layer, number in (pin for stack in stacks for pin in stack.pins):
        if layer not in own:
            below = below.with_layer(layer, max(number, below.number_of(layer)))
    states: list[State] = [state_of(layer, below.text) for layer in own]
    every = [operation for state in states for operation in state.standing.values()]
    spans = [op.reach for op in every]
    fixed = operations_around(below, spans, every)
    base = base_around(below.text, [*spans, *(op.reach for op in fixed)])
    return merge(base, fixed, states, drop, restore), below


@transaction.atomic
def merge_layers(
    layers: Sequence[Layer],
    *,
    user: User,
    title: str = "",
    drop: Collection[str] = (),
    restore: Collection[str] = (),
) -> Layer:
    """Into a new private layer. Raises `Unsettled` while any conflict is left."""
    found, below = merged(layers, user=user, drop=drop, restore=restore)
    if found.disputes:
        raise Unsettled(found)
    title = title or " + ".join(layer.title for layer in layers)[:200]
    layer = create_layer(layers[0].edition, title, user=user)
    summary = f"Merge of {' and '.join(_cited(each, each.head) for each in layers)}"
    fields = credit(user, "")
    fields["depends"] = depends_of(below)
    # What lost is entered and withdrawn, so that it stays on record and out of later merges.
    lost = [*found.dropped, *found.withdrawn]
    append(layer, below.text, [*found.operations, *lost], summary=summary, **fields)
    if lost:
        append(layer, below.text, [], lost, **fields)
    return layer


def _source(layer: Layer, user: User, number: int | None, *, current_too: bool = False) -> Stack:
    require_account(user, layer.edition.work)
    seen = Layer.objects.open_to(user).filter(pk=layer.pk).exists()
    require(seen, "You may not see that layer.")
    if layer.is_current and not current_too:
        raise Invalid("Every layer lies over the current text, so that needs no fork.")
    if number is not None and not 0 < number <= layer.head:
        raise Invalid(f"{layer.title} has no revision {number}.")
    stack = as_made(layer, user, number)
    if stack.text.pk != layer.edition.text_id:
        raise Invalid("That revision was made in a former source of the edition.")
    return stack


def _cited(layer: Layer, number: int) -> str:
    """The new layer may become public, and must not name one that is not."""
    return f"{layer.name} at revision {number}" if layer.is_public else "an unpublished layer"
