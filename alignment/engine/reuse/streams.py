"""Many texts as one sequence, so that one search for shared k-grams serves for them all."""

from collections.abc import Sequence as Many
from dataclasses import dataclass

import numpy as np

from alignment.engine.arrays import Flags, Ints, stretches, where
from alignment.engine.witness import LOST_KEY, Keys, Sequence

REACH = 14  # units by which a seed is extended at either end
# More than is ever bridged, so that no passage runs from one part into the next.
_APART = REACH + 2


@dataclass
class Stream:
    """A text without its notes, so that those interrupt no quotation, and then each note."""

    keys: Keys
    units: Ints  # for each key, its place in the text; -1 between parts
    cuts: Many[int] = ()  # places in the text that no passage may run across

    @classmethod
    def of(cls, keys: Keys, is_note: Flags, cuts: Many[int] = ()) -> "Stream":
        notes, (starts, _) = where(is_note), stretches(is_note)
        # A single stop will do between notes, for a passage is cut where its places leap.
        notes = np.insert(notes, np.searchsorted(notes, starts), -1)
        gap = np.full(_APART, -1, np.int32)
        units = np.concatenate([gap, where(~is_note), gap, notes, gap])
        return cls(np.append(keys, np.uint32(LOST_KEY))[units], units, cuts)

    def __len__(self) -> int:
        return len(self.keys)

    def crossings(self, places: list[int]) -> set[int]:
        """Which of some places have a cut between them and the one before."""
        parts = np.searchsorted(self.cuts, places, "right")
        return set((np.flatnonzero(np.diff(parts)) + 1).tolist())

    def part(self, number: int, count: int) -> "Stream":
        """One of so many, for a text that is too long for a shelf. Each runs into the next."""
        start, end = (len(self) * n // count for n in (number, number + 1))
        cut = slice(start, end + 2 * REACH)
        keys, units = self.keys[cut], self.units[cut]
        return Stream(np.pad(keys, _APART), np.pad(units, _APART, constant_values=-1), self.cuts)


class Shelf:
    def __init__(self, streams: Many[Stream]) -> None:
        self.streams = streams
        self.starts = np.cumsum([0, *map(len, streams)])
        self.keys = np.concatenate([each.keys for each in streams])
        self.sequence = Sequence(self.keys, np.empty(0, bool), np.empty(0, bool))

    def __len__(self) -> int:
        return len(self.keys)

    def locate(self, places: Ints) -> tuple[int, list[int]]:
        """Which text some keys are in, and where they are there."""
        index = int(np.searchsorted(self.starts, places[0], "right")) - 1
        return index, self.streams[index].units[places - self.starts[index]].tolist()
