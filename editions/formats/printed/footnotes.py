"""The two series at the foot of the page: notes and parallels, and the critical apparatus."""

from bisect import bisect_right
from collections.abc import Iterator

from editions.formats.frozen import Frozen
from editions.formats.printed.book import Block, Footnote, Run, Series, Style
from editions.formats.printed.lemmas import Lemmas
from editions.formats.printed.quoting import Quoter
from editions.formats.printed.readings import Readings
from editions.formats.printed.writing import runs_of
from editions.text.apparatus.placing import PlacedEntry
from editions.text.layers.kinds.note import Note
from editions.text.layers.points import Side
from editions.text.leiden.placing import Sign
from editions.text.leiden.signs import HIDDEN
from editions.text.span import Span


def whole_entries(entries: list[PlacedEntry]) -> list[PlacedEntry]:
    """The further parts of a long lemma only lengthen its first."""
    whole: list[PlacedEntry] = []
    ending: dict[tuple[int, str, int], int] = {}
    for placed in entries:
        entry, span = placed.entry, placed.span
        if not entry.continues:
            ending[span.end, entry.number, entry.depth] = len(whole)
            whole.append(placed)
        elif (index := ending.get((span.start, entry.number, entry.depth))) is not None:
            whole[index] = whole[index]._replace(span=Span(whole[index].span.start, span.end))
            ending[span.end, entry.number, entry.depth] = index
    return whole


def occurrence(first: int, rivals_in_line: list[int]) -> list[Run]:
    """The raised number that tells a lemma from the same words elsewhere in its line."""
    number = 1 + sum(rival < first for rival in rivals_in_line)
    return [Run(str(number), Style.RAISED)] if rivals_in_line else []


class Footnotes:
    def __init__(self, frozen: Frozen, blocks: list[Block], quoter: Quoter) -> None:
        self.frozen, self.blocks = frozen, blocks
        self.lemmas = Lemmas(quoter)
        self._order = sorted(range(len(blocks)), key=lambda index: blocks[index].span)
        self._starts = [blocks[index].span.start for index in self._order]

    def index_at(self, tp: int) -> int | None:
        """Of the block that prints a token."""
        index = self._order[bisect_right(self._starts, tp) - 1] if self.blocks else None
        return index if index is not None and tp in self.blocks[index].span else None

    def in_order(self, footnotes: list[Footnote]) -> list[Footnote]:
        return sorted(footnotes, key=lambda note: (self.index_at(note.first), note.first))

    def notes(self) -> Iterator[Footnote]:
        for each in self.frozen.of_kind(Note.name):
            if placed := self._placed(Series.NOTES, each.span, each.operation.start.side):
                yield placed[0]._replace(body=runs_of(each.operation.payload["text"]))

    def entries(
        self, entries: list[PlacedEntry], readings: Readings, *, taisho: bool
    ) -> Iterator[Footnote]:
        for each in entries:
            if placed := self._placed(Series.APPARATUS, each.span, each.operation.start.side):
                note, lemma = placed
                if taisho:
                    which = [run for run in note.lemma if run.style is Style.RAISED]
                    body = readings.in_taisho_notation(each.entry, each.span, lemma)
                    yield note._replace(lemma=which, body=body, separated=False)
                else:
                    yield note._replace(body=readings.body(each.entry, each.span, lemma))

    def behind_signs(self, signs: list[Sign], readings: Readings) -> Iterator[Footnote]:
        for sign in signs:
            hides = sign.span and any(map(sign.payload.get, HIDDEN))
            placed = self._placed(Series.APPARATUS, sign.span) if hides else None
            if placed and (body := readings.behind(sign, placed[1])):
                yield placed[0]._replace(body=body)

    def _placed(
        self, series: Series, span: Span, side: Side = Side.LEFT
    ) -> tuple[Footnote, Span] | None:
        """A footnote without its body, and its lemma. None if no part of that is printed."""
        if (index := self._first_block(span, side)) is None:
            return None
        block = self.blocks[index]
        if not span and not self.lemmas.words(span):
            span = self.lemmas.beside(span.start, block.span)
        lemma = self.lemmas.of(span, block.span)
        first, last = max(lemma.span.start, block.span.start), block
        # A lemma ends where the printed text leaves it.
        for following in (self.blocks[n] for n in range(index + 1, len(self.blocks))):
            if last.span.end >= lemma.span.end or following.span.start != last.span.end:
                break
            last = following
        end = min(lemma.span.end, last.span.end)
        note = Footnote(series, first, end - 1, lemma.runs, [], lemma.rivals)
        if block.key:
            key = block.key if last.key == block.key else f"{block.key}–{last.key}"
            runs = lemma.runs + occurrence(first, list(lemma.rivals))
            note = note._replace(lemma=runs, rivals=(), key=key)
        return note, lemma.span

    def _first_block(self, span: Span, side: Side) -> int | None:
        if span:
            inside = self._starts[bisect_right(self._starts, span.start) :][:1]
            tokens = [span.start, *(tp for tp in inside if tp < span.end)]
        else:
            # A gap between two paragraphs belongs to the one that its mark clings to.
            tokens = [span.start - 1, span.start][:: -1 if side is Side.RIGHT else 1]
        return next((index for tp in tokens if (index := self.index_at(tp)) is not None), None)
