"""Writes text and tokens so that they are read back exactly, and never as markup."""

import re
from collections.abc import Callable
from datetime import UTC, datetime

TEI = "http://www.tei-c.org/ns/1.0"
OPENING = f'<?xml version="1.0" encoding="UTF-8"?>\n<TEI xmlns="{TEI}">\n'
UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_TEXT = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_IN_ATTRIBUTE = _IN_TEXT | {'"': "&quot;", "\n": "&#10;", "\t": "&#9;"}


def _escaper(escapes: dict[str, str]) -> Callable[[str], str]:
    special = re.compile(f"[{''.join(escapes)}]|{UNWRITABLE.pattern}")

    def replacement(found: re.Match[str]) -> str:
        return escapes.get(found[0], "\ufffd")

    return lambda text: special.sub(replacement, text)


escaped = _escaper(_IN_TEXT)
_quoted = _escaper(_IN_ATTRIBUTE)


def tag(name: str, content: str = "", /, **attributes: object) -> str:
    """`content` is markup. An attribute that is None or empty is left out, and `id` is xml:id."""
    written = "".join(
        f' {"xml:id" if key == "id" else key}="{_quoted(str(value))}"'
        for key, value in attributes.items()
        if value not in (None, "")
    )
    return f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>"


def leaf(name: str, text: str, /, **attributes: object) -> str:
    """An element of plain text, or nothing if there is none."""
    return tag(name, escaped(text), **attributes) if text else ""


def timestamp(date: datetime | None) -> str:
    return date.astimezone(UTC).isoformat().replace("+00:00", "Z") if date else ""
