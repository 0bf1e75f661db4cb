"""Writes a text with its breaks and signs into an element."""

from collections import defaultdict
from functools import lru_cache
from typing import Protocol

from editions.formats.epidoc.elements import as_attributes, element_of
from editions.formats.epidoc.grouping import ABBREVIATED
from editions.formats.epidoc.nesting import LEAVES, Nest, Range, add, add_text
from editions.formats.epidoc.walking import HEADING
from editions.formats.xml import Element, name_of
from editions.text.leiden import structure
from editions.text.leiden.notation import PLACEHOLDERS, symbol_token
from editions.text.leiden.placing import Edge, Sign, Step, edges_of, gap_at
from editions.text.leiden.printing import runs_on
from editions.text.passage import Passage
from editions.text.scanning import scan
from editions.text.span import Span
from editions.text.tokens import Kind, Mark, Script

_LETTERLESS = ("gap", "space", "symbol")
_BREAKS: dict[str, str] = {Kind.LINE: "lb", Kind.PAGE: "pb", Kind.PAGE_COLUMN: "cb"}
_WRAPPED = {"spelling": "choice", "correction": "choice", "added": "subst"}


class Maker(Protocol):
    def new_id(self) -> str: ...

    def make(
        self, parent: Element, sign: Sign, *, first: bool = True, as_segment: bool = False
    ) -> tuple[Element, Element]:
        """The sign's element, and the one that is to hold its text."""


