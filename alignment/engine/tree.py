"""Groups editions by their distances. It shows likeness, which is not descent."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations, product
from statistics import fmean


@dataclass(frozen=True)
class Branch:
    leaves: tuple[str, ...]
    height: float = 0.0  # the mean distance between its two parts
    parts: "tuple[Branch, ...]" = ()


def cluster(distances: Mapping[frozenset[str], float]) -> list[Branch]:
    """By average linkage. Editions with no distance between them stay in separate trees."""
    trees = [Branch((name,)) for name in sorted({name for pair in distances for name in pair})]

    def apart(one: Branch, other: Branch) -> float | None:
        pairs = map(frozenset, product(one.leaves, other.leaves))
        known = [distances[pair] for pair in pairs if pair in distances]
        return fmean(known) if known else None

    while options := [
        (d, pair) for pair in combinations(trees, 2) if (d := apart(*pair)) is not None
    ]:
        distance, (one, other) = min(options, key=lambda option: option[0])
        height = max(distance, one.height, other.height)
        trees = [tree for tree in trees if tree not in (one, other)]
        trees.append(Branch(one.leaves + other.leaves, height, (one, other)))
    return trees
