"""Reads the elements that hold alternatives: one is the text, and the others are kept by it."""

from itertools import repeat
from typing import Any

from editions.formats.epidoc.elements import attributes_of, from_pointers, hidden_attributes
from editions.formats.epidoc.walking import Walker, Warn
from editions.formats.tei.declarations import Declarations
from editions.formats.tei.entries import OTHERS
from editions.formats.xml import Element, children, name_of, text_of
from editions.text.apparatus.entries import ApparatusEntry, VariantReading
from editions.text.leiden.printing import inline_text
from editions.text.leiden.signs import ALTERNATIVES
from editions.text.leiden.transcript import Stretch, Transcript
from editions.text.tokens import Script

# What is shown, what is then hidden, in the order of preference.
_CHOICES = (("corr", "sic"), ("orig", "reg"))
_OTHERWISE = ("corr", "orig", "expan", "ex")
_LABELS = {"sic": "written", "reg": "for", "del": "corr. from"}


class Chooser(Walker):
    def __init__(self, out: Transcript, warn: Warn, declared: Declarations) -> None:
        super().__init__(out, warn)
        self.declared = declared
        self.entries: dict[Stretch, ApparatusEntry] = {}  # each by the markup on its lemma
        self.handlers |= {
            "choice": self.read_choice,
            "subst": self.read_substitution,
            "am": self.read_abbreviation_mark,
            "app": self.read_entry,
        }

    def quoted(self, element: Element) -> tuple[str, str]:
        """Its content as Leiden text, and a note of the alternatives within that."""
        inner = Chooser(Transcript(self.out.script), self.warn, self.declared)
        inner.handlers["note"] = lambda e: (
            None if e.getparent() is element else inner.read_remark(e)
        )
        inner.handlers["wit"] = lambda e: None
        inner.read_content(element)
        text, signs = inner.out.finish()
        notes = []
        for stretch, sign in zip(inner.out.stretches, signs, strict=True):
            said = [
                f"{_LABELS[name]} {sign.payload[name]}" for name in _LABELS & sign.payload.keys()
            ]
            if entry := inner.entries.get(stretch):
                said = [f"or {reading.text or 'nothing'}" for reading in entry.readings]
            if said:
                shown = text.text(sign.span).strip()
                notes.append(f"{shown}: {', '.join(said)}")
        notes += map(text_of, children(element, "note"))
        return inline_text(text, signs, self.out.script), "; ".join(notes)

    def hiding(self, parent: Element, name: str) -> dict[str, Any]:
        hidden = list(children(parent, name))
        texts = ALTERNATIVES.join(self.quoted(each)[0] for each in hidden)
        attributes = hidden_attributes(parent, hidden)
        return ({name: texts} if texts else {}) | ({"attributes": attributes} if attributes else {})

    def read_choice(self, element: Element) -> None:
        options = [child for child in element if name_of(child)]
        names = sorted(map(name_of, options))
        for shown, hidden in _CHOICES:
            if names.count(shown) == 1 and set(names) <= {shown, hidden}:
                self.read_marked(next(children(element, shown)), self.hiding(element, hidden))
                return
        if not options:
            return
        # Any other choice is between readings, and so it is an entry.
        preferred = (each for name in _OTHERWISE for each in children(element, name))
        chosen = next(preferred, options[0])
        others = [each for each in options if each is not chosen]
        with self.marked(element, {"sign": "markup", "element": "app"}) as stretch:
            readings = (self.reading(each, name_of(each)) for each in others)
            self.entries[stretch] = ApparatusEntry(tuple(readings))
            self.read(chosen)

    def read_substitution(self, element: Element) -> None:
        added = next(children(element, "add"), None)
        for child in element:
            if child is added:
                self.read_marked(child, self.hiding(element, "del"))
            elif added is None or name_of(child) != "del":
                self.read(child)

    def read_abbreviation_mark(self, element: Element) -> None:
        payload, text = self.payload(element) or {}, self.quoted(element)[0]
        if glyphs := hidden_attributes(None, list(element.iter("{*}g"))):
            payload["attributes"] = payload.get("attributes", {}) | glyphs
        self.register(self.out.stand_in(payload | ({"am": text} if text else {})), element)

    def read_entry(self, element: Element) -> None:
        groups = [element, *children(element, "rdgGrp")]
        options = [each for group in groups for each in children(group, "lem", "rdg")]
        # With no lemma, the first reading is the text.
        options.sort(key=lambda each: name_of(each) != "lem")
        if not options:
            self.read_remark(element)
            return
        lemma, kind = options[0], element.get("type", "")
        with self.marked(element, self.payload(element) or {}) as stretch:
            witnesses = self.declared.sigla(lemma)
            readings = [self.reading(each, kind) for each in options[1:]]
            if self.out.script is Script.ALPHABETIC and not len(lemma) and not text_of(lemma):
                readings = list(map(self.spaced, readings, options[1:], repeat(element)))
            entry = ApparatusEntry(
                witnesses=witnesses,
                readings=tuple(readings),
                number=element.get("n", ""),
                resp=from_pointers(self.declared.resp(lemma)),
                note=" ".join(map(text_of, children(element, "note"))),
            )
            self.entries.setdefault(stretch, entry)
            self.read_content(lemma)

    def spaced(self, reading: VariantReading, option: Element, entry: Element) -> VariantReading:
        """An addition brings the space that parts it from the neighbour that it clings to."""
        written = "".join(
            [
                option.text or "",
                *(f"x{each.tail or ''}" for each in option if name_of(each) != "note"),
            ]
        )
        after_space = not self.out.atoms or self.out.atoms[-1].is_blank
        if not reading.text:
            return reading
        if not after_space:
            return reading._replace(text=" " * written[:1].isspace() + reading.text)
        apart = written[-1:].isspace() or not (entry.tail or "")[:1].isalpha()
        return reading._replace(text=reading.text + " " * apart)

    def reading(self, element: Element, kind: str) -> VariantReading:
        text, note = self.quoted(element)
        kind = from_pointers(attributes_of(element).get("type", kind))
        resp = from_pointers(self.declared.resp(element))
        sigla, others = self.declared.sigla(element), element.get("n") == OTHERS
        return VariantReading(sigla, text, type=kind, resp=resp, note=note, others=others)
