"""Merges two layers. Each conflict stays until someone says what to drop or to restore."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from editions.text.layers.chain import Base
from editions.text.layers.history import State
from editions.text.layers.operations import Operation, in_order, with_dependants
from editions.text.layers.problems import Cause
from editions.text.layers.weave import Weave


@dataclass(frozen=True)
class Dispute:
    """It is settled by dropping `operation`, or by dropping all `rivals`, or by restoring."""

    cause: Cause
    message: str
    operation: Operation
    rivals: list[Operation]
    can_win: bool  # all its rivals are the layers' own, and none belongs to the text below them
    restorable: list[Operation]  # what it builds on, and the other layer has withdrawn


@dataclass(frozen=True)
class Merge:
    operations: list[Operation]  # those that fit
    disputes: list[Dispute]
    withdrawn: list[Operation]  # one layer has them, but the other has withdrawn them
    dropped: list[Operation]  # by choice, or because they build on one that was


def merge(
    base: Base,
    below: Sequence[Operation],
    layers: Sequence[State],
    drop: Collection[str] = (),
    restore: Collection[str] = (),
) -> Merge:
    """`below` are the operations of the layers that these depend on."""
    fixed = {operation.id for operation in below}
    every = {id: op for layer in layers for id, op in layer.standing.items() if id not in fixed}
    gone = {id: op for layer in layers for id, op in layer.withdrawn.items() if id in every}
    restored = in_order((gone[id] for id in restore if id in gone), gone.values())
    for operation in restored:
        del gone[operation.id]
    dropped = with_dependants(every.keys() & drop, every.values())
    kept = [op for id, op in every.items() if id not in gone and id not in dropped]
    weave = Weave(base, [*below, *kept])
    disputes = []
    for conflict in weave.conflicts:
        if conflict.cause is Cause.BLOCKED:
            continue  # it stands or falls with the operation that it builds on
        operation = weave.left_out[conflict.operation]
        overlap = conflict.cause is Cause.OVERLAP
        rivals = [weave.laid[id].operation for id in conflict.others] if overlap else []
        if operation.id in fixed:
            if not rivals or any(rival.id in fixed for rival in rivals):
                continue  # no doing of these layers
            operation, rivals = rivals[0], [operation]
        can_win = overlap and not any(rival.id in fixed for rival in rivals)
        restorable = [gone[id] for id in conflict.others if not overlap and id in gone]
        disputes.append(
            Dispute(conflict.cause, str(conflict), operation, rivals, can_win, restorable)
        )
    return Merge(
        [operation for operation in in_order(kept) if operation.id in weave.laid],
        disputes,
        list(gone.values()),
        [every[id] for id in every if id in dropped],
    )
