"""How a note names the words that it is about."""

from bisect import bisect_left, bisect_right
from itertools import pairwise
from typing import NamedTuple

from editions.formats.printed.book import Run
from editions.formats.printed.quoting import Quoter
from editions.formats.printed.writing import NO_BREAK_SPACE, runs_of
from editions.text.span import Span
from editions.text.tokens import Script

# How many characters or words a lemma may have, and how many stand for each end of a longer one.
_MOST = {Script.HAN: (8, 3), Script.ALPHABETIC: (4, 1)}
_LINE = {Script.HAN: 45, Script.ALPHABETIC: 90}  # no line has more tokens


class Lemma(NamedTuple):
    span: Span  # in whole words
    runs: list[Run]
    rivals: tuple[int, ...]


class Lemmas:
    def __init__(self, quoter: Quoter) -> None:
        self.text, self.script, self.quote = quoter.text, quoter.script, quoter.quote
        self.han = self.script is Script.HAN

    def words(self, span: Span) -> list[Span]:
        """Those that the span touches, or in a gap the one that it lies in."""
        if self.han:
            return [Span(tp, tp + 1) for tp in range(span.start, span.end)]
        bounds = self.text.word_bounds
        first, last = bisect_right(bounds, span.start) - 1, bisect_left(bounds, span.end)
        return [Span(*pair) for pair in pairwise(bounds[first : last + 1])]

    def beside(self, gap: int, block: Span) -> Span:
        """The word that an addition or a note in a gap is cited by."""
        tp = gap - 1 if gap > block.start else gap
        return self.words(Span(tp, tp + 1))[0]

    def of(self, span: Span, block: Span) -> Lemma:
        words, (most, kept) = self.words(span), _MOST[self.script]
        span = head = Span(words[0].start, words[-1].end)
        written = self.quote(span)
        if len(words) > most:
            head, tail = Span(span.start, words[kept - 1].end), Span(words[-kept].start, span.end)
            dots = "…" if self.han else f"{NO_BREAK_SPACE}… "
            written = self.quote(head) + dots + self.quote(tail)
        return Lemma(span, runs_of(written), self._rivals(head, block))

    def _rivals(self, head: Span, block: Span) -> tuple[int, ...]:
        text, near = self.text, head.widened(_LINE[self.script]).within(block)
        wanted, found = text.chars[head.start : head.end], []
        letters, at = text.text(head, punctuation=False), near.start - 1
        while (at := text.chars.find(wanted, at + 1, near.end)) >= 0:
            other = Span(at, at + len(head))
            words = self.words(other)
            whole = (words[0].start, words[-1].end) == (other.start, other.end)
            if at != head.start and whole and text.text(other, punctuation=False) == letters:
                found.append(at)
        return tuple(found)
