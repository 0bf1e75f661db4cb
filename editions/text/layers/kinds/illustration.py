"""Puts a part of a page's image into the running text, after the tokens that it marks."""

from typing import Any

from editions.text.layers.kinds import OperationKind, clean_text, quoted
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.layers.provenance import clean_key
from editions.text.pages.regions import box_on
from editions.text.tokens import Script

ILLUSTRATION = "illustration"
LONGEST_CAPTION = 200


class Illustration(OperationKind):
    """`size` is that of the image as its author saw it, for a remote one tells us none."""

    name = ILLUSTRATION
    fields = ("caption", "page", "box", "size")
    floats = True

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        caption = clean_text(payload.get("caption"), "The caption", LONGEST_CAPTION, required=True)
        size = payload.get("size")
        if not (isinstance(size, list) and len(size) == 2):
            raise Invalid("size must be the image's width and height.")
        whole = box_on([0, 0, *size], None)
        return {
            "caption": " ".join(caption.split()),
            "page": clean_key(payload.get("page"), "The page"),
            "box": list(box_on(payload.get("box"), whole)),
            "size": list(whole[2:]),
        }

    def body(self, payload: Payload) -> str:
        return str(payload["caption"])

    def describe(self, operation: Operation) -> str:
        return f"Mark the illustration {quoted(operation.payload['caption'])}"
