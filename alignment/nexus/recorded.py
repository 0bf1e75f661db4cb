"""Reads recorded links by range, and hands them out to rows."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from alignment.engine.counterparts import Part, Piece
from alignment.nexus.models import Link
from alignment.nexus.recording import LONGEST_LINK
from editions.formats.nexus_files import COMMENTARY
from editions.library.sql import select_any
from editions.text.span import Span, merged

_COLUMNS = 'source_id, start, "end", target_id, target_start, target_end, label'
_FROM = 'source_id = %s AND start BETWEEN %s AND %s AND "end" > %s'
_TO = "target_id = %s AND target_start BETWEEN %s AND %s AND target_end > %s"


class Recorded(NamedTuple):
    """A link as seen from one of its ends."""

    here: Span
    there: Piece
    forward: bool


Links = dict[tuple[int, int], list[Recorded]]  # by the ids of the text here and the text there


def read_links(wanted: Mapping[int, list[Span]], others: list[int]) -> Links:
    """The links between spans of some texts and any part of the others, in one query."""
    ranges = [
        (text, span.start - LONGEST_LINK, span.end - 1, span.start)
        for text, spans in wanted.items()
        for span in merged(spans, bridge=LONGEST_LINK)
    ]
    rows = select_any(Link, _COLUMNS, [(_FROM, ranges), (_TO, ranges)])
    found: Links = {}
    for source, start, end, target, target_start, target_end, label in sorted(set(rows)):
        near, far = Span(start, end), Span(target_start, target_end)
        if source in wanted and target in others:
            part = Part.COMMENTARY if label == COMMENTARY else Part.TEXT
            found.setdefault((source, target), []).append(Recorded(near, Piece(far, part), True))
        if target in wanted and source in others:
            link = Recorded(far, Piece(near, Part.TEXT), False)
            found.setdefault((target, source), []).append(link)
    return found


def share_out(links: list[Recorded], rows: list[list[Span]]) -> list[list[Piece]]:
    """Give each link to the row that it overlaps most, unless it only brushes it."""
    shares: list[list[Piece]] = [[] for _ in rows]
    spans = sorted((span, row) for row, each in enumerate(rows) for span in each)
    starts = [span.start for span, _ in spans]
    longest = max((len(span) for span, _ in spans), default=0)
    for here, there, _ in links:
        overlaps: Counter[int] = Counter()
        near = slice(bisect_left(starts, here.start - longest), bisect_left(starts, here.end))
        for span, row in spans[near]:
            overlaps[row] += len(span.within(here))
        for row, overlap in overlaps.most_common(1):
            if overlap and 3 * overlap >= min(len(here), sum(map(len, rows[row]))):
                shares[row].append(there)
    return [_disjoint(pieces) for pieces in shares]


def _disjoint(pieces: list[Piece]) -> list[Piece]:
    if len(pieces) < 2:
        return pieces
    return sorted(
        Piece(span, part)
        for part in Part
        for span in merged([piece.span for piece in pieces if piece.part is part])
    )
