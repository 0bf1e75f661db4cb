"""Reads TEI with its critical apparatus, be that inline or stand-off."""

import re
from dataclasses import replace

from editions.formats.files import File
from editions.formats.reading import Reading
from editions.formats.tei.declarations import Declarations, id_in
from editions.formats.tei.entries import EntryReader, lemma_of
from editions.formats.tei.findings import Finding, Findings, Place
from editions.formats.tei.running import TextReader
from editions.formats.xml import Element, name_of
from editions.text.apparatus.entries import ApparatusEntry
from editions.text.apparatus.sigla import Witness
from editions.text.layers.points import Side
from editions.text.passage import Passage
from editions.text.tokens import Kind, Role, Script

_LACUNAE = {"lacunaStart": True, "witEnd": True, "lacunaEnd": False, "witStart": False}
_LACUNA_TAGS = [f"{{*}}{name}" for name in _LACUNAE]


class CriticalReader(TextReader):
    def __init__(self, reading: Reading, script: Script, roots: dict[str, Element]) -> None:
        super().__init__(reading, script, roots)
        self.findings = Findings(reading.warnings, script)
        self.steps = 0
        self.handlers |= {"app": self.read_entry, "g": self.read_declared_glyph}
        self.handlers["l"] = self.read_verse
        self.has_lines = any(root.find(".//{*}lb") is not None for root in roots.values())
        self.verse = 0

    def read_file(self, file: File, element: Element) -> None:
        """An included file shares the declarations and the anchors of its document."""
        if self.open_files:
            self.expect(file, element)
            super().read_file(file, element)
            return
        self.declared = Declarations(element, self.reading.warnings)
        self.declared.origin = file.origin
        self.entries = EntryReader(self.declared, self.out.script)
        self.targets: set[str] = set()
        self.extents: dict[str, tuple[Place, Place]] = {}  # of elements that are pointed to
        self.stand_off: dict[Element, File] = {}
        self.expect(file, element)
        super().read_file(file, element)
        for each, source in self.stand_off.items():
            self.open_files.append(source)
            self.read_stand_off(each)
            self.open_files.pop()
        self.end_document()

    def expect(self, file: File, root: Element) -> None:
        """Note what points into the text, so that just those places are kept in passing."""
        for entry in root.iter("{*}app"):
            if start := entry.get("from"):
                self.stand_off[entry] = file
                self.targets.update(map(key_of, (start, entry.get("to", start))))
            elif entry.get("loc") and next(entry.iterancestors("{*}body"), None) is None:
                cause = "an entry that has only a `loc` cannot be placed, and is left out"
                self.reading.warnings.add(file.origin, cause, entry.sourceline)

    def end_document(self) -> None:
        self.findings.witnesses += self.witnesses()

    def witnesses(self) -> list[Witness]:
        return list(self.declared.witnesses.values())

    def finish(self) -> Passage:
        text = super().finish()
        self.findings.enter(self.layers, text)
        return text

    def here(self) -> Place:
        self.steps += 1
        return Place(self.out.count, self.steps, self.out.pending)

    def read_back(self, element: Element) -> None:
        if not any(each.get("from") or each.get("loc") for each in element.iter("{*}app")):
            self.read_element(element, "back")

    def read_element(self, element: Element, name: str) -> None:
        if self.targets and (key := id_in(element)) in self.targets:
            start = self.here()
            super().read_element(element, name)
            self.extents.setdefault(key, (start, self.here()))
        else:
            super().read_element(element, name)

    def read_verse(self, element: Element) -> None:
        """Where no `lb` numbers the lines of a page, a poem is cited by its own."""
        number = element.get("n", "").strip()
        if not self.has_lines and (number or self.out.script is Script.ALPHABETIC):
            self.verse = int(number) if re.fullmatch("[0-9]{1,9}", number) else self.verse + 1
            self.out.mark(Kind.LINE, number or str(self.verse))
        self.read_content(element)

    def read_declared_glyph(self, element: Element) -> None:
        token, ruby, remark = self.declared.glyph(element)
        self.set_role()
        if remark:
            self.out.mark(Kind.ASIDE, remark, "character")
        self.out.token(token, {"ruby": ruby} if ruby else None)

    def read_entry(self, element: Element) -> None:
        if element in self.stand_off:
            # It stands at the end of its lemma, unless it says where that is.
            if not element.get("to"):
                self.extents[f"{id(element)}"] = self.here(), self.here()
            return
        lemma, start, in_note = lemma_of(element), self.here(), self.role == Role.NOTE
        if lemma is not None:
            self.read_element(lemma, "lem")
        self.add_entry(element, lemma, start, self.here(), in_note)

    def read_stand_off(self, element: Element) -> None:
        start = element.get("from", "")
        end = element.get("to") or (f"{id(element)}" if f"{id(element)}" in self.extents else start)
        if extent := self.extent(element, start, end):
            self.add_entry(element, lemma_of(element), *extent, in_note=False)

    def extent(self, element: Element, start: str, end: str) -> tuple[Place, Place] | None:
        """From the start of one element to the end of another, or else None with a warning."""
        what = "an entry" if name_of(element) == "app" else "an annotation"
        opening, closing = self.extents.get(key_of(start)), self.extents.get(key_of(end))
        if not (opening and closing):
            cause = f"{what} points to an anchor that is not in the text, and is left out"
            self.warn(cause, element, end if opening else start)
            return None
        first, last = opening[0], closing[1]
        if first.gap > last.gap:
            self.warn(f"{what} ends before it starts, and is left out", element, f"{start} {end}")
            return None
        return first, last

    def add_entry(
        self, element: Element, lemma: Element | None, start: Place, end: Place, in_note: bool
    ) -> None:
        self.declared.origin = self.file.origin
        entry = self.entries.entry(element, lemma, self.number_of(element))
        for sign in element.iter(*_LACUNA_TAGS):
            option, lacking = sign.getparent(), _LACUNAE[name_of(sign)]
            sigla = self.declared.sigla(sign if sign.get("wit") or option is None else option)
            self.findings.lacuna(sigla, end.gap if lacking else start.gap, begins=lacking)
        if in_note:
            plain = (each._replace(notes=None) for each in entry.readings)
            entry = replace(entry, readings=tuple(plain))
        entry, side = self.spaced(entry, start, end, element)
        if entry.readings:
            place = self.file.origin, element.sourceline
            quoted = self.quoted(lemma) if element in self.stand_off else ""
            self.findings.entries.append(Finding(start, end, entry, side, *place, quoted))

    def quoted(self, lemma: Element | None) -> str:
        """A stand-off lemma, if it is plain enough to be checked against the text."""
        return "" if lemma is None or len(lemma) else lemma.text or ""

    def number_of(self, element: Element) -> str:
        return element.get("n", "")

    def spaced(
        self, entry: ApparatusEntry, start: Place, end: Place, element: Element
    ) -> tuple[ApparatusEntry, Side]:
        """An addition clings to one neighbour, and brings the space that parts it from that."""
        side = Side.LEFT if start.pending in ("", " ") and start.gap else Side.RIGHT
        if self.out.script is Script.HAN and not any(" " in each.text for each in entry.readings):
            return entry, side
        joined = element not in self.stand_off and (element.tail or "")[:1].isalpha()
        if joined and start.pending and start.gap == end.gap:
            side = Side.RIGHT  # it may begin the next word
        readings = []
        for reading in entry.readings:
            text = reading.text.strip(" ")
            if text and start.gap == end.gap and self.out.script is Script.ALPHABETIC:
                if side is Side.LEFT:
                    text = " " * bool(start.pending or reading.text[0] == " ") + text
                else:
                    text += " " * (not joined or reading.text[-1] == " ")
            readings.append(reading._replace(text=text))
        return replace(entry, readings=tuple(readings)), side


def key_of(pointer: str) -> str:
    return pointer.rpartition("#")[2].strip()
