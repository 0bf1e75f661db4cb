"""Reads a file of translations or comments, segment by segment."""

import posixpath
import re

from editions.formats.files import File
from editions.formats.problems import Warnings
from editions.formats.tls import names
from editions.formats.tls.annotation_reader import tokens_of
from editions.formats.tls.elements import (
    attribute,
    author_of,
    child,
    date_of,
    descendants,
    id_of,
    place,
    pointer,
    pointers,
)
from editions.formats.tls.records import SegmentRecord, TranslationRecord, text_of_segment
from editions.formats.xml import XML_LANG, Element, name_of, text_of
from editions.text.layers.kinds.colophon import LANGUAGE, RIGHTS


def read_translation(root: Element, file: File, warnings: Warnings) -> TranslationRecord:
    header, stem = child(root, "teiHeader"), posixpath.splitext(file.name)[0]
    about, source = child(header, "fileDesc", "titleStmt"), child(header, "fileDesc", "sourceDesc")
    elements = list(descendants(child(root, "text"), "seg"))
    segments = [_segment(each, file.origin) for each in elements]
    books = list(descendants(source, "bibl"))
    named = [pointer(book, "corresp") for book in books]
    named += [text_of_segment(target) for each in segments for target in each.targets]
    editors = [e for e in descendants(about, "editor") if attribute(e, "role") in names.ROLES]
    terms, made = next(descendants(header, "availability"), None), child(header, "profileDesc")
    rights = attribute(terms, "rights")
    colophon = {
        "language": _language(source, elements),
        "genre": names.ROLES[attribute(editors[0], "role")] if editors else "translation",
        "translator": "; ".join(filter(None, map(text_of, editors))),
        "rights": rights if rights in RIGHTS else names.STATUSES.get(attribute(terms, "status")),
        "terms": text_of(terms),
        "source": "; ".join(_cited(book) for book in books if not pointer(book, "corresp")),
        "tls_id": id_of(root) or stem,
        "date": text_of(child(made, "creation", "date")),
    }
    if next(descendants(source, "lang"), None) is None:
        cause = "the header names no language, so that of the segments is taken"
        warnings.add(file.origin, cause, detail=_language(source, elements))
    return TranslationRecord(
        next(filter(None, named), stem.partition("-")[0]),
        text_of(child(about, "title")) or stem,
        {name: value or "unclear" * (name == "rights") for name, value in colophon.items()},
        segments,
        author_of(child(made, "creation")),
        file.origin,
    )


def _language(source: Element | None, segments: list[Element]) -> str:
    """The header's, for segments and file names say en whatever it is."""
    said = [each.get(XML_LANG, "").strip() for each in [*descendants(source, "lang"), *segments]]
    return next(filter(LANGUAGE.fullmatch, said), "und")


def _cited(book: Element) -> str:
    parts = (" ".join(str(part).split()) for part in book.itertext())
    return ". ".join(part.rstrip(".") for part in parts if part)


def _segment(element: Element, origin: str) -> SegmentRecord:
    parts = [element.text or ""]
    for each in element:
        inner = {"lb": "\0", "c": each.get("n", "")}.get(name_of(each), "")
        parts += [inner, "".join(map(str, each.itertext())) if name_of(each) else ""]
        parts.append(each.tail or "")
    text = re.sub(" ?\0 ?", "\n", re.sub(r"[ \t\r\n]+", " ", "".join(parts))).strip()
    provenance = {"date": date_of(element), "generator": attribute(element, "generatedBy")}
    targets, where = pointers(element, "corresp"), place(origin, element)
    return SegmentRecord(targets, text, author_of(element), provenance, where, tokens_of(element))
