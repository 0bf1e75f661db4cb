"""How far apart a work's editions are."""

from dataclasses import dataclass

from alignment.engine.tree import Branch, cluster
from alignment.nexus.models import Alignment
from editions.library.models import Edition, Work


@dataclass
class Distances:
    between: dict[frozenset[str], float]  # by edition ids
    trees: list[Branch]

    @property
    def order(self) -> list[str]:
        return [leaf for tree in self.trees for leaf in tree.leaves]


def distances_of(work: Work, editions: list[Edition]) -> Distances:
    texts = [edition.text_id for edition in editions]
    between = {
        frozenset([each.a.edition_key, each.b.edition_key]): each.distance
        for each in Alignment.objects.current_in(work).filter(a__in=texts, b__in=texts)
        if each.distance is not None
    }
    return Distances(between, sorted(cluster(between), key=lambda tree: -len(tree.leaves)))
