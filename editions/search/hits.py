"""The hits in some rows. They stay in arrays until one is asked for, as there can be millions."""

from bisect import bisect_right
from collections.abc import Container, Iterator, Mapping, Sequence
from enum import Enum, auto
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from editions.search.models import Strand
from editions.search.scope import Origin, Where
from editions.text.keys import scan_loose
from editions.text.search.matching import find_hits
from editions.text.search.query import Query
from editions.text.search.rows import Batch, Ints, Row, unpack_about, unpack_pieces
from editions.text.search.running import TextRow
from editions.text.search.snippets import WIDTHS, Snippet, snippet_among, units_of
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
    in_note: bool
    row: TextRow
    parts: list[Span]  # in the row; there are several if it passes over notes

    @property
    def lit(self) -> list[tuple[Spot, Spot]]:
        """The first and last token of each part."""
        return [(self.row.spot(part.start), self.row.spot(part.end - 1)) for part in self.parts]

    @property
    def citation(self) -> str:
        return self.row.citation(self.parts[0].start)

    def snippet(self) -> Snippet:
        return self.row.snippet(self.parts, WIDTHS[Script(self.origin.script)])


class ReadingHit(NamedTuple):
    origin: Origin
    spot: Spot  # where the witnesses leave the text
    citation: str
    sigla: list[str]  # those that the entry names
    witness: str  # one that reads so, or nothing if only the entry's “others” do
    units: list[str]
    match: Span  # among the units

    def snippet(self) -> Snippet:
        return snippet_among(self.units, self.match)


class NoteHit(NamedTuple):
    origin: Origin
    spot: Spot
    on: Span  # the base tokens that the note is about
    citation: str
    text: str
    author: str
    match: Span  # among the note's tokens

    def snippet(self) -> Snippet:
        scanned = scan_loose(self.text)
        return snippet_among(units_of(scanned), self.match, scanned.gaps[0])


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
        starts, ends, self._sizes = matches
        self.candidates = candidates
        self.rows, self.in_note = batch.row_of(starts), batch.in_note(starts)
        offsets = batch.offsets[self.rows]
        self._starts, self._ends = starts - offsets, ends - offsets
        # Neither the batch nor rows without hits, so that many of these can be held for sorting.
        firsts = np.flatnonzero(np.diff(self.rows, prepend=-1))
        self._rows = {row: rows[row] for row in self.rows[firsts].tolist()}
        self._opened: tuple[int, Any] = -1, None
        if side is Side.BEFORE:
            self.contexts = _contexts(batch, starts - 1, -1)
        elif side is Side.AFTER:
            # Where the matches themselves differ, they are the first thing to sort by.
            alike = not query.clauses[1:] and all(query.clauses[0].phrase)
            self.contexts = _contexts(batch, ends if alike else starts, 1)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Hit]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: int) -> Hit:
        row, match = int(self.rows[index]), Span(int(self._starts[index]), int(self._ends[index]))
        origin, opened = self.candidates[row].origin, self._open(row)
        if origin.kind == Strand.Kind.TEXT:
            parts = opened.parts(match, int(self._sizes[index]))
            return TextHit(
                origin, opened.spot(match.start), bool(self.in_note[index]), opened, parts
            )
        pieces, about = opened
        piece = bisect_right(pieces, match.start, key=itemgetter(0)) - 1
        match = Span(match.start - pieces[piece][0], match.end - pieces[piece][0])
        if origin.kind != Strand.Kind.READINGS:
            low, high, citation, text, author = about[piece]
            spot = Spot(min(low, origin.length - 1))
            return NoteHit(origin, spot, Span(low, high), citation, text, author, match)
        tp, citation, named, units, presumed = about[piece]
        sigla, witness = _sigla(pieces, about, piece, match), [*named, presumed][0]
        return ReadingHit(origin, Spot(tp), citation, sigla, witness, units.split("\n"), match)

    def beginning_at(self, wanted: Mapping[int, Container[int]]) -> Iterator[Hit]:
        """The hits that begin at certain tokens, which are given by the ids of texts' rows."""
        for row in self._rows:
            if tps := wanted.get(self.candidates[row].id):
                first, last = self.rows.searchsorted([row, row + 1]).tolist()
                tp = self._open(row).tp
                starts = enumerate(self._starts[first:last].tolist(), first)
                yield from [self[index] for index, start in starts if tp(start) in tps]

    def _open(self, row: int) -> Any:
        if self._opened[0] != row:
            stored = self._rows[row]
            if self.candidates[row].origin.kind == Strand.Kind.TEXT:
                self._opened = row, TextRow(stored)
            else:
                self._opened = row, (unpack_pieces(stored), unpack_about(stored))
        return self._opened[1]


def _sigla(pieces: list[list[int]], about: list[Any], piece: int, match: Span) -> list[str]:
    """Of all the witnesses with this reading whose own text around it has the match too."""
    ours, _, _, our_anchor, our_leader, _ = pieces[piece]

    def tokens(other: int) -> list[str]:
        start, _, _, anchor, _, _ = pieces[other]
        shift, units = (anchor - start) - (our_anchor - ours), about[other][3].split("\n")
        return [unit.partition("\t")[0] for unit in units[match.start + shift : match.end + shift]]

    rivals = (
        n for n, (*_, leader, hidden) in enumerate(pieces) if leader == our_leader and not hidden
    )
    return [siglum for each in rivals if tokens(each) == tokens(piece) for siglum in about[each][2]]


def _contexts(batch: Batch, places: Ints, step: int) -> list[bytes]:
    """Bytes that sort as the keys from each place on do."""
    around = np.clip(places[:, None] + step * np.arange(_COMPARED), -1, len(batch.keys) - 1)
    keys = batch.keys_at(around)
    keys *= np.logical_and.accumulate(keys > 0, axis=1)
    return keys.astype(">u4").view(f"S{4 * _COMPARED}").ravel().tolist()  # type: ignore[no-any-return]
