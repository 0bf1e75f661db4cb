"""Says that a stretch of text has one of the lexicon's rhetorical devices."""

from typing import Any

from editions.text.layers.kinds import OperationKind, clean_text, quoted
from editions.text.layers.kinds.sense import LONGEST_LABEL
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.provenance import clean_key, clean_provenance
from editions.text.tokens import Script

DEVICE = "device"
LONGEST_NOTE = 5000


class Device(OperationKind):
    name = DEVICE
    fields = ("device", "label", "note", "provenance")

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        return {
            "device": clean_key(payload.get("device"), "The device"),
            "label": clean_text(payload.get("label", ""), "The label", LONGEST_LABEL),
            "note": clean_text(payload.get("note", ""), "The note", LONGEST_NOTE).strip(),
            **clean_provenance(payload),
        }

    def body(self, payload: Payload) -> str:
        return ": ".join(filter(None, [payload["label"], payload["note"]]))

    def describe(self, operation: Operation) -> str:
        return f"Mark a rhetorical device in {quoted(operation.quote)}"
