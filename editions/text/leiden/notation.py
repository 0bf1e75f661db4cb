"""How each sign is written, as the EpiDoc stylesheets have it in Panciera's style."""

import unicodedata

import regex

from editions.text.characters import LOST
from editions.text.layers.operations import Payload
from editions.text.leiden.signs import BLANK_TOKEN, SYMBOL_TOKEN

UNDERDOT, UNDERLINE, TIE = "\u0323", "\u0332", "\u0361"
LETTER_MARKS = (UNDERDOT, UNDERLINE, TIE)
NUMERAL = "´"
INNER_NUMERAL = "΄"  # within an addition, which the usual one would close
WORD_DIVISION = "¦"
ESCAPE = "^"  # in typed text, the character after it is no sign
UNKNOWN_TRACES = "+ ?+"
PLACEHOLDERS = frozenset(LOST + BLANK_TOKEN)
SQUARE, OVERSTRUCK = ("[", "]"), ("«", "»")
BRACKETS = {
    "restored": SQUARE,
    "omitted": ("<", ">"),
    "understood": ("(scil. ", ")"),
    "superfluous": ("{", "}"),
    "erased": ("⟦", "⟧"),
    "added": ("`", "´"),
    "abbreviation": ("(", ")"),
    "correction": ("⸢", "⸣"),
    "symbol": ("((", "))"),
}
_GLYPHS = dict.fromkeys(["middot", "interpunct", "stop", "dot"], "·")
_GLYPHS |= {"chirho": "☧", "chi-rho": "☧", "christogram": "☧", "stauros": "†", "cross": "†"}
_MOST_SINGLY = 3
_GREEK = regex.compile(r"\p{Greek}")


def symbol_token(name: str) -> str:
    return _GLYPHS.get(name, SYMBOL_TOKEN)


def looks_marked(token: str) -> bool:
    """It is written with a dot, line or tie of its own, as ḥ is."""
    return not set(LETTER_MARKS).isdisjoint(unicodedata.normalize("NFD", token))


def is_silent(payload: Payload) -> bool:
    """Of all that is only kept from a source, just a doubtful word shows."""
    doubtful = payload.get("element") == "w" and payload.get("cert") == "low"
    return payload["sign"] == "markup" and not doubtful


def brackets_of(payload: Payload) -> tuple[str, str]:
    name = payload["sign"]
    if name == "added" and (payload.get("place") == "overstrike" or "del" in payload):
        return OVERSTRUCK
    if name == "gap":
        state = payload.get("state", "lost")
        unbounded = payload.get("unit") == "line" and not amount_of(payload)
        if state in ("lost", "undefined") and not unbounded:
            return SQUARE
        return BRACKETS["omitted"] if state == "omitted" else ("", "")
    return BRACKETS.get(name, ("", ""))


def amount_of(payload: Payload) -> str:
    """Such as `7`, `c. 6` or `c. 4 - 6`; empty if it is not known."""
    if "quantity" in payload:
        return f"{'c. ' * payload.get('approximate', False)}{payload['quantity']}"
    if "least" in payload or "most" in payload:
        return f"c. {payload.get('least', '?')} - {payload.get('most', '?')}"
    return ""


def extent_of(payload: Payload) -> str:
    """The amount with its unit, unless that is letters."""
    amount, unit = amount_of(payload), payload.get("unit", "character")
    if unit == "character":
        return amount
    plural = unit in ("line", "metre") and payload.get("quantity") != 1
    return f"{amount or '?'} {unit}{'s' * plural}"


def body_of(payload: Payload) -> str:
    """What stands for a sign that has no letters, inside its brackets."""
    match payload["sign"]:
        case "gap":
            return _gap(payload)
        case "space":
            return f"( vac. {extent_of(payload)})"
        case "symbol":
            return str(payload.get("name", ""))
        case "remark":
            return f"({payload['text']})"
        case "block":
            return f"|{payload['name']} " if "name" in payload else "|"
        case "word-division":
            return " "
    return ""


def _gap(payload: Payload) -> str:
    state, extent = payload.get("state", "lost"), extent_of(payload)
    count = int(extent) if extent.isdecimal() and 0 < int(extent) <= _MOST_SINGLY else 0
    if state == "ellipsis":
        return f"({payload['desc']})" if "desc" in payload else "…"
    if state == "illegible":
        return "+" * count or (f"+ {extent}+" if extent else UNKNOWN_TRACES)
    if payload.get("unit") == "line":
        return "------"
    if not amount_of(payload):
        return "---"
    if count:
        return "." * count
    return f". {extent}." if "quantity" in payload else extent


def has_numeral_mark(payload: Payload, letters: str) -> bool:
    """Whole numbers in Greek have one, and so has any that is said to."""
    whole = str(payload.get("value", "")).isdecimal()
    return bool(payload.get("tick") or (whole and _GREEK.search(letters)))
