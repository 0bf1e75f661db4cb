"""Reads stored token maps by range."""

from collections.abc import Iterable
from typing import NamedTuple

from alignment.engine.counterparts import LONGEST_OMISSION
from alignment.engine.token_map import BLOCK_REACH, TokenMap
from alignment.nexus.models import Alignment, Block
from editions.library.models import BaseText
from editions.library.sql import select_any
from editions.text.span import Span


class StoredMap(NamedTuple):
    token_map: TokenMap  # only the part that was asked for, seen from the lead
    catchwords: bool  # one of the two has no more than that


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
    blocks: dict[int, dict[int, bytes]] = {row[0]: {} for row in alignments}
    for alignment, pk, data in select_any(Block, "alignment_id, id, data", conditions):
        blocks[alignment][pk] = data
    return {
        b if a == lead.pk else a: StoredMap(
            TokenMap.unpack(blocks[pk].values(), mirrored=b == lead.pk), bool(quotes)
        )
        for pk, a, b, quotes in alignments
    }


def read_whole_map(lead: BaseText, other: BaseText) -> TokenMap:
    a, b = sorted([lead.pk, other.pk])
    blocks = Block.objects.filter(alignment__a=a, alignment__b=b).values_list("data", flat=True)
    return TokenMap.unpack(map(bytes, blocks), mirrored=b == lead.pk)


def follow(former: BaseText, tp: int, current: BaseText, *, exactly: bool = False) -> int | None:
    """Where a token of a former text, or the next that survives, stands in the current one."""
    span = Span(tp, tp + 1)
    stored = read_maps(former, [span], [current.pk]).get(current.pk)
    runs = stored.token_map.runs(span) if stored else []
    for run in runs:
        if tp < run.a + run.length:
            return None if exactly and tp < run.a else run.b + max(tp - run.a, 0)
    return runs[-1].b + runs[-1].length - 1 if runs and not exactly else None
