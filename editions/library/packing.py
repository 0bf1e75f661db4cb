"""Reads an edition's files into all that is stored of it, without touching the database."""

import gc
import hashlib
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from editions.formats.problems import SourceError
from editions.formats.reading import Reading
from editions.formats.records import EditionRecord, Format
from editions.formats.source_layers import pack_layers
from editions.formats.sources import read_edition
from editions.library.models import Landmark
from editions.library.storage import hash_of
from editions.text.chunks import pack_text
from editions.text.outline import USUAL_SECTION, Heading, contents, sections
from editions.text.passage import Passage
from editions.text.tokens import Kind, Role, Script

_LETTERS_TO_AN_IDEOGRAPH = 5
_LONGEST_LABEL = 200
# Raised when a reader finds more than it did, so that loading a stored source reads it again.
_READERS = {Format.TEI: [2]}


class Place(NamedTuple):
    kind: str
    start: int
    end: int
    label: str
    level: int = 0
    ordinal: int = 0


@dataclass
class PackedText:
    script: Script
    length: int
    note_length: int
    translates: bool
    digest: str
    chunks: list[bytes]
    places: list[Place]
    header: dict[str, Any]
    layers: bytes
    fingerprint: str
    former: list[tuple[EditionRecord, "PackedText"]] = field(default_factory=list)  # to store first


def fingerprint(edition: EditionRecord, *, plain_tei: bool = False) -> str:
    files = [(file.name, hash_of(file.data)) for file in edition.files]
    parts = [edition.format, edition.language, edition.tokenmap, files]
    reader = [] if plain_tei else _READERS.get(edition.format, [])
    return hash_of(json.dumps(parts + reader).encode())


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A text is millions of objects without cycles, which Python would search over and over."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_without_cycle_collection()
def pack_edition(reading: Reading) -> PackedText:
    """A source that was exported with layers is read in the way that gives their base text."""
    edition, packed = reading.edition, _pack(reading)
    if edition.format is Format.TEI and edition.version and edition.version.digest != packed.digest:
        with suppress(SourceError):
            plain = _pack(Reading(edition, plain_tei=True))
            return plain if plain.digest == edition.version.digest else packed
    return packed


def _pack(reading: Reading) -> PackedText:
    read = read_edition(reading)
    edition, text = reading.edition, read.text
    chunks = list(pack_text(text))
    digest = hashlib.sha256(read.script.encode())
    layers = pack_layers(read.layers.settled(text, read.script))
    for chunk in filter(None, [*chunks, layers]):
        digest.update(zlib.decompress(chunk))  # compressed bytes differ between builds of zlib
    phrases = [bool(mark.ref) for mark in text.marks if mark.kind == Kind.PHRASE]
    return PackedText(
        script=read.script,
        length=len(text),
        note_length=text.roles.count(Role.NOTE),
        translates=any(phrases),
        digest=digest.hexdigest(),
        chunks=chunks,
        layers=layers,
        fingerprint=fingerprint(edition, plain_tei=reading.plain_tei),
        places=_places(text, read.script),
        header={
            "about": asdict(read.about),
            "language": read.language,
            "properties": read.properties,
            "is_translation": 2 * sum(phrases) > len(phrases),
            # An edition's may change, and an export must still say how this text was read.
            "declared": {"language": edition.language, "tokenmap": edition.tokenmap},
        },
    )


def headed_places(kind: str, headings: list[Heading], length: int) -> list[Place]:
    """Each heading reaches to the next of its own or a higher level."""
    ends = [length] * len(headings)
    unended: list[int] = []
    for index, heading in enumerate(headings):
        while unended and headings[unended[-1]].level >= heading.level:
            ends[unended.pop()] = heading.at
        unended.append(index)
    return [
        Place(kind, at, end, title[:_LONGEST_LABEL], min(level, 9))
        for (at, title, level), end in zip(headings, ends, strict=True)
    ]


def section_size(script: str) -> int:
    return USUAL_SECTION * (1 if script == Script.HAN else _LETTERS_TO_AN_IDEOGRAPH)


def section_places(text: Passage, headings: list[Heading], script: str) -> list[Place]:
    scale = section_size(script) // USUAL_SECTION
    return [
        Place(Landmark.Kind.SECTION, s.start, s.end, "") for s in sections(text, headings, scale)
    ]


def _places(text: Passage, script: Script) -> list[Place]:
    headings = contents(text)
    pages = [Heading(m.at, m.value, 0) for m in text.marks if m.kind == Kind.PAGE]
    return [
        *headed_places(Landmark.Kind.HEADING, headings, len(text)),
        *headed_places(Landmark.Kind.PAGE, pages, len(text)),
        *section_places(text, headings, script),
    ]
