"""Translates some tokens, as a rule one phrase, or comments on them in a column of its own."""

from typing import Any

from editions.text.layers.kinds import OperationKind, clean_text, quoted
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.provenance import clean_provenance
from editions.text.tokens import Script

TRANSLATION = "translation"
LONGEST_TRANSLATION = 20_000


class PhraseTranslation(OperationKind):
    name = TRANSLATION
    fields = ("text", "provenance")

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        text = payload.get("text", "")
        text = clean_text(text, "The translation", LONGEST_TRANSLATION, required=True)
        return {"text": text.strip(), **clean_provenance(payload)}

    def body(self, payload: Payload) -> str:
        return str(payload["text"])

    def describe(self, operation: Operation) -> str:
        return f"Translate {quoted(operation.quote)}"
