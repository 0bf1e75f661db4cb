"""The job that aligns one pair of texts."""

from django.db import transaction
from django.utils import timezone

from alignment.engine import VERSION
from alignment.engine.align import align
from alignment.engine.arrays import table
from alignment.engine.summary import ribbons, tallies
from alignment.engine.token_map import TokenMap
from alignment.engine.witness import Witness
from alignment.nexus.models import Alignment, Block, CuratedLink
from alignment.nexus.witnesses import witness_of
from editions.library.models import BaseText
from editions.library.sql import insert_many, select_any

# Prints from the same blocks are one text to the engine, so their pairs repeat each other.
_MAPS_KEPT, _MOST_RUNS_KEPT = 400, 4000
_computed: dict[tuple[bytes, bytes], TokenMap] = {}


def align_pair(a: int, b: int, engine: int = VERSION) -> None:
    if engine != VERSION:
        raise RuntimeError("this worker runs another release of krxsite; restart it")
    texts = BaseText.objects.in_bulk([a, b])
    if len(texts) < 2:  # an edition was removed while the job waited
        return
    one, other = witness_of(texts[a]), witness_of(texts[b])
    computed = _map_of(one, other)
    # An editor may link the pair while we work. Then that is applied too, and not written over.
    while not _store(a, b, computed, _standing_links(a, b), (one, other)):
        pass


def _standing_links(a: int, b: int) -> list[CuratedLink]:
    test = "source_id = %s AND target_id = %s AND withdrawn_at IS NULL"
    ids = [pk for (pk,) in select_any(CuratedLink, "id", [(test, [(a, b), (b, a)])])]
    return list(CuratedLink.objects.filter(pk__in=ids).order_by("pk")) if ids else []


def _map_of(a: Witness, b: Witness) -> TokenMap:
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
    a: int,
    b: int,
    token_map: TokenMap,
    links: list[CuratedLink],
    witnesses: tuple[Witness, Witness],
) -> bool:
    lengths = witnesses[0].length, witnesses[1].length
    for link in links:
        runs, spans = table(link.runs, 3), (link.span, link.target_span)
        if link.source_id == b:
            runs, spans = runs[:, [1, 0, 2]], (link.target_span, link.span)
        token_map = token_map.overruled(*spans, runs, *lengths)
    of_a, of_b = tallies(token_map, *witnesses)
    outcome = {
        "engine": VERSION,
        "paired": token_map.paired,
        "compared": int(of_a.compared.sum() + of_b.compared.sum()) // 2,
        "differing": int(of_a.differing.sum() + of_b.differing.sum()) // 2,
        "tally_a": of_a.pack(),
        "tally_b": of_b.pack(),
        "ribbons": ribbons(token_map, lengths[0]).astype("<i4").tobytes(),
        "computed_at": timezone.now(),
    }
    blocks = list(token_map.pack())
    with transaction.atomic():
        # The update comes first, so that two workers on one pair take turns.
        if Alignment.objects.filter(a=a, b=b).update(**outcome):
            ((pk,),) = select_any(Alignment, "id", [("a_id = %s AND b_id = %s", [(a, b)])])
            Block.objects.filter(alignment=pk).delete()
        else:
            pk = Alignment.objects.create(a_id=a, b_id=b, **outcome).pk
        insert_many(
            Block,
            ["alignment_id", "a_start", "a_end", "b_start", "b_end", "data"],
            ((pk, x.start, x.end, y.start, y.end, data) for x, y, data in blocks),
        )
        return _standing_links(a, b) == links
