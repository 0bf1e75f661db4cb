"""Reads the edition of an EpiDoc document, with its signs, apparatus and names as layers."""

from dataclasses import replace
from pathlib import PurePosixPath

from lxml import etree

from editions.formats.epidoc.choosing import Chooser
from editions.formats.epidoc.documents import (
    NOTES_DIV,
    WITNESSES_DIV,
    documents_in,
    edition_of,
    may_be_epidoc,
    own_divs,
)
from editions.formats.epidoc.elements import TAGS
from editions.formats.files import File
from editions.formats.problems import SourceError
from editions.formats.reading import Reading, ReadText
from editions.formats.sign_layers import MARKUP, add_sign, cleaned, parts_of
from editions.formats.source_layers import APPARATUS, FOOTNOTES, SourceLayers, SourceMark
from editions.formats.tei import read_tei
from editions.formats.tei.declarations import Declarations
from editions.formats.tei.findings import declare_witness
from editions.formats.tei_header import about_of
from editions.formats.xinclude import INCLUDE
from editions.formats.xml import XML_LANG, Element, parse, text_of
from editions.text.apparatus.entries import ApparatusEntry
from editions.text.apparatus.placing import ENTRY
from editions.text.characters import script_of
from editions.text.layers.problems import Invalid
from editions.text.leiden.placing import Sign
from editions.text.leiden.transcript import Stretch, Transcript
from editions.text.tokens import Kind, Script

_IDENTIFYING = ("key", "ref", "when", "nymRef")


def read_any_tei(reading: Reading) -> ReadText:
    """As EpiDoc, if its files are that."""
    files = [] if reading.plain_tei else list(filter(may_be_epidoc, reading.edition.files))
    found = [
        (file, document, edition)
        for file in files
        for document in documents_in(parse(file))
        if (edition := edition_of(document)) is not None
    ]
    for file, _, edition in found:
        if (include := next(edition.iter(INCLUDE), None)) is not None:
            cause = "an edition that includes other files is read as ordinary TEI, without signs"
            reading.warnings.add(file.origin, cause, include.sourceline)
            return read_tei(reading)
    if not found:
        return read_tei(reading)
    _, first, edition = found[0]
    language = _language_of(edition)
    script = script_of(text_of(edition)[:20_000], reading.edition.language or language)
    reader = _Reader(reading, script)
    for each in found:
        reader.read(*each)
    text, signs = reader.out.finish()
    for stretch, sign in zip(reader.out.stretches, signs, strict=True):
        reader.enter(stretch, sign)
    return ReadText(text, script, about_of(first), language, layers=reader.layers)


def _language_of(edition: Element) -> str:
    """Not the document's own, which is that of its commentary."""
    tagged = (div.get(XML_LANG) for div in edition.iter("{*}div", "{*}ab"))
    return next(filter(None, tagged), "")


class _Reader:
    def __init__(self, reading: Reading, script: Script) -> None:
        self.reading, self.script = reading, script
        self.out = Transcript(script, reading.edition.id)
        self.layers = SourceLayers()
        self.entries: dict[Stretch, ApparatusEntry] = {}
        self.notes: dict[Stretch, Element] = {}
        self.origins: dict[Stretch, tuple[str, int | None]] = {}

    def read(self, file: File, document: Element, edition: Element) -> None:
        def warn(cause: str, element: Element, detail: str) -> None:
            self.reading.warnings.add(file.origin, cause, element.sourceline, detail=detail)

        # EpiDoc's schema has no list of witnesses, so the writer has made a bibliography of it.
        for div in own_divs(document, WITNESSES_DIV):
            for each in div.iter("{*}bibl"):
                each.tag = etree.QName(etree.QName(each).namespace, "witness").text
        declared = Declarations(document, self.reading.warnings)
        declared.origin = file.origin
        walker, first = Chooser(self.out, warn, declared), len(self.out.stretches)
        self.out.part_words()
        self.out.mark(Kind.FILE, PurePosixPath(file.name).stem, file.name)
        try:
            walker.read_content(edition)
        except RecursionError:
            cause = "the edition's elements are nested too deep"
            raise SourceError(file.origin, cause, edition.sourceline) from None
        for stretch in self.out.stretches[first:]:
            self.origins[stretch] = file.origin, walker.source_lines.get(stretch)
        self.entries |= walker.entries
        for note in (each for div in own_divs(document, NOTES_DIV) for each in div.iter("{*}note")):
            if target := walker.by_id.get(note.get("target", "?").removeprefix("#")):
                self.notes[target] = note
            else:
                warn("a note's target is not in the edition", note, note.get("target", ""))
        for witness in declared.witnesses.values():
            declare_witness(self.layers, witness)
        self.reading.on_file(file)

    def enter(self, stretch: Stretch, sign: Sign) -> None:
        try:
            self._enter(stretch, sign)
        except Invalid as error:
            origin, line = self.origins[stretch]
            cause = "something in the edition is kept in the source file only"
            self.reading.warnings.add(origin, cause, line, detail=str(error))

    def _enter(self, stretch: Stretch, sign: Sign) -> None:
        layers, script, note = self.layers, self.script, self.notes.get(stretch)
        if note is not None and note.get("type") != "reason":
            payload = cleaned("note", {"text": "".join(map(str, note.itertext()))}, script)
            author = note.get("n", "")
            layers.add(FOOTNOTES, SourceMark("note", parts_of(sign.span)[0], payload, author))
            return
        if note is not None:
            sign = sign._replace(payload={**sign.payload, "reason": text_of(note)})
        if (entry := self.entries.get(stretch)) and entry.readings:
            entry = replace(entry, depth=self.depth_of(stretch))
            for index, span in enumerate(parts_of(sign.span)):
                payload = cleaned(
                    ENTRY, (entry.continuation() if index else entry).payload(), script
                )
                layers.add(APPARATUS, SourceMark(ENTRY, span, payload, side=sign.side))
        add_sign(layers, sign, script)
        if (kind := TAGS.get(sign.payload.get("element", ""))) and sign.span:
            given = sign.payload.get("attributes", {})
            value = next(filter(None, map(given.get, _IDENTIFYING)), "")[:200]
            tag = {"type": kind, "value": value}
            layers.add(MARKUP, SourceMark("tag", parts_of(sign.span)[0], tag))

    def depth_of(self, stretch: Stretch) -> int:
        depth, parent = 0, stretch.parent
        while parent:
            depth += parent in self.entries and stretch.end <= parent.end
            parent = parent.parent
        return depth
