"""Reads stored token maps by range."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from alignment.engine.counterparts import LONGEST_OMISSION, PRECEDING, spans_to_read, within_reading
from alignment.engine.renumbering import Address, LoosePair, Slots, renumbered
from alignment.engine.token_map import BLOCK_REACH, TokenMap
from alignment.nexus.models import Alignment, Block
from editions.library.models import BaseText
from editions.library.sql import select_any
from editions.text.excerpts import Excerpts
from editions.text.span import Span


class StoredMap(NamedTuple):
    token_map: TokenMap  # only the part that was asked for, seen from the lead
    catchwords: bool  # one of the two has no more than that
    loose: list[LoosePair]

    def spans_to_read(self, span: Span) -> list[Span]:
        """Of the other base text, for a span of the lead's."""
        inserted = (Span(each.b.tp, each.b.tp + 1) for each in self.loose if each.a.tp in span)
        return spans_to_read(self.token_map, span) + [s.widened(PRECEDING + 1) for s in inserted]

    def between(self, lead: Excerpts, other: Excerpts) -> TokenMap:
        """In the positions of two virtual texts."""
        if not (self.loose or lead.numbering.uneven or other.numbering.uneven):
            return self.token_map
        found = renumbered(
            self.token_map, self.loose, Slots(lead.numbering), Slots(other.numbering)
        )
        return within_reading(found, other)


def read_maps(lead: BaseText, spans: list[Span], others: Iterable[int]) -> dict[int, StoredMap]:
    """The lead's maps to other texts, by their ids, in two queries. One not yet made is absent."""
    pairs = [sorted([lead.pk, other]) for other in others]
    alignments = select_any(
        Alignment, "id, a_id, b_id, a_quotes OR b_quotes", [("a_id = %s AND b_id = %s", pairs)]
    )
    # The runs on either side of a gap tell whether it is an omission.
    near = [span.widened(LONGEST_OMISSION) for span in spans]
    conditions = [
        (
            f"alignment_id = %s AND {side}_start BETWEEN %s AND %s AND {side}_end >= %s",
            [
                (row[0], span.start - BLOCK_REACH, span.end, span.start)
                for row in alignments
                if row[column] == lead.pk
                for span in near
            ],
        )
        for side, column in (("a", 1), ("b", 2))
    ]
    blocks: dict[int, dict[int, tuple[bytes, str | None]]] = {row[0]: {} for row in alignments}
    for alignment, pk, data, loose in select_any(
        Block, "alignment_id, id, data, loose", conditions
    ):
        blocks[alignment][pk] = data, loose
    return {
        b if a == lead.pk else a: _unpacked(list(blocks[pk].values()), bool(quotes), b == lead.pk)
        for pk, a, b, quotes in alignments
    }


def _unpacked(blocks: list[tuple[bytes, str | None]], quotes: bool, mirrored: bool) -> StoredMap:
    token_map = TokenMap.unpack((data for data, loose in blocks if not loose), mirrored=mirrored)
    rows = (row for _, loose in blocks if loose for row in json.loads(loose))
    pairs = [LoosePair(Address(*a), Address(*b), order) for a, b, order in rows]
    return StoredMap(token_map, quotes, [pair.mirrored() for pair in pairs] if mirrored else pairs)


def read_whole_map(lead: BaseText, other: BaseText) -> TokenMap:
    a, b = sorted([lead.pk, other.pk])
    blocks = Block.objects.filter(alignment__a=a, alignment__b=b, loose__isnull=True)
    data = blocks.values_list("data", flat=True)
    return TokenMap.unpack(map(bytes, data), mirrored=b == lead.pk)


def follow(former: BaseText, tp: int, current: BaseText, *, exactly: bool = False) -> int | None:
    """Where a token of a former text, or the next that survives, stands in the current one."""
    span = Span(tp, tp + 1)
    stored = read_maps(former, [span], [current.pk]).get(current.pk)
    runs = stored.token_map.runs(span) if stored else []
    for run in runs:
        if tp < run.a + run.length:
            return None if exactly and tp < run.a else run.b + max(tp - run.a, 0)
    return runs[-1].b + runs[-1].length - 1 if runs and not exactly else None
