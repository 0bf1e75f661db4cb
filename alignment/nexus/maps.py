"""Reads stored token maps by range."""

from collections.abc import Iterable
from functools import reduce
from operator import or_
from typing import NamedTuple

from django.db.models import Q

from alignment.engine.counterparts import LONGEST_OMISSION
from alignment.engine.token_map import BLOCK_REACH, TokenMap
from alignment.nexus.models import Alignment, Block
from editions.library.models import BaseText
from editions.text.span import Span


class StoredMap(NamedTuple):
    token_map: TokenMap  # only the part that was asked for, seen from the lead
    paired: int  # in the whole


def read_maps(lead: BaseText, spans: list[Span], others: Iterable[int]) -> dict[int, StoredMap]:
    """The lead's maps to other texts, by their ids, in two queries. One not yet made is absent."""
    others = list(others)
    stored = Alignment.objects.filter(Q(a=lead.pk, b__in=others) | Q(b=lead.pk, a__in=others))
    alignments = list(stored.values_list("pk", "a", "b", "paired"))
    tests = []
    for side, column in (("a", 1), ("b", 2)):
        if leading := [row[0] for row in alignments if row[column] == lead.pk]:
            # The runs on either side of a gap tell whether it is an omission.
            for span in (each.widened(LONGEST_OMISSION) for each in spans):
                reach = {
                    f"{side}_start__range": (span.start - BLOCK_REACH, span.end),
                    f"{side}_end__gte": span.start,
                }
                tests.append(Q(alignment__in=leading, **reach))
    blocks: dict[int, list[bytes]] = {row[0]: [] for row in alignments}
    if tests:
        for pk, data in Block.objects.filter(reduce(or_, tests)).values_list("alignment", "data"):
            blocks[pk].append(data)
    return {
        b if a == lead.pk else a: StoredMap(TokenMap.unpack(blocks[pk], mirrored=b == lead.pk), n)
        for pk, a, b, n in alignments
    }


def follow(former: BaseText, tp: int, current: BaseText) -> int | None:
    """Where a token of a former text, or the next that survives, stands in the current one."""
    span = Span(tp, tp + 1)
    stored = read_maps(former, [span], [current.pk]).get(current.pk)
    runs = stored.token_map.runs(span) if stored else []
    for run in runs:
        if tp < run.a + run.length:
            return run.b + max(tp - run.a, 0)
    return runs[-1].b + runs[-1].length - 1 if runs else None
