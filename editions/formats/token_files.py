"""Reads and writes KanripoX token files (`tList`)."""

from collections.abc import Iterator
from itertools import groupby
from xml.sax.saxutils import escape, quoteattr

from editions.formats.files import File
from editions.formats.problems import SourceError
from editions.formats.reading import Reading, ReadText
from editions.formats.xml import (
    KRX,
    XML_ID,
    Element,
    UniqueIds,
    name_of,
    parse,
    text_of,
    whole_number,
)
from editions.text.builder import TextBuilder
from editions.text.characters import script_of
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Role

TOKEN_ROOTS = ("tList", "tlist")
_ANNOTATIONS = ("position", "kundokuten", "ruby")
_ROLES = frozenset(Role)


def read_tokens(reading: Reading) -> ReadText:
    edition = reading.edition
    parsed = [(file, parse(file)) for file in edition.files]
    parsed.sort(key=lambda each: whole_number(each[1], "fileseq", each[0].origin) or 0)
    script = script_of(text_of(parsed[0][1])[:20_000], edition.language)
    reader = _Reader(reading, TextBuilder(script))
    for file, root in parsed:
        reader.read(file, root, Role.TEXT)
        reading.on_file(file)
    return ReadText(reader.out.finish(), script)


class _Reader:
    def __init__(self, reading: Reading, out: TextBuilder) -> None:
        self.out = out
        self.warnings = reading.warnings
        self.phrase: str | None = None
        self.last_tp = -1
        self.of_group: dict[str, str] = {}

    def read(self, file: File, group: Element, role: str) -> None:
        for element in group:
            match name_of(element):
                case "tg":
                    # A group's annotation is kept once, on its first token.
                    self.of_group |= {k: v for k in _ANNOTATIONS if (v := element.get(k))}
                    self.read(file, element, element.get("role", role))
                case "t":
                    self.read_token(file, element, element.get("role", role))
                case "pb":
                    name = element.get("n") or element.get(XML_ID, "")
                    label = name.split("_", 2)[-1]
                    self.out.mark(Kind.PAGE, label, name, ed=element.get("ed", ""))
                case "lb":
                    number = element.get("n", "").rpartition(".")[2]
                    self.out.mark(Kind.LINE, number.lstrip("0") or number)

    def read_token(self, file: File, element: Element, role: str) -> None:
        line = element.sourceline
        if role not in _ROLES:
            raise SourceError(file.origin, f"{role!r} is not one of {', '.join(Role)}", line)
        tp = whole_number(element, "tp", file.origin)
        if tp is not None and tp <= self.last_tp:
            cause = f'tp="{tp}" is repeated or out of order: it follows {self.last_tp}'
            raise SourceError(file.origin, cause, line)
        if tp is not None and tp > self.last_tp + 1:
            self.warnings.add(file.origin, "tp skips ahead, so tokens are renumbered", line)
        self.last_tp = self.last_tp + 1 if tp is None else tp
        extras = self.of_group | {k: v for k in _ANNOTATIONS if (v := element.get(k))}
        self.of_group = {}
        text = text_of(element)
        if (point := whole_number(element, "cp", file.origin)) is not None:
            extras["cp"] = str(point)
            if not text and (
                0x20 < point < 0xD800 or 0xE000 <= point < 0xFFFE or 0xFFFF < point < 0x110000
            ):
                text = chr(point)
        if not text:
            self.warnings.add(file.origin, "an empty token is read as a lost character", line)
        if (name := element.get("n", "")) != self.phrase:
            self.out.phrase(name)
            self.phrase = name
        self.out.role = role
        # KanripoX writes $ for the & of an unencoded character.
        unencoded = text.startswith("$") and text.endswith(";")
        self.out.token(f"&{text[1:]}" if unencoded else text or "□", extras)
        self.out.hang(element.get("p", ""), element.get("f", ""))


def write_tokens(edition_id: str, sequence: int, passage: Passage) -> Iterator[str]:
    """One token file. The passage is its part of the edition."""
    name = f"tok-{sequence:04}"
    ids = UniqueIds(f"{edition_id}-{name}")
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield (
        f'<tList xmlns="{KRX}" xml:id="{edition_id}-{name}" ed="{edition_id}" n="{name}"'
        f' fileseq="{sequence}">\n'
    )
    for span, phrase in passage.phrases():
        yield f'<tg xml:id="{ids(phrase)}">'
        yield from _write_phrase(edition_id, passage, span, phrase)
        yield "</tg>\n"
    yield "</tList>\n"


def _write_phrase(edition_id: str, passage: Passage, span: Span, phrase: str) -> Iterator[str]:
    breaks = {
        at: "".join(
            f"<{'pb' if mark.kind == Kind.PAGE else 'lb'} ed={quoteattr(mark.ed or edition_id)}"
            f" n={quoteattr(mark.ref or mark.value)}/>"
            for mark in marks
            if mark.kind in (Kind.PAGE, Kind.LINE)
        )
        for at, marks in groupby(passage.marks_in(span), key=lambda mark: mark.at)
    }
    opening = passage.mark_at(span.start, Kind.PHRASE)
    first, name = opening.at if opening else span.start, quoteattr(phrase)
    for tp, text, role, before, after, extras in passage.tokens(span):
        more = ""
        if before or after or extras:
            attributes = {"p": before, "f": after, **extras}
            more = "".join(f" {k}={quoteattr(v)}" for k, v in attributes.items() if v)
        yield (
            f'{breaks.get(tp, "")}<t tp="{tp}" n={name} role="{role}" pos="{tp - first + 1}"'
            f"{more}>{escape(text)}</t>"
        )
    if span.end == passage.end:
        yield breaks.get(span.end, "")
