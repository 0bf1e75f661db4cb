"""Reads CBETA's TEI: P5 with its stand-off apparatus, P5a with its inline one, and P4."""

import re
from collections import Counter
from dataclasses import replace

from editions.formats.files import File
from editions.formats.reading import Reading
from editions.formats.records import Description
from editions.formats.tei.cbeta_notes import Footnotes, number_of
from editions.formats.tei.critical import CriticalReader, key_of
from editions.formats.tei.declarations import id_in
from editions.formats.tei.findings import Finding, Place
from editions.formats.tei.vocabulary import CBETA, is_at_foot, is_footnote
from editions.formats.tei.wording import Wording
from editions.formats.xml import Element, children, name_of, text_of
from editions.text.apparatus.entries import ApparatusEntry, VariantReading
from editions.text.apparatus.sigla import PRINTED_BASES, Witness, taisho_name
from editions.text.layers.points import Side
from editions.text.tokens import Kind, Role, Script

_FILE_ID = re.compile(r"([A-Z]{1,2})[0-9]{2,3}n[0-9A-Za-z]{4,5}")
_LINE = re.compile(r"([0-9a-z][0-9]{3}[a-z])[0-9]{2}")
_OF_THE_CANON = re.compile("【[大宋元明三宮聖]】")
_NUMBERED_TITLE = re.compile(r".*\bNo\. ?[0-9A-Za-z]+ +(\S.*)")
_CBETAS_OWN = "CB"


def number_in_canon(root: Element) -> str:
    """Such as T08n0251, or nothing."""
    return id_in(root) if _FILE_ID.fullmatch(id_in(root)) else ""


def is_cbeta(root: Element) -> bool:
    if CBETA in root.nsmap.values() or number_in_canon(root):
        return True
    return any(_OF_THE_CANON.search(each.get("wit", "")) for each in root.iter("{*}rdg"))


def retitled(about: Description) -> Description:
    """Older files name the work only at the end of the canon's title."""
    found = _NUMBERED_TITLE.fullmatch(about.title)
    return replace(about, title=found[1]) if found else about


