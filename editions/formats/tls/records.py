"""What TLS's files say. Nothing here has been checked against a text or the lexicon."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from editions.text.lexicon.fields import Kind


@dataclass
class ArticleRecord:
    """Its data has records in the place of keys. Without `whole`, it is merely referred to."""

    kind: Kind
    id: str
    data: dict[str, Any]
    whole: bool = False
    # What it names from above, as a concept does its kinds and parts: each a field of theirs.
    below: list[tuple[str, "ArticleRecord"]] = field(default_factory=list)
    origin: str = ""  # how messages name its place


class Step(NamedTuple):
    """Of an annotation's history."""

    action: str
    author: str
    date: str = ""
    note: str = ""


@dataclass
class AnnotationRecord:
    """A sense or a rhetorical device in a text."""

    article: ArticleRecord
    segments: list[str]  # the first, and the last if that is another
    author: str = ""
    provenance: dict[str, str] = field(default_factory=dict)
    spellings: list[str] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)
    # From our own export: its first token and the gap after its last, each counted in its segment.
    tokens: tuple[int, int] | None = None
    loose: bool = False  # from our own export too: its word could not be told
    line: str = ""  # the segment, as it read then
    note: str = ""
    steps: list[Step] = field(default_factory=list)
    example: bool = False
    title: str = ""  # of its text
    origin: str = ""

    @property
    def text_id(self) -> str:
        return text_of_segment(self.segments[0])


class SegmentRecord(NamedTuple):
    targets: list[str]
    text: str
    author: str
    provenance: dict[str, str]
    origin: str = ""
    tokens: tuple[int, int] | None = None  # as for an annotation


@dataclass
class TranslationRecord:
    text_id: str
    title: str
    colophon: dict[str, str]
    segments: list[SegmentRecord]
    author: str = ""  # who made the file
    origin: str = ""


@dataclass
class Thesaurus:
    """The content of any number of files."""

    articles: list[ArticleRecord] = field(default_factory=list)
    annotations: list[AnnotationRecord] = field(default_factory=list)
    translations: list[TranslationRecord] = field(default_factory=list)
    origin: str = ""  # of the first

    def add(self, other: "Thesaurus") -> None:
        self.articles += other.articles
        self.annotations += other.annotations
        self.translations += other.translations
        self.origin = self.origin or other.origin


def text_of_segment(segment: str) -> str:
    return segment.partition("_")[0]
