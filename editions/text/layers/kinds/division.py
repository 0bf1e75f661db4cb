"""Begins a phrase at a gap, or joins the two that meet there."""

from typing import Any

from editions.text.layers.cells import Gap
from editions.text.layers.kinds import OperationKind, Target
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.tokens import Script


class Division(OperationKind):
    name = "division"
    target = Target.GAP
    fields = ("divides",)

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        if not isinstance(divides := payload.get("divides", True), bool):
            raise Invalid("divides must be true or false.")
        return {"divides": divides}

    def fill(self, gap: Gap, payload: Payload) -> None:
        gap.divides = payload["divides"]

    def describe(self, operation: Operation) -> str:
        return "Divide the phrase" if operation.payload["divides"] else "Join two phrases"
