"""The hits in some rows. They stay in arrays until one is asked for, as there can be millions."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from editions.search.models import NUMBER_BITS, Strand
from editions.search.scope import Origin, Where
from editions.text.search.matching import find_hits
from editions.text.search.query import Query
from editions.text.search.rows import Batch, Ints, Row, unpack_about
from editions.text.search.running import Places
from editions.text.search.snippets import WIDTHS
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import Script

_COMPARED = 8  # tokens of context by which hits are sorted


class Side(Enum):
    BEFORE = auto()
    AFTER = auto()


class TextHit(NamedTuple):
    origin: Origin
    spot: Spot
    size: int
    bridging: bool  # it passes over a note
    in_note: bool
    around: Span  # of the base, with the context
    lit: list[tuple[Spot, Spot]]  # the first and last token of each of its parts


class ReadingHit(NamedTuple):
    origin: Origin
    spot: Spot  # where the witnesses leave the text
    sigla: list[str]  # those that the entry names
    witness: str  # one that reads so, or nothing if only the entry's “others” do
    units: list[str]
    match: Span  # among the units


class NoteHit(NamedTuple):
    origin: Origin
    spot: Spot
    on: Span  # the base tokens that the note is about
    text: str
    author: str
    match: Span  # among the note's tokens


Hit = TextHit | ReadingHit | NoteHit


class Candidate(NamedTuple):
    origin: Origin
    id: int  # of a row


class Found:
    def __init__(
        self,
        candidates: Sequence[Candidate],
        rows: Sequence[Row],
        query: Query,
        where: frozenset[Where],
        side: Side | None = None,
    ) -> None:
        batch = Batch(rows)
        matches = find_hits(batch, query)
        if len(where) < len(Where):
            wanted = [[c.origin.where(note) in where for note in (False, True)] for c in candidates]
            in_note = batch.in_note(matches.starts).astype(int)
            matches = matches.only(np.array(wanted)[batch.row_of(matches.starts), in_note])
        starts, self._ends, self._sizes = matches
        self.candidates = candidates
        self.rows, self.in_note = batch.row_of(starts), batch.in_note(starts)
        self._starts, self._note_edges = starts, batch.note_edges
        # Not the batch itself, so that many of these can be held for sorting.
        self._offsets, self._abouts = batch.offsets, [row.about for row in rows]
        self._pieces = batch.starts, batch.firsts, batch.lasts, batch.anchors, batch.leaders
        self._unpacked: tuple[int, Any] = -1, None
        if side is Side.BEFORE:
            self.contexts = _contexts(batch, starts - 1, -1)
        elif side is Side.AFTER:
            # Where the matches themselves differ, they are the first thing to sort by.
            alike = not query.clauses[1:] and all(query.clauses[0].phrase)
            self.contexts = _contexts(batch, self._ends if alike else starts, 1)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Hit]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: int) -> Hit:
        row, place = int(self.rows[index]), int(self._starts[index])
        origin, size = self.candidates[row].origin, int(self._sizes[index])
        length = int(self._ends[index]) - place
        if origin.kind == Strand.Kind.TEXT:
            places, start = self._places(row), place - int(self._offsets[row])
            around = places.around(start, start + length, WIDTHS[Script(origin.script)])
            in_note = bool(self.in_note[index])
            edges = [start, start + length]
            if length > size:
                notes = self._note_edges - self._offsets[row]
                edges[1:1] = notes[(start < notes) & (notes < start + length)].tolist()
            # The row does not say where a part beyond its tail lies; the hit's line does.
            parts = [e for e in zip(edges[::2], edges[1::2], strict=True) if e[0] < len(places.tps)]
            lit = [(places.spot(first), places.spot(end - 1)) for first, end in parts]
            return TextHit(origin, lit[0][0], size, length > size, in_note, around, lit)
        starts = self._pieces[0]
        piece = int(starts.searchsorted(place, "right")) - 1
        start, first = place - int(starts[piece]), int(starts.searchsorted(self._offsets[row]))
        match, about = Span(start, start + length), self._about(row)
        if origin.kind == Strand.Kind.NOTES:
            low, high, text, author = about[piece - first]
            spot = Spot(min(low, origin.length - 1))
            return NoteHit(origin, spot, Span(low, high), text, author, match)
        tp, named, units, presumed = about[piece - first]
        sigla = self._sigla(about, first, piece, match)
        return ReadingHit(origin, Spot(tp), sigla, [*named, presumed][0], units.split("\n"), match)

    def beginning_at(self, wanted: set[tuple[int, int]]) -> Iterator[Hit]:
        """The hits in texts that begin at certain tokens, each given by its text's id and tp."""
        offsets = self._offsets.tolist()
        for index, (row, place) in enumerate(
            zip(self.rows.tolist(), self._starts.tolist(), strict=True)
        ):
            tp = self._places(row).tps[place - offsets[row]]
            if (self.candidates[row].origin.text_id, tp) in wanted:
                yield self[index]

    def _about(self, row: int) -> Any:
        if self._unpacked[0] != row:
            self._unpacked = row, unpack_about(self._abouts[row])
        return self._unpacked[1]

    def _places(self, row: int) -> Places:
        if self._unpacked[0] != row:
            starts, firsts, lasts, _, _ = self._pieces
            offset = self._offsets[row]
            piece, number = (
                starts.searchsorted(offset),
                self.candidates[row].id % (1 << NUMBER_BITS),
            )
            own = int(firsts[piece] - offset), int(lasts[piece] - offset)
            self._unpacked = row, Places(number, *own, unpack_about(self._abouts[row]))
        places: Places = self._unpacked[1]
        return places

    def _sigla(self, about: list[Any], first: int, piece: int, match: Span) -> list[str]:
        """Of all the witnesses with this reading whose own text around it has the match too."""
        starts, _, _, anchors, leaders = self._pieces

        def tokens(other: int) -> list[str]:
            shift = int(anchors[other] - starts[other] - anchors[piece] + starts[piece])
            units = about[other - first][2].split("\n")
            return [u.partition("\t")[0] for u in units[match.start + shift : match.end + shift]]

        rivals = np.flatnonzero(leaders == leaders[piece])[1:].tolist()
        agreeing = [each for each in rivals if each == piece or tokens(each) == tokens(piece)]
        return [siglum for each in agreeing for siglum in about[each - first][1]]


def _contexts(batch: Batch, places: Ints, step: int) -> list[bytes]:
    """Bytes that sort as the keys from each place on do."""
    around = np.clip(places[:, None] + step * np.arange(_COMPARED), -1, len(batch.keys) - 1)
    keys = batch.keys_at(around)
    keys *= np.logical_and.accumulate(keys > 0, axis=1)
    return keys.astype(">u4").view(f"S{4 * _COMPARED}").ravel().tolist()  # type: ignore[no-any-return]
