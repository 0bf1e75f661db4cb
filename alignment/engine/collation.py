"""Sets any number of witnesses of one passage in a table, a column for each place."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import zip_longest

import numpy as np
from rapidfuzz.distance import Indel

from alignment.engine.arrays import Ints
from editions.text.characters import LOST, script_of
from editions.text.likeness import skeleton, traits
from editions.text.tokens import Script
from editions.text.variants import families, plain_form

MOST_TOKENS, MOST_WITNESSES, MOST_COLUMNS, MOST_IN_ALL = 3000, 100, 8000, 60_000
# Two gaps cost nothing, so even unequal words do better in one column. A word and a sign do not.
_SAME, _FORM, _ALIKE, _OTHER, _SAME_SIGN, _WORD_AND_SIGN = 24, 22, 9, 1, 6, -1
_NEIGHBOUR = 3

Row = list[int | None]  # for each column, the index of the witness's token there
_Column = dict[int, int]  # that index, by the number of the witness


class TooLong(ValueError):
    pass


def collate(witnesses: Mapping[str, Sequence[str]]) -> dict[str, Row]:
    """Every token stands in its witness's row once, and in order.

    The table depends on what the witnesses read, and not on their order or their names.
    """
    if len(witnesses) > MOST_WITNESSES or any(len(w) > MOST_TOKENS for w in witnesses.values()):
        raise TooLong(
            f"At most {MOST_WITNESSES} witnesses of {MOST_TOKENS:,} tokens can be collated."
        )
    texts = _most_typical_first(Counter(map(tuple, witnesses.values())))
    vocabulary = sorted({token for text in texts for token in text})
    if sum(map(len, texts)) > MOST_IN_ALL or len(vocabulary) > MOST_IN_ALL // 5:
        raise TooLong(
            f"Witnesses that differ can have {MOST_IN_ALL:,} tokens in all, "
            f"and {MOST_IN_ALL // 5:,} different ones."
        )
    likeness = _Likeness(vocabulary)
    codes = [likeness.codes(text) for text in texts]
    columns: list[_Column] = []
    for number, own in enumerate(codes):
        # In layers: the first reading of every column, then the second of those that have two.
        readings = ({codes[n][index] for n, index in column.items()} for column in columns)
        placed = [np.array(layer) for layer in zip_longest(*readings, fillvalue=-1)]
        columns = _merged(columns, number, likeness.scores(own, placed, len(columns)))
        if len(columns) > MOST_COLUMNS:
            raise TooLong(
                f"These witnesses have too little in common to fit {MOST_COLUMNS:,} columns."
            )
    rows = {text: [column.get(n) for column in columns] for n, text in enumerate(texts)}
    return {name: rows[tuple(tokens)] for name, tokens in witnesses.items()}


def _most_typical_first(copies: Counter[tuple[str, ...]]) -> list[tuple[str, ...]]:
    # Numbers, because strings would be compared by a hash that differs from run to run.
    numbers = {
        form: n for n, form in enumerate(sorted({_folded(t) for text in copies for t in text}))
    }
    folded = {text: [numbers[_folded(token)] for token in text] for text in copies}

    def strangeness(text: tuple[str, ...]) -> int:
        return sum(n * Indel.distance(folded[text], folded[other]) for other, n in copies.items())

    return sorted(copies, key=lambda text: (strangeness(text), text))


class _Likeness:
    def __init__(self, vocabulary: list[str]) -> None:
        self.vocabulary = vocabulary
        self.code = {token: code for code, token in enumerate(vocabulary)}
        self.is_word = np.array([_is_word(token) for token in vocabulary], bool)
        self.having: dict[tuple[int, str], list[int]] = defaultdict(list)
        for code, token in enumerate(vocabulary):
            for feature in _features(token):
                self.having[feature].append(code)

    def codes(self, text: Sequence[str]) -> Ints:
        return np.array([self.code[token] for token in text], int)

    def scores(self, own: Ints, placed: list[Ints], width: int) -> Ints:
        """Each token against each column: its score with the likest token there."""
        distinct, where = np.unique(own, return_inverse=True)
        table = np.full((len(distinct), len(self.vocabulary) + 1), _WORD_AND_SIGN, np.int8)
        for row, code in zip(table, distinct.tolist(), strict=True):
            row[:-1][self.is_word == self.is_word[code]] = _OTHER
            for feature in _features(self.vocabulary[code]):
                row[self.having[feature]] = feature[0]
        best = np.full((len(distinct), width), _WORD_AND_SIGN, np.int8)
        for codes in placed:
            np.maximum(best, table[:, codes], out=best)
        scores = best[where]
        # Of two equal words, the right one is that whose neighbours agree too.
        agrees = scores >= _FORM
        both = (agrees[1:, 1:] & agrees[:-1, :-1]) * np.int8(_NEIGHBOUR)
        scores[1:, 1:] += both
        scores[:-1, :-1] += both
        return scores


def _merged(columns: list[_Column], number: int, scores: Ints) -> list[_Column]:
    height, width = scores.shape
    best = np.zeros((height + 1, width + 1), np.int32)
    # From the end, so that the way back runs forward and takes the first of equal choices.
    for i in range(height - 1, -1, -1):
        step = np.maximum(best[i + 1, 1:] + scores[i], best[i + 1, :-1])
        best[i, :-1] = np.maximum.accumulate(step[::-1])[::-1]
    merged: list[_Column] = []
    i = j = 0
    while i < height or j < width:
        if i < height and j < width and best[i, j] == best[i + 1, j + 1] + scores[i, j]:
            merged.append(columns[j] | {number: i})
            i, j = i + 1, j + 1
        elif j < width and best[i, j] == best[i, j + 1]:
            merged.append(columns[j])
            j += 1
        else:
            merged.append({number: i})
            i += 1
    return merged


def _is_word(token: str) -> bool:
    return any(char.isalnum() or char in LOST for char in token)


@lru_cache(maxsize=65536)
def _folded(token: str) -> str:
    plain = plain_form(token)
    return families().get(plain, plain)


@lru_cache(maxsize=65536)
def _features(token: str) -> list[tuple[int, str]]:
    """What a token may share with another, and what that is worth, the least first."""
    if not _is_word(token):
        return [(_SAME_SIGN, token)]
    folded = _folded(token)
    is_character = len(folded) == 1 and script_of(folded) is Script.HAN
    alike = traits(folded) if is_character else [skeleton(folded)]
    return [*((_ALIKE, trait) for trait in alike), (_FORM, folded), (_SAME, token)]
