"""Reads a layer file, be it exported or written by hand after the paper."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from editions.formats.files import File
from editions.formats.hypereidoc import names
from editions.formats.hypereidoc.annotation_reader import read_annotation, usual_kind
from editions.formats.hypereidoc.records import (
    Annotation,
    BaseRecord,
    LayerRecord,
    RevisionRecord,
    Standing,
)
from editions.formats.problems import SourceError, Warnings
from editions.formats.xml import XML_ID, Element, children, name_of, parse, text_of, whole_number
from editions.text.layers.kinds import clean_text, kinds
from editions.text.layers.points import OPERATION_ID
from editions.text.layers.problems import Invalid

_LONGEST_NAME = 200
_LONGEST_LAYER_NAME = 250
_LONGEST_REMARK = 2000
_MARK = "{*}teiHeader//{*}idno[@type='krx-layer']"


@contextmanager
def at_line(origin: str, line: int | None) -> Iterator[None]:
    """Makes `Invalid` a fault of the file."""
    try:
        yield
    except Invalid as error:
        raise SourceError(origin, str(error), line) from None


def is_layer(file: File) -> bool:
    """It says so, or it has HypereiDoc's pointers and no text of its own."""
    wide = b"\0" in file.data[:4]  # UTF-16 or UTF-32
    if not (wide or b"xpointer" in file.data or b"krx-layer" in file.data):
        return False
    root = parse(file)
    if root.find(_MARK) is not None:
        return True
    pointers = (each.get("from") or each.get("target", "") for each in _annotations(root))
    return any("xpointer" in each for each in pointers) and not _has_text(root.find("{*}text"))


def _has_text(element: Element | None) -> bool:
    if element is None or name_of(element) in ("", "app", "note", "head"):
        return False
    texts = [element.text, *(child.tail for child in element)]
    return any(text and text.strip() for text in texts) or any(map(_has_text, element))


def _annotations(element: Element) -> Iterator[Element]:
    for child in element:
        if name_of(child) in ("app", "note"):
            yield child
        elif name_of(child) != "teiHeader":
            yield from _annotations(child)


def read_layer(file: File, warnings: Warnings) -> LayerRecord:
    return _Reader(file, warnings).read()


