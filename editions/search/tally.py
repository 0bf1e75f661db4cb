"""Counts a search's hits, in all and by what they can be filtered by."""

from collections import Counter
from collections.abc import Callable, Hashable
from typing import TypeVar

import numpy as np

from editions.search.finding import Search
from editions.search.scope import Origin, Where

Key = TypeVar("Key", bound=Hashable)


class Tally:
    def __init__(self, search: Search) -> None:
        self._counts: Counter[tuple[Origin, bool]] = Counter()
        for found in search.batches():
            counts = np.bincount(2 * found.rows + found.in_note)
            places = np.flatnonzero(counts)
            for place, count in zip(places.tolist(), counts[places].tolist(), strict=True):
                self._counts[found.candidates[place // 2].origin, bool(place % 2)] += count
        self.total = self._counts.total()
        self.complete = not search.cut_short

    def by(self, key: Callable[[Origin], Key]) -> Counter[Key]:
        counts: Counter[Key] = Counter()
        for (origin, _), count in self._counts.items():
            counts[key(origin)] += count
        return counts

    def by_where(self) -> Counter[Where]:
        counts: Counter[Where] = Counter()
        for (origin, in_note), count in self._counts.items():
            counts[origin.where(in_note)] += count
        return counts
