"""Why an operation cannot stand."""

from collections.abc import Iterable
from enum import StrEnum


class Invalid(ValueError):
    """A malformed operation, or a reference that leads nowhere. The message names the cause."""


class Cause(StrEnum):
    OVERLAP = "overlap"  # two operations revise the same thing, and neither knew of the other
    WITHDRAWN = "withdrawn"  # it refers to an operation that is not part of the text
    BLOCKED = "blocked"  # it builds on an operation that is in conflict itself
    UNRESOLVED = "unresolved"


class Conflict(Invalid):
    """An operation does not fit a text because of some others, all named by their ids."""

    def __init__(self, operation: str, cause: Cause, others: Iterable[str], message: str) -> None:
        super().__init__(message)
        self.operation, self.cause, self.others = operation, cause, sorted(others)


class Conflicts(Invalid):
    def __init__(self, conflicts: list[Conflict]) -> None:
        more = f" There are {len(conflicts) - 1:,} more conflicts." if conflicts[2:] else ""
        shown = conflicts[:1] if more else conflicts
        super().__init__(" ".join(map(str, shown)) + more)
        self.conflicts = conflicts
