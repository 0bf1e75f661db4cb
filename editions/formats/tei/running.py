"""Reads TEI's running text: phrases in `seg`, lines in `sourceDoc`, or paragraphs broken by `lb`.

On its own this is `Reading.plain_tei`, so what it makes of a file must never change.
"""

import re
from collections.abc import Callable
from pathlib import PurePosixPath

from lxml import etree

from editions.formats.files import File
from editions.formats.reading import Reading
from editions.formats.source_layers import SourceLayers
from editions.formats.tei.vocabulary import (
    ASIDES,
    BRACKETS,
    ENTITY,
    NOT_TEXT,
    PARAGRAPHS,
    PREFERRED,
    PRIVATE,
    ROLES,
    UNITS,
    is_footnote,
    lost_in,
)
from editions.formats.tei.walking import Walker
from editions.formats.tokenmap import TokenMap
from editions.formats.xinclude import INCLUDE
from editions.formats.xml import Element, children, name_of, text_of
from editions.text.builder import TextBuilder
from editions.text.characters import STAND_IN
from editions.text.passage import Passage
from editions.text.tokens import Kind, Role, Script

_DEEPEST = 200


class TextReader(Walker):
    def __init__(self, reading: Reading, script: Script, roots: dict[str, Element]) -> None:
        super().__init__(reading, roots)
        self.out = TextBuilder(script)
        self.layers = SourceLayers()
        self.tokenmap = TokenMap(reading.edition)
        self.depth = self.divisions = self.segments = self.line = 0
        self.page = reading.edition.id
        self.line_role: str | None = None  # from a tokenmap expression, for this line
        self.lasting_role: str | None = None
        self.line_start = 0
        self.line_fresh = True
        self.role: str = Role.TEXT
        self.handlers: dict[str, Callable[[Element], None]] = {
            "pb": self.read_page,
            "cb": lambda e: self.out.mark(Kind.PAGE_COLUMN, e.get("n", "")),
            "lb": self.read_line_break,
            "line": self.read_line,
            "seg": self.read_segment,
            "head": self.read_heading,
            "note": self.read_note,
            "div": self.read_division,
            "c": self.read_character,
            "g": self.read_glyph,
            "gap": self.read_gap,
            "unclear": self.read_doubtful,
            "sic": self.read_doubtful,
            **dict.fromkeys(BRACKETS, self.read_bracketed),
            "app": self.read_alternatives,
            "choice": self.read_alternatives,
            "graphic": lambda e: self.out.mark(Kind.ASIDE, e.get("url", ""), "picture"),
            "space": lambda e: self.out.punctuate("" if e.get("quantity") == "0" else "　"),
            "caesura": lambda e: self.out.punctuate("　"),
        }
        self.out.phrase(f"{self.page}.1")

    def mark_file(self, file: File) -> None:
        stem = PurePosixPath(file.name).stem
        juan = stem.rpartition("_")[2]
        self.out.mark(Kind.FILE, juan if juan.isdecimal() else stem, file.name)

    def read_file(self, file: File, element: Element) -> None:
        self.mark_file(file)
        self.open_files.append(file)
        self.read(element)
        self.end_line()
        self.open_files.pop()
        self.reading.on_file(file)

    def read(self, element: Element) -> None:
        name = name_of(element)
        if isinstance(element, etree._Comment):
            self.read_comment((element.text or "").strip())
        elif element.tag == INCLUDE:
            self.read_include(element)
        elif name in ASIDES:
            self.out.mark(Kind.ASIDE, text_of(element), ASIDES[name])
        elif name == "back":
            self.read_back(element)
        elif name and name not in NOT_TEXT:
            self.read_element(element, name)

    def finish(self) -> Passage:
        self.handlers.clear()  # they hold the reader, and with it every document, in a cycle
        return self.out.finish()

    def read_back(self, element: Element) -> None:
        if element.find(".//{*}app") is None:
            self.read_element(element, "back")

    def read_element(self, element: Element, name: str) -> None:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise self.error(f"elements are nested more than {_DEEPEST} deep", element)
        outer = self.role
        role = self.tokenmap.role_of_element(element) or ROLES.get(name, outer)
        # A paragraph or a quotation inside a note is still the note.
        self.role = outer if outer == Role.NOTE else role
        if name in UNITS:
            self.end_unit()
        if name in PARAGRAPHS:
            self.out.paragraph()
        self.handlers.get(name, self.read_content)(element)
        if name in UNITS:
            self.end_unit()
        self.role = outer
        self.depth -= 1

    def read_content(self, element: Element) -> None:
        self.write(element.text)
        spaced = self.out.script is not Script.HAN
        for child in element:
            self.read(child)
            if (tail := child.tail) and (tail != "\n" or spaced):
                self.write(tail)

    def write(self, text: str | None) -> None:
        if not text:
            return
        out = self.out
        if out.script is Script.HAN:
            # Line breaks and indentation lay out the XML; they are not in the edition.
            if " " in text or "\t" in text:
                text = re.sub(r"[ \t]+", " ", re.sub(r"[ \t]*\n[ \t\n]*", "", text))
            else:
                text = text.replace("\n", "")
            if not text.strip(" "):
                return
        else:
            if text[0] in " \t\n":
                out.space()
            text = re.sub(r"[ \t\n]+", " ", text).lstrip(" ")
        if self.line_fresh and text:
            self.begin_line(text)
        self.set_role()
        if "&" not in text and "/" not in text:
            out.write(text)
            return
        for index, part in enumerate(ENTITY.split(text)):
            if index % 2:
                out.token(part)
            elif self.role == Role.NOTE and out.script is Script.HAN:
                self.write_columns(part)
            else:
                out.write(part)

    def write_columns(self, text: str) -> None:
        for index, column in enumerate(text.split("/")):
            if index:
                self.out.mark(Kind.COLUMN, size=2)
            self.out.write(column)

    def set_role(self) -> None:
        by_line = self.line_role or self.lasting_role
        self.out.role = by_line if by_line and self.role != Role.NOTE else self.role

    def begin_line(self, text: str) -> None:
        self.line_fresh, self.line_start = False, self.out.count
        role = self.tokenmap.role_of_line(text)
        if role == Role.HEADING:
            self.line_role = role
        elif role:
            self.lasting_role = role

    def end_line(self) -> None:
        if self.line_role and self.role != Role.HEADING:
            self.out.heading(self.line_start, self.out.written_since(self.line_start), 1)
        self.line_role, self.line_fresh = None, True

    def end_unit(self) -> None:
        self.out.space()
        if not self.segments:
            self.end_line()
            self.out.phrase()

    def read_comment(self, comment: str) -> None:
        if base := re.fullmatch(r"md: *([^-]+)-([^-]+)-(.+)", comment):
            self.out.mark(Kind.BASE_PAGE, base[3], comment[3:].strip(), ed=base[2])
        elif comment:
            self.out.mark(Kind.ASIDE, comment, "comment")

    def read_page(self, element: Element) -> None:
        name = self.id_of(element)
        label = element.get("n") or name
        self.out.mark(Kind.PAGE, label, name, ed=element.get("ed", ""))
        self.page, self.line = name or f"{self.reading.edition.id}_{label}", 0

    def read_line_break(self, element: Element) -> None:
        whole_words = element.get("break") != "no"
        if whole_words:
            self.out.space()
        self.end_line()
        self.line += 1
        number = element.get("n") or str(self.line)
        self.out.mark(Kind.LINE, number)
        if not self.segments and whole_words:
            self.out.phrase(self.id_of(element) or f"{self.page}.{number}")

    def read_line(self, element: Element) -> None:
        self.end_unit()
        self.line += 1
        name = self.id_of(element)
        numbered = re.search(r"\.0*([0-9]+)$", name)
        number = element.get("n") or (numbered[1] if numbered else str(self.line))
        self.out.mark(Kind.LINE, number)
        self.out.phrase(name or f"{self.page}.{number}")
        self.read_content(element)
        self.end_unit()

    def read_segment(self, element: Element) -> None:
        name, corresp = self.id_of(element), element.get("corresp", "")
        if self.segments and not name and not corresp:
            self.read_content(element)
            return
        if not self.segments:
            self.end_unit()
        if number := element.get("n"):
            self.out.mark(Kind.LABEL, number)
        targets = " ".join(target.rpartition("#")[2] for target in corresp.split())
        self.out.phrase(name, targets)
        self.segments += 1
        self.read_content(element)
        self.segments -= 1
        self.out.phrase()

    def read_division(self, element: Element) -> None:
        self.end_unit()
        self.divisions += 1
        self.read_content(element)
        self.divisions -= 1

    def read_heading(self, element: Element) -> None:
        start = self.out.count
        self.read_content(element)
        written = self.out.written_since(start)
        self.out.heading(start, written.strip() or text_of(element), max(self.divisions, 1))

    def read_note(self, element: Element) -> None:
        if is_footnote(element):
            self.out.footnote(text_of(element))
            return
        if "/" in text_of(element) and self.out.script is Script.HAN:
            self.out.mark(Kind.COLUMN, size=1)
        self.read_content(element)

    def read_character(self, element: Element) -> None:
        # TLS keeps punctuation in the attribute of an empty element.
        self.write(element.text or element.get("n"))

    def read_glyph(self, element: Element) -> None:
        reference = element.get("ref", "").rpartition("#")[2]
        self.set_role()
        # A private code point means nothing without its project's font.
        shown = "" if reference and PRIVATE.search(text_of(element)) else text_of(element)
        self.out.token(shown or (f"&{reference};" if reference else STAND_IN))

    def read_gap(self, element: Element) -> None:
        lost, extent = lost_in(element)
        if extent:
            self.out.mark(Kind.ASIDE, extent, "comment")
        self.write("□" * lost)

    def read_doubtful(self, element: Element) -> None:
        start = self.out.count
        self.read_content(element)
        if self.out.count > start:
            self.out.footnote(name_of(element), start)
        elif name_of(element) == "unclear":
            self.write("□")

    def read_bracketed(self, element: Element) -> None:
        brackets = BRACKETS[name_of(element)][self.out.script is not Script.HAN]
        self.out.punctuate(brackets[0])
        self.read_content(element)
        self.out.punctuate(brackets[1])

    def read_alternatives(self, element: Element) -> None:
        options = [child for child in element if name_of(child)]
        chosen = next(children(element, *PREFERRED), options[0] if options else None)
        start = self.out.count
        if chosen is not None:
            self.read(chosen)
        for option in options:
            if option is not chosen:
                source = option.get("wit", "").replace("#", "") or name_of(option)
                self.out.footnote(f"{source}: {text_of(option) or '—'}", start)
