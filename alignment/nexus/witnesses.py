"""Stored texts as the engine wants them."""

from collections.abc import Iterable
from typing import NamedTuple

from alignment.engine.renumbering import Slots
from alignment.engine.witness import MARKS_USED, Witness, prepare
from editions.layers.reading import Texts
from editions.library.models import BaseText
from editions.library.passages import read_whole
from editions.text.passage import Passage
from editions.text.slots import UNCHANGED
from editions.text.tokens import Script

# Each edition takes part in many pairs, so short ones stay prepared.
_TOKENS_KEPT = 1_000_000
_prepared: dict[str, Witness] = {}


class Side(NamedTuple):
    """One of the two texts of a pair."""

    text: BaseText
    revision: int  # of its current layer; 0 for the base
    slots: Slots
    witness: Witness


def witness_of(text: BaseText) -> Witness:
    """Of the base text."""
    return _kept(text.digest, read_whole(text, MARKS_USED), text)


def side_of(text: BaseText, revision: int) -> Side:
    """The text is at least as new as the revision."""
    texts = Texts()
    numbering = texts.numbering(text) if revision else UNCHANGED
    if numbering is UNCHANGED:
        return Side(text, revision, Slots(numbering), witness_of(text))
    key = f"{text.digest} {hash(tuple(numbering.slots.items()))}"
    return Side(text, revision, Slots(numbering), _kept(key, texts.whole(text, MARKS_USED), text))


def _kept(key: str, passages: Iterable[Passage], text: BaseText) -> Witness:
    witness = _prepared.pop(key, None) or prepare(passages, Script(text.script))
    _prepared[key] = witness
    while sum(each.length for each in _prepared.values()) > _TOKENS_KEPT:
        del _prepared[next(iter(_prepared))]
    return witness
