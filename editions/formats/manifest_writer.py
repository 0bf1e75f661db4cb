"""Writes a KanripoX manifest that is valid against the current schema."""

import re

from lxml import etree

from editions.formats.manifest import IN_WORK, SAME_AS_EDITION
from editions.formats.records import (
    Description,
    DivisionRecord,
    Divisions,
    EditionRecord,
    Format,
    GroupRecord,
    GroupType,
    Statement,
    WorkRecord,
)
from editions.formats.xml import KRX, XML_ID, Element, UniqueIds

# The schema knows two formats. The loader tells the others by their content or name.
_DECLARED = {Format.PLAIN: Format.MANDOKU, Format.LEIDEN: Format.MANDOKU, Format.TOKENS: Format.TEI}
LANGUAGE = re.compile(r"[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*")
_NOT_IN_COMMENT = re.compile("(?<=-)(?=-)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_PATTERNS = {
    "language": LANGUAGE,
    "timestamp": re.compile(r"-?\d{4,}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?"),
}


def write_manifest(work: WorkRecord) -> bytes:
    keys = {edition.id: edition.id for edition in work.editions}
    return _document(_Writer(work, _name_of(work), keys, UniqueIds(work.id, *keys)).manifest())


def write_manifests(works: list[WorkRecord], heading: str) -> bytes:
    """At least one work. The schema has no place for the heading, so it is a comment."""
    root = etree.Element(f"{{{KRX}}}manifests", nsmap={None: KRX})
    root.append(etree.Comment(f" {_NOT_IN_COMMENT.sub(' ', heading)} "))
    ids, writers = UniqueIds(), []
    names = [ids(_name_of(work)) for work in works]
    for work, name in zip(works, names, strict=True):
        keys = {e.id: ids(e.id + (IN_WORK + name) * (e.id in ids)) for e in work.editions}
        writers.append(_Writer(work, name, keys, ids))
    root.extend(writer.manifest() for writer in writers)
    return _document(root)


def _name_of(work: WorkRecord) -> str:
    return work.id + SAME_AS_EDITION * any(edition.id == work.id for edition in work.editions)


def _document(root: Element) -> bytes:
    etree.indent(root)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8") + b"\n"


def _add(parent: Element, name: str, attributes: dict[str, str] | None = None) -> Element:
    valid = {
        key: value
        for key, value in (attributes or {}).items()
        if value and (key not in _PATTERNS or _PATTERNS[key].fullmatch(value))
    }
    return etree.SubElement(parent, f"{{{KRX}}}{name}", valid)


def _add_statements(parent: Element, statements: list[Statement]) -> None:
    for statement in statements:
        _add(parent, statement["kind"], statement["attributes"]).text = statement["text"]


def _add_title(parent: Element, about: Description) -> None:
    if about.title:
        _add(parent, "title").text = about.title


def _add_creation(parent: Element, about: Description) -> None:
    if about.creation:
        _add_statements(_add(parent, "creation"), about.creation)


def _add_description(parent: Element, about: Description) -> Element:
    description = _add(parent, "description")
    description.text = about.text
    _add_statements(description, about.notes)
    return description


class _Writer:
    def __init__(self, work: WorkRecord, name: str, known: dict[str, str], ids: UniqueIds) -> None:
        self.work, self.name, self.ids = work, name, ids
        self.known = known  # each edition's id, and how the file writes it

    def manifest(self) -> Element:
        work = self.work
        root = etree.Element(f"{{{KRX}}}manifest", {XML_ID: self.name}, nsmap={None: KRX})
        _add_title(root, work.about)
        _add_creation(_add_description(root, work.about), work.about)
        editions = _add(root, "editions")
        groups: dict[int | None, Element] = {}
        for edition in work.editions:
            if edition.group not in groups:
                groups[edition.group] = self.group(editions, edition.group)
            self.edition(groups[edition.group], edition)
        self.divisions(root, work.divisions[:1])
        return root

    def group(self, editions: Element, index: int | None) -> Element:
        if all(edition.group is None for edition in self.work.editions):
            return editions
        # The schema does not let groups and loose editions stand together.
        group = GroupRecord(GroupType.ROOT) if index is None else self.work.groups[index]
        element = _add(editions, "editionGroup", {"type": group.type, "sigle": group.sigle})
        _add_title(element, group.about)
        _add_creation(element, group.about)
        return element

    def edition(self, parent: Element, edition: EditionRecord) -> None:
        attributes = {
            XML_ID: edition.xml_id and self.ids(edition.xml_id),
            "id": self.known[edition.id],
            "format": _DECLARED.get(edition.format, edition.format),
            "location": edition.location,
            "type": edition.type,
            "role": edition.role,
            "base": edition.base,
            "language": edition.language,
            "sigle": edition.sigle,
        }
        element = _add(parent, "edition", attributes)
        _add_title(element, edition.about)
        _add_creation(element, edition.about)
        _add_description(element, edition.about)
        if edition.tokenmap:
            tokenmap = _add(element, "tokenmap")
            for rule in edition.tokenmap:
                _add(tokenmap, "map", rule)
        self.divisions(element, edition.divisions)

    def divisions(self, parent: Element, lists: list[Divisions]) -> None:
        for divisions in lists:
            if divisions.parts:
                element = _add(parent, "divisions", {"edition": divisions.edition})
                for part in divisions.parts:
                    self.div(element, part)

    def div(self, parent: Element, division: DivisionRecord) -> None:
        element = _add(parent, "div", self.referring(division.attributes, "edition"))
        _add_statements(element, division.labels)
        if division.about != Description():
            description = _add_description(element, Description(text=division.about.text))
            _add_title(description, division.about)
            _add_statements(description, division.about.notes)
            _add_creation(description, division.about)
        for ref in division.refs:
            if "key" not in ref or ref["key"] in self.known:
                _add(element, "edRef", self.referring(ref, "key"))
        for part in division.parts:
            self.div(element, part)

    def referring(self, attributes: dict[str, str], name: str) -> dict[str, str]:
        """With the edition that one of them names as the file has it, or else without."""
        return attributes | {name: self.known.get(attributes.get(name, ""), "")}
