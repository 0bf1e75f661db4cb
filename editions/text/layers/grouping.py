"""Gathers operations into the changes that a reader would count, and sums them up."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from editions.text.apparatus.entries import ApparatusEntry
from editions.text.apparatus.placing import ENTRY, WITNESS
from editions.text.layers.kinds import Target, describe, kind_of, revises
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.layers.operations import Operation
from editions.text.span import Span, hull

_LONG = 100  # tokens; no shorter lemma is continued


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
        return hull(spans)


def grouped(added: Sequence[Operation], withdrawn: Sequence[Operation] = ()) -> list[Group]:
    """In the order of the text."""
    every = [(op, False) for op in added] + [(op, True) for op in withdrawn]
    groups: list[Group] = []
    revising, reach = Group([], []), -2
    marks: dict[object, Group] = {}
    for operation, gone in sorted(every, key=lambda each: (each[0].first, each[0].last)):
        if not revises(operation):
            group = _home(operation, gone, marks)
            groups += [] if group.operations else [group]
        else:
            if operation.first > reach + 1:
                groups.append(revising := Group([], []))
            group, reach = revising, max(reach, operation.last)
        (group.withdrawn if gone else group.added).append(operation)
    return groups


def continues(operation: Operation) -> bool:
    return operation.kind == ENTRY and bool(operation.payload.get("continues"))


def _home(mark: Operation, gone: bool, known: dict[object, Group]) -> Group:
    """Sigla are read together, as are the parts of a long lemma, and whatever has an heir."""
    if mark.kind == WITNESS:
        return known.setdefault(WITNESS, Group([], []))
    if mark.kind == TRANSLATION:
        return known.setdefault((TRANSLATION, mark.first, mark.last), Group([], []))
    if mark.kind != ENTRY:
        return Group([], [])
    if continues(mark):
        group = known.pop((mark.first, gone, *_sigla(mark)), Group([], []))
    elif gone:
        group = known.pop((mark.start, mark.end), Group([], []))
    else:
        group = known[mark.start, mark.end] = Group([], [])
    if mark.size > _LONG:
        known[mark.last, gone, *_sigla(mark)] = group
    return group


def _sigla(entry: Operation) -> tuple[str, ...]:
    return ApparatusEntry.of(entry.payload).continuation().sigla


def _of_apparatus(groups: list[Group]) -> str:
    entries = [group for group in groups if group.operations[0].kind == ENTRY]
    sigla = next((group for group in groups if group.operations[0].kind == WITNESS), Group([], []))
    counts = [
        ("add", sum(not g.withdrawn for g in entries), "entry", "entries"),
        ("declare", len(sigla.added), "witness", "witnesses"),
        ("withdraw", sum(not g.added for g in entries), "entry", "entries"),
        ("revise", sum(bool(g.added and g.withdrawn) for g in entries), "entry", "entries"),
        ("drop", len(sigla.withdrawn), "witness", "witnesses"),
    ]
    said = [f"{verb} {n:,} {many if n > 1 else one}" for verb, n, one, many in counts if n]
    return " and ".join(filter(None, [", ".join(said[:-1]), said[-1]])).capitalize()


def summary(added: Sequence[Operation], withdrawn: Sequence[Operation] = ()) -> str:
    """A revision in one line."""
    if not (groups := grouped(added, withdrawn)):
        return "Nothing"
    every = [*added, *withdrawn]
    if all(each.kind in (ENTRY, WITNESS) for each in every) and every[1:]:
        return _of_apparatus(groups)
    group = min(groups, key=lambda each: (not each.added, not any(map(_has_tokens, each.added))))
    operations = group.added or group.withdrawn
    first = min(operations, key=lambda operation: not _has_tokens(operation))
    within = [op for op in operations if op.kind == "punctuation" and op.start.origin == first.id]
    line = describe(_punctuated(first, within))
    line = line if group.added else f"Withdraw ‹{line}›"
    # The space that parts a word from the next is not worth a mention.
    others = [op for op in group.operations if op is not first and op not in within]
    line += ", and more" if first.kind != TRANSLATION and any(map(_shows, others)) else ""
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
