"""Runs a search. It reads only as many rows as the hits that are taken from it need."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from time import monotonic

import numpy as np

from editions.library.forms import forms_for
from editions.search.hits import Candidate, Found, Hit, Side
from editions.search.models import NUMBER_BITS, Strand
from editions.search.scope import Origin, Scope
from editions.search.sieves import gram_index
from editions.search.storing import read_rows
from editions.text.chunks import CHUNK_SIZE
from editions.text.search.query import parse_query

_FIRST_BATCH, _LARGEST_BATCH = 64, 256


class Search:
    """Raises `BadQuery`. After `seconds` it finds no more, and is `cut_short`."""

    def __init__(
        self, typed: str, scope: Scope, *, exact: bool = False, seconds: float | None = None
    ) -> None:
        query = parse_query(typed)
        self.forms = dict(zip(query.keys, forms_for(query.keys, exact=exact), strict=True))
        self.query, self.scope = query.widened(self.forms.__getitem__), scope
        self.cut_short = False
        self._deadline = None if seconds is None else monotonic() + seconds
        self._ids = gram_index().passing(self.query)
        strands = self._ids >> NUMBER_BITS
        firsts = np.flatnonzero(np.diff(strands, prepend=-1))
        edges = zip(firsts.tolist(), [*firsts[1:].tolist(), len(strands)], strict=False)
        self._extents = dict(zip(strands[firsts].tolist(), edges, strict=True))
        self._first: Found | None = None  # for a rare phrase, it has every hit
        self._by_work: dict[int, list[Origin]] = {}

    def batches(self, side: Side | None = None) -> Iterator[Found]:
        candidates, size = self._candidates(), _FIRST_BATCH
        while some := list(islice(candidates, size)):
            if self._deadline is not None and monotonic() > self._deadline:
                self.cut_short = True
                return
            for found in self._confirmed(some, side):
                self._first = self._first or found
                yield found
            size = min(2 * size, _LARGEST_BATCH)

    def hits(self) -> Iterator[Hit]:
        """Work by work: those in its texts, then in readings, then in notes, each by place."""
        return (hit for found in self.batches() for hit in found)

    def sorted_hits(self, side: Side, most: int) -> tuple[Iterator[Hit], int | None]:
        """The first so many by their context, and how many those are unless they are all."""
        entries: list[tuple[bytes, int, Found, int]] = []
        for found in self.batches(side):
            contexts, first = found.contexts[: most + 1 - len(entries)], len(entries)
            entries += [(key, first + n, found, n) for n, key in enumerate(contexts)]
            if len(entries) > most:
                break
        covered = min(len(entries), most) if len(entries) > most or self.cut_short else None
        return (found[index] for _, _, found, index in sorted(entries[:most])), covered

    def siblings(self, origin: Origin) -> list[Origin]:
        """The texts of the work's other editions that may have hits."""
        others = self._by_work[origin.work_id]
        return [e for e in others if e.kind == Strand.Kind.TEXT and e.text_id != origin.text_id]

    def hits_at(self, places: Iterable[tuple[Origin, int]]) -> Iterator[Hit]:
        """Those that begin at certain tokens of texts."""
        wanted: dict[int, set[int]] = defaultdict(set)
        origins = {}
        for origin, tp in places:
            wanted[pk := origin.strand << NUMBER_BITS | tp // CHUNK_SIZE].add(tp)
            origins[pk] = origin
        if self._first:
            yield from self._first.beginning_at(wanted)
            for each in self._first.candidates:
                wanted.pop(each.id, None)
        ids = np.array([*wanted], np.int64)
        passing = ids[self._ids.take(self._ids.searchsorted(ids), mode="clip") == ids].tolist()
        for start in range(0, len(passing), _LARGEST_BATCH):
            some = [Candidate(origins[pk], pk) for pk in passing[start : start + _LARGEST_BATCH]]
            for found in self._confirmed(some):
                yield from found.beginning_at(wanted)

    def _candidates(self) -> Iterator[Candidate]:
        for origins in self.scope.origins(self._extents.keys()):
            self._by_work[origins[0].work_id] = origins
            for origin in origins:
                for pk in self._ids[slice(*self._extents[origin.strand])].tolist():
                    yield Candidate(origin, pk)

    def _confirmed(self, candidates: list[Candidate], side: Side | None = None) -> Iterator[Found]:
        rows = read_rows([each.id for each in candidates])
        if kept := [each for each in candidates if each.id in rows]:  # the others are just gone
            yield Found(kept, [rows[each.id] for each in kept], self.query, self.scope.where, side)
