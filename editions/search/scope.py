"""What a search covers, and in which order."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from django.db import connection
from django.db.models import QuerySet

from editions.formats.records import GroupType
from editions.layers.models import Layer
from editions.library.models import BaseText, Work
from editions.library.sql import listed_ids
from editions.search.models import Strand

_FEW_STRANDS = 300  # up to here they are asked for by id
_MOST_WORKS_AT_ONCE = 512


class Where(StrEnum):
    """Each hit is in one of these."""

    TEXT = "text"
    COMMENTARY = "commentary"  # the source's own notes, which stand in the text
    READING = "reading"
    TRANSLATION = "translation"
    NOTE = "note"  # in a public layer


_WHERE: dict[int, Where] = {
    Strand.Kind.READINGS: Where.READING,
    Strand.Kind.NOTES: Where.NOTE,
    Strand.Kind.TRANSLATIONS: Where.TRANSLATION,
}


class Origin(NamedTuple):
    """A strand, with what a list of hits says of it."""

    strand: int
    kind: int
    layer: int | None
    layer_title: str | None
    layer_shown: bool | None  # to everybody, without being asked for
    is_column: bool  # its layer is a translation
    text_id: int
    version: int
    length: int
    script: str
    edition: str
    edition_title: str
    position: int
    group_type: str | None
    work_id: int
    work: str
    title: str
    dynasty: str
    year: int | None
    classmark: str
    private: bool

    @property
    def text(self) -> BaseText:
        """Enough of it to be read."""
        return BaseText(pk=self.text_id, length=self.length, script=self.script)

    def where(self, in_note: bool = False) -> Where:
        if self.kind != Strand.Kind.TEXT:
            return _WHERE[self.kind]
        if self.group_type == GroupType.TRANSLATION:
            return Where.TRANSLATION
        return Where.COMMENTARY if in_note else Where.TEXT


# The ORM takes several times as long to write this as the database to answer it.
_ORIGINS = f"""
    SELECT s.id, s.kind, l.id, l.title, l.shown AND l.owner_id IS NULL, c.layer_id IS NOT NULL,
        t.id, t.version, t.length, t.script, e."key", e.title, e.position, g.type,
        w.id, w."key", w.title, w.dynasty, w.year, w.classmark, w.private
    FROM search_strand s
    JOIN library_basetext t ON t.id = s.text_id
    JOIN library_edition e ON e.text_id = t.id
    JOIN library_work w ON w.id = t.work_id
    LEFT JOIN library_editiongroup g ON g.id = e.group_id
    LEFT JOIN layers_layer l ON l.id = s.layer_id
    LEFT JOIN layers_translation c ON c.layer_id = l.id
    WHERE (l.id IS NULL OR l.visibility = '{Layer.Visibility.PUBLIC}')
"""


def _read_origins(column: str, ids: Iterable[int]) -> list[Origin]:
    with connection.cursor() as cursor:
        cursor.execute(f"{_ORIGINS} AND {column} IN ({listed_ids(ids)})")
        return [*map(Origin._make, cursor.fetchall())]


@dataclass(frozen=True)
class Scope:
    works: QuerySet[Work]  # none that the user may not read
    where: frozenset[Where] = frozenset(Where)
    by_date: bool = False  # or else by id
    all_public: bool = False  # are among the works, which spares a rare phrase the asking

    def origins(self, strands: Collection[int]) -> Iterator[list[Origin]]:
        """Those of some strands that it covers, work by work, and read as they are needed."""
        if len(strands) <= _FEW_STRANDS:
            if origins := strands and _read_origins("s.id", strands):
                covered = {e.work_id for e in origins if self.all_public and not e.private}
                if doubtful := {each.work_id for each in origins} - covered:
                    named = self.works.filter(pk__in=doubtful)
                    covered.update(named.order_by().values_list("pk", flat=True))
                yield from self._grouped(each for each in origins if each.work_id in covered)
            return
        listed = self.works.order_by().values_list("year", "key", "pk")
        works = [pk for _, _, pk in sorted(listed, key=lambda row: self._rank(*row[:2]))]
        done, size = 0, 8
        while some := works[done : done + size]:
            yield from self._grouped(
                e for e in _read_origins("t.work_id", some) if e.strand in strands
            )
            done, size = done + size, min(size * 4, _MOST_WORKS_AT_ONCE)

    def _grouped(self, found: Iterable[Origin]) -> Iterator[list[Origin]]:
        origins = [each for each in found if {each.where(), each.where(True)} & self.where]
        # Sorted here, for each database has its own idea of the alphabet.
        origins.sort(key=lambda e: (self._rank(e.year, e.work), e.kind, e.position, e.layer or 0))
        return (list(same) for _, same in groupby(origins, lambda each: each.work_id))

    def _rank(self, year: int | None, key: str) -> tuple[bool, int, str]:
        return (year is None, year or 0, key) if self.by_date else (False, 0, key)
