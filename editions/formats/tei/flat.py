"""Reads flat TEI back: the text just as it is written, and its marks as layers."""

import re
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import unquote

from editions.formats.epidoc.elements import payload_of
from editions.formats.files import File
from editions.formats.hypereidoc.features import read_features
from editions.formats.problems import SourceError
from editions.formats.reading import Reading
from editions.formats.source_layers import SourceMark
from editions.formats.tei.critical import CriticalReader, key_of
from editions.formats.tei.declarations import id_in
from editions.formats.tei.entries import lemma_of
from editions.formats.tei.flat_marks import REPLACING
from editions.formats.tei.flat_names import (
    APPLICATION,
    CONTINUED,
    DEPTH,
    LEADING,
    LEVEL,
    MAIN_TEXT,
    MILESTONES,
    VERSION,
)
from editions.formats.xml import Element, children, name_of, text_of
from editions.text.apparatus.placing import ENTRY, WITNESS
from editions.text.apparatus.sigla import Witness
from editions.text.layers.kinds import Target, kind_of
from editions.text.layers.operations import LONGEST_REACH, Payload
from editions.text.layers.points import Side
from editions.text.layers.problems import Invalid
from editions.text.leiden.signs import KIND as LEIDEN
from editions.text.span import Span
from editions.text.tokens import Kind, Role, Script

_ROLES = {"head": Role.HEADING, "label": Role.HEADING, "note": Role.NOTE, "l": Role.VERSE}
_ROLES |= {"quote": Role.QUOTATION, "s": Role.SENTENCE, "seg": Role.OTHER}
_KINDS = {name: kind for kind, name in MILESTONES.items()}
_LAYOUT = re.compile(r"\n[ \t\n]*")
_RENAMED = {"current": "approved"}  # a site has a current layer of its own
_LONGEST_NAME = 200


class _Credit(NamedTuple):
    layer: str = "annotations"
    author: str = ""


def flat_script(root: Element) -> Script | None:
    """None for TEI that is not flat."""
    path = f"{{*}}teiHeader/{{*}}encodingDesc//{{*}}application[@ident='{APPLICATION}']"
    if (application := root.find(path)) is None:
        return None
    return Script.HAN if application.get("n") == Script.HAN else Script.ALPHABETIC


