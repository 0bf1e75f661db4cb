"""A stretch of an edition, held in columns rather than as an object per token."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise, repeat
from operator import itemgetter
from typing import NamedTuple, TypeVar

from editions.text.characters import EDITORIAL
from editions.text.slots import UNCHANGED, Numbering
from editions.text.span import Span
from editions.text.tokens import NOTES, Kind, Mark, Script, Token

T = TypeVar("T")
_AT = itemgetter(0)
# A mark of these kinds holds until the next of its kind.
LASTING = (Kind.PAGE, Kind.LINE, Kind.PHRASE)


class Phrase(NamedTuple):
    span: Span
    id: str


@dataclass
class Passage:
    """Tokens from `start` on. Every key and mark is a position in the whole edition."""

    start: int = 0
    chars: str = ""  # one code point per token
    roles: str = ""
    long: dict[int, str] = field(default_factory=dict)  # tokens of several code points
    before: dict[int, str] = field(default_factory=dict)
    after: dict[int, str] = field(default_factory=dict)
    extras: dict[int, dict[str, str]] = field(default_factory=dict)
    marks: list[Mark] = field(default_factory=list)
    context: list[Mark] = field(default_factory=list)  # the page, line and phrase already open
    numbering: Numbering = field(default=UNCHANGED, compare=False)  # of a virtual text
    base: "Passage | None" = field(default=None, compare=False, repr=False)  # that it is made of

    def __len__(self) -> int:
        return len(self.chars)

    @property
    def end(self) -> int:
        return self.start + len(self.chars)

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    @property
    def base_span(self) -> Span:
        return self.numbering.base(self.span)

    def token_text(self, tp: int) -> str:
        return self.long.get(tp) or self.chars[tp - self.start]

    def role(self, tp: int) -> str:
        return self.roles[tp - self.start]

    def tokens(self, span: Span | None = None) -> Iterator[Token]:
        span = self.span if span is None else span.within(self.span)
        for tp in range(span.start, span.end):
            yield Token(
                tp,
                self.token_text(tp),
                self.role(tp),
                self.before.get(tp, ""),
                self.after.get(tp, ""),
                self.extras.get(tp, {}),
            )

    def text(self, span: Span | None = None, *, punctuation: bool = True) -> str:
        start, end = self.start, self.end
        if span is not None:
            start, end = max(span.start, start), min(span.end, end)
        positions = range(start, end)
        chars = self.chars[start - self.start : max(start, end) - self.start]
        tokens = map(self.long.get, positions, chars)
        if not punctuation:
            return "".join(tokens)
        before, after = (map(side.get, positions, repeat("")) for side in (self.before, self.after))
        return "".join(chain.from_iterable(zip(before, tokens, after, strict=True)))

    def quote(self, span: Span, script: str) -> str:
        """Its tokens as an operation quotes them: with no punctuation, but with spaces."""
        if script == Script.HAN:
            return self.text(span, punctuation=False)
        span = span.within(self.span)
        return "".join(
            " " * (tp > span.start and " " in self.after.get(tp - 1, "") + self.before.get(tp, ""))
            + self.token_text(tp)
            for tp in range(span.start, span.end)
        )

    def words(self, span: Span) -> str:
        """With the punctuation inside it, and not that at its ends."""
        text = self.text(span).removeprefix(self.before.get(span.start, ""))
        return text.removesuffix(self.after.get(span.end - 1, ""))

    def may_be_revised(self, span: Span) -> bool:
        """It lies in this passage, and something in or beside it differs from the base."""
        if not self.start <= span.start <= span.end <= self.end:
            return False
        return bool(self.numbering.changed_in(self.numbering.base(span).widened(1)))

    def word_edges(self) -> list[int]:
        """In a script with spaces, the gaps that part words. An editor's brackets do not."""
        edges = [tp for tp, before in self.before.items() if before.strip(EDITORIAL)]
        return edges + [tp + 1 for tp, after in self.after.items() if after.strip(EDITORIAL)]

    @cached_property
    def word_bounds(self) -> list[int]:
        return sorted({self.start, *self.word_edges(), self.end})

    def marks_in(self, span: Span) -> list[Mark]:
        """The marks before each token of the span; at the passage's end, those after it too."""
        first = bisect_left(self.marks, span.start, key=_AT)
        if span.end >= self.end:
            return self.marks[first:]
        return self.marks[first : bisect_left(self.marks, span.end, key=_AT)]

    def mark_at(self, tp: int, kind: Kind) -> Mark | None:
        """The page, line or phrase that a token belongs to."""
        marks = self._lasting[kind]
        index = bisect_left(marks, tp + 1, key=_AT)
        return marks[index - 1] if index else None

    def label_at(self, tp: int, kind: Kind) -> str:
        mark = self.mark_at(tp, kind)
        return mark.value if mark else ""

    @cached_property
    def _lasting(self) -> dict[str, list[Mark]]:
        found: dict[str, list[Mark]] = {kind: [] for kind in LASTING}
        for mark in self.context + self.marks:
            if mark.kind in found:
                found[mark.kind].append(mark)
        return found

    def phrases(self) -> list[Phrase]:
        """The phrases, cut to the passage."""
        if not self.chars:
            return []
        marks = self._lasting[Kind.PHRASE]
        edges = [max(mark.at, self.start) for mark in marks] + [self.end]
        return [
            Phrase(Span(start, end), mark.value)
            for mark, (start, end) in zip(marks, pairwise(edges), strict=True)
            if start < end
        ]

    def rows(self) -> list[Phrase]:
        """The phrases, with every note joined to the phrase whose text it follows."""
        starts = self.row_starts()
        edges = [start for start, _ in starts] + [self.end]
        return [Phrase(Span(start, edges[i + 1]), name) for i, (start, name) in enumerate(starts)]

    def row_starts(self) -> list[tuple[int, str]]:
        """With their ids."""
        marks, first, roles = self._lasting[Kind.PHRASE], self.start, self.roles
        edges = [max(mark.at, first) for mark in marks] + [self.end]
        starts: list[tuple[int, str]] = []
        rooted = False
        for mark, start, end in zip(marks, edges, edges[1:], strict=False):
            text = roles[start - first : end - first].lstrip(NOTES)
            if not rooted and start < end:
                starts.append((start, mark.value))
            elif text:
                starts.append((end - len(text), mark.value))
            rooted = rooted or bool(text)
        return starts

    def row_edges(self) -> set[int]:
        """Where it can be cut without parting a phrase, or a phrase from its notes."""
        return {row.span.start for row in self.rows()[1:]} & {p.span.start for p in self.phrases()}

    def slice(self, span: Span) -> "Passage":
        span = span.within(self.span)
        low, high = span.start - self.start, span.end - self.start
        opened = (self.mark_at(span.start - 1, kind) for kind in LASTING)
        return Passage(
            span.start,
            self.chars[low:high],
            self.roles[low:high],
            _cut(self.long, span),
            _cut(self.before, span),
            _cut(self.after, span),
            _cut(self.extras, span),
            self.marks_in(span),
            [mark for mark in opened if mark],
            self.numbering,
            self.base,
        )

    def moved_to(self, start: int) -> "Passage":
        """The same text, counted from elsewhere. It no longer knows its place in the base."""
        by = start - self.start
        long, before, after = (_moved(each, by) for each in (self.long, self.before, self.after))
        marks = [mark._replace(at=mark.at + by) for mark in self.marks]
        extras = _moved(self.extras, by)
        return Passage(start, self.chars, self.roles, long, before, after, extras, marks)

    @classmethod
    def join(cls, parts: Sequence["Passage"]) -> "Passage":
        """One passage from several that follow each other without a gap."""
        if len(parts) < 2:
            return parts[0] if parts else cls()
        whole = cls(
            parts[0].start,
            "".join(part.chars for part in parts),
            "".join(part.roles for part in parts),
            context=parts[0].context,
            numbering=parts[0].numbering,
        )
        for part in parts:
            whole.long |= part.long
            whole.before |= part.before
            whole.after |= part.after
            whole.extras |= part.extras
            whole.marks += part.marks
        bases = [part.base for part in parts if part.base]
        if bases and all(one.end == other.start for one, other in pairwise(bases)):
            whole.base = cls.join(bases)
        return whole


def _moved(column: dict[int, T], by: int) -> dict[int, T]:
    return {tp + by: value for tp, value in column.items()}


def _cut(column: dict[int, T], span: Span) -> dict[int, T]:
    start, end = span.start, span.end
    if len(column) < end - start:
        return {tp: value for tp, value in column.items() if start <= tp < end}
    return {tp: column[tp] for tp in filter(column.__contains__, range(start, end))}
