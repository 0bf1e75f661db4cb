"""Several passages of one edition, read together because their order differs elsewhere."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import pairwise

from editions.text.characters import ends_clause
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Role, Script


class Excerpts:
    """A span that is asked for must lie within one of the passages."""

    def __init__(self, passages: Iterable[Passage]) -> None:
        self.passages = sorted(passages, key=lambda passage: passage.start) or [Passage()]
        self._starts = [passage.start for passage in self.passages]
        self.numbering = self.passages[0].numbering  # they share one

    def at(self, tp: int) -> Passage:
        return self.passages[max(bisect_right(self._starts, tp) - 1, 0)]

    def roles(self, start: int, end: int) -> str:
        passage = self.at(start)
        return passage.roles[start - passage.start : end - passage.start]

    def chars(self, start: int, end: int) -> str:
        passage = self.at(start)
        return passage.chars[start - passage.start : end - passage.start]

    def written(self, start: int, end: int) -> list[str]:
        """Each token as it is written, with all its code points."""
        passage = self.at(start)
        tokens = list(passage.chars[start - passage.start : end - passage.start])
        if long := passage.long:
            return [long.get(tp, char) for tp, char in enumerate(tokens, start)]
        return tokens

    def without(self, span: Span, roles: Iterable[str]) -> list[Span]:
        """What is left of a span when tokens of these roles are taken out."""
        kept = re.finditer(f"[^{''.join(roles)}]+", self.roles(span.start, span.end))
        return [Span(span.start + run.start(), span.start + run.end()) for run in kept]

    def text(self, span: Span, *, punctuation: bool = True) -> str:
        return self.at(span.start).text(span, punctuation=punctuation)

    def word_at(self, tp: int) -> Span:
        edges = self.at(tp).word_bounds
        index = bisect_right(edges, tp)
        return Span(edges[index - 1], edges[index])

    def words(self, span: Span) -> list[Span]:
        edges = self.at(span.start).word_bounds
        inner = edges[bisect_right(edges, span.start) : bisect_left(edges, span.end)]
        return [
            Span(start, end)
            for start, end in pairwise([span.start, *inner, span.end])
            if start < end
        ]

    def units(self, span: Span, script: str) -> list[Span]:
        """Characters in Chinese, and words in a script with spaces."""
        if script == Script.HAN:
            return [Span(tp, tp + 1) for tp in range(span.start, span.end)]
        return self.words(span)

    def phrase_id(self, tp: int) -> str:
        return self.at(tp).label_at(tp, Kind.PHRASE)

    def indented(self, tp: int) -> bool:
        return self.at(tp).before.get(tp, "").startswith("　")

    def breaks(self, span: Span) -> list[int]:
        """The gaps in and around a span where a clause visibly ends."""
        passage = self.at(span.start)
        after, before, roles, first = passage.after, passage.before, passage.roles, passage.start
        return [
            tp
            for tp in range(span.start, span.end + 1)
            if not first < tp < passage.end
            or roles[tp - first] != roles[tp - first - 1]
            or (tp - 1 in after and ends_clause(after[tp - 1]))
            or (tp in before and before[tp][0] == "　" and roles[tp - first] != Role.NOTE)
        ]
