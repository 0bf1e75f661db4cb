"""A layer is a series of revisions, to which more are only ever appended."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime

from editions.text.layers.operations import Operation
from editions.text.layers.problems import Invalid


@dataclass(frozen=True)
class Revision:
    added: tuple[Operation, ...] = ()
    withdrawn: tuple[str, ...] = ()  # the ids of operations that stood in the layer
    depends: Mapping[str, int] = field(default_factory=dict)  # other layers' names and revisions
    author: str = ""
    date: datetime = field(default_factory=lambda: datetime.now(UTC))
    reason: str = ""
    approver: str = ""
    reverts: int | None = None  # the revision that it undoes
    version: int = 1  # of the base text. On another than the last revision's, a layer starts empty


@dataclass(frozen=True)
class State:
    """A layer at one revision. Its operations are by id."""

    standing: Mapping[str, Operation] = field(default_factory=dict)
    withdrawn: Mapping[str, Operation] = field(default_factory=dict)


@dataclass
class Layer:
    name: str
    revisions: list[Revision] = field(default_factory=list)  # numbered from 1

    def state(self, number: int | None = None) -> State:
        """At a revision, or else the last. Raises `Invalid` for a history that cannot have been."""
        if not 0 <= (number or 0) <= len(self.revisions):
            raise Invalid(f"The layer {self.name} has no revision {number}.")
        standing: dict[str, Operation] = {}
        withdrawn: dict[str, Operation] = {}
        version = None
        for count, revision in enumerate(self.revisions[:number], 1):
            if revision.version != version:
                standing, withdrawn, version = {}, {}, revision.version
            for id in revision.withdrawn:
                if id not in standing:
                    raise Invalid(f"Revision {count} withdraws {id}, which is not in the layer.")
                withdrawn[id] = standing.pop(id)
            for operation in revision.added:
                if operation.id in standing:
                    raise Invalid(f"Revision {count} adds {operation.id} a second time.")
                standing[operation.id] = operation
                withdrawn.pop(operation.id, None)
        return State(standing, withdrawn)


def operations_of(layers: Iterable[Layer], chosen: Mapping[str, int]) -> list[Operation]:
    """Of some layers at some revisions, after those of all layers that they depend on."""
    by_name = {layer.name: layer for layer in layers}
    pins, order = dict(chosen), list(chosen)
    for name in order:
        if name not in by_name:
            raise Invalid(f"There is no layer {name}.")
        revisions = by_name[name].revisions[: pins[name]]
        for other, number in revisions[-1].depends.items() if revisions else ():
            if other not in pins:
                pins[other] = number
                order.append(other)
    states = (by_name[name].state(pins[name]) for name in reversed(order))
    return [operation for state in states for operation in state.standing.values()]


def undoing(
    added: Iterable[Operation], withdrawn: Iterable[Operation], standing: set[str]
) -> tuple[list[Operation], list[Operation]]:
    """What to add and to withdraw, so that a revision's effect is gone. Both may be empty."""
    return [op for op in withdrawn if op.id not in standing], [
        op for op in added if op.id in standing
    ]
