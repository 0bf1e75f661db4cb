"""What a layer file says. Nothing that is read into these has been checked against a text."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from editions.formats.hypereidoc.pointers import Pointer
from editions.text.layers.operations import Payload


class Standing(StrEnum):
    CURRENT = "current"
    SOURCE = "source"
    OWN = "own"  # a person's, here or on another site


class BaseRecord(NamedTuple):
    """One version of an edition's text. A file that is written by hand may only name it."""

    file: str
    version: int | None = None
    digest: str = ""
    loaded_at: datetime | None = None


class Piece(NamedTuple):
    text: str
    is_token: bool  # or else running text


@dataclass(slots=True)
class Annotation:
    id: str
    kind: str
    start: Pointer
    end: Pointer
    payload: Payload  # without its tokens
    reading: tuple[Piece, ...] | None = None  # those, for a kind that puts some in
    author: str = ""
    over: tuple[Pointer, ...] = ()
    quote: str | None = None  # what a reading takes the place of
    size: int | None = None  # None: it is a draft, and what it lies over is yet to be found
    line: int | None = None


@dataclass(slots=True)
class RevisionRecord:
    base: BaseRecord
    added: list[Annotation] = field(default_factory=list)
    withdrawn: list[str] = field(default_factory=list)
    depends: dict[str, int] = field(default_factory=dict)  # by file
    author: str = ""
    approver: str = ""
    date: datetime | None = None
    reason: str = ""
    summary: str = ""  # unless it follows from the operations
    reverts: int | None = None
    omitted: int = 0  # operations that build on a layer that is not public
    line: int | None = None


@dataclass
class LayerRecord:
    file: str
    name: str
    title: str
    editions: list[str]  # the ids that its edition may have, the likeliest first
    standing: Standing = Standing.OWN
    work: str = ""
    created: datetime | None = None  # with its name, it tells a layer from all others
    exported: bool = True  # or else written by hand, with ids that are unique only in the file
    public: bool = True
    bases: list[BaseRecord] = field(default_factory=list)
    revisions: list[RevisionRecord] = field(default_factory=list)
    origin: str = ""  # how messages name the file
