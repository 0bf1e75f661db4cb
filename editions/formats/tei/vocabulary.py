"""What TEI's elements mean for a text."""

import re

from editions.formats.xml import Element, name_of
from editions.text.tokens import Role

CBETA = "http://www.cbeta.org/ns/1.0"
ROLES = {"head": Role.HEADING, "note": Role.NOTE, "l": Role.VERSE, "lg": Role.VERSE}
ROLES |= {"quote": Role.QUOTATION, "q": Role.QUOTATION}
PARAGRAPHS = {"p", "ab", "lg", "head", "item", "row", "byline", "trailer", "sp", "juan"}
UNITS = PARAGRAPHS | {"l", "s", "cell", "docNumber"}
NOT_TEXT = {"teiHeader", "facsimile", "standOff", "listApp", "listWit"}
ASIDES = {"fw": "running title", "figDesc": "picture", "mulu": "contents", "rt": "gloss"}
ASIDES |= {"desc": "comment"}
# Of alternatives, the first of these is the text.
PREFERRED = ("lem", "corr", "reg", "expan")
_FOOTNOTE_PLACES = {"foot", "bottom", "end"}
# CBETA's notes of these types are its apparatus, wherever they stand.
_FOOTNOTE_TYPES = re.compile(r"footnote|editorial|orig|mod|add|rest|equivalent|cf.*")
# An editor's signs: as Chinese editions print them, and as the Leiden conventions do.
BRACKETS = {
    "del": ("（）", "⟦⟧"),
    "surplus": ("（）", "{}"),
    "add": ("〔〕", "⸌⸍"),
    "supplied": ("〔〕", "[]"),
    "ex": ("〔〕", "()"),
}
_MOST_LOST = 1000
PRIVATE = re.compile("[\ue000-\uf8ff\U000f0000-\U0010ffff]")
ENTITY = re.compile(r"(&[A-Z][\w-]*[0-9A-F];)")


def is_footnote(note: Element) -> bool:
    places = note.get("place", "").split()
    typed = _FOOTNOTE_TYPES.fullmatch(note.get("type", ""))
    return bool(typed or _FOOTNOTE_PLACES.intersection(places))


def lost_in(gap: Element) -> tuple[int, str]:
    """How many tokens stand for a gap, and a remark on its extent if they do not tell it."""
    amount = gap.get("quantity") or gap.get("extent") or ""
    in_characters = gap.get("unit", "char").startswith("char")
    counted = in_characters and amount.isdecimal() and len(amount) < 6
    lost = int(amount) if counted and int(amount) <= _MOST_LOST else 1
    extent = " ".join(filter(None, ["gap", amount, gap.get("unit")]))
    return lost, extent * (str(lost) != amount)


def is_at_foot(element: Element) -> bool:
    """CBETA puts the Pali or Sanskrit of its footnotes into the text, and marks it so."""
    return "foot" in (element.get("place"), element.get(f"{{{CBETA}}}place"))


def options_of(entry: Element) -> list[Element]:
    """The `lem` and `rdg` of an `app`, also those in groups."""
    found = []
    for child in entry:
        if (name := name_of(child)) in ("lem", "rdg"):
            found.append(child)
        elif name == "rdgGrp":
            found += options_of(child)
    return found
