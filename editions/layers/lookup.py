"""Finds layers by the names that commands give them."""

import re
from collections.abc import Iterable

from django.contrib.auth.models import AnonymousUser

from editions.layers.models import Layer
from editions.layers.stacks import Stack, current_layer, stack_of
from editions.library.lookup import NotFound, choose_from
from editions.library.models import Edition


def find_public_layer(edition: Edition, name: str) -> Layer:
    """By its name, by that without its owner's, or by its id."""
    layers = list(edition.layers.public())
    found = [each for each in layers if name in (each.name, str(each.pk))] or [
        each for each in layers if name in (each.name.rpartition("/")[2], each.title)
    ]
    if len(found) > 1:
        choice = choose_from([f"{each.pk} ({each.name})" for each in found])
        raise NotFound(f"{edition} has several layers called {name}. {choice}")
    if not found:
        choice = choose_from([each.name for each in layers])
        raise NotFound(f"{edition} has no public layer {name}. {choice}")
    return found[0]


def stack_named(edition: Edition, names: Iterable[str], *, base: bool = False) -> Stack:
    """A name may end in @ and a revision. With `base`, the approved changes are off."""
    choice: dict[int, int | None] = {current_layer(edition).pk: 0} if base else {}
    for name in names:
        pinned = re.fullmatch("(.+)@([0-9]{1,9})", name)
        layer = find_public_layer(edition, pinned[1] if pinned else name)
        choice[layer.pk] = int(pinned[2]) if pinned else None
    return stack_of(edition, AnonymousUser(), choice)
