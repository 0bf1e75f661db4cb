"""What a search covers, and in which order."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from editions.formats.records import GroupType
from editions.layers.models import Layer
from editions.library.models import BaseText, Work
from editions.search.models import Strand

_FEW_STRANDS = 600  # up to here they are asked for by id
_MOST_WORKS_AT_ONCE = 512


class Where(StrEnum):
    """Each hit is in one of these."""

    TEXT = "text"
    COMMENTARY = "commentary"  # the source's own notes, which stand in the text
    READING = "reading"
    TRANSLATION = "translation"
    NOTE = "note"  # in a public layer


class Origin(NamedTuple):
    """A strand, with what a list of hits says of it."""

    strand: int
    kind: int
    layer: int | None
    layer_title: str | None
    layer_shown: bool | None  # to everybody, without being asked for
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

    @property
    def text(self) -> BaseText:
        """Enough of it to be read."""
        return BaseText(pk=self.text_id, length=self.length, script=self.script)

    def where(self, in_note: bool = False) -> Where:
        if self.kind != Strand.Kind.TEXT:
            return Where.READING if self.kind == Strand.Kind.READINGS else Where.NOTE
        if self.group_type == GroupType.TRANSLATION:
            return Where.TRANSLATION
        return Where.COMMENTARY if in_note else Where.TEXT


_SHOWN = Q(layer__shown=True, layer__owner=None)
_COLUMNS: tuple[Any, ...] = (
    *("pk", "kind", "layer", "layer__title", _SHOWN, "text"),
    *(f"text__{name}" for name in ("version", "length", "script")),
    *(f"text__current_in__{name}" for name in ("key", "title", "position", "group__type")),
    *(f"text__work__{name}" for name in ("pk", "key", "title", "dynasty", "year", "classmark")),
)


@dataclass(frozen=True)
class Scope:
    works: QuerySet[Work]  # none that the user may not read
    where: frozenset[Where] = frozenset(Where)
    by_date: bool = False  # or else by id

    def origins(self, strands: Collection[int]) -> Iterator[list[Origin]]:
        """Those of some strands that it covers, work by work, and read as they are needed."""
        if len(strands) <= _FEW_STRANDS:
            if strands:
                yield from self._grouped(Q(pk__in=strands, text__work__in=self.works), strands)
            return
        listed = self.works.order_by().values_list("year", "key", "pk")
        works = [pk for _, _, pk in sorted(listed, key=lambda row: self._rank(*row[:2]))]
        done, size = 0, 8
        while some := works[done : done + size]:
            yield from self._grouped(Q(text__work__in=some), strands)
            done, size = done + size, min(size * 4, _MOST_WORKS_AT_ONCE)

    def _grouped(self, chosen: Q, strands: Collection[int]) -> Iterator[list[Origin]]:
        public = Q(layer=None) | Q(layer__visibility=Layer.Visibility.PUBLIC)
        rows = Strand.objects.filter(chosen, public, text__current_in__isnull=False)
        origins = [
            each
            for each in map(Origin._make, rows.values_list(*_COLUMNS))
            if each.strand in strands
            and not self.where.isdisjoint([each.where(), each.where(True)])
        ]
        # Sorted here, for each database has its own idea of the alphabet.
        origins.sort(key=lambda e: (self._rank(e.year, e.work), e.kind, e.position, e.layer or 0))
        return (list(same) for _, same in groupby(origins, lambda each: each.work_id))

    def _rank(self, year: int | None, key: str) -> tuple[bool, int, str]:
        return (year is None, year or 0, key) if self.by_date else (False, 0, key)
