"""Tells EpiDoc from other TEI, and finds a document's edition."""

import re

from editions.formats.files import File
from editions.formats.xml import Element, name_of, text_of

_EDITION = re.compile(rb"""<(?:[\w.-]+:)?div\s[^>]*?\btype\s*=\s*["']\s*edition\s*["']""")
# The writer's own: how its ids begin, and its divs of notes and of witnesses.
OWN_ID = "krx-"
NOTES_DIV = {"type": "commentary", "subtype": "targeted-notes"}
WITNESSES_DIV = {"type": "bibliography", "subtype": "witnesses"}


def may_be_epidoc(file: File) -> bool:
    """Without parsing it, which the reader of other TEI will do."""
    wide = b"\0" in file.data[:4]  # UTF-16 or UTF-32
    data = file.data.replace(b"\0", b"") if wide else file.data
    return b"edition" in data and bool(_EDITION.search(data))


def documents_in(root: Element) -> list[Element]:
    return list(root.iter("{*}TEI")) if name_of(root) == "teiCorpus" else [root]


def edition_of(document: Element) -> Element | None:
    """The first with a text. Further ones repeat it, lemmatised or transliterated."""
    found = [div for div in document.iter("{*}div") if div.get("type", "").strip() == "edition"]
    return next(filter(has_text, found), found[0] if found else None)


def has_text(edition: Element) -> bool:
    if next(edition.iter("{*}gap", "{*}space", "{*}g", "{*}include"), None) is not None:
        return True
    remarks = "".join(map(text_of, edition.iter("{*}head", "{*}note")))
    return len("".join(text_of(edition).split())) > len("".join(remarks.split()))


def own_divs(document: Element, attributes: dict[str, str]) -> list[Element]:
    divs = document.iter("{*}div")
    return [div for div in divs if all(div.get(k) == v for k, v in attributes.items())]
