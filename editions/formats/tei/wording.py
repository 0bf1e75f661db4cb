"""The text of a reading that is not the lemma, and so never passes through the text's reader."""

import re
from dataclasses import dataclass, field

from editions.formats.tei.declarations import Declarations
from editions.formats.tei.vocabulary import (
    ASIDES,
    BRACKETS,
    PREFERRED,
    UNITS,
    is_at_foot,
    is_footnote,
    lost_in,
    options_of,
)
from editions.formats.xml import Element, children, name_of, text_of
from editions.text.scanning import scan
from editions.text.tokens import Script

_SILENT = {*ASIDES, "wit", "witDetail", "docNumber", "graphic"}
_LAYOUT = re.compile(r"[ \t]*\n[ \t\n]*")
_SPACES = re.compile(r"[ \t\n]+")


@dataclass
class Wording:
    """`siglum` says whose it is, where entries are nested in it."""

    declared: Declarations
    script: Script
    siglum: str = ""
    text: str = ""
    glyphs: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    _notes: list[tuple[int, int]] = field(default_factory=list)  # in code points

    def read(self, element: Element) -> "Wording":
        self._write(element.text)
        for child in element:
            if (name := name_of(child)) and name not in _SILENT:
                self._read_child(child, name)
            self._write(child.tail)
        return self

    @property
    def tokens(self) -> list[str]:
        return scan(self.text, self.script, self.glyphs).tokens

    @property
    def notes(self) -> tuple[tuple[int, int], ...]:
        """The stretches of its tokens that are in small type."""

        def count(end: int) -> int:
            return len(scan(self.text[:end], self.script, self.glyphs).tokens)

        stretches = ((count(start), count(end)) for start, end in self._notes)
        return tuple((start, end) for start, end in stretches if start < end)

    def _write(self, text: str | None) -> None:
        if text:
            text = _LAYOUT.sub("", text) if self.script is Script.HAN else text
            text = _SPACES.sub(" ", text)
            self.text += text.lstrip(" ") if self.text.endswith(" ") else text

    def _read_child(self, element: Element, name: str) -> None:
        spaced = self.script is Script.ALPHABETIC
        if name == "note":
            self._read_note(element)
        elif name in ("g", "gaiji"):
            self.glyphs.append(self.declared.glyph(element).token)
            self.text += self.glyphs[-1]
        elif name in ("space", "caesura"):
            self._write("" if element.get("quantity") == "0" else " " if spaced else "　")
        elif name == "gap":
            self.text += "□" * lost_in(element)[0]
        elif name == "unclear" and not text_of(element) and not len(element):
            self.text += "□"
        elif name in ("app", "choice"):
            self._read_alternatives(element)
        elif name in BRACKETS:
            self.text += BRACKETS[name][spaced][0]
            self.read(element).text += BRACKETS[name][spaced][1]
        elif not is_at_foot(element):
            parts = spaced and (name in UNITS or (name == "lb" and element.get("break") != "no"))
            self._write(" " * parts)
            self.read(element)
            self._write(" " * parts)

    def _read_note(self, note: Element) -> None:
        if note.get("type", "").startswith("cf"):
            self.comments.append(f"cf. {text_of(note)}")
        elif not is_footnote(note):
            start = len(self.text)
            self._notes.append((start, len(self.read(note).text)))
        elif note.get("type") not in ("orig", "mod"):
            self.comments.append(text_of(note))

    def _read_alternatives(self, element: Element) -> None:
        if name_of(element) == "app":
            options = options_of(element)
            own = [each for each in options if self.siglum in self.declared.sigla(each)]
        else:
            options, own = [each for each in element if name_of(each)], []
        for chosen in [*own, *children(element, *PREFERRED), *options][:1]:
            self.read(chosen)
