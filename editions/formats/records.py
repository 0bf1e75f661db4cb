"""What a source says about a work and its editions, whatever its format."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, TypedDict

from editions.formats.catalogue_records import CatalogueRecord
from editions.formats.facsimiles.records import PageRecord
from editions.formats.files import File
from editions.formats.hypereidoc.records import BaseRecord, LayerRecord
from editions.formats.tls.records import Thesaurus


class Format(StrEnum):
    TEI = "xml/TEI"
    MANDOKU = "txt/mandoku"
    PLAIN = "txt/plain"
    LEIDEN = "txt/leiden"
    TOKENS = "xml/tokens"


class GroupType(StrEnum):
    ROOT = "root"
    ROOT_AND_ANNOTATION = "root+annotation"
    ANNOTATION = "annotation"
    TRANSLATION = "translation"
    OTHER = "other"


class Statement(TypedDict):
    """A `date`, `resp`, `title`, `note` or `label` element with its attributes."""

    kind: str
    text: str
    attributes: dict[str, str]


@dataclass
class Description:
    title: str = ""
    text: str = ""
    creation: list[Statement] = field(default_factory=list)
    notes: list[Statement] = field(default_factory=list)  # notes and further titles


@dataclass
class DivisionRecord:
    """A `div`. Its `start` and `end` are the first and the last token, as in the manifest."""

    attributes: dict[str, str]
    labels: list[Statement] = field(default_factory=list)
    about: Description = field(default_factory=Description)
    refs: list[dict[str, str]] = field(default_factory=list)
    parts: list["DivisionRecord"] = field(default_factory=list)

    @property
    def title(self) -> str:
        titles = [self.attributes.get("label"), *(label["text"] for label in self.labels)]
        return next(filter(None, titles), self.about.title)


@dataclass
class Divisions:
    edition: str = ""
    parts: list[DivisionRecord] = field(default_factory=list)


@dataclass
class GroupRecord:
    type: str
    sigle: str = ""
    about: Description = field(default_factory=Description)


@dataclass
class EditionRecord:
    id: str
    format: Format
    location: str = ""
    about: Description = field(default_factory=Description)
    type: str = "documentary"
    role: str = ""
    base: str = ""
    xml_id: str = ""
    language: str = ""
    sigle: str = ""
    group: int | None = None  # an index into the work's groups
    tokenmap: list[dict[str, str]] = field(default_factory=list)
    divisions: list[Divisions] = field(default_factory=list)
    files: list[File] = field(default_factory=list)
    origin: str = ""
    line: int | None = None
    from_manifest: bool = False
    # From an export with layers: which version this is, and the earlier ones that they lie on.
    version: BaseRecord | None = None
    former: list["EditionRecord"] = field(default_factory=list)
    pages: list[PageRecord] = field(default_factory=list)  # whose images its source lists


@dataclass
class WorkRecord:
    id: str
    about: Description = field(default_factory=Description)
    groups: list[GroupRecord] = field(default_factory=list)
    editions: list[EditionRecord] = field(default_factory=list)
    divisions: list[Divisions] = field(default_factory=list)
    nexus_files: list[File] = field(default_factory=list)
    layers: list[LayerRecord] = field(default_factory=list)
    catalogue: CatalogueRecord | None = None  # in a record that has nothing else
    thesaurus: Thesaurus | None = None  # beside nothing but the edition that a translation can be
    from_manifest: bool = False

    @property
    def origin(self) -> str:
        """How messages name its first source."""
        parts: list[EditionRecord | File | LayerRecord]
        parts = [*self.editions, *self.nexus_files, *self.layers]
        return parts[0].origin


def description_from(data: dict[str, Any]) -> Description:
    return Description(**data)


def divisions_from(data: list[dict[str, Any]]) -> list[Divisions]:
    """The reverse of `dataclasses.asdict`."""

    def division(part: dict[str, Any]) -> DivisionRecord:
        about, parts = description_from(part["about"]), [division(p) for p in part["parts"]]
        return DivisionRecord(part["attributes"], part["labels"], about, part["refs"], parts)

    return [Divisions(each["edition"], [division(p) for p in each["parts"]]) for each in data]