class CbetaReader(CriticalReader):
    def __init__(self, reading: Reading, script: Script, roots: dict[str, Element]) -> None:
        super().__init__(reading, script, roots)
        # Lines break in the middle of words, so phrases are clauses.
        self.out.cut_at_punctuation = True
        self.page_label = ""
        self.last_line = 0
        self.divisions = 1  # the contents have them under their fascicles
        self.handlers |= {
            "docNumber": lambda e: self.out.mark(Kind.ASIDE, text_of(e), "catalogue number"),
            "juan": self.read_fascicle_title,
            "gaiji": self.read_declared_glyph,
            "choice": self.read_correction,
            "tt": self.read_parallel,
            "t": self.read_unless_at_foot,
            "foreign": self.read_unless_at_foot,
            **{f"div{level}": self.read_division for level in range(1, 10)},
        }

    def read_file(self, file: File, element: Element) -> None:
        if not self.open_files:
            named = _FILE_ID.fullmatch(id_in(element))
            self.file_id = named[0] if named else self.reading.edition.id
            # Lines of other printings are numbered beside the canon's own.
            canon, lines = named[1] if named else "", "{*}lb"
            first = next((each.get("ed", "") for each in element.iter(lines)), "")
            own = canon and any(each.get("ed") == canon for each in element.iter(lines))
            self.printing = canon if own else first
            self.footnotes = Footnotes()
            self.first_entry = len(self.findings.entries)
            self.corrections: list[Finding] = []
        super().read_file(file, element)

    def expect(self, file: File, root: Element) -> None:
        super().expect(file, root)
        found = list(root.iter("{*}note", "{*}tt", "{*}choice"))
        printed = {each.get("n") for each in found if each.get("type") == "orig"}
        for element in found:
            # CBETA's rewording of a printed note says no more than that and its entry do.
            if element.get("type") == "mod" and element.get("n", "") in printed:
                continue
            if pointers := _pointers(element):
                self.stand_off[element] = file
                self.targets.update(map(key_of, pointers))

    def read(self, element: Element) -> None:
        # A third of all elements are anchors and another third lines, so they go the short way.
        name = name_of(element)
        if name == "anchor":
            self.read_anchor(element)
        elif name == "lb":
            self.read_line_break(element)
        else:
            super().read(element)

    def read_back(self, element: Element) -> None:
        """None of it is running text."""

    def read_fascicle_title(self, element: Element) -> None:
        start = self.out.count
        self.read_content(element)
        if element.get("fun") == "open":
            self.out.heading(start, self.out.written_since(start), 1)

    def read_division(self, element: Element) -> None:
        """One that has no heading in the text is named by its label for the contents."""
        if next(children(element, "head"), None) is None:
            labels = (each for each in children(element, "mulu") if each.get("level"))
            title = text_of(next(labels, None))
            self.out.heading(self.out.count, title, self.divisions + 1)
        super().read_division(element)

    def read_anchor(self, element: Element) -> None:
        key = id_in(element)
        if key in self.targets:
            here = self.here()
            self.extents.setdefault(key, (here, here))
        elif element.get("type") == "circle":
            self.out.mark(Kind.ASIDE, "◎ Another witness divides the text here.", "sign")
        elif key.startswith("fx"):
            self.out.mark(Kind.ASIDE, "＊ An earlier note applies here too.", "sign")

    def read_page(self, element: Element) -> None:
        if element.get("ed", self.printing) == self.printing:
            self.page_label = element.get("n", "")
            super().read_page(element)

    def read_line_break(self, element: Element) -> None:
        number = element.get("n")
        if not number:
            super().read_line_break(element)
        elif element.get("ed", self.printing) == self.printing:
            # A text that begins in the middle of a page has no `pb` for that.
            if number[:-2] != self.page_label and (line := _LINE.fullmatch(number)):
                self.page_label = line[1]
                self.out.mark(Kind.PAGE, line[1], ed=self.printing)
            out, cited = self.out, f"{self.file_id}_p{number}"
            out.space()
            self.end_line()
            out.mark(Kind.LINE, number, cited)
            if out.phrase_start <= self.last_line:  # a whole line has had no stop
                out.phrase(cited)
            else:
                out.name_phrases(cited)
            self.last_line = out.count

    def read_note(self, element: Element) -> None:
        if not is_footnote(element):
            self.read_content(element)
        elif not element.get("type", "").startswith("cf") or element.get("type") == "cf.":
            self.footnotes.add(element, self.wording(element), self.out.count)

    def read_unless_at_foot(self, element: Element) -> None:
        if not is_at_foot(element):
            self.read_content(element)
        elif name_of(element) == "foreign":
            self.footnotes.add(element, self.wording(element), self.out.count)

    def read_parallel(self, element: Element) -> None:
        start = self.out.count
        self.read_content(element)
        if element.get("type") == "app":
            self.add_equivalents(element, start, self.out.count)
        elif self.role != Role.NOTE:
            self.out.phrase()

    def add_equivalents(self, element: Element, start: int, end: int) -> None:
        glosses = (self.wording(each) for each in children(element, "t") if is_at_foot(each))
        self.footnotes.add(element, " ".join(glosses), start, end)

    def read_correction(self, element: Element) -> None:
        if next(children(element, "sic"), None) is None:
            self.read_alternatives(element)
            return
        start = self.here()
        for corrected in children(element, "corr"):
            self.read(corrected)
        self.add_correction(element, (start, self.here()))

    def add_correction(self, element: Element, extent: tuple[Place, Place]) -> None:
        """What CBETA corrects is what its printed base reads."""
        for sic in children(element, "sic"):
            reading = VariantReading((), self.wording(sic), type="sic")
            entry = ApparatusEntry((reading,), (_CBETAS_OWN,))
            place = self.file.origin, element.sourceline
            self.corrections.append(Finding(*extent, entry, Side.LEFT, *place))

    def read_stand_off(self, element: Element) -> None:
        name = name_of(element)
        if name == "app":
            super().read_stand_off(element)
        elif extent := self.extent(element, *_pointers(element)):
            start, end = extent
            if name == "note":
                self.footnotes.add(element, self.wording(element, whole=True), start.gap)
            elif name == "tt":
                self.add_equivalents(element, start.gap, end.gap)
            else:
                self.add_correction(element, extent)

    def wording(self, element: Element, *, whole: bool = False) -> str:
        """With `whole`, also what belongs at the foot, since that is where the element stands."""
        if not len(element) or (whole and name_of(element[0]) == "foreign"):
            return text_of(element)
        return Wording(self.declared, self.out.script).read(element).text.strip()

    def number_of(self, element: Element) -> str:
        return number_of(element)

    def end_document(self) -> None:
        found = self.findings.entries[self.first_entry :]
        base = self.printed_base(found) if found or self.corrections else ""
        for each in self.corrections:
            readings = tuple(reading._replace(witnesses=(base,)) for reading in each.entry.readings)
            self.findings.entries.append(
                each._replace(entry=replace(each.entry, readings=readings))
            )
        self.findings.entries[self.first_entry : self.first_entry + len(found)] = [
            each._replace(entry=self.with_conventions(each.entry, base)) for each in found
        ]
        for line, text in self.footnotes.without_entry():
            cause = "a printed note on a variant has no entry, and so stays a note"
            self.reading.warnings.add(self.declared.origin, cause, line, detail=text[:60])
        self.footnotes.enter(self.layers, self.out.count)
        sigla = [_CBETAS_OWN] * bool(self.corrections) + [base] * bool(base)
        known = {siglum: Witness(siglum) for siglum in sigla} | self.declared.witnesses
        # Witnesses that CBETA has only checked here and there come last.
        ranked = sorted(known.values(), key=lambda each: each.siglum.endswith(("-CB", "？")))
        self.findings.witnesses += [
            w._replace(name=w.name or taisho_name(w.siglum)) for w in ranked
        ]

    def printed_base(self, found: list[Finding]) -> str:
        declared = [each for each in PRINTED_BASES if each in self.declared.witnesses]
        lemmas = Counter(s for each in found for s in each.entry.witnesses if "CB" not in s)
        usual = [siglum for siglum, _ in lemmas.most_common(1)]
        by_canon = PRINTED_BASES[self.file_id.startswith("X")]
        return self.declared.siglum_of("wit.orig") or [*declared, *usual, by_canon][0]

    def with_conventions(self, entry: ApparatusEntry, base: str) -> ApparatusEntry:
        """The apparatus is negative: a witness that is not named agrees with the printed base."""
        witnesses, readings = entry.witnesses, entry.readings
        if own := entry.own_reading(base):
            readings = tuple(r._replace(others=True) if r is own else r for r in readings)
            if _CBETAS_OWN in self.declared.witnesses and _CBETAS_OWN not in entry.sigla:
                witnesses = (_CBETAS_OWN, *witnesses)
        elif not witnesses:
            witnesses = (base,)
        notation, note = self.footnotes.take(entry.number)
        note = note or entry.note
        return replace(entry, readings=readings, witnesses=witnesses, notation=notation, note=note)


def _pointers(element: Element) -> tuple[str, ...]:
    """The start and the end of a stand-off element, or nothing for an inline one."""
    start = element.get("target") or element.get("from") or element.get(f"{{{CBETA}}}from")
    end = element.get("to") or element.get(f"{{{CBETA}}}to")
    return (start, end or start) if start and start.startswith("#") else ()