class FlatReader(CriticalReader):
    def __init__(self, reading: Reading, script: Script, roots: dict[str, Element]) -> None:
        super().__init__(reading, script, roots)
        self.credits: dict[str, _Credit] = {}
        self.handlers = dict.fromkeys(["milestone", *_KINDS], self.read_milestone)
        self.handlers |= dict.fromkeys(["p", "ab", "head"], self.read_block)
        self.handlers |= {"body": self.read_blocks, "div": self.read_blocks, "g": self.read_glyph}
        self.handlers["pc"] = lambda element: self.out.punctuate(element.text or "")

    def mark_file(self, file: File) -> None:
        """The text has the marks of the files that it came from."""

    def expect(self, file: File, root: Element) -> None:
        super().expect(file, root)
        for application in root.iterfind(f".//{{*}}application[@ident='{APPLICATION}']"):
            if application.get("version") != VERSION:
                cause = "this flat TEI is of a later version; upgrade krxsite to load it"
                raise SourceError(file.origin, cause, application.sourceline)
        for change in root.iterfind(".//{*}listChange/{*}change"):
            name = change.get("n", "")[:_LONGEST_NAME] or _Credit().layer
            title, author = (
                text_of(change.find(f"{{*}}{n}"))[:_LONGEST_NAME] for n in ("title", "name")
            )
            credit = self.credits[id_in(change)] = _Credit(_RENAMED.get(name, name), author)
            self.layers.titles[credit.layer] = title or name
        for each in root.iter("{*}note", "{*}witness"):
            if each.get("target") or name_of(each) == "witness":
                self.stand_off[each] = file
                self.targets.update(key_of(each.get(end, "")) for end in ("target", "targetEnd"))
        self.targets.discard("")

    def read_back(self, element: Element) -> None:
        """It has only what points into the text."""

    def read_element(self, element: Element, name: str) -> None:
        start, outer = self.here(), self.role
        self.role = _ROLES.get(name, outer)
        if name in self.handlers:
            self.handlers[name](element)
        elif element.get("change") and (sign := payload_of(element)):
            self.read_sign(element, sign)
        elif name in ("TEI", "text"):
            self.read_blocks(element)
        else:
            self.read_content(element)
        self.role = outer
        if (key := id_in(element)) in self.targets:
            self.extents.setdefault(key, (start, self.here()))

    def read_blocks(self, element: Element) -> None:
        level = element.get("type", "").removeprefix(LEVEL)
        if name_of(element) == "div" and re.fullmatch("[0-9]{1,3}", level):
            self.out.part()
            self.out.mark(Kind.HEADING, element.get("n", ""), _said(element, "source"), int(level))
        # White space between blocks is layout.
        self.write((element.text or "").strip())
        for child in element:
            self.read(child)
            self.write((child.tail or "").strip())

    def read_block(self, element: Element) -> None:
        self.out.part()
        if name_of(element) != "ab" and element.get("rend") != CONTINUED:
            self.out.mark(Kind.PARAGRAPH, ref=_said(element, "source"))
        self.read_content(element)

    def read_milestone(self, element: Element) -> None:
        kind = _KINDS.get(name_of(element)) or element.get("unit", "")
        value, ref, size = element.get("n", ""), _said(element, "source"), element.get("rend", "")
        self.out.part()
        if kind == Kind.PHRASE:
            self.out.phrase(value, ref)
        elif kind in tuple(Kind):
            count = int(size) if re.fullmatch("[0-9]{1,9}", size) else 0
            self.out.mark(Kind(kind), value, ref, count, _said(element, "ed"))

    def read_glyph(self, element: Element) -> None:
        extras = {"ruby": element.get("n", ""), "kundokuten": _said(element, "rend")}
        self.out.role = self.role
        written = element.text or self.declared.glyph(element).token
        self.out.token(written, {name: value for name, value in extras.items() if value})

    def read_sign(self, element: Element, sign: Payload) -> None:
        start = self.out.count
        if placeholder := REPLACING.get(sign["sign"]):
            self.out.role = self.role
            self.out.token(placeholder)
        else:
            self.read_content(element)
        self.enter(element, LEIDEN, Span(start, self.out.count), sign)

    def write(self, text: str | None) -> None:
        self.out.role = self.role
        for index, line in enumerate(_LAYOUT.split(text or "")):
            if index:
                self.out.space()
            self.out.write(line)

    def read_stand_off(self, element: Element) -> None:
        name = name_of(element)
        if name == "witness":
            witness = self.declared.witnesses.get(self.declared.siglum_of(id_in(element)))
            if witness:
                declared = witness._replace(edition=unquote(witness.edition))
                self.enter(element, WITNESS, Span(0, 0), declared._asdict())
            return
        start = element.get("from") or element.get("target", "")
        extent = self.extent(element, start, element.get("to") or element.get("targetEnd") or start)
        if extent:
            span = Span(extent[0].gap, extent[1].gap)
            kind = ENTRY if name == "app" else element.get("type", "note")
            try:
                payload = self.entry(element) if name == "app" else _payload(element, kind)
            except Invalid as error:
                raise self.error(str(error), element) from None
            self.enter(element, kind, span, payload)

    def entry(self, element: Element) -> Payload:
        self.declared.origin = self.file.origin
        entry, placing = (
            self.entries.entry(element, lemma_of(element), self.number_of(element)),
            element.get("rend", ""),
        )
        options = list(children(element, "rdg"))
        readings = tuple(
            each._replace(
                type=unquote(each.type),
                notes=() if option.get("rend") == MAIN_TEXT else each.notes,
            )
            for each, option in zip(entry.readings, options, strict=False)
        )
        notes = {each.get("type"): each.text or "" for each in children(element, "note")}
        depth = re.search(f"{DEPTH}([0-9]{{1,3}})", placing)
        return replace(
            entry,
            readings=readings,
            notation=notes.get("orig", ""),
            note=notes.get(None, ""),
            repeats=unquote(entry.repeats),
            depth=int(depth[1]) if depth else 0,
            continues=CONTINUED in placing,
        ).payload()

    def enter(self, element: Element, name: str, span: Span, payload: Payload) -> None:
        """The file may have been edited, so nothing that it says is taken on trust."""
        try:
            kind = kind_of(name)
            if kind.target is not Target.SPAN:
                raise Invalid(f"A {name} changes the text, and flat TEI has only marks.")
            if len(span) > LONGEST_REACH:
                raise Invalid(f"A mark reaches over at most {LONGEST_REACH:,} tokens.")
            clean = kind.clean(payload, self.out.script, self.out.count)
        except Invalid as error:
            raise self.error(str(error), element) from None
        layer, author = self.credits.get(key_of(element.get("change", "")), _Credit())
        side = Side.RIGHT if LEADING in element.get("rend", "") else Side.LEFT
        self.layers.add(layer, SourceMark(name, span, clean, author, side))

    def witnesses(self) -> list[Witness]:
        """They are entered one by one, each in its layer."""
        return []


def _said(element: Element, attribute: str) -> str:
    return unquote(element.get(attribute, ""))


def _payload(note: Element, kind: str) -> Payload:
    features: object = next(map(read_features, children(note, "fs")), {})
    if not isinstance(features, dict):
        raise Invalid("The features of an annotation must have names.")
    return {"text": note.text or text_of(note)} if kind == "note" else features
