"""Makes the element of a sign, an entry or a note, with all that it hides."""

from editions.formats.epidoc.edition_writer import EditionWriter
from editions.formats.epidoc.elements import as_pointers, as_word, element_of, kept_for, unsaid
from editions.formats.epidoc.frame import Frame
from editions.formats.epidoc.grouping import with_expansions
from editions.formats.epidoc.nesting import add, add_text
from editions.formats.tei.entries import OTHERS
from editions.formats.xml import XML_ID, Element
from editions.text.apparatus.entries import ApparatusEntry
from editions.text.apparatus.placing import PlacedEntry
from editions.text.layers.operations import Operation
from editions.text.leiden.parsing import LeidenError, parse_inline
from editions.text.leiden.placing import Sign
from editions.text.leiden.signs import ALTERNATIVES
from editions.text.tokens import Kind, Mark, Script

_ON_ANY_ELEMENT = ("cert", "resp", "n", "source", XML_ID)
_HIDES = {"spelling": ("choice", "reg"), "correction": ("choice", "sic"), "added": ("subst", "del")}


class ElementMaker:
    def __init__(
        self, frame: Frame, entries: dict[str, PlacedEntry], marks: list[Mark], script: Script
    ) -> None:
        self.frame, self.entries, self.script = frame, entries, script
        self.labels = {mark.at: mark.value for mark in marks if mark.kind == Kind.LINE}

    def new_id(self) -> str:
        return self.frame.new_id()

    def make(
        self, parent: Element, sign: Sign, *, first: bool = True, as_segment: bool = False
    ) -> tuple[Element, Element]:
        name, given = element_of(sign.payload)
        rest, operation = unsaid(sign.payload), sign.operation
        if as_segment and sign.name != "markup":
            rest |= {"reason": given["reason"]} if "reason" in given else {}
            given = {key: given[key] for key in _ON_ANY_ELEMENT if key in given}
            given |= {"type": "leiden", "subtype": sign.name}
        if not first:
            given.pop(XML_ID, None)
        wrapper, hidden = _HIDES.get(sign.name, ("", ""))
        if sign.name == "spelling" or (first and hidden in rest):
            parent = add(parent, wrapper, kept_for(wrapper, sign.payload) if first else {})
        element = add(parent, "seg" if as_segment else name, given)
        if sign.name == "spelling" or (first and hidden in rest):
            self.hide(parent, hidden, rest.get(hidden, "") if first else "", sign)
        if operation and operation.kind == "note":
            if first:
                self.frame.add_note(element, operation.payload["text"], operation.author)
            return element, element
        self.credit(element, operation)
        if operation and (placed := self.entries.get(operation.id)):
            return element, self.fill_entry(element, placed.entry if first else None, sign)
        if first:
            self.fill(element, rest, sign)
        return element, element

    def credit(self, element: Element, operation: Operation | None) -> None:
        if operation and operation.author:
            pointers = [*element.get("resp", "").split(), self.frame.contributor(operation.author)]
            element.set("resp", " ".join(dict.fromkeys(pointers)))

    def fill(self, element: Element, rest: dict[str, str], sign: Sign) -> None:
        if "desc" in rest:
            add(element, "desc").text = rest["desc"]
        if "text" in rest:
            element.text = rest["text"]
        if "am" in rest:
            self.quote(element, rest["am"], sign)
            for index, glyph in enumerate(element.iter("{*}g")):
                if kept := kept_for(f"g{index}", sign.payload):
                    glyph.attrib.clear()
                    glyph.attrib.update(kept)
        if "value" in rest:
            element.set("n", rest["value"])
        if "reason" in rest:
            author = sign.operation.author if sign.operation else ""
            self.frame.add_note(element, rest["reason"], author, kind="reason")

    def hide(self, wrapper: Element, name: str, texts: str, sign: Sign) -> None:
        for index, text in enumerate(texts.split(ALTERNATIVES)):
            hidden = add(wrapper, name, kept_for(f"{name}{index}", sign.payload) if text else {})
            self.quote(hidden, text, sign)
            if name == "del":
                wrapper.insert(index, hidden)

    def fill_entry(self, element: Element, entry: ApparatusEntry | None, sign: Sign) -> Element:
        """The readings stand with the first part of a lemma."""
        lemma = add(element, "lem")
        if entry is None:
            return lemma
        self.attribute(lemma, entry.witnesses, entry.resp)
        if entry.number:
            element.set("n", entry.number)
        for reading in entry.readings:
            typed = reading.type and reading.type != element.get("type")
            written = add(element, "rdg", {"type": as_word(reading.type)} if typed else {})
            if reading.others:
                written.set("n", OTHERS)
            self.attribute(written, reading.witnesses, reading.resp)
            self.quote(written, reading.text.strip(" "), sign)
            _keep_spaces(written, reading.text)
            if reading.note:
                add(written, "note").text = reading.note
        if entry.note:
            add(element, "note").text = entry.note
        return lemma

    def attribute(self, element: Element, sigla: tuple[str, ...], resp: str) -> None:
        if sigla:
            element.set("wit", " ".join(f"#{self.frame.witnesses[each]}" for each in sigla))
        if resp:
            element.set("resp", self.frame.person(resp) or as_pointers(resp))

    def quote(self, element: Element, leiden: str, beside: Sign) -> None:
        """What is no Leiden text is written as it is."""
        try:
            text, signs = parse_inline(leiden, self.script)
        except LeidenError:
            text, signs = None, []
        if not text:
            element.text = leiden
            return
        # Its line breaks are those of the text that it is an alternative to.
        positions = range(beside.span.start + 1, beside.span.end)
        labels = iter([self.labels[tp] for tp in positions if tp in self.labels])
        text.marks = [
            mark._replace(value=next(labels, "")) if mark.kind == Kind.LINE else mark
            for mark in text.marks
        ]
        signs = with_expansions(text, signs, self.script)
        EditionWriter(element, text, signs, self.script, self).write()


def _keep_spaces(element: Element, text: str) -> None:
    """Those at the ends of an addition tell a word from a part of one."""
    if text.startswith(" "):
        element.text = " " + (element.text or "")
    if text.endswith(" "):
        add_text(element, " ")
