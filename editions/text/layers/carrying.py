"""Moves operations from one base text to its successor, or says why one cannot move."""

from collections.abc import Iterable
from dataclasses import replace

from editions.text.layers.kinds import Target, kind_of, revises
from editions.text.layers.operations import LONGEST_REACH, Operation, in_order
from editions.text.layers.problems import Invalid
from editions.text.succession import Succession

_CHANGED = "The new source has other characters here, or lacks them."


def carry(
    operations: Iterable[Operation], succession: Succession
) -> tuple[dict[str, Operation], dict[str, str]]:
    """Those that follow their text, and why the others cannot, by id."""
    moved: dict[str, Operation] = {}
    stranded: dict[str, str] = {}
    for operation in in_order(operations):
        try:
            if not operation.requires <= moved.keys():
                raise Invalid("It builds on an operation that is withdrawn, or could not follow.")
            moved[operation.id] = _moved(operation, succession, moved)
        except Invalid as error:
            if kind_of(operation.kind).floats:
                moved[operation.id] = _adrift(operation, succession)
                continue
            taken_up = str(error) == _CHANGED and revises(operation)
            stranded[operation.id] = str(error) + " It may have this change already." * taken_up
    return moved, stranded


def _moved(operation: Operation, succession: Succession, hosts: dict[str, Operation]) -> Operation:
    kind = kind_of(operation.kind)
    if kind.target is Target.WHOLE or kind.placeless:
        return replace(operation, payload=kind.carried(operation.payload, succession))
    points, gaps = [], list[int]()
    for point in (operation.start, operation.end):
        if point.origin:
            gaps += [hosts[point.origin].first, hosts[point.origin].last]
        else:
            first, last = _reach(operation, succession)
            gaps.append(first if point.offset == operation.first else last)
            point = replace(point, offset=gaps[-1])
        points.append(point)
    return replace(operation, start=points[0], end=points[1], first=min(gaps), last=max(gaps))


def _adrift(operation: Operation, succession: Succession) -> Operation:
    """On the last token before its own that is still there."""
    tp = succession.near(min(operation.first, len(succession.places) - 1)) or 0
    start, end = (
        replace(point, origin="", offset=offset)
        for point, offset in ((operation.start, tp), (operation.end, tp + 1))
    )
    return replace(operation, start=start, end=end, first=tp, last=tp + 1)


def _reach(operation: Operation, succession: Succession) -> tuple[int, int]:
    first, last = operation.first, operation.last
    if first == last:
        if (gap := succession.gap(first)) is None:
            raise Invalid(_CHANGED)
        return gap, gap
    start, end = succession.token(first), succession.token(last - 1)
    if start is None or end is None:
        raise Invalid(_CHANGED)
    if kind_of(operation.kind).target is Target.SPAN:
        # A mark outlives a change inside it, as it does a correction.
        whole = 0 <= end - start < min(2 * (last - first) + 8, LONGEST_REACH)
    else:
        whole = all(succession.token(first + i) == start + i for i in range(last - first))
    if not whole:
        raise Invalid(_CHANGED)
    return start, end + 1
