"""Where the tokens of a base text stand in the one that succeeds it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Succession:
    places: NDArray[np.int32]  # for each former token; -1 if it is changed, gone or in doubt
    length: int  # of the new text

    def token(self, tp: int) -> int | None:
        return None if self.places[tp] < 0 else int(self.places[tp])

    def gap(self, gap: int) -> int | None:
        """Only if the same two tokens still meet there."""
        left = self.token(gap - 1) if gap else -1
        right = self.token(gap) if gap < len(self.places) else self.length
        return right if left is not None and left + 1 == right else None

    def near(self, tp: int) -> int | None:
        """The new place of the last token up to this one that has any."""
        kept = np.flatnonzero(self.places[max(tp - 2000, 0) : tp + 1] >= 0)
        return self.token(max(tp - 2000, 0) + int(kept[-1])) if len(kept) else None
