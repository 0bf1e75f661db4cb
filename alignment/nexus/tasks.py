"""The job that aligns one pair of texts."""

import json
from typing import Any

from django.db import transaction
from django.utils import timezone

from alignment.engine import VERSION
from alignment.engine.align import align
from alignment.engine.arrays import table
from alignment.engine.renumbering import LoosePair, in_blocks, renumbered, stabilised
from alignment.engine.summary import ribbons, tallies
from alignment.engine.token_map import TokenMap
from alignment.engine.witness import Witness
from alignment.nexus.models import Alignment, Block, CuratedLink
from alignment.nexus.planning import current_revisions, revisions_for
from alignment.nexus.witnesses import Side, side_of
from editions.library.models import BaseText
from editions.library.sql import insert_many, select_any
from editions.text.span import Span

# Prints from the same blocks are one text to the engine, so their pairs repeat each other.
_MAPS_KEPT, _MOST_RUNS_KEPT = 400, 4000
_computed: dict[tuple[bytes, bytes], TokenMap] = {}


def align_pair(a: int, b: int, engine: int = VERSION, unless_fresh: bool = False) -> None:
    if engine != VERSION:
        raise RuntimeError("this worker runs another release of krxsite; restart it")
    texts = BaseText.objects.in_bulk([a, b])
    if len(texts) < 2:  # an edition was removed while the job waited
        return
    revisions = revisions_for(texts[a], texts[b], current_revisions(texts[a].work_id))
    if unless_fresh and _is_fresh(a, b, revisions):
        return
    one, other = side_of(texts[a], revisions[0]), side_of(texts[b], revisions[1])
    lengths = texts[a].length, texts[b].length
    computed = stabilised(_map_of(one.witness, other.witness), one.slots, other.slots, *lengths)
    # An editor may link the pair while we work. Then that is applied too, and not written over.
    while not _store(one, other, *computed, _standing_links(a, b)):
        pass


def _is_fresh(a: int, b: int, revisions: tuple[int, int]) -> bool:
    stored = Alignment.objects.filter(a=a, b=b, engine__gte=VERSION)
    return stored.filter(a_revision__gte=revisions[0], b_revision__gte=revisions[1]).exists()


def _standing_links(a: int, b: int) -> list[CuratedLink]:
    test = "source_id = %s AND target_id = %s AND withdrawn_at IS NULL"
    ids = [pk for (pk,) in select_any(CuratedLink, "id", [(test, [(a, b), (b, a)])])]
    return list(CuratedLink.objects.filter(pk__in=ids).order_by("pk")) if ids else []


def _map_of(a: Witness, b: Witness) -> TokenMap:
    if not (a.length and b.length):  # corrections have deleted all of one
        return TokenMap.unpack([])
    if (mirrored := _computed.get((b.fingerprint, a.fingerprint))) is not None:
        return mirrored.mirrored()
    key = a.fingerprint, b.fingerprint
    token_map = _computed[key] if key in _computed else align(a, b)
    if len(_computed) >= _MAPS_KEPT:
        _computed.clear()
    if len(token_map) <= _MOST_RUNS_KEPT:
        _computed[key] = token_map
    return token_map


def _store(
    one: Side, other: Side, token_map: TokenMap, loose: list[LoosePair], links: list[CuratedLink]
) -> bool:
    a, b = one.text.pk, other.text.pk
    for link in links:
        runs, (in_a, in_b) = table(link.runs, 3), (link.span, link.target_span)
        if link.source_id == b:
            runs, (in_a, in_b) = runs[:, [1, 0, 2]], (in_b, in_a)
        token_map = token_map.overruled(in_a, in_b, runs, one.text.length, other.text.length)
        loose = [pair for pair in loose if pair.a.tp not in in_a and pair.b.tp not in in_b]
    outcome = _outcome(one, other, token_map, loose)
    blocks: list[tuple[Span, Span, bytes, str | None]] = [(*b, None) for b in token_map.pack()]
    blocks += [(x, y, b"", json.dumps(pairs)) for x, y, pairs in in_blocks(loose)]
    with transaction.atomic():
        # The update comes first, so that two workers on one pair take turns.
        stored = Alignment.objects.filter(a=a, b=b)
        older = stored.filter(a_revision__lte=one.revision, b_revision__lte=other.revision)
        if older.update(**outcome):
            ((pk,),) = select_any(Alignment, "id", [("a_id = %s AND b_id = %s", [(a, b)])])
            Block.objects.filter(alignment=pk).delete()
        elif stored.exists():
            return True  # a worker that began later has finished first
        else:
            pk = Alignment.objects.create(a_id=a, b_id=b, **outcome).pk
        insert_many(
            Block,
            ["alignment_id", "a_start", "a_end", "b_start", "b_end", "data", "loose"],
            ((pk, x.start, x.end, y.start, y.end, *content) for x, y, *content in blocks),
        )
        return _standing_links(a, b) == links


def _outcome(one: Side, other: Side, token_map: TokenMap, loose: list[LoosePair]) -> dict[str, Any]:
    current = renumbered(token_map, loose, one.slots, other.slots)
    of_a, of_b = tallies(current, one.witness, other.witness)
    return {
        "engine": VERSION,
        "a_revision": one.revision,
        "b_revision": other.revision,
        "paired": current.paired,
        "compared": int(of_a.compared.sum() + of_b.compared.sum()) // 2,
        "differing": int(of_a.differing.sum() + of_b.differing.sum()) // 2,
        "tally_a": of_a.in_base(one.slots, one.text.length).pack(),
        "tally_b": of_b.in_base(other.slots, other.text.length).pack(),
        "ribbons": ribbons(token_map, one.text.length).astype("<i4").tobytes(),
        "computed_at": timezone.now(),
    }
