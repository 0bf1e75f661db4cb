"""Splits running text into what is counted: characters in Chinese, and words elsewhere."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np
import regex
from numpy.typing import NDArray

from editions.text.characters import COMPOUND, LOST, SCANNERS, is_unencoded
from editions.text.codes import codes_of
from editions.text.scanning import UNENCODED
from editions.text.tokens import Script
from editions.text.variants import folded, plain_form

Ints = NDArray[np.int64]
_STOP, _SPACE, _SILENT, _IDEOGRAPH, _LETTER, _MARK = range(6)
_BRACKETS = "()[]{}⟦⟧⸌⸍"  # an editor's, which part no word
_WHOLE = regex.compile(f"{UNENCODED}|{COMPOUND}", regex.V1)
_BEYOND = 0x110000


class Terms:
    """If the text is `segmented`, spaces part its words in Chinese too.

    Case is never told apart. With `fold`, neither are variant forms and accents.
    """

    def __init__(self, text: str, *, segmented: bool = False, fold: bool = False) -> None:
        self.text, self.segmented, self.fold = text, segmented, fold
        self.starts, self.ends, self.breaks = _split(text, segmented)
        self._spellings, written = self._written()
        keys = [self.key(each) for each in self._spellings]
        self.vocabulary = {key: n for n, key in enumerate(sorted(set(keys)))}
        self._of_spelling = np.array([self.vocabulary[key] for key in keys], np.int32)
        self._uses = np.bincount(written, minlength=len(keys))
        self.ids = self._of_spelling[written]

    def __len__(self) -> int:
        return len(self.ids)

    def _written(self) -> tuple[list[str], Ints]:
        numbers, longer = codes_of(self.text)[self.starts].astype(np.int64), dict[str, int]()
        at = np.flatnonzero(self.ends - self.starts > 1)
        edges = zip(self.starts[at].tolist(), self.ends[at].tolist(), strict=True)
        numbers[at] = [longer.setdefault(self.text[s:e], _BEYOND + len(longer)) for s, e in edges]
        distinct, words = np.unique(numbers), list(longer)
        spellings = [chr(n) if n < _BEYOND else words[n - _BEYOND] for n in distinct.tolist()]
        return spellings, distinct.searchsorted(numbers)

    def key(self, term: str) -> str:
        term = spelt(term)
        if not self.fold or (term[0] in "&[" and is_unencoded(term)):
            return term
        return folded("".join(map(plain_form, regex.findall(r"\X", term))))

    @cached_property
    def labels(self) -> list[str]:
        """By id, the commonest spelling."""
        labels, uses = [""] * len(self.vocabulary), Counter[tuple[int, str]]()
        for n, spelling in enumerate(self._spellings):
            uses[self._of_spelling[n], spelt(spelling)] += self._uses[n]
        for (number, spelling), _ in reversed(uses.most_common()):
            labels[number] = spelling
        return labels

    def label(self, ids: Sequence[int]) -> str:
        """As `find` reads it again."""
        words = [self.labels[each] for each in ids]
        spaced = self.segmented or any(_class_of(word[0]) == _LETTER for word in words)
        return (" " if spaced else "").join(words)

    def find(self, typed: str) -> list[int]:
        """The ids of its terms, with -1 for any that the text lacks."""
        starts, ends, _ = _split(typed, self.segmented)
        keys = (self.key(typed[start:end]) for start, end in zip(starts, ends, strict=True))
        return [self.vocabulary.get(key, -1) for key in keys]


def spelt(term: str) -> str:
    if len(term) > 1 and _WHOLE.search(term):
        return term
    term = "".join(char for char in term.lower() if char not in _BRACKETS)
    # Composing would replace compatibility ideographs.
    return unicodedata.normalize("NFC", term) if term[0] < "\u3400" else term


def _split(text: str, segmented: bool) -> tuple[Ints, Ints, NDArray[np.bool_]]:
    """Where each term begins and ends, and whether punctuation stands before it."""
    codes = codes_of(text)
    distinct = np.unique(codes)
    table = np.zeros(int(codes.max(initial=0)) + 1, np.uint8)
    table[distinct] = [_class_of(chr(code)) for code in distinct.tolist()]
    classes = table[codes]
    for match in _WHOLE.finditer(text):
        classes[match.start()], classes[match.start() + 1 : match.end()] = _IDEOGRAPH, _MARK
    if segmented:
        classes[classes == _IDEOGRAPH] = _LETTER
    bases = np.flatnonzero((classes != _SILENT) & (classes != _MARK))
    kinds = classes[bases]
    goes_on = (kinds == _LETTER) & (np.r_[_STOP, kinds[:-1]] == _LETTER)
    firsts = np.flatnonzero((kinds >= _IDEOGRAPH) & ~goes_on)
    lasts = np.flatnonzero((kinds >= _IDEOGRAPH) & ~np.r_[goes_on[1:], False])
    unmarked = np.flatnonzero(np.r_[classes != _MARK, True])
    ends = unmarked[unmarked.searchsorted(bases[lasts], "right")]
    stops = np.cumsum(kinds == _STOP)[firsts]
    return bases[firsts], ends, np.diff(stops, prepend=-1) > 0


@cache
def _class_of(char: str) -> int:
    if char in _BRACKETS:
        return _SILENT
    if unicodedata.category(char).startswith("M"):
        return _MARK
    if char in LOST or char == "〇":
        return _STOP
    if SCANNERS[Script.HAN].fullmatch(char):
        return _IDEOGRAPH
    if char.isalnum():
        return _LETTER
    return _SPACE if char in " \t\xa0" else _STOP
