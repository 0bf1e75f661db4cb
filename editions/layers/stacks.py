"""Says which virtual text is meant: a base text, and layers at fixed revisions."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.db.models import Q

from editions.layers.models import Layer, Revision
from editions.library.lookup import NotFound
from editions.library.models import BaseText, Edition, User, Work
from editions.library.sql import select_any
from editions.text.layers.problems import Invalid

MOST_LAYERS = 60
# Layers' ids, each with a revision or None for its latest. Revision 0 is empty, and so is "off".
Choice = Mapping[int, int | None]


class Pin(NamedTuple):
    layer: Layer
    number: int

    def __str__(self) -> str:
        return f"{self.layer.pk}@{self.number}"


@dataclass(frozen=True)
class Stack:
    """The current layer comes first. In a conflict, it is the later layer that is left out."""

    edition: Edition
    text: BaseText
    pins: tuple[Pin, ...]
    witness: str = ""  # a siglum, whose readings then stand in the place of their lemmas

    @property
    def current(self) -> Pin:
        return self.pins[0]

    @property
    def on(self) -> list[Pin]:
        return [pin for pin in self.pins if pin.number]

    @property
    def unusual(self) -> list[Pin]:
        """Those by which it does not read as the current text does."""
        return [
            Pin(layer, number)
            for layer, number in self.pins
            if (number < layer.head if layer.is_current else number and layer.revised)
        ]

    def number_of(self, layer: Layer) -> int:
        return next((pin.number for pin in self.pins if pin.layer == layer), 0)

    def with_layer(self, layer: Layer, number: int | None = None) -> "Stack":
        pin = Pin(layer, layer.head if number is None else number)
        pins = [pin if each.layer == layer else each for each in self.pins]
        return replace(self, pins=tuple(pins if pin in pins else [*pins, pin]))

    def __str__(self) -> str:
        return ",".join(map(str, self.pins))


def parse_choice(written: str) -> dict[int, int | None]:
    """From `12,15@3`."""
    choice: dict[int, int | None] = {}
    for part in filter(None, written.split(",")):
        if not (match := re.fullmatch("([0-9]{1,9})(?:@([0-9]{1,9}))?", part.strip())):
            raise Invalid(f"“{part[:40]}” is no layer's id, such as 12, or 12@3 for a revision.")
        choice[int(match[1])] = None if match[2] is None else int(match[2])
    if len(choice) > MOST_LAYERS:
        raise Invalid(f"Name at most {MOST_LAYERS} layers.")
    return choice


def write_choice(choice: Choice) -> str:
    return ",".join(str(pk) if n is None else f"{pk}@{n}" for pk, n in sorted(choice.items()))


def current_layer(edition: Edition) -> Layer:
    layer = Layer.objects.get(edition=edition, role=Layer.Role.CURRENT)
    layer.edition = edition
    return layer


def current_stack(edition: Edition) -> Stack:
    layer = current_layer(edition)
    return Stack(edition, edition.text, (Pin(layer, layer.head),))


def stacks_of(
    editions: Iterable[Edition], user: User, choice: Choice, *, own: bool = False
) -> dict[Edition, Stack]:
    """Each edition of a work that the user may read, with the layers that are shown or chosen.

    `own` adds those that the user always has on. Raises `NotFound`. If a chosen revision lies on a
    former base text, the edition is given that text, so that all else reads it too.
    """
    by_pk = {edition.pk: edition for edition in editions}
    shown = Q(owner=None) | Q(owner=user.pk) if own and user.pk else Q(owner=None)
    layers = Layer.objects.filter(shown, edition__in=by_pk, shown=True)
    if choice:
        work = next(iter(by_pk.values())).work_id
        layers |= Layer.objects.open_to(user).filter(pk__in=choice, edition__work=work)
    found = {layer.pk: layer for layer in layers}
    if missing := choice.keys() - found.keys():
        raise NotFound(f"There is no layer {min(missing)} here, or you may not see it.")
    pins = {}
    for pk, layer in found.items():
        if (number := choice.get(pk)) is not None and number > layer.head:
            raise NotFound(f"The last revision of {layer.title} is {layer.head}.")
        if layer.edition_id in by_pk:
            layer.edition = by_pk[layer.edition_id]
            pins[pk] = Pin(layer, layer.head if number is None else number)
    for pk, text in _add_dependencies(pins, choice, user).items():
        by_pk[pk].text = text
    ordered = sorted(pins.values(), key=lambda pin: (not pin.layer.is_current, pin.layer.pk))
    return {
        edition: Stack(
            edition,
            edition.text,
            tuple(pin for pin in ordered if pin.layer.edition_id == edition.pk),
        )
        for edition in by_pk.values()
    }


def stack_of(edition: Edition, user: User, choice: Choice) -> Stack:
    return stacks_of([edition], user, choice)[edition]


def annotated_editions(work: Work, user: User) -> set[int]:
    """The ids of those with anything approved, or in a layer that the user always has on."""
    test = (
        f"edition_id IN (SELECT id FROM {Edition._meta.db_table} WHERE work_id = %s)"
        f" AND shown AND head > 0 AND (role = '{Layer.Role.CURRENT}' OR owner_id = %s)"
    )
    return {pk for (pk,) in select_any(Layer, "edition_id", [(test, [(work.pk, user.pk or 0)])])}


def as_made(layer: Layer, user: User, number: int | None = None) -> Stack:
    """A layer with just those that it depends on, at the revisions that it names."""
    number = layer.head if number is None else number
    current = layer if layer.is_current else current_layer(layer.edition)
    revision = layer.revisions.filter(number=number).select_related("text").first()
    depends = {int(pk): n for pk, n in revision.depends.items()} if revision else {}
    pins = [Pin(current, depends.get(current.pk, 0 if revision else current.head))]
    others = Layer.objects.open_to(user).filter(pk__in=depends.keys() - {current.pk})
    pins += [Pin(other, depends[other.pk]) for other in others]
    text = revision.text if revision else layer.edition.text
    return Stack(layer.edition, text, tuple(pins)).with_layer(layer, number)


def _add_dependencies(pins: dict[int, Pin], choice: Choice, user: User) -> dict[int, BaseText]:
    """Returns the former base text of each edition for which a revision that old is chosen."""
    wanted = Q()
    for pk, (layer, number) in pins.items():
        if number and (number < layer.head or not (layer.shown and layer.owner_id is None)):
            wanted |= Q(layer=pk, number=number)
    texts: dict[int, BaseText] = {}
    depends: dict[int, int] = {}
    for revision in Revision.objects.filter(wanted).select_related("text") if wanted else ():
        edition = pins[revision.layer_id].layer.edition
        if revision.text_id != edition.text_id and choice.get(revision.layer_id):
            texts[edition.pk] = revision.text
        for pk, number in revision.depends.items():
            depends[int(pk)] = max(number, depends.get(int(pk), 0))
    if lacking := depends.keys() - pins.keys():
        for layer in Layer.objects.open_to(user).filter(pk__in=lacking):
            pins[layer.pk] = Pin(layer, depends[layer.pk])
    return texts
