"""Walks an edition's elements, and writes down its text, breaks and signs."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from editions.formats.epidoc.documents import OWN_ID
from editions.formats.epidoc.elements import attributes_of, payload_of
from editions.formats.xml import XML_ID, Element, name_of, text_of
from editions.text.leiden.structure import as_ref
from editions.text.leiden.transcript import Stretch, Transcript
from editions.text.tokens import Kind, Role, Script

Warn = Callable[[str, Element, str], None]
HEADING = "heading"  # as an aside's `ref`
_RUNS_ON = {("break", "no"), ("type", "worddiv"), ("type", "inWord")}
_REMARKS = ("note", "desc", "figure", "figDesc")
_NOT_TEXT = ("listApp", "listWit", "listBibl", "graphic", "link", "linkGrp", "interpGrp", "join")
_ROLES = {role.name.lower(): role for role in Role}


class Walker:
    """Of alternatives, it would read all. `Chooser` adds what they need."""

    def __init__(self, out: Transcript, warn: Warn) -> None:
        self.out, self.warn = out, warn
        self.by_id: dict[str, Stretch] = {}
        self.source_lines: dict[Stretch, int | None] = {}
        self.lines = self.parts = 0
        self.handlers: dict[str, Callable[[Element], None]] = {
            "div": self.read_part,
            "head": lambda e: out.mark(Kind.ASIDE, text_of(e), HEADING),
            **dict.fromkeys(("ab", "p", "lg"), self.read_block),
            "l": self.read_verse,
            **dict.fromkeys(("lb", "cb", "pb"), self.read_break),
            **dict.fromkeys(("gap", "space", "g"), self.read_letterless),
            **dict.fromkeys(_REMARKS, self.read_remark),
            **dict.fromkeys(_NOT_TEXT, self.unkept),
            "abbr": self.read_abbreviation,
            "unclear": self.read_unclear,
            "seg": self.read_segment,
        }

    def read(self, element: Element) -> None:
        if name := name_of(element):
            self.handlers.get(name, self.read_marked)(element)

    def read_content(self, element: Element) -> None:
        self.write(element.text)
        for child in element:
            self.read(child)
            self.write(child.tail)

    def write(self, text: str | None) -> None:
        if text:
            # Chinese has no spaces between words, so there a new line only lays out the XML.
            layout = "" if self.out.script is Script.HAN else " "
            self.out.write(re.sub(r"[ \t]*[\r\n][ \t\r\n]*", layout, text).replace("\t", " "))

    def unkept(self, element: Element) -> None:
        self.warn("an element is kept in the source file only", element, f"<{name_of(element)}>")

    def payload(self, element: Element) -> dict[str, Any] | None:
        faults: list[str] = []
        payload = payload_of(element, faults)
        for fault in faults:
            self.warn("a value is misspelt", element, fault)
        if payload and "attributes" in payload:
            given = payload.pop("attributes").items()
            if kept := {k: v for k, v in given if not v.lstrip("#").startswith(OWN_ID)}:
                payload["attributes"] = kept
        return payload

    @contextmanager
    def marked(self, element: Element, payload: dict[str, Any]) -> Iterator[Stretch]:
        """The parts of an element that the writer had to split become one sign again."""
        key, previous = element.get(XML_ID, ""), element.get("prev", "").removeprefix("#")
        if key.startswith(OWN_ID) and previous in self.by_id:
            stretch = self.out.reopen(self.by_id[previous])
        else:
            stretch = self.out.open(payload)
        self.register(stretch, element)
        yield stretch
        self.out.close(stretch)

    def register(self, stretch: Stretch, element: Element) -> None:
        if key := element.get(XML_ID):
            self.by_id[key] = stretch
        self.source_lines[stretch] = element.sourceline

    def read_marked(self, element: Element, more: dict[str, Any] | None = None) -> None:
        if (payload := self.payload(element)) is None:
            self.unkept(element)
            self.read_content(element)
            return
        for name, value in (more or {}).items():
            payload[name] = payload.get(name, {}) | value if name == "attributes" else value
        with self.marked(element, payload):
            self.read_content(element)

    def read_part(self, element: Element) -> None:
        self.parts += 1
        self.out.part_words()
        label = element.get("n") or element.get("subtype") or "part"
        self.out.mark(Kind.HEADING, label, as_ref("div", attributes_of(element)), self.parts)
        self.read_content(element)
        self.parts -= 1

    def read_block(self, element: Element) -> None:
        self.out.part_words()
        self.out.mark(Kind.PARAGRAPH, ref=as_ref(name_of(element), attributes_of(element)))
        self.read_content(element)

    def read_verse(self, element: Element) -> None:
        if element.get("part") not in ("M", "F") and not element.get("prev"):
            self.out.part_words()
        self.read_marked(element)

    def read_break(self, element: Element) -> None:
        name, given, out = name_of(element), attributes_of(element), self.out
        runs_on = not _RUNS_ON.isdisjoint(given.items())
        if name == "lb":
            self.lines += 1
            out.line(given.get("n", str(self.lines)), runs_on=runs_on)
        elif runs_on:
            out.join_words()
        if name == "cb":
            out.mark(Kind.PAGE_COLUMN, given.get("n", ""), as_ref(name, given))
            return
        if name == "pb":
            out.mark(Kind.PAGE, given.get("n") or given.get("xml:id", ""))
        # A line's or a page's mark has no room for more than its label.
        if kept := {k: v for k, v in given.items() if k != "n" and (k, v) not in _RUNS_ON}:
            label = next(atom.mark.value for atom in reversed(out.atoms) if atom.mark)
            out.stand_in({"sign": "markup", "element": name, "attributes": kept | {"n": label}})

    def read_letterless(self, element: Element) -> None:
        if element.get("type") == "character" and (written := text_of(element)):
            self.out.token(written)
        elif payload := self.payload(element):
            self.register(self.out.stand_in(payload, text_of(element)), element)

    def read_remark(self, element: Element) -> None:
        if text := text_of(element):
            payload = self.payload(element) or {"sign": "remark"}
            self.register(self.out.stand_in(payload | {"text": text}), element)

    def read_abbreviation(self, element: Element) -> None:
        if any(name_of(each) == "expan" for each in element.iterancestors()):
            self.read_content(element)  # it is all that is not in an `ex`
        else:
            self.read_marked(element)

    def read_unclear(self, element: Element) -> None:
        if len(element) or element.text:
            self.read_marked(element)
        else:
            self.out.stand_in({"sign": "gap", "state": "illegible", "quantity": 1})

    def read_segment(self, element: Element) -> None:
        role = _ROLES.get(element.get("subtype", "")) if element.get("type") == "role" else None
        if role or not element.attrib:
            outer, self.out.role = self.out.role, role or self.out.role
            self.read_content(element)
            self.out.role = outer
        else:
            self.read_marked(element)
