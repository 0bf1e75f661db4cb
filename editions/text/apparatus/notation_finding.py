"""Finds the words that a note's clauses quote in a stretch of text."""

from editions.text.apparatus.notation_clauses import Clause, NotationError, Quote
from editions.text.scanning import Scanned
from editions.text.span import Span, hull
from editions.text.tokens import Script

Placed = tuple[Clause, Span, Span | None]  # with the place of its target, and of its partner


class Finder:
    def __init__(self, note: str, text: Scanned, script: Script) -> None:
        self.note, self.tokens, self.whole = note, text.tokens, Span(0, len(text.tokens))
        words = [n for n, gap in enumerate(text.gaps) if gap] if script != Script.HAN else []
        self.edges = {0, *words, len(text.tokens)} if words else range(len(text.tokens) + 1)

    def occurrences(self, quote: Quote | None) -> list[Span]:
        """For each place where it can start, the longest. A count is heeded if it can be."""
        if quote is None:
            return [self.whole]
        heads = self._of(quote.head) if quote.head else [Span(0, 0)]
        if quote.tail is None:
            return heads
        tails = self._of(quote.tail) if quote.tail else [Span(self.whole.end, self.whole.end)]
        ends = {tail.end for tail in tails}
        counted = [h.start for h in heads if quote.size and h.start + quote.size in ends]
        if counted:
            return [Span(start, start + quote.size) for start in counted]
        return [Span(h.start, tails[-1].end) for h in heads if tails and h.end <= tails[-1].start]

    def _of(self, tokens: tuple[str, ...]) -> list[Span]:
        size, wanted = len(tokens), list(tokens)
        starts = (n for n, token in enumerate(self.tokens) if token == tokens[0])
        return [
            Span(n, n + size)
            for n in starts
            if n in self.edges and n + size in self.edges and self.tokens[n : n + size] == wanted
        ]

    def required(self, clause: Clause, quote: Quote | None) -> list[Span]:
        if not (found := self.occurrences(quote)):
            raise NotationError(self.note, clause.at, f"the text has no “{str(quote)[:30]}” here")
        return found

    def near(self, clause: Clause, anchor: Span) -> Placed:
        """At the occurrence that lies in the anchor, or else closest to it."""
        span = _closest(self.required(clause, clause.target), anchor)
        if clause.partner is None:
            return clause, span, None
        apart = [s for s in self.required(clause, clause.partner) if not s.overlaps(span)]
        if not apart:
            raise NotationError(self.note, clause.at, "the words that change places overlap")
        later = [each for each in apart if each.start >= span.end]
        return clause, span, _closest(later or apart, span)


def _closest(spans: list[Span], anchor: Span) -> Span:
    return min(spans, key=lambda s: len(hull([s, anchor])))


def extent(placed: Placed) -> Span:
    _, span, partner = placed
    return span if partner is None else hull([span, partner])
