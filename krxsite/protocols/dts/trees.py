"""An edition's citation trees: its divisions or else its sections, and its pages."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from editions.library.lookup import NotFound
from editions.library.models import Landmark
from editions.text.layers.kinds.ordering import Leaf, rank_in
from editions.text.span import Span
from krxsite.protocols.current import CurrentText
from krxsite.protocols.units import Unit, division_headings, divisions_from, nested

PAGES = "pages"


@dataclass(eq=False)
class Node:
    identifier: str
    unit: Unit
    level: int
    parent: str | None
    cite_type: str


class Tree:
    """Its nodes are in the order of the document, each before its parts."""

    def __init__(self, current: CurrentText, name: str = "") -> None:
        self.current = current
        self._rank = rank_in(list(map(Leaf, current.order)))
        # A document is laid out by these whatever the tree.
        self.units = nested(divisions_from(division_headings(current.text))) or [
            Unit(section.span) for section in self._landmarks(Landmark.Kind.SECTION)
        ]
        if name:
            self.nodes = self._pages() if name == PAGES else []
            if not self.nodes:
                raise NotFound(f"{current.edition} has no citation tree “{name[:40]}”.")
        else:
            self.nodes = list(self._walk(self.units, None, 1))

    def find(self, identifier: str) -> Node:
        for node in self.nodes:
            if node.identifier == identifier:
                return node
        raise NotFound(f"This tree of {self.current.edition} has no unit “{identifier[:40]}”.")

    def between(self, first: Node, last: Node) -> list[Node]:
        """With both, and with all parts of the last. Nothing if they are in the wrong order."""
        start, end = self.nodes.index(first), self.nodes.index(last) + 1
        while end < len(self.nodes) and self.nodes[end].level > last.level:
            end += 1
        return self.nodes[start:end]

    def members(self, ends: list[Node], down: int) -> list[Node]:
        """Of the root, of one node or of a range. 0 gives a node's siblings, and -1 all levels."""
        if down == 0:
            return [node for node in self.nodes if node.parent == ends[0].parent]
        nodes = self.between(ends[0], ends[-1]) if ends else self.nodes
        deepest = max((node.level for node in ends), default=0) + down
        return [node for node in nodes if down < 0 or node.level <= deepest]

    def pieces(self, first: Node, last: Node) -> list[Span]:
        """All that is read from the beginning of one to the end of the other."""
        current = self.current
        if first is last:
            return current.pieces(first.unit.span)
        start = current.pieces(first.unit.span)[0].start
        end = current.pieces(last.unit.span)[-1].end
        pieces = current.order[self._rank(start)[0] : self._rank(end - 1)[0] + 1]
        if pieces:
            pieces[0] = Span(start, pieces[0].end)
            pieces[-1] = Span(0, end).within(pieces[-1])
        return pieces

    def _walk(self, units: list[Unit], parent: str | None, level: int) -> Iterator[Node]:
        for unit in sorted(units, key=lambda each: self._rank(each.span.start)):
            cite_type = "division" if unit.is_division else "section"
            yield Node(unit.reference, unit, level, parent, cite_type)
            yield from self._walk(unit.parts, unit.reference, level + 1)

    def _pages(self) -> list[Node]:
        seen: Counter[str] = Counter()
        nodes = []
        for page in self._landmarks(Landmark.Kind.PAGE):
            # A book of several volumes can count its pages anew in each.
            seen[label := page.label or "page"] += 1
            identifier = label if seen[label] == 1 else f"{label}~{seen[label]}"
            nodes.append(Node(identifier, Unit(page.span, page.label), 1, None, "page"))
        return sorted(nodes, key=lambda node: self._rank(node.unit.span.start))

    def _landmarks(self, kind: str) -> Iterator[Landmark]:
        marks = self.current.text.landmarks.filter(kind=kind)
        yield from (mark for mark in marks.order_by("start", "pk") if mark.span)
