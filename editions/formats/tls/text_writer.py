"""Writes a text as TLS has its own, a segment for each phrase."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from editions.formats.tls.markup import add, document, written
from editions.formats.tls.records import text_of_segment
from editions.formats.xml import Element, UniqueIds
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Role


def segments_of(text: Passage, edition: str) -> Iterator[tuple[str, Span]]:
    """Each phrase with its id, which in TLS begins with that of its text."""
    unique, phrases = UniqueIds(), text.phrases()
    stem = text_id_of(text, edition)
    for number, (span, id) in enumerate(phrases, 1):
        own = id if text_of_segment(id) == stem else f"{stem}_{id or number}"
        yield unique(own), span


def text_id_of(text: Passage, edition: str) -> str:
    """That of its segments, if it came from TLS. An underscore would end it."""
    first = text.label_at(text.start, Kind.PHRASE)
    stem = text_of_segment(edition)
    return stem if first.startswith(f"{stem}_tls_") else edition.replace("_", "-")


def write_text(text: Passage, edition: str, title: str, numbers: Mapping[str, str]) -> bytes:
    root, about, body = document(text_id_of(text, edition), title)
    add(about[-1], "p", f"The current text of {edition}.")
    opens = {mark.at for mark in text.marks if mark.kind == Kind.PARAGRAPH}
    division: Element | None = None
    block: Element | None = None
    for id, span in segments_of(text, edition):
        heading = text.role(span.start) == Role.HEADING
        if heading or division is None:
            division, block = add(body, "div"), None
        if heading:
            parent = add(division, "head", n=numbers.get(id, ""))
        else:
            parent = block = add(division, "p") if block is None or span.start in opens else block
        _fill(add(parent, "seg", id=id, n="" if heading else numbers.get(id, "")), text, span)
    return written(root)


def _fill(segment: Element, text: Passage, span: Span) -> None:
    for noted, tokens in groupby(text.tokens(span), lambda token: token.role == Role.NOTE):
        parent = add(segment, "note", place="inline") if noted else segment
        for token in tokens:
            _punctuate(parent, token.before)
            _append(parent, token.text)
            _punctuate(parent, token.after)


def _punctuate(parent: Element, marks: str) -> None:
    for mark in marks:
        if mark == " ":
            _append(parent, mark)
        else:
            add(parent, "c", n=mark)


def _append(parent: Element, text: str) -> None:
    if len(parent):
        parent[-1].tail = (parent[-1].tail or "") + text
    else:
        parent.text = (parent.text or "") + text
