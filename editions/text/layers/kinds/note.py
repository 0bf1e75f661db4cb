"""A comment on some tokens, on a gap, or on another operation."""

from typing import Any

from editions.text.layers.kinds import OperationKind, clean_text, quoted
from editions.text.layers.operations import Operation, Payload
from editions.text.tokens import Script

LONGEST_NOTE = 20_000


class Note(OperationKind):
    name = "note"
    fields = ("text",)

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        text = clean_text(payload.get("text", ""), "The note", LONGEST_NOTE, required=True)
        return {"text": text.strip()}

    def body(self, payload: Payload) -> str:
        return str(payload["text"])

    def describe(self, operation: Operation) -> str:
        return f"Note on {quoted(operation.quote)}" if operation.quote else "Note"
