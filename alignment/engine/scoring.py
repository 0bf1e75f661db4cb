"""What pairing two units is worth."""

import zlib
from functools import cache

import numpy as np
from numpy.typing import NDArray

from alignment.engine.arrays import Ints, ranges
from alignment.engine.witness import LOST_KEY, STEM_SHIFT, UNICODE, Keys, Sequence
from editions.text.likeness import traits

MATCH, ALIKE, LOST, MISMATCH = 10, 4, 1, -3
_TRAITS = 6
_OFTEN = 2


class Scoring:
    """For one pair of texts, with the substitutions that it makes where its anchors are sure."""

    def __init__(self, a: Sequence, b: Sequence, anchors: Ints) -> None:
        self.of_words = a.of_words
        start_a, start_b, length = anchors.T
        gap = start_a[1:] - (start_a + length)[:-1]
        level = np.flatnonzero((np.diff(start_b - start_a) == 0) & (gap <= 2))
        ours = a.keys[ranges((start_a + length)[level], gap[level])].astype(np.uint64)
        theirs = b.keys[ranges((start_b + length)[level], gap[level])].astype(np.uint64)
        pairs, counts = np.unique(ours << 32 | theirs, return_counts=True)
        ours, theirs = np.divmod(pairs[counts >= _OFTEN], 1 << 32)
        self.learnt = np.r_[ours, theirs], np.r_[theirs, ours]

    def table(self, rows: Keys, columns: Keys) -> NDArray[np.int8]:
        """The score of each of some sorted, distinct keys against each of some others."""
        scores = np.full((len(rows), len(columns)), MISMATCH, np.int8)
        (row, row_trait), (column, column_trait) = self._traits(rows), self._traits(columns)
        order = np.argsort(column_trait)
        first = np.searchsorted(column_trait, row_trait, "left", order)
        count = np.searchsorted(column_trait, row_trait, "right", order) - first
        scores[np.repeat(row, count), column[order][ranges(first, count)]] = ALIKE
        for (ours, theirs), score in ((self.learnt, ALIKE), ((rows, rows), MATCH)):
            i = np.searchsorted(rows, ours).clip(max=len(rows) - 1)
            j = np.searchsorted(columns, theirs).clip(max=len(columns) - 1)
            known = (rows[i] == ours) & (columns[j] == theirs)
            scores[i[known], j[known]] = score
        scores[rows == LOST_KEY] = scores[:, columns == LOST_KEY] = LOST
        return scores

    def _traits(self, keys: Keys) -> tuple[Ints, Keys]:
        """Each trait of each key, with the key's index."""
        if self.of_words:
            return np.arange(len(keys)), keys >> np.uint32(STEM_SHIFT)
        known = _known_traits()
        points = keys[keys < UNICODE]
        for point in points[known[points, 0] == 0].tolist():
            numbers = [zlib.crc32(trait.encode()) | 1 for trait in sorted(traits(chr(point)))]
            known[point, : len(numbers)] = numbers[:_TRAITS]
        found = known[points]
        return np.nonzero(found)[0], found[found != 0]


@cache
def _known_traits() -> Keys:
    """Filled as characters are met. Pages of zeros that are never touched take no memory."""
    return np.zeros((UNICODE, _TRAITS), np.uint32)
