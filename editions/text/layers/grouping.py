"""Gathers operations into the changes that a reader would count, and sums them up."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from editions.text.layers.kinds import Target, describe, kind_of, revises
from editions.text.layers.operations import Operation
from editions.text.span import Span


class Group(NamedTuple):
    """Operations that touch the same tokens, and so are read and decided together."""

    added: list[Operation]
    withdrawn: list[Operation]

    @property
    def operations(self) -> list[Operation]:
        return [*self.added, *self.withdrawn]

    @property
    def reach(self) -> Span:
        spans = [operation.reach for operation in self.operations]
        return Span(min(span.start for span in spans), max(span.end for span in spans))


def grouped(added: Sequence[Operation], withdrawn: Sequence[Operation] = ()) -> list[Group]:
    """In the order of the text."""
    every = [(op, False) for op in added] + [(op, True) for op in withdrawn]
    groups: list[Group] = []
    revising, reach = Group([], []), -2
    for operation, gone in sorted(every, key=lambda each: (each[0].first, each[0].last)):
        if not revises(operation):
            groups.append(group := Group([], []))
        else:
            if operation.first > reach + 1:
                groups.append(revising := Group([], []))
            group, reach = revising, max(reach, operation.last)
        (group.withdrawn if gone else group.added).append(operation)
    return groups


def summary(added: Sequence[Operation], withdrawn: Sequence[Operation] = ()) -> str:
    """A revision in one line."""
    if not (groups := grouped(added, withdrawn)):
        return "Nothing"
    group = min(groups, key=lambda each: (not each.added, not any(map(_has_tokens, each.added))))
    operations = group.added or group.withdrawn
    first = min(operations, key=lambda operation: not _has_tokens(operation))
    within = [op for op in operations if op.kind == "punctuation" and op.start.origin == first.id]
    line = describe(_punctuated(first, within))
    line = line if group.added else f"Withdraw ‹{line}›"
    # The space that parts a word from the next is not worth a mention.
    others = [op for op in group.operations if op is not first and op not in within]
    line += " etc." if any(map(_shows, others)) else ""
    return f"{line}, and {len(groups) - 1:,} more" if groups[1:] else line


def _has_tokens(operation: Operation) -> bool:
    return kind_of(operation.kind).target is Target.TOKENS


def _shows(operation: Operation) -> bool:
    said = kind_of(operation.kind).body(operation.payload)
    return operation.kind != "punctuation" or bool(said.strip())


def _punctuated(operation: Operation, within: list[Operation]) -> Operation:
    """For showing only: with what hangs between its tokens."""
    if not within or not _has_tokens(operation):
        return operation
    marks = {each.start.offset: kind_of(each.kind).body(each.payload) for each in within}
    tokens = [
        marks.get(n, "") + token for n, token in enumerate([*operation.payload["tokens"], ""])
    ]
    return replace(operation, payload={"tokens": ["".join(tokens).strip()]})
