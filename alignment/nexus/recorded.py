"""Reads recorded and editors' links by range, and hands them out to rows."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from alignment.engine.pieces import Part, Piece
from alignment.nexus.models import CuratedLink, Link
from alignment.nexus.recording import LONGEST_LINK
from editions.formats.nexus_files import COMMENTARY
from editions.library.sql import select_any
from editions.text.excerpts import Excerpts
from editions.text.span import Span, merged

_COLUMNS = 'source_id, start, "end", target_id, target_start, target_end'
_FROM = 'source_id = %s AND start BETWEEN %s AND %s AND "end" > %s'
_TO = "target_id = %s AND target_start BETWEEN %s AND %s AND target_end > %s"


class Recorded(NamedTuple):
    """A link as seen from one of its ends."""

    here: Span
    there: Piece
    forward: bool
    curated: int | None = None  # the id of an editor's link

    def between(self, here: Excerpts, there: Excerpts) -> "Recorded":
        """In the positions of two virtual texts."""
        piece = Piece(there.numbering.span(self.there.span), self.there.part)
        return Recorded(here.numbering.span(self.here), piece, self.forward, self.curated)


Links = dict[tuple[int, int], list[Recorded]]  # by the ids of the text here and the text there


def read_links(wanted: Mapping[int, list[Span]], others: list[int]) -> Links:
    """The links between spans of some texts and any part of the others."""
    ranges = [
        (text, span.start - LONGEST_LINK, span.end - 1, span.start)
        for text, spans in wanted.items()
        for span in merged(spans, bridge=LONGEST_LINK)
    ]
    rows = select_any(Link, f"{_COLUMNS}, label, NULL", [(_FROM, ranges), (_TO, ranges)])
    standing = [(f"{test} AND withdrawn_at IS NULL", ranges) for test in (_FROM, _TO)]
    rows += select_any(CuratedLink, f"{_COLUMNS}, '', id", standing)
    found: Links = {}
    for source, start, end, target, target_start, target_end, label, curated in dict.fromkeys(rows):
        near, far = Span(start, end), Span(target_start, target_end)
        if source in wanted and target in others:
            there = Piece(far, Part.COMMENTARY if label == COMMENTARY else Part.TEXT)
            found.setdefault((source, target), []).append(Recorded(near, there, True, curated))
        if target in wanted and source in others:
            link = Recorded(far, Piece(near, Part.TEXT), False, curated)
            found.setdefault((target, source), []).append(link)
    return found


def share_out(links: list[Recorded], rows: list[list[Span]]) -> list[list[Recorded]]:
    """Give each link to the row that it overlaps most, unless it only brushes it.

    In a row that has an editor's link, no other counts.
    """
    shares: list[list[Recorded]] = [[] for _ in rows]
    spans = sorted((span, row) for row, each in enumerate(rows) for span in each) if links else []
    starts = [span.start for span, _ in spans]
    longest = max((len(span) for span, _ in spans), default=0)
    for link in links:
        here, overlaps = link.here, Counter[int]()
        near = slice(bisect_left(starts, here.start - longest), bisect_left(starts, here.end))
        for span, row in spans[near]:
            overlaps[row] += len(span.within(here))
        for row, overlap in overlaps.most_common(1):
            if overlap and 3 * overlap >= min(len(here), sum(map(len, rows[row]))):
                shares[row].append(link)
    return [[link for link in share if link.curated] or share for share in shares]


def pieces_of(links: list[Recorded]) -> list[Piece]:
    pieces = [link.there for link in links if link.there.span]
    return sorted(
        Piece(span, part)
        for part in {piece.part for piece in pieces}
        for span in merged([piece.span for piece in pieces if piece.part is part])
    )
