"""Small NumPy idioms that the engine shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger[Any]]  # 32 bits where there is one for each token
Flags = NDArray[np.bool_]


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """`range(start, start + length)` for each pair, end to end."""
    ends = np.cumsum(lengths)
    total = int(ends[-1]) if len(ends) else 0
    found = np.repeat((starts - (ends - lengths)).astype(np.int32), lengths)
    found += np.arange(total, dtype=np.int32)
    return found


def where(flags: Flags) -> Ints:
    """`flatnonzero` in half the memory."""
    return np.arange(len(flags), dtype=np.int32)[flags]


def stretches(flags: Flags, longest: int | None = None) -> tuple[Ints, Ints]:
    """Where each stretch of true flags starts, and its length."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    start, length = edges[::2], edges[1::2] - edges[::2]
    return (
        (start, length)
        if longest is None
        else (start[length <= longest], length[length <= longest])
    )


def inverse(partner: Ints, length: int) -> Ints:
    """Partners as the other sequence sees them."""
    owner = np.full(length, -1, np.int32)
    owner[partner[partner >= 0]] = where(partner >= 0)
    return owner


def table(rows: object, columns: int) -> Ints:
    return np.array(rows, dtype=np.int64).reshape(-1, columns)


def runs_of(a: Ints, b: Ints) -> Ints:
    """Pairs of positions, sorted by `a`, as rows of (a, b, length)."""
    if not len(a):
        return table([], 3)
    first = np.flatnonzero(np.r_[True, (np.diff(a) != 1) | (np.diff(b) != 1)])
    return np.column_stack([a[first], b[first], np.diff(np.r_[first, len(a)])])


def pairs_of(runs: Ints) -> tuple[Ints, Ints]:
    return ranges(runs[:, 0], runs[:, 2]), ranges(runs[:, 1], runs[:, 2])


def free_around(start: Ints, length: Ints, total: int) -> tuple[Ints, Ints]:
    """How many positions lie unused before and after each of some disjoint stretches."""
    order = np.argsort(start)
    gaps = np.r_[start[order], total] - np.r_[0, (start + length)[order]]
    before, after = np.empty_like(start), np.empty_like(start)
    before[order], after[order] = gaps[:-1], gaps[1:]
    return before, after
