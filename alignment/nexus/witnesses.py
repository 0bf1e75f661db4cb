"""Stored texts as the engine wants them."""

from alignment.engine.witness import MARKS_USED, Witness, prepare
from editions.library.models import BaseText
from editions.library.passages import read_whole
from editions.text.tokens import Script

# Each edition takes part in many pairs, so short ones stay prepared.
_TOKENS_KEPT = 1_000_000
_prepared: dict[str, Witness] = {}


def witness_of(text: BaseText) -> Witness:
    passages = read_whole(text, MARKS_USED)
    witness = _prepared.pop(text.digest, None) or prepare(passages, Script(text.script))
    _prepared[text.digest] = witness
    while sum(each.length for each in _prepared.values()) > _TOKENS_KEPT:
        del _prepared[next(iter(_prepared))]
    return witness
