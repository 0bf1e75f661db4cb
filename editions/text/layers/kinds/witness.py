"""Declares a siglum for an edition's apparatus, and says what it stands for."""

import re
from typing import Any

from editions.text.apparatus.placing import WITNESS
from editions.text.apparatus.sigla import COLLECTIVE, LONGEST_SIGLUM, bare
from editions.text.layers.kinds import OperationKind, clean_text, quoted
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.tokens import Script

LONGEST_NAME = 1000


class WitnessDeclaration(OperationKind):
    name = WITNESS
    placeless = True
    fields = ("siglum", "name", "edition")

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        name = clean_text(payload.get("name", ""), "The witness's name", LONGEST_NAME)
        edition = clean_text(payload.get("edition", ""), "The edition's id", LONGEST_SIGLUM)
        clean = {"siglum": clean_siglum(payload.get("siglum", "")), "name": " ".join(name.split())}
        return clean | ({"edition": edition} if edition else {})

    def body(self, payload: Payload) -> str:
        return f"{payload['siglum']} {payload['name']}".strip()

    def describe(self, operation: Operation) -> str:
        return f"Declare the witness {quoted(self.body(operation.payload))}"


def clean_siglum(value: object) -> str:
    siglum = bare(clean_text(value, "A siglum", LONGEST_SIGLUM, required=True))
    if not siglum or re.search(r"[\s【】,，、]", siglum):
        raise Invalid(f"{quoted(siglum)} is no siglum: one has no space, comma or inner 【】.")
    if siglum in COLLECTIVE:
        raise Invalid(f"【{siglum}】 stands for {', '.join(COLLECTIVE[siglum])}; name those.")
    return siglum
