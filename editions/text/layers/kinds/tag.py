"""Says that some tokens name a person, place, date or title, and perhaps which."""

from typing import Any

from editions.text.layers.kinds import OperationKind, clean_text, quoted
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.tokens import Script

TYPES = ("person", "place", "date", "title")


class Tag(OperationKind):
    name = "tag"
    fields = ("type", "value")

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        if payload.get("type") not in TYPES:
            raise Invalid(f"A tag's type is one of {', '.join(TYPES)}.")
        value = clean_text(payload.get("value", ""), "The tag's value", 200)
        return {"type": payload["type"], "value": " ".join(value.split())}

    def body(self, payload: Payload) -> str:
        return str(payload["value"])

    def describe(self, operation: Operation) -> str:
        return f"Tag {quoted(operation.quote)} as a {operation.payload['type']}"
