"""Makes operations of what a source says about its own text: footnotes and emendations."""

import hashlib
import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from editions.text.layers.chain import Base
from editions.text.layers.kinds.note import LONGEST_NOTE
from editions.text.layers.operations import LONGEST_REACH, Operation
from editions.text.layers.points import Point, Side
from editions.text.layers.weave import Weave
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Script

# An editor's brackets around what is to go, and around what was put in.
BRACKETS = {Script.HAN: ("（）", "〔〕"), Script.ALPHABETIC: ("⟦⟧", "⸌⸍")}
_CONTEXT = 3


class Emendation(NamedTuple):
    span: Span
    brackets: str
    deletes: bool


@dataclass
class Remarks:
    footnotes: list[tuple[Span, str]] = field(default_factory=list)
    emendations: list[Emendation] = field(default_factory=list)

    @property
    def spans(self) -> list[Span]:
        return [span for span, _ in self.footnotes] + [each.span for each in self.emendations]


def find_remarks(passages: Iterable[Passage], script: Script) -> Remarks:
    """The passages are in order, and may leave out any that has no footnote or bracket."""
    found, pairs = Remarks(), BRACKETS[script]
    opened: dict[str, int] = {}
    for passage in passages:
        for at, kind, text, _, size, _ in passage.marks:
            if kind == Kind.FOOTNOTE and text.strip():
                found.footnotes.append((Span(at + 1 - min(size, LONGEST_REACH), at + 1), text))
        hanging = [(tp + 1, 0, marks) for tp, marks in passage.after.items()]
        hanging += [(tp, 1, marks) for tp, marks in passage.before.items()]
        for gap, _, marks in sorted(hanging):
            for char, pair in ((char, pair) for char in marks for pair in pairs if char in pair):
                if char == pair[0]:
                    opened[pair] = gap
                elif 0 < gap - (start := opened.pop(pair, gap)) <= LONGEST_REACH:
                    found.emendations.append(Emendation(Span(start, gap), pair, pair == pairs[0]))
    if script is Script.HAN:
        # Round brackets also hold glosses. They delete in an edition that writes （常）〔恒〕.
        ends = {each.span.end for each in found.emendations if each.deletes}
        if not any(each.span.start in ends for each in found.emendations if not each.deletes):
            found.emendations = [each for each in found.emendations if not each.deletes]
    return found


def footnote_operations(remarks: Remarks, base: Base) -> list[Operation]:
    def drafts() -> Iterator[Operation]:
        for span, text in remarks.footnotes:
            end = Point(span.end, Side.LEFT)
            start = Point(span.start, Side.RIGHT) if span else end
            yield Operation("note", start, end, {"text": text[:LONGEST_NOTE]})

    return _settled(drafts(), base)


def emendation_operations(remarks: Remarks, base: Base) -> list[Operation]:
    """With them the text reads as its editor meant it, without brackets."""
    removals: dict[int, list[str]] = defaultdict(list)  # by gap, patterns of what goes
    for span, brackets, deletes in remarks.emendations:
        opening, closing = brackets[0], brackets[1]
        removals[span.start].append(f"{opening}.*" if deletes else opening)
        removals[span.end].append(f"^.*?{closing}" if deletes else closing)
        for gap in range(span.start + 1, span.end) if deletes else ():
            removals[gap].append(".*")

    def drafts() -> Iterator[Operation]:
        for span in (each.span for each in remarks.emendations if each.deletes):
            yield Operation("correction", Point(span.start), Point(span.end), {"tokens": []})
        for gap, patterns in sorted(removals.items()):
            passage, pattern = base.text.at(gap), "|".join(patterns)
            had = {"after": passage.after.get(gap - 1, ""), "before": passage.before.get(gap, "")}
            if (left := {side: re.sub(pattern, "", marks) for side, marks in had.items()}) != had:
                yield Operation("punctuation", Point(gap), Point(gap), left)

    return _settled(drafts(), base)


def _settled(drafts: Iterable[Operation], base: Base) -> list[Operation]:
    """Ids come from content, so that they are the same on every site and in a changed source."""
    weave, seen, settled = Weave(base), Counter[str](), []
    for draft in drafts:
        start, end = draft.start.offset or 0, draft.end.offset or 0
        around = base.text.at(start).text(Span(start, end).widened(_CONTEXT), punctuation=False)
        content = json.dumps([draft.kind, draft.payload, around])
        seen[content] += 1
        digest = hashlib.sha256(f"{content}{seen[content]}".encode()).hexdigest()
        settled.append(weave.settle(replace(draft, id=f"s{digest[:15]}")))
    return settled
