"""The address of a stretch of text."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, order=True)
class Span:
    """The tokens from `start` up to, but not including, `end`."""

    start: int
    end: int

    def __post_init__(self) -> None:
        if not 0 <= self.start <= self.end:
            raise ValueError(f"Not a span: {self.start}..{self.end}")

    def __len__(self) -> int:
        return self.end - self.start

    def __contains__(self, tp: int) -> bool:
        return self.start <= tp < self.end

    def overlaps(self, other: "Span") -> bool:
        return self.start < other.end and other.start < self.end

    def widened(self, by: int) -> "Span":
        return Span(max(0, self.start - by), self.end + by)

    def within(self, other: "Span") -> "Span":
        """The part that lies inside `other`; empty if there is none."""
        start = min(max(self.start, other.start), other.end)
        return Span(start, max(start, min(self.end, other.end)))

    def minus(self, others: "list[Span]") -> "list[Span]":
        left, start = [], self.start
        for other in merged([each.within(self) for each in others if each.overlaps(self)]):
            left.append(Span(start, other.start))
            start = other.end
        return [part for part in [*left, Span(start, self.end)] if part]

    @property
    def extent(self) -> dict[str, int]:
        """In KanripoX's terms."""
        return {"tp": self.start, "tcount": self.end - self.start}


def hull(spans: list[Span]) -> Span:
    """The shortest span that holds them all."""
    return Span(min(span.start for span in spans), max(span.end for span in spans))


def merged(spans: list[Span], *, bridge: int = 0) -> list[Span]:
    """The same tokens in order, joining spans that are at most `bridge` tokens apart."""
    result: list[Span] = []
    for span in sorted(spans):
        if result and span.start <= result[-1].end + bridge:
            result[-1] = Span(result[-1].start, max(result[-1].end, span.end))
        else:
            result.append(span)
    return result
