"""Locates some tokens and says nothing of them, so that other operations can refer to them."""

from editions.text.layers.kinds import OperationKind, quoted
from editions.text.layers.operations import Operation


class Location(OperationKind):
    name = "location"

    def describe(self, operation: Operation) -> str:
        return f"Locate {quoted(operation.quote)}"
