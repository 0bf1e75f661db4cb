"""An operation: it locates a span, and interprets or revises it."""

import secrets
import string
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from editions.text.layers.points import Point
from editions.text.span import Span

# Operations are looked up by where they start, so none reaches over more base tokens.
LONGEST_REACH = 4096
Payload = Mapping[str, Any]


def new_id() -> str:
    letters = string.ascii_lowercase
    return secrets.choice(letters) + "".join(secrets.choice(letters + "234567") for _ in range(11))


@dataclass(frozen=True, slots=True)
class Operation:
    """It never changes, and keeps its id in every fork, merge and approval."""

    kind: str
    start: Point
    end: Point
    payload: Payload = field(default_factory=dict)
    id: str = field(default_factory=new_id)
    author: str = ""
    # `Weave.settle` finds the rest, in the text that the author saw.
    over: tuple[str, ...] = ()  # the operations whose place it knowingly takes or shares
    quote: str = ""  # the tokens of its span, with any spaces between words
    size: int = 0  # how many they were
    first: int = 0  # the gaps of the base between which it lies
    last: int = 0

    @property
    def origins(self) -> set[str]:
        """The operations that its points are relative to."""
        return {self.start.origin, self.end.origin} - {""}

    @property
    def requires(self) -> set[str]:
        return self.origins.union(self.over)

    @property
    def reach(self) -> Span:
        """The base tokens whose slots it can touch, which may include one beyond the last."""
        return Span(max(self.first - 1, 0), self.last + 1)

    def as_json(self) -> dict[str, Any]:
        """Without the fields that a database keeps in columns."""
        return {
            "start": str(self.start),
            "end": str(self.end),
            "payload": self.payload,
            "over": self.over,
            "quote": self.quote,
            "size": self.size,
        }

    @classmethod
    def from_json(
        cls, data: Mapping[str, Any], id: str, kind: str, author: str, first: int, last: int
    ) -> "Operation":
        start, end = Point.parse(data["start"]), Point.parse(data["end"])
        settled = tuple(data["over"]), data["quote"], data["size"], first, last
        return cls(kind, start, end, data["payload"], id, author, *settled)


def in_order(operations: Iterable[Operation], among: Iterable[Operation] = ()) -> list[Operation]:
    """Each once, after all that it requires from either list, and otherwise as they come."""
    operations = list(operations)
    waiting = {each.id: each for each in [*among, *operations]}
    ordered: list[Operation] = []
    for wanted in operations:
        # Not by recursion, for a character can be corrected thousands of times.
        path = [waiting.pop(wanted.id)] if wanted.id in waiting else []
        while path:
            if needed := waiting.keys() & path[-1].requires:
                path.append(waiting.pop(min(needed)))
            else:
                ordered.append(path.pop())
    return ordered


def with_dependants(ids: Iterable[str], operations: Iterable[Operation]) -> set[str]:
    """The ids, and those of all operations that build on them."""
    found = set(ids)
    for operation in in_order(operations):
        if operation.requires & found:
            found.add(operation.id)
    return found
