"""Finds an annotated word in its phrase. A recorded position only chooses among repeats."""

from collections.abc import Sequence
from enum import StrEnum

from editions.text.forms import forms_of
from editions.text.keys import keys_in, keys_of
from editions.text.passage import Passage
from editions.text.span import Span


class Doubt(StrEnum):
    ABSENT = "the word is not in the phrase"
    REPEATED = "the word is there more than once"
    UNTOLD = "the file does not say where"


def locate(
    phrase: Passage, spellings: Sequence[str], positions: Sequence[int], number: str = ""
) -> Span | Doubt:
    """`number` is that of a passage, which was once written at the head of its first phrase."""
    keys, words = keys_in(phrase), [word for each in spellings if (word := keys_of(each))]
    found = _occurrences(keys, words, exact=True) or _occurrences(keys, words, exact=False)
    if not found:
        return Doubt.ABSENT
    found = [Span(phrase.start + each.start, phrase.start + each.end) for each in found]
    if not found[1:]:
        return found[0]
    if len(positions) != 1:
        return Doubt.REPEATED
    # Positions count punctuation, and have been counted from 1, from 0, and with the number.
    meant = {positions[0] - shift for shift in (1, 0, 1 + len(number))}
    chosen = [each for each in found if _characters_before(phrase, each.start) in meant]
    return chosen[0] if len(chosen) == 1 else Doubt.REPEATED


def position_of(phrase: Passage, tp: int) -> int:
    """As TLS records it."""
    return _characters_before(phrase, tp) + 1


def _characters_before(phrase: Passage, tp: int) -> int:
    return len(phrase.text(Span(phrase.start, tp)) + phrase.before.get(tp, ""))


def _occurrences(keys: str, words: list[str], *, exact: bool) -> list[Span]:
    found: dict[int, Span] = {}
    for word in sorted(words, key=len):
        forms = [char if exact else forms_of(char) for char in word]
        for start in range(len(keys) - len(word) + 1):
            if all(keys[start + n] in each for n, each in enumerate(forms)):
                found[start] = Span(start, start + len(word))
    return sorted(found.values())
