"""Folds the hits of one passage in several editions into one row, by the alignments."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from alignment.engine.token_map import BLOCK_REACH, TokenMap
from alignment.nexus.models import Alignment, Block
from editions.library.sql import select_any
from editions.search.finding import Search
from editions.search.hits import Hit, TextHit
from editions.search.scope import Origin
from editions.text.slots import Spot
from editions.text.span import Span, merged

_LARGEST_BATCH = 1024
Place = tuple[int, Spot]  # in a text, by its id


class Folded(NamedTuple):
    hit: Hit
    twins: list[Hit]  # in the work's other editions


def fold(search: Search, hits: Iterable[Hit], expected: int) -> Iterator[Folded]:
    """Each hit is in just one row, that of the first that it is aligned with."""
    waiting, size = iter(hits), min(expected, _LARGEST_BATCH)
    shown: set[Place] = set()
    fresh = (hit for hit in waiting if not (isinstance(hit, TextHit) and _place(hit) in shown))
    while some := list(islice(fresh, size)):
        twins = _twins(search, _leaders(some))
        for hit in some:
            if not isinstance(hit, TextHit):
                yield Folded(hit, [])
            elif _place(hit) not in shown:
                if _place(hit) not in twins:
                    rest = [e for e in some if isinstance(e, TextHit) and _place(e) not in shown]
                    twins |= _twins(search, [each for each in rest if _place(each) not in twins])
                own = [each for each in twins[_place(hit)] if _place(each) not in shown]
                shown.update(map(_place, [hit, *own]))
                yield Folded(hit, own)
        size = min(2 * size, _LARGEST_BATCH)


def _place(hit: Hit) -> Place:
    return hit.origin.text_id, hit.spot


def _leaders(hits: list[Hit]) -> list[TextHit]:
    """Those of each work's first edition among them. Most others will prove to be their twins."""
    running = [hit for hit in hits if isinstance(hit, TextHit)]
    first = {hit.origin.work_id: hit.origin.text_id for hit in reversed(running)}
    return [hit for hit in running if hit.origin.text_id == first[hit.origin.work_id]]


def _twins(search: Search, hits: list[TextHit]) -> dict[Place, list[Hit]]:
    by_text: dict[Origin, list[TextHit]] = defaultdict(list)
    for hit in hits:
        by_text[hit.origin].append(hit)
    pairs = {
        (lead.text_id, other.text_id): (own, other)
        for lead, own in by_text.items()
        for other in search.siblings(lead)
    }
    maps = _maps({pair: [hit.spot.tp for hit in own] for pair, (own, _) in pairs.items()})
    sought = [
        (hit, other, tp)
        for pair, (own, other) in pairs.items()
        for hit, tp in zip(own, _counterparts(maps.get(pair), own), strict=False)
        if tp >= 0
    ]
    found: dict[tuple[int, int], Hit] = {}
    for each in search.hits_at((other, tp) for _, other, tp in sought) if sought else ():
        found.setdefault((each.origin.text_id, each.spot.tp), each)
    twins: dict[Place, list[Hit]] = {_place(hit): [] for hit in hits}
    for hit, other, tp in sought:
        if twin := found.get((other.text_id, tp)):
            twins[_place(hit)].append(twin)
    return twins


def _counterparts(token_map: TokenMap | None, hits: list[TextHit]) -> list[int]:
    """For each hit's first token, or -1."""
    if not token_map:
        return []
    tps = np.array([hit.spot.tp for hit in hits])
    a, b, length = token_map.rows[token_map.rows[:, 0].searchsorted(tps, "right") - 1, :3].T
    return list(np.where((a <= tps) & (tps < a + length), tps - a + b, -1).tolist())


def _maps(wanted: dict[tuple[int, int], list[int]]) -> dict[tuple[int, int], TokenMap]:
    """From one text to another, around some of its tokens. Two queries serve any number."""
    ordered = {(min(pair), max(pair)) for pair in wanted}
    alignments = select_any(Alignment, "id, a_id, b_id", [("a_id = %s AND b_id = %s", ordered)])
    maps: dict[tuple[int, int], TokenMap] = {}
    for side, mirrored in (("a", False), ("b", True)):
        pairs = {pk: (b, a) if mirrored else (a, b) for pk, a, b in alignments}
        ranges = [
            (pk, span.start - BLOCK_REACH, span.end, span.start)
            for pk, pair in pairs.items()
            for span in merged(
                [Span(tp, tp) for tp in wanted.get(pair, ())], bridge=2 * BLOCK_REACH
            )
        ]
        test = f"alignment_id = %s AND {side}_start BETWEEN %s AND %s AND {side}_end > %s"
        blocks: dict[int, list[bytes]] = defaultdict(list)
        for pk, data in select_any(
            Block, "alignment_id, data", [(f"{test} AND loose IS NULL", ranges)]
        ):
            blocks[pk].append(data)
        maps |= {pairs[pk]: TokenMap.unpack(data, mirrored=mirrored) for pk, data in blocks.items()}
    return maps
