"""Checks operations that were settled elsewhere, where nothing that they claim can be trusted."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace

from editions.text.layers.cells import Cell
from editions.text.layers.chain import living
from editions.text.layers.kinds import Target, kind_of
from editions.text.layers.operations import LONGEST_REACH, Operation
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.layers.weave import Weave
from editions.text.tokens import Script


def cleaned(operation: Operation, script: Script, length: int) -> Operation:
    kind = kind_of(operation.kind)
    if unknown := set(operation.payload).difference(kind.fields):
        raise Invalid(f"A {kind.name} has no field “{min(unknown)[:40]}”.")
    return replace(operation, payload=kind.clean(operation.payload, script, length))


def with_reach(operation: Operation, hosts: Mapping[str, Operation]) -> Operation:
    if missing := {id for id in operation.requires if id not in hosts}:
        raise Invalid(f"There is no operation {min(missing)} here for it to build on.")
    gaps: list[int] = []
    for point in (operation.start, operation.end):
        host = hosts.get(point.origin)
        gaps += [host.first, host.last] if host else [point.offset or 0]
    if max(gaps) - min(gaps) > LONGEST_REACH:
        raise Invalid(f"An operation reaches over at most {LONGEST_REACH:,} tokens.")
    return replace(operation, first=min(gaps), last=max(gaps))


def is_same(one: Operation, other: Operation) -> bool:
    """In all that a file says of it. The rest follows from that."""

    def said(op: Operation) -> Iterable[object]:
        payload = json.dumps(op.payload, sort_keys=True)
        return op.kind, op.start, op.end, payload, op.author, sorted(op.over), op.size

    return said(one) == said(other)


class CheckingWeave(Weave):
    def admit(self, operation: Operation) -> Operation:
        """Lay a clean one with its reach, and return it with the quote that it has here."""
        target = kind_of(operation.kind).target
        if target is Target.WHOLE and {operation.start, operation.end} != {Point(0)}:
            raise Invalid(f"A {operation.kind} holds for the whole text, and points to its start.")
        cells: list[Cell] = []
        if operation.requires <= self.laid.keys():  # or else `lay` says what is lacking
            self._reach(operation)
            for id in operation.over:
                if not _can_meet(operation, self.laid[id].operation):
                    raise Invalid(f"It claims to lie over {id}, which is not in its way.")
            if target in (Target.SPAN, Target.TOKENS):
                cells = self.between(*self._cursors(operation))
        operation, size = replace(operation, quote=self._quote(cells)), len(living(cells))
        self.lay(operation)
        # A mark's size is that of the text that its author saw, and only stands for its end.
        if target is not Target.SPAN and operation.size != size:
            raise Invalid(f"It claims to cover {operation.size:,} tokens, not {size:,}.")
        return operation


def _can_meet(one: Operation, other: Operation) -> bool:
    target = kind_of(one.kind).target
    alike = target is not Target.SPAN and target is kind_of(other.kind).target
    return alike and one.first <= other.last + 1 and other.first <= one.last + 1
