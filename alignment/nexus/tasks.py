"""The job that aligns one pair of texts."""

from django.db import transaction
from django.utils import timezone

from alignment.engine import VERSION
from alignment.engine.align import align
from alignment.engine.token_map import TokenMap
from alignment.engine.witness import MARKS_USED, Witness, prepare
from alignment.nexus.models import Alignment, Block
from editions.library.models import BaseText
from editions.library.passages import read_whole
from editions.library.sql import insert_many
from editions.text.tokens import Script

# Each edition takes part in many pairs, so short ones stay prepared.
_TOKENS_KEPT = 2_000_000
_prepared: dict[str, Witness] = {}


def align_pair(a: int, b: int) -> None:
    texts = BaseText.objects.in_bulk([a, b])
    if len(texts) == 2:  # otherwise an edition was removed while the job waited
        store(a, b, align(_witness(texts[a]), _witness(texts[b])))


def store(a: int, b: int, token_map: TokenMap) -> None:
    blocks = list(token_map.pack())
    outcome = {"engine": VERSION, "paired": token_map.paired, "computed_at": timezone.now()}
    with transaction.atomic():
        alignment, created = Alignment.objects.update_or_create(a_id=a, b_id=b, defaults=outcome)
        if not created:
            alignment.blocks.all().delete()
        insert_many(
            Block,
            ["alignment_id", "a_start", "a_end", "b_start", "b_end", "data"],
            ((alignment.pk, x.start, x.end, y.start, y.end, data) for x, y, data in blocks),
        )


def _witness(text: BaseText) -> Witness:
    passages = read_whole(text, MARKS_USED)
    witness = _prepared.pop(text.digest, None) or prepare(passages, Script(text.script))
    _prepared[text.digest] = witness
    while sum(each.length for each in _prepared.values()) > _TOKENS_KEPT:
        del _prepared[next(iter(_prepared))]
    return witness
