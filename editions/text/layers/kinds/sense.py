"""Says in which sense of the lexicon a word is used here."""

from typing import Any

from editions.text.layers.kinds import OperationKind, clean_text, quoted
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.layers.provenance import clean_key, clean_provenance
from editions.text.tokens import Script

SENSE = "sense"
LONGEST_LABEL = 500


class Sense(OperationKind):
    """The label is how the sense was called then, so that a layer reads without the lexicon."""

    name = SENSE
    fields = ("sense", "label", "loose", "provenance")

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        # Its span is then a whole phrase, in which the word could not be told.
        if not isinstance(loose := payload.get("loose", False), bool):
            raise Invalid("loose must be true or false.")
        return {
            "sense": clean_key(payload.get("sense"), "The sense"),
            "label": clean_text(payload.get("label", ""), "The label", LONGEST_LABEL),
            **({"loose": True} if loose else {}),
            **clean_provenance(payload),
        }

    def body(self, payload: Payload) -> str:
        return str(payload["label"])

    def describe(self, operation: Operation) -> str:
        return f"Give {quoted(operation.quote)} a sense"
