"""Reads the Org outlines of Kanripo's catalogue: a division's classes, or a class's works."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from editions.formats.catalogue_records import (
    LONGEST_NAME,
    CatalogueRecord,
    EntryRecord,
    PersonRecord,
)
from editions.formats.files import File
from editions.formats.problems import SourceError, Warnings
from editions.text.dynasties import dated

_HEADING = re.compile(r"(\*+)\s+(.*)")
_PROPERTY = re.compile(r":([\w-]+):(.*)")
_LINK = re.compile(r"\[\[[^\[\]]*\]\[([^\[\]]*)\]\]")
_GROUP = re.compile(r"(KR[1-9][a-z]?)\s+(?:ZB[0-9][a-z]?\s+)?(\S.*)")
_WORK = re.compile(r"((KR[1-9][a-z])[0-9]{4}[A-Za-z]?)(?:\s+(.*)|$)")
_DESCRIBED = re.compile(r"｛[^｛｝]*U\+([3-9][0-9A-F]{3}|[23][0-9A-F]{4})｝")  # ｛彳扁U+5FA7｝
_RESPONSIBLE = re.compile(r"(?:[（(](.*?)[）)])?\s*(.+)")
_NUMBERINGS = ("CBETA_ID", "DZ", "ZB_ID", "CUSTOM_ID")
_READ_OTHERWISE = ("KR_ID", "_RESP", "RELATED", "DYNASTY", "DATE")
_HEAD = 4096  # bytes


@dataclass
class _Heading:
    level: int
    text: str
    line: int
    properties: dict[str, list[str]] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    parts: list["_Heading"] = field(default_factory=list)

    def get(self, name: str) -> str:
        return "、".join(value for value in self.properties.get(name, []) if value != "?")

    def under(self, text: str) -> Iterator["_Heading"]:
        return (each for part in self.parts if part.text == text for each in part.parts)


def is_catalogue(data: bytes) -> bool:
    """Whether it opens, after any comments, with the heading of a division, class or entry."""
    head = data[:_HEAD]
    encoding = "utf-16" if head.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    lines = [line.strip() for line in head.decode(encoding, errors="replace").splitlines()]
    if any("<pb:" in line or "¶" in line or "mandoku-view" in line for line in lines):
        return False  # a text, which may be headed by its own id
    opening = _HEADING.fullmatch(next((line for line in lines if line and line[0] != "#"), ""))
    if opening is None:
        return False
    has_ids = any(line.startswith(":KR_ID:") for line in lines)
    text = _LINK.sub(r"\1", opening[2])
    return bool(_GROUP.fullmatch(text) or (has_ids and _WORK.fullmatch(text)))


def read_catalogue(file: File, warnings: Warnings) -> CatalogueRecord:
    catalogue = CatalogueRecord(file.origin)
    entries: dict[str, EntryRecord] = {}
    waiting = [(heading, "") for heading in reversed(_outline(file))]
    while waiting:
        heading, within = waiting.pop()
        if group := _GROUP.fullmatch(heading.text):
            catalogue.names[group[1]], within = group[2], group[1]
        elif work := _WORK.fullmatch(heading.text):
            if work[1] in entries:
                cause = "only the first entry with an id is loaded"
                warnings.add(file.origin, cause, heading.line, detail=work[1])
            entries.setdefault(work[1], _entry(heading, work[1], work[2], work[3] or ""))
            if within == work[2] and within not in catalogue.complete:
                catalogue.complete.append(within)
            within = ""
        elif (within and not heading.parts) or heading.get("KR_ID"):
            cause = "a heading that begins with no Kanripo id is not loaded"
            warnings.add(file.origin, cause, heading.line, detail=heading.text[:LONGEST_NAME])
        waiting += [(part, within) for part in reversed(heading.parts)]
    if not (catalogue.names or entries):
        raise SourceError(file.origin, "this catalogue lists no class and no work")
    catalogue.entries = list(entries.values())
    return catalogue


def _outline(file: File) -> list[_Heading]:
    path = [_Heading(0, "", 0)]
    for number, raw in enumerate(file.text().split("\n"), 1):
        line = _DESCRIBED.sub(lambda rare: chr(int(rare[1], 16)), raw.strip())
        if raw.startswith("*") and (found := _HEADING.fullmatch(line)):
            heading = _Heading(len(found[1]), _LINK.sub(r"\1", found[2]), number)
            while path[-1].level >= heading.level:
                path.pop()
            path[-1].parts.append(heading)
            path.append(heading)
        elif found := _PROPERTY.fullmatch(line):
            if value := " ".join(found[2].split()):
                path[-1].properties.setdefault(found[1].upper(), []).append(value)
        elif line and line[0] != "#":
            path[-1].lines.append(line)
    return path[0].parts


def _entry(heading: _Heading, key: str, classmark: str, label: str) -> EntryRecord:
    title, period, person = _parts_of(label)
    numbers = (each for name in _NUMBERINGS for each in re.split(r"[,/、]", heading.get(name)))
    related = (each.partition("@") for each in re.split(r"[,，、]", heading.get("RELATED")))
    return EntryRecord(
        id=key,
        title=title or key,
        classmark=classmark,
        # The heading has only the last word of a period such as "南宋 or later".
        period=heading.get("DYNASTY") or period,
        date=heading.get("DATE"),
        persons=_persons(heading, person),
        numbers=[each.strip() for each in numbers if each.strip()],
        related=[(number.strip(), kind.strip()) for number, _, kind in related if number.strip()],
        properties={n: heading.get(n) for n in heading.properties if n not in _READ_OTHERWISE},
        editions=[f"{each.text} {each.get('EDITION')}".strip() for each in heading.under("版本")],
        contents=[
            re.sub(r"^￥\S*\s+", "", line)
            for part in heading.parts
            if part.text == "目次"
            for line in part.lines
        ],
    )


def _parts_of(label: str) -> tuple[str, str, str]:
    """Title, period and person. A hyphen too many belongs to the title."""
    title, *rest = (part.strip() for part in label.rsplit("-", 2))
    if len(rest) == 1:
        rest = [rest[0], ""] if dated(rest[0])[0] else ["", rest[0]]
    period, person = rest or ("", "")
    return title, period.strip("?") and period, person


def _persons(heading: _Heading, in_label: str) -> list[PersonRecord]:
    persons = [_person(each) for each in heading.under("人物")]
    for each in re.split(r"[,，、]", heading.get("_RESP")):
        found = _RESPONSIBLE.fullmatch(each.strip())
        if found and all(person.name != found[2] for person in persons):
            persons.append(PersonRecord(found[2], period=found[1] or ""))
    if in_label and not persons:
        persons.append(PersonRecord(in_label))
    names = {person.name for person in persons}
    for part in heading.parts:
        persons += [_person(p, part.text) for p in part.under("人物") if p.text not in names]
    return [person for person in persons if person.name.strip("?")]


def _person(heading: _Heading, part: str = "") -> PersonRecord:
    role, period, dates = (heading.get(name) for name in ("FUNCTION", "DYNASTY", "DATES"))
    names = [
        n.rstrip("#") for key in ("ZI", "HAO", "ALIAS") for n in heading.properties.get(key, [])
    ]
    if heading.get("CERT") == "att":
        role = f"{role} (attributed)".strip()
    return PersonRecord(heading.text, role, period, dates, names, part)
