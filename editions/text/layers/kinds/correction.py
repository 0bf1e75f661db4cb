"""Replaces, inserts or deletes tokens. Their punctuation stays where it is."""

from typing import Any

from editions.text.layers.kinds import OperationKind, Target, clean_text, quoted
from editions.text.layers.operations import LONGEST_REACH, Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.scanning import scan
from editions.text.tokens import Script

_LONGEST_TOKEN = 100


class Correction(OperationKind):
    name = "correction"
    target = Target.TOKENS
    fields = ("text", "tokens")

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        if len(payload) != 1:
            raise Invalid("A correction has either text or tokens. To delete, leave that empty.")
        if "text" in payload:
            tokens, gaps = scan(clean_text(payload["text"], "The text", 8 * LONGEST_REACH), script)
            if loose := "".join(gaps):
                raise Invalid(f"{quoted(loose)} is no token here; that takes the kind punctuation.")
        elif not isinstance(tokens := payload["tokens"], list):
            raise Invalid("tokens must be a list.")
        if len(tokens) > LONGEST_REACH:
            raise Invalid(f"A correction puts in at most {LONGEST_REACH:,} tokens.")
        return {"tokens": [clean_text(t, "A token", _LONGEST_TOKEN, required=True) for t in tokens]}

    def body(self, payload: Payload) -> str:
        return "".join(payload["tokens"])

    def describe(self, operation: Operation) -> str:
        old, new = operation.quote, self.body(operation.payload)
        if old and new:
            return f"Correct {quoted(old)} to {quoted(new)}"
        return f"Insert {quoted(new)}" if new else f"Delete {quoted(old)}"