class _Reader:
    def __init__(self, file: File, warnings: Warnings) -> None:
        self.file, self.origin, self.warnings = file, file.origin, warnings
        self.root = parse(file)
        self.people = {
            each.get(XML_ID): text_of(next(children(each, "name", "persName"), each))
            for each in self.root.iterfind("{*}teiHeader/{*}fileDesc//*")
            if each.get(XML_ID)
        }
        self.author = text_of(self.described("titleStmt/{*}author"))
        self.exported = self.root.find(_MARK) is not None

    def described(self, path: str) -> Element | None:
        return self.root.find("{*}teiHeader/{*}fileDesc/{*}" + path)

    def read(self) -> LayerRecord:
        layer = self.header()
        changes = self.root.findall("{*}teiHeader/{*}revisionDesc//{*}change")
        # By TEI's custom the latest change comes first.
        if all(each.get("n") for each in changes):
            changes.sort(key=lambda each: whole_number(each, "n", self.origin) or 0)
        elif all(each.get("when") for each in changes):
            changes.sort(key=lambda each: self.date(each) or datetime.now(UTC))
        numbers = {f"#{each.get(XML_ID)}": number for number, each in enumerate(changes, 1)}
        found = [(each, self.annotation(each, n)) for n, each in enumerate(_annotations(self.root))]
        if not layer.bases:
            self.find_base(layer, [annotation for _, annotation in found])
        for number, change in enumerate(changes, 1):
            with at_line(self.origin, change.sourceline):
                layer.revisions.append(self.revision(change, number, numbers, layer.bases))
        if found and not changes:
            layer.revisions.append(RevisionRecord(layer.bases[-1], author=self.author))
        ids = set()
        for element, annotation in found:
            with at_line(self.origin, element.sourceline):
                if (id := element.get(XML_ID, annotation.id)) in ids:
                    raise Invalid(f"The id {id} is used twice.")
                ids.add(id)
                if (made := element.get("change", "").strip()) and made not in numbers:
                    raise Invalid(f"There is no <change> {made[:40]} in <revisionDesc>.")
                revision = layer.revisions[numbers[made] - 1 if made else -1]
                if annotation.size is None:
                    annotation.author = annotation.author or revision.author
                revision.added.append(annotation)
        return layer

    def header(self) -> LayerRecord:
        mark = self.root.find(_MARK)
        with at_line(self.origin, self.root.sourceline if mark is None else mark.sourceline):
            name = text_of(mark) or names.stem_of(self.file.name)
            name = clean_text(name, "The layer's name", _LONGEST_LAYER_NAME, required=True)
            title = (text_of(self.described("titleStmt/{*}title")) or name)[:_LONGEST_NAME]
            standing = Standing.OWN if mark is None else mark.get("subtype", Standing.OWN)
            if standing not in list(Standing):
                raise Invalid(f"The subtype of a layer is one of {', '.join(Standing)}.")
            clean_text(self.author, "The author's name", _LONGEST_NAME)
        edition = text_of(self.described("publicationStmt/{*}idno[@type='edition']"))
        created = self.described("publicationStmt/{*}date") if self.exported else None
        bases = self.root.iterfind("{*}teiHeader/{*}fileDesc/{*}sourceDesc/{*}bibl[@type='base']")
        return LayerRecord(
            file=names.last_part(self.file.name),
            name=name,
            title=title,
            editions=[edition] if edition else [],
            standing=Standing(standing),
            work=text_of(self.described("publicationStmt/{*}idno[@type='work']")),
            created=self.date(created),
            exported=self.exported,
            public=self.described("publicationStmt/{*}availability[@status='restricted']") is None,
            bases=[self.base(each) for each in bases],
            origin=self.origin,
        )

    def base(self, bibl: Element) -> BaseRecord:
        version = whole_number(bibl, "n", self.origin)
        digest = text_of(bibl.find("{*}idno[@type='digest']"))
        return BaseRecord(bibl.get("corresp", ""), version, digest, self.date(bibl.find("{*}date")))

    def find_base(self, layer: LayerRecord, annotations: list[Annotation]) -> None:
        """Without a header that says so, it is the file that absolute pointers name."""
        pointers = (pointer for each in annotations for pointer in (each.start, each.end))
        file = next((each.file for each in pointers if each.file and not each.annotation), "")
        layer.bases = [BaseRecord(file, names.base_version(file))]
        layer.editions = layer.editions or names.editions_named(file)

    def revision(
        self, change: Element, number: int, numbers: dict[str, int], bases: list[BaseRecord]
    ) -> RevisionRecord:
        if self.exported and whole_number(change, "n", self.origin) not in (None, number):
            raise Invalid(f"Revision {number} is missing, or this one is there twice.")
        source = change.get("source") if self.exported else None
        base = next((each for each in reversed(bases) if source in (None, each.file)), None)
        if base is None:
            raise Invalid(f"<sourceDesc> lists no base {source}.")
        parts = {
            each.get("type"): str(each.xpath("string()"))
            for each in children(change, "name", "note")
        }
        loose = "" if self.exported or "reason" in parts else text_of(change)
        author = parts.get("author") or self.person(change.get("who")) or self.author
        revision = RevisionRecord(
            base,
            author=clean_text(author, "The author's name", _LONGEST_NAME).strip(),
            approver=clean_text(parts.get("approver", ""), "The approver", _LONGEST_NAME).strip(),
            date=self.date(change),
            reason=clean_text(parts.get("reason", loose), "The reason", _LONGEST_REMARK).strip(),
            summary=clean_text(parts.get("summary", ""), "The summary", _LONGEST_REMARK).strip(),
            line=change.sourceline,
        )
        for gap in children(change, "gap"):
            revision.omitted += whole_number(gap, "quantity", self.origin) or 0
        for pointer in children(change, "ptr"):
            target = pointer.get("target", "").strip()
            match pointer.get("type"):
                case "depends":
                    if (pin := whole_number(pointer, "n", self.origin)) is None:
                        raise Invalid(f"Say in n on which revision of {target} this one depends.")
                    revision.depends[target] = pin
                case "withdraws":
                    revision.withdrawn.append(target.removeprefix("#"))
                case "reverts":
                    if numbers.get(target, number) >= number:
                        raise Invalid(f"It reverts {target[:40]}, which is no earlier revision.")
                    revision.reverts = numbers[target]
        return revision

    def annotation(self, element: Element, index: int) -> Annotation:
        id, kind = element.get(XML_ID) or f"annotation-{index + 1}", element.get("type")
        with at_line(self.origin, element.sourceline):
            if self.exported:
                id = id.partition(".")[0]
                if not re.fullmatch(OPERATION_ID, id):
                    raise Invalid(f"“{id[:60]}” is no id: a letter, then up to 39 of A-Z 0-9 _ -.")
            elif kind and kind not in kinds():
                cause = "an annotation's type is unknown, so it is read as a correction or a note"
                self.warnings.add(self.origin, cause, element.sourceline, detail=kind[:40])
                kind = None
            annotation = read_annotation(element, id, kind or usual_kind(element))
            author = self.person(element.get("resp"))
            annotation.author = clean_text(author, "The author's name", _LONGEST_NAME)
        if self.exported:
            annotation.size = whole_number(element, "n", self.origin)
        return annotation

    def person(self, pointers: str | None) -> str:
        ids = (each.removeprefix("#") for each in (pointers or "").split())
        return ", ".join(self.people.get(id, id) for id in ids)

    def date(self, element: Element | None) -> datetime | None:
        if element is None or not (written := element.get("when", "").strip()):
            return None
        # TEI allows a year alone, and a year with its month.
        padding = {4: "-01-01", 7: "-01"}.get(len(written), "")
        try:
            date = datetime.fromisoformat(written + padding)
            if 1 < date.year < 9999:  # any time zone must be able to show it
                return date.astimezone(UTC) if date.tzinfo else date.replace(tzinfo=UTC)
        except ValueError:
            pass
        cause = f'when="{written[:40]}" is no date, such as 2008-09-05 or 2008-09-05T14:30:00Z'
        raise SourceError(self.origin, cause, element.sourceline)
