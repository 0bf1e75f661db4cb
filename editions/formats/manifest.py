"""Reads a KanripoX manifest. It accepts what earlier releases of the schema allowed."""

from editions.formats.files import File
from editions.formats.problems import SourceError, Warnings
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
from editions.formats.xml import (
    XML_ID,
    Element,
    as_id,
    children,
    name_of,
    parse,
    required,
    text_of,
    whole_number,
)

MANIFEST_ROOTS = ("manifest", "manifests")
# A valid manifest has no id twice, so a work named like one of its editions gets this ending.
SAME_AS_EDITION = ".work"
# Among several works, an edition whose id is taken gets this and its manifest's id after its own.
IN_WORK = ".in."
_ABOUT = {"title", "creation", "description"}
# For each element: its attributes, and the elements that it may hold.
_SCHEMA: dict[str, tuple[set[str], set[str]]] = {
    "manifests": (set(), {"manifest"}),
    "manifest": ({XML_ID}, _ABOUT | {"editions", "divisions"}),
    "editions": (set(), {"editionGroup", "edition"}),
    "editionGroup": ({"type", "sigle"}, _ABOUT | {"edition"}),
    "edition": (
        {XML_ID, "id", "format", "location", "base", "type", "role", "language", "sigle"},
        _ABOUT | {"tokenmap", "divisions"},
    ),
    "description": (set(), {"note", "title", "creation"}),
    "creation": (set(), {"date", "resp", "title"}),
    "date": ({"notbefore", "notafter", "cert"}, set()),
    "resp": ({"role", "key"}, set()),
    "tokenmap": (set(), {"map"}),
    "map": ({"src", "tok"}, set()),
    "divisions": ({"edition"}, {"div"}),
    "div": (
        {"label", "edition", "sequence", "start", "end", "divid"},
        {"label", "description", "edRef", "div"},
    ),
    "label": ({"language"}, set()),
    "edRef": ({"start", "end", "key", "timestamp", "label"}, set()),
}
_CHOICES: dict[tuple[str, str], tuple[str, ...]] = {
    ("editionGroup", "type"): tuple(GroupType),
    ("edition", "format"): (Format.TEI, Format.MANDOKU),
    ("edition", "type"): ("documentary", "interpretative"),
    ("edition", "role"): ("base", "reference"),
    ("edition", "base"): ("true", "false"),
    ("date", "cert"): ("high", "middle", "low"),
    ("map", "tok"): ("h", "p", "n", "q", "v"),
}


def read_manifest(file: File, default_id: str, warnings: Warnings) -> list[WorkRecord]:
    """The works that a manifest describes. Their editions' files are not yet fetched."""
    root = parse(file)
    _check(root, file.origin, warnings)
    manifests = [root] if name_of(root) == "manifest" else list(children(root, "manifest"))
    if not manifests:
        raise SourceError(file.origin, "<manifests> holds no <manifest>", root.sourceline)
    works: dict[str, WorkRecord] = {}
    for number, element in enumerate(manifests, 1):
        unnamed = default_id if len(manifests) == 1 else f"{default_id}-{number}"
        name = element.get(XML_ID) or unnamed
        ending = "" if element is root else IN_WORK + name
        work = _Reader(file.origin, warnings, ending).work(element, name)
        if works.setdefault(work.id, work) is not work:
            raise SourceError(file.origin, f"duplicate work id {work.id!r}", element.sourceline)
    return list(works.values())


def _check(element: Element, origin: str, warnings: Warnings) -> None:
    name, line = name_of(element), element.sourceline
    attributes, allowed = _SCHEMA.get(name, (set(), set()))
    for key, value in element.items():
        if key not in attributes:
            if "XMLSchema-instance" not in key:
                warnings.add(origin, "an unknown attribute is ignored", line, detail=key)
        elif (choices := _CHOICES.get((name, key))) and value.strip() not in choices:
            cause = f'{key}="{value}" on <{name}> must be one of {", ".join(choices)}'
            raise SourceError(origin, cause, line)
        elif key in ("start", "end", "sequence"):
            whole_number(element, key, origin)
    for child in element:
        if name_of(child) in allowed:
            _check(child, origin, warnings)
        elif name_of(child):
            cause = "an unknown element is ignored"
            warnings.add(origin, cause, child.sourceline, detail=f"<{name_of(child)}> in <{name}>")


def _attributes(element: Element) -> dict[str, str]:
    known, _ = _SCHEMA.get(name_of(element), (set(), set()))
    return {key: value for key, value in element.items() if key in known}


