"""Compares stored texts as they now read, and gives the outcome in the base's addresses."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from alignment.analysis.models import Parallel
from alignment.analysis.models.parallels import LONGEST_PARALLEL
from alignment.engine.arrays import Ints
from alignment.engine.reuse.finding import Shared, between
from alignment.engine.reuse.streams import Stream
from alignment.engine.witness import prepare
from editions.layers.reading import Texts
from editions.library.models import BaseText
from editions.text.passage import Passage
from editions.text.slots import Numbering
from editions.text.span import Span
from editions.text.tokens import Script

SHELF = 5_000_000  # tokens on either side of one comparison


class Readied(NamedTuple):
    text: BaseText
    numbering: Numbering
    word_starts: Ints | None
    stream: Stream
    start: int = 0  # of the part that was read

    @classmethod
    def whole(cls, text: BaseText) -> "Readied":
        texts = Texts()
        return cls._of(text, texts.whole(text, ()), texts.numbering(text), 0)

    @classmethod
    def part(cls, text: BaseText, passage: Passage) -> "Readied":
        return cls._of(text, [passage.moved_to(0)], passage.numbering, passage.start)

    @classmethod
    def _of(
        cls, text: BaseText, passages: Iterable[Passage], numbering: Numbering, start: int
    ) -> "Readied":
        witness = prepare(passages, Script(text.script))
        stream = Stream.of(witness.units.keys, witness.is_note)
        return cls(text, numbering, witness.word_starts, stream, start)

    def cut(self, number: int, count: int) -> "Readied":
        return self._replace(stream=self.stream.part(number, count)) if count > 1 else self

    def tokens(self, units: Span) -> Span:
        edges = [units.start, units.end]
        start, end = edges if self.word_starts is None else self.word_starts[edges].tolist()
        return Span(self.start + start, self.start + min(end, start + LONGEST_PARALLEL))

    def base(self, units: Span) -> Span:
        return self.numbering.base(self.tokens(units))


def parts_in(text: BaseText) -> int:
    return -(-text.length // SHELF)


def as_parallels(
    found: Iterable[Shared], ours: Sequence[Readied], theirs: Sequence[Readied]
) -> list[Parallel]:
    """Not yet saved."""
    parallels = []
    for each in found:
        a, b = ours[each.a], theirs[each.b]
        here, there = a.base(each.ours), b.base(each.theirs)
        parallels.append(
            Parallel(
                a=a.text,
                a_start=here.start,
                a_end=here.end,
                b=b.text,
                b_start=there.start,
                b_end=there.end,
                matched=each.matched,
                score=each.score,
                stock=each.stock,
            )
        )
    return parallels


def compare(source: BaseText, target: BaseText) -> list[Parallel]:
    """In the order of the source, but with stock formulas last. Nothing is stored."""
    ours, theirs = (
        [readied.cut(n, parts_in(readied.text)) for n in range(parts_in(readied.text))]
        for readied in map(Readied.whole, (source, target))
    )
    found = [
        each
        for a in ours
        for b in theirs
        for each in as_parallels(between([a.stream], [b.stream]), [a], [b])
    ]
    return sorted(found, key=lambda each: (each.stock, each.a_start, each.b_start))
