"""Whole histories of layers, less whatever builds on a layer that is not among them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from editions.layers.models import Layer, Revision
from editions.layers.models.layers import LayerQuerySet
from editions.library.models import User
from editions.text.layers.operations import Operation


@dataclass(slots=True)
class Stay:
    """An operation's time in a layer."""

    operation: Operation
    text: int
    added: int
    withdrawn: int | None
    hidden: bool = False

    def stands_at(self, number: int) -> bool:
        return self.added <= number < (self.withdrawn or number + 1)


@dataclass(slots=True)
class Step:
    revision: Revision
    added: list[Stay] = field(default_factory=list)
    withdrawn: list[Stay] = field(default_factory=list)


def companions(layer: Layer, user: User) -> LayerQuerySet:
    """The layers that a copy of this one may name. That of a public one is fit to pass on."""
    layers = Layer.objects.filter(edition=layer.edition_id)
    return layers.public() if layer.is_public else layers.open_to(user)


def steps_of(layer: Layer) -> list[Step]:
    """Up to the head that the layer was read with, whatever is appended meanwhile."""
    revisions = layer.revisions.filter(number__lte=layer.head).order_by("number")
    steps = [Step(revision) for revision in revisions]
    for entry in layer.entries.filter(added__lte=layer.head).order_by("pk").iterator():
        gone = entry.withdrawn if (entry.withdrawn or 0) <= layer.head else None
        stay = Stay(entry.operation, entry.text_id, entry.added, gone)
        steps[entry.added - 1].added.append(stay)
        if gone:
            steps[gone - 1].withdrawn.append(stay)
    return steps


class Histories:
    """Of the `wanted` layers, and of those that they depend on `among` the ones to be seen."""

    def __init__(self, wanted: Iterable[Layer], among: Iterable[Layer]) -> None:
        waiting = list(wanted)
        self.layers = {layer.pk: layer for layer in [*among, *waiting]}
        self.steps: dict[int, list[Step]] = {}
        self._stays: dict[tuple[int, str], list[Stay]] = defaultdict(list)
        for layer in waiting:
            if layer.pk not in self.steps:
                steps = self.steps[layer.pk] = steps_of(layer)
                waiting += {other for step in steps for other in self.depends(step)}
                for stay in (stay for step in steps for stay in step.added):
                    self._stays[layer.pk, stay.operation.id].append(stay)
        # Layers can depend on each other in turn, so one pass may not do.
        while self._hide():
            pass

    def depends(self, step: Step) -> dict[Layer, int]:
        pins = ((self.layers.get(int(pk)), number) for pk, number in step.revision.depends.items())
        return {layer: number for layer, number in pins if layer}

    def holder(self, id: str, step: Step) -> Layer | None:
        """The layer in which a revision finds an operation."""
        revision = step.revision
        pins = {self.layers[revision.layer_id]: revision.number} | self.depends(step)
        for layer, number in pins.items():
            for stay in self._stays.get((layer.pk, id), ()):
                if stay.text == revision.text_id and stay.stands_at(number) and not stay.hidden:
                    return layer
        return None

    def _hide(self) -> int:
        count = 0
        for pk, steps in self.steps.items():
            for stay in (stay for step in steps for stay in step.added if not stay.hidden):
                if not all(self.holder(id, steps[n - 1]) for id, n in self._needs(pk, stay)):
                    stay.hidden = True
                    count += 1
        return count

    def _needs(self, pk: int, stay: Stay) -> Iterator[tuple[str, int]]:
        """What it builds on: when it comes, and when its own layer leaves that to another."""
        for id in stay.operation.requires:
            yield id, stay.added
            for host in self._stays.get((pk, id), ()):
                if host.text == stay.text and host.withdrawn and stay.stands_at(host.withdrawn):
                    yield id, host.withdrawn