class EditionWriter:
    def __init__(
        self, root: Element, text: Passage, signs: list[Sign], script: Script, maker: Maker
    ) -> None:
        self.text, self.script, self.maker = text, script, maker
        self.nest = Nest(root, maker.new_id)
        self.parts = [root]
        self.inline = name_of(root) != "div"  # it is a reading, which has no blocks
        self.whole: dict[int, Sign] = {}  # by token, the sign whose element stands for it
        self.kept: dict[tuple[int, str, str], Sign] = {}  # the attributes of lines and pages
        self.ranges: dict[int, Range] = {}
        self.edges: dict[int, list[tuple[int, Edge]]] = defaultdict(list)
        self.verses: set[int] = set()
        self.expanded: set[int] = set()
        placed = [each for sign in signs if (each := self.sort_out(sign))]
        for index, edge in enumerate(edges_of(text, placed)):
            self.edges[edge.place.tp].append((index, edge))
        closing = (each for edges in self.edges.values() for each in edges)
        self.ends = {id(edge.sign): index for index, edge in closing}

    def sort_out(self, sign: Sign) -> Sign | None:
        """The sign, if it is to open and close among the others."""
        positions, element = range(sign.span.start, sign.span.end), sign.payload.get("element")
        if element in ("lb", "pb"):
            label = sign.payload.get("attributes", {}).get("n", "")
            self.kept[sign.span.start, element, label] = sign
            return None
        self.verses.update(positions if element == "l" else ())
        self.expanded.update(positions if sign.name == "abbreviation" else ())
        if sign.name not in _LETTERLESS or not positions:
            return sign
        tokens = [self.text.token_text(tp) for tp in positions]
        if sign.name != "symbol":
            stands_for = PLACEHOLDERS.issuperset(tokens)
        elif "name" in sign.payload:
            stands_for = tokens == [symbol_token(sign.payload["name"])]
        elif not (stands_for := not tokens[1:]):
            return sign
        if stands_for and self.whole.keys().isdisjoint(positions):
            self.whole |= dict.fromkeys(positions, sign)
            return None
        return sign._replace(span=Span(sign.span.start, sign.span.start))

    def write(self) -> None:
        text, marks = self.text, defaultdict(list)
        for mark in text.marks:
            marks[mark.at].append(mark)
        run: list[str] = []
        for tp in range(text.start, text.end + 1):
            token = text.token_text(tp) if tp < text.end else ""
            if (
                tp in self.edges
                or tp in marks
                or tp in self.whole
                or not _is_plain(token, self.script)
            ):
                self.write_text("".join(run))
                run = []
                self.write_gap(tp, marks.get(tp, []))
                self.write_token(tp, token, run)
            else:
                run += [*gap_at(text, tp), token]

    def write_token(self, tp: int, token: str, run: list[str]) -> None:
        if sign := self.whole.get(tp):
            if tp == sign.span.start:
                element, _ = self.maker.make(self.parent(for_text=sign.name == "symbol"), sign)
                if sign.name == "symbol" and "name" not in sign.payload:
                    element.text = token
        elif _is_plain(token, self.script):
            run.append(token)
        elif token:
            add(self.parent(for_text=True), "g", {"type": "character"}).text = token

    def write_gap(self, tp: int, marks: list[Mark]) -> None:
        after, before = gap_at(self.text, tp)
        steps: list[tuple[tuple[int, int], tuple[int, Edge] | None]] = [((len(after), 1), None)]
        steps += [((e.place.offset, 2 * e.place.late), (i, e)) for i, e in self.edges.get(tp, ())]
        done = 0
        for (offset, _), step in sorted(steps, key=lambda each: each[0]):
            self.write_text((after + before)[done:offset])
            done = offset
            if step:
                self.write_edge(step[1])
                continue
            # Other formats have a line's mark before that of its heading or paragraph.
            for mark in sorted(marks, key=_precedence):
                self.write_mark(mark)
        self.write_text((after + before)[done:])

    def write_text(self, text: str) -> None:
        if text:
            add_text(self.parent(for_text=True), text)

    def parent(self, *, for_text: bool) -> Element:
        if not self.inline and self.nest.root is self.parts[-1]:
            self.nest.move_to(add(self.parts[-1], "ab"))
        return self.nest.parent(for_text=for_text)

    def write_edge(self, edge: Edge) -> None:
        sign = edge.sign
        if edge.step is Step.OPEN:
            self.ranges[id(sign)] = self.range_of(sign)
            self.nest.open(self.ranges[id(sign)])
        elif edge.step is Step.CLOSE:
            self.nest.close(self.ranges[id(sign)])
        else:
            self.parent(for_text=False)
            parent = self.nest.holder(element_of(sign.payload)[0])
            if sign.name == "abbreviation-mark" and name_of(parent) == "expan":
                last = next(reversed(parent), None)
                joins = last is not None and name_of(last) == "abbr" and not last.tail
                parent = parent[-1] if joins else add(parent, "abbr")
            self.maker.make(parent, sign)

    def range_of(self, sign: Sign) -> Range:
        name, given = element_of(sign.payload)
        positions = range(sign.span.start, sign.span.end)
        # An element that holds only text can hold no gap, nor another of its sort.
        gaps = (self.whole[tp].name != "symbol" for tp in positions if tp in self.whole)
        doubled = name != "ex" and not self.expanded.isdisjoint(positions)
        repeated = any(each.name == name for each in self.nest.active)
        as_segment = name == "g" or (name in LEAVES and (any(gaps) or doubled or repeated))
        wrapped = sign.name == "spelling" or not sign.payload.keys().isdisjoint(["sic", "del"])
        return Range(
            "seg" if as_segment else _WRAPPED[sign.name] if wrapped else name,
            lambda parent, first: self.maker.make(parent, sign, first=first, as_segment=as_segment),
            self.ends[id(sign)],
            chained=sign.payload is not ABBREVIATED and given.get("type") != "role",
        )

    def write_mark(self, mark: Mark) -> None:
        name, given = structure.element_of(mark)
        if mark.kind in _BREAKS:
            self.write_break(mark, given)
        elif self.inline:
            return
        elif mark.kind == Kind.HEADING:
            del self.parts[max(mark.size, 1) :]
            given = {**(given if name else {"n": mark.value}), "type": "textpart"}
            self.parts.append(add(self.parts[-1], "div", as_attributes(given)))
            self.nest.move_to(self.parts[-1])
        elif mark.kind == Kind.PARAGRAPH:
            if not name or (name == "lg" and not self.is_all_verse(mark)):
                name, given = "ab", {}
            self.nest.move_to(add(self.parts[-1], name, as_attributes(given)))
        elif mark.kind == Kind.ASIDE and mark.ref == HEADING:
            begun = any(name_of(each) != "head" for each in self.parts[-1])
            add(self.parts[-1], "label" if begun else "head").text = mark.value

    def is_all_verse(self, block: Mark) -> bool:
        """An `lg` holds no text but that of its lines."""
        later = (m.at for m in self.text.marks if m.at > block.at and m.kind == Kind.PARAGRAPH)
        outside = set(range(block.at, next(later, self.text.end))) - self.verses
        return all(tp in self.whole and self.whole[tp].name != "symbol" for tp in outside)

    def write_break(self, mark: Mark, given: dict[str, str]) -> None:
        name = _BREAKS[mark.kind]
        if kept := self.kept.pop((mark.at, name, mark.value), None):
            given = element_of(kept.payload)[1]
        given = {"n": mark.value, **given} if mark.value or not self.inline else given
        broken = runs_on(self.text, mark.at, self.script)
        between_blocks = name != "lb" and self.nest.root is self.parts[-1] and not self.inline
        parent = self.parts[-1] if between_blocks else self.parent(for_text=False)
        if name == "lb" and not self.inline:
            _end_line(parent)
        add(parent, name, as_attributes(given) | ({"break": "no"} if broken else {}))


@lru_cache(maxsize=16_384)
def _is_plain(token: str, script: Script) -> bool:
    """A reader will find just this token in it."""
    return scan(token, script).tokens == [token]


def _precedence(mark: Mark) -> int:
    return 2 if mark.ref else {Kind.HEADING.value: 0, Kind.PARAGRAPH.value: 1}.get(mark.kind, 2)


def _end_line(parent: Element) -> None:
    if (last := next(reversed(parent), None)) is not None:
        last.tail = (last.tail or "").rstrip(" ") + "\n"
    else:
        parent.text = (parent.text or "").rstrip(" ") + "\n"
