"""Makes elements, which must nest, of signs, which may overlap. What crosses is split."""

from collections.abc import Callable
from dataclasses import dataclass, field

from lxml import etree

from editions.formats.xml import XML_ID, Element, name_of

TEI = "http://www.tei-c.org/ns/1.0"
# These hold only text, from the outermost in.
LEAVES = ("c", "pc", "ex", "unclear")
# Where two cross, the weaker is split.
_STRENGTHS = {"l": 3, "app": 2, "expan": 1, "choice": 1, "subst": 1, "abbr": -1}
_WORDS = ("w", "m")
_NOT_IN_WORDS = ("num", "persName", "placeName", "date", "title", "foreign", "rs", "orgName")


def add(parent: Element, name: str, attributes: dict[str, str] | None = None) -> Element:
    return etree.SubElement(parent, f"{{{TEI}}}{name}", attributes or {})


def add_text(parent: Element, text: str) -> None:
    # Not by `len`, which counts all the children.
    if (last := next(reversed(parent), None)) is not None:
        last.tail = (last.tail or "") + text
    else:
        parent.text = (parent.text or "") + text


@dataclass(eq=False)
class Range:
    """What is to be one element if it can, and otherwise several parts."""

    name: str
    # Given the parent and whether this is the first part: the part, and what holds its text.
    make: Callable[[Element, bool], tuple[Element, Element]]
    ends: int  # orders the ranges by where they close
    chained: bool = True  # its parts point to each other
    parts: list[Element] = field(default_factory=list)

    @property
    def leaf(self) -> int:
        return LEAVES.index(self.name) + 1 if self.name in LEAVES else 0

    def outranks(self, other: "Range") -> bool:
        """It opens within the other, which must yet make way for it."""
        if other.leaf:
            return other.leaf > self.leaf
        stronger = _STRENGTHS.get(self.name, 0) > _STRENGTHS.get(other.name, 0)
        return stronger and (self.ends > other.ends or self.name == "l")


class Nest:
    """Elements are made only when they get content, so none is empty."""

    def __init__(self, root: Element, new_id: Callable[[], str]) -> None:
        self.root, self.new_id = root, new_id
        self.active: list[Range] = []
        self.stack: list[tuple[Range, Element]] = []

    def open(self, range: Range) -> None:
        self.active.append(range)

    def close(self, range: Range) -> None:
        self.active.remove(range)
        self._keep(lambda each: each is not range)

    def move_to(self, root: Element) -> None:
        self.root, self.stack = root, []

    def parent(self, *, for_text: bool) -> Element:
        """Of what comes next."""
        wanted = [each for each in self.active if for_text or not each.leaf]
        if name_of(self.root) == "lg" and not any(each.name == "l" for each in wanted):
            wanted = []  # nothing can be marked between its lines
        entered = [each for each, _ in self.stack]
        new = [each for each in wanted if each not in entered]
        self._keep(lambda old: old in wanted and not any(each.outranks(old) for each in new))
        entered = [each for each, _ in self.stack]
        waiting = [each for each in wanted if each not in entered]
        for each in sorted(waiting, key=lambda e: (e.name != "l", e.leaf, -_reach(e, waiting))):
            self._enter(each)
        return self.top

    @property
    def top(self) -> Element:
        return self.stack[-1][1] if self.stack else self.root

    def holder(self, name: str) -> Element:
        """For an element of this name, which not every parent may hold directly."""
        barred = name_of(self.top) in _WORDS and name in _NOT_IN_WORDS
        return add(self.top, "seg") if barred else self.top

    def _keep(self, stays: Callable[[Range], bool]) -> None:
        first = next((i for i, (each, _) in enumerate(self.stack) if not stays(each)), None)
        self.stack = self.stack[:first]

    def _enter(self, range: Range) -> None:
        part, inner = range.make(self.holder(range.name), not range.parts)
        if range.parts and range.chained:
            previous = range.parts[-1]
            previous.set(XML_ID, previous.get(XML_ID) or self.new_id())
            part.set(XML_ID, self.new_id())
            previous.set("next", f"#{part.get(XML_ID)}")
            part.set("prev", f"#{previous.get(XML_ID)}")
        range.parts.append(part)
        self.stack.append((range, inner))


def _reach(range: Range, others: list[Range]) -> int:
    """What ends later goes outside, but not outside a stronger range that it only crosses."""
    strength = _STRENGTHS.get(range.name, 0)
    weaker = (each for each in others if each.parts and _STRENGTHS.get(each.name, 0) < strength)
    return max([range.ends, *(each.ends + 1 for each in weaker if not range.parts)])
