"""Sets all that hangs in one gap: after the token before it, and before the next."""

from typing import Any

from editions.text.layers.cells import Gap
from editions.text.layers.kinds import OperationKind, Target, clean_text, quoted
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.scanning import scan
from editions.text.tokens import Script

_LONGEST = 500  # in a Chinese text, digits and Latin words hang in gaps too


class Punctuation(OperationKind):
    name = "punctuation"
    target = Target.GAP
    fields = ("after", "before")

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        clean = {
            name: clean_text(payload.get(name, ""), "The punctuation", _LONGEST).replace("\n", " ")
            for name in self.fields
        }
        if tokens := scan(self.body(clean), script).tokens:
            raise Invalid(f"{quoted(tokens[0])} is no punctuation; that takes a correction.")
        return clean

    def fill(self, gap: Gap, payload: Payload) -> None:
        gap.after, gap.before = payload["after"], payload["before"]

    def body(self, payload: Payload) -> str:
        return f"{payload['after']}{payload['before']}"

    def describe(self, operation: Operation) -> str:
        marks = self.body(operation.payload)
        if marks.isspace():
            return "Put a space"
        return f"Punctuate with {quoted(marks.strip())}" if marks else "Remove punctuation"