def _statement(element: Element) -> Statement:
    return Statement(kind=name_of(element), text=text_of(element), attributes=_attributes(element))


def _about(element: Element) -> Description:
    about = Description()
    for part in [element, *children(element, "description")]:
        for creation in children(part, "creation"):
            about.creation += map(_statement, children(creation, "date", "resp"))
        for child in part:
            inner = children(child, "title") if name_of(child) == "creation" else [child]
            for each in inner:
                if name_of(each) == "title" and not about.title:
                    about.title = text_of(each)
                elif name_of(each) in ("title", "note"):
                    about.notes.append(_statement(each))
        if part is not element:
            own = [about.text, part.text or "", *(child.tail or "" for child in part)]
            about.text = " ".join(" ".join(own).split())
    return about


class _Reader:
    def __init__(self, origin: str, warnings: Warnings, ending: str) -> None:
        self.origin = origin
        self.ending = ending  # of its editions' ids, where they had to be made unique
        self.warnings = warnings
        self.lines: dict[str, int | None] = {}

    def work(self, manifest: Element, name: str) -> WorkRecord:
        work = WorkRecord(self.id(name, manifest), _about(manifest), from_manifest=True)
        found: list[tuple[Element, int | None]] = []
        for editions in children(manifest, "editions"):
            for child in children(editions, "editionGroup", "edition"):
                if name_of(child) == "edition":
                    found.append((child, None))
                    continue
                found += [(each, len(work.groups)) for each in children(child, "edition")]
                kind = required(child, "type", self.origin)
                work.groups.append(GroupRecord(kind, child.get("sigle", ""), _about(child)))
        if not found:
            raise SourceError(self.origin, "the manifest lists no edition", manifest.sourceline)
        work.editions = [self.edition(element, group) for element, group in found]
        for edition, (element, _) in zip(work.editions, found, strict=True):
            edition.divisions = self.divisions(element)
        work.divisions = self.divisions(manifest)
        if (named_like := work.id.removesuffix(SAME_AS_EDITION)) in self.lines:
            work.id = named_like
        return work

    def id(self, name: str, element: Element) -> str:
        if (valid := as_id(name)) != name:
            detail = f"{name!r} becomes {valid!r}"
            self.warnings.add(self.origin, "an id is repaired", element.sourceline, detail=detail)
        return valid

    def edition(self, element: Element, group: int | None) -> EditionRecord:
        written = element.get("id") or element.get(XML_ID) or ""
        name = self.id(written.removesuffix(self.ending), element)
        if name == "_":
            required(element, "id", self.origin)
        if name in self.lines:
            cause = f"duplicate edition id {name!r}, first used on line {self.lines[name]}"
            raise SourceError(self.origin, cause, element.sourceline)
        self.lines[name] = element.sourceline
        return EditionRecord(
            id=name,
            format=Format(required(element, "format", self.origin)),
            location=required(element, "location", self.origin),
            about=_about(element),
            type=element.get("type", "documentary").strip(),
            role=element.get("role", "").strip(),
            base=element.get("base", "").strip(),
            xml_id=element.get(XML_ID, ""),
            language=element.get("language", "").strip(),
            sigle=element.get("sigle", ""),
            group=group,
            tokenmap=[
                _attributes(rule)
                for tokenmap in children(element, "tokenmap")
                for rule in children(tokenmap, "map")
            ],
            origin=self.origin,
            line=element.sourceline,
            from_manifest=True,
        )

    def divisions(self, owner: Element) -> list[Divisions]:
        return [
            Divisions(element.get("edition", ""), [self.div(d) for d in children(element, "div")])
            for element in children(owner, "divisions")
        ]

    def div(self, element: Element) -> DivisionRecord:
        return DivisionRecord(
            self.reference(element, "edition"),
            [_statement(label) for label in children(element, "label")],
            _about(element),
            [self.reference(ref, "key") for ref in children(element, "edRef")],
            [self.div(part) for part in children(element, "div")],
        )

    def reference(self, element: Element, key: str) -> dict[str, str]:
        attributes = _attributes(element)
        if int(attributes.get("start", 0)) > int(attributes.get("end", attributes.get("start", 0))):
            self.warnings.add(self.origin, "a division ends before it starts", element.sourceline)
        if key in attributes:
            attributes[key] = as_id(attributes[key].strip().removesuffix(self.ending))
            if attributes[key] not in self.lines:
                cause = "a division names an edition that the manifest lacks"
                self.warnings.add(self.origin, cause, element.sourceline, detail=attributes[key])
        return attributes
