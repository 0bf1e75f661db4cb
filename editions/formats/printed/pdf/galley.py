"""Sets a book's front matter and text as lines, before they are shared out among pages."""

from bisect import bisect_right
from dataclasses import dataclass, field
from itertools import takewhile

from editions.formats.printed.book import Block, Book, Footnote, Run, Shape, Style
from editions.formats.printed.design import DESIGNS, MEASURE, OVERHANG, SIZE
from editions.formats.printed.pdf.boxes import Box, Measurer, Row
from editions.formats.printed.pdf.lines import Line, break_lines
from editions.formats.printed.writing import OPENING_QUOTES, runs_of

_TITLE, _SUBTITLE, _LIST, _REMARK, _COLOPHON = 19.0, 12.0, 10.5, 9.5, 8.5
_LONG_TITLE = 40


@dataclass
class Slug:
    """A line as it stands on a page."""

    line: Line
    height: float
    above: float = 0  # unless it is the first of its page
    block: Block | None = None  # None in the front matter and colophon, which are not numbered
    keeps_next: bool = False
    footnotes: list[Footnote] = field(default_factory=list)

    @property
    def begins_block(self) -> bool:
        return self.line.first == 0

    @property
    def is_heading(self) -> bool:
        return self.block is not None and self.block.shape is Shape.HEADING


class Galley:
    def __init__(self, book: Book, measurer: Measurer) -> None:
        self.book, self.measurer, self.design = book, measurer, DESIGNS[book.script]
        self.slugs: list[Slug] = []
        self.slug_of: dict[int, int] = {}  # by token
        self._front_matter()
        self.text_start = len(self.slugs)
        previous = None
        for block in book.blocks:
            self._block(block, previous)
            previous = block
        for slug in self.slugs[-1:]:
            slug.keeps_next = True
        self._centred(runs_of(book.colophon, Style.ITALIC), _COLOPHON, self.design.leading)
        for note in book.footnotes:
            self.slugs[self.slug_of[note.first]].footnotes.append(note)

    def _front_matter(self) -> None:
        book = self.book
        self._centred(runs_of(book.title), _TITLE - 5 * (len(book.title) > _LONG_TITLE), 0)
        for subtitle in book.subtitles:
            self._centred(runs_of(subtitle), _SUBTITLE, 5)
        if book.sigla:
            self._centred([Run("Sigla", Style.ITALIC)], _SUBTITLE, 20)
        sigla = [self.measurer.boxes(runs_of(s.printed, Style.SIGLUM), _LIST) for s in book.sigla]
        widths = [sum(box.width + box.gap for box in boxes) for boxes in sigla]
        column = max(widths, default=0) + _LIST
        for index, (boxes, width) in enumerate(zip(sigla, widths, strict=True)):
            if boxes:
                boxes[-1].gap = column - width
            name = self.measurer.boxes(runs_of(book.sigla[index].name), _LIST)
            lines = break_lines(boxes + name, MEASURE, (0, column), ragged=True)
            self._add(lines, _LIST * 1.38, 5 * (not index))
        for index, remark in enumerate(book.remarks):
            lines = break_lines(self.measurer.boxes(runs_of(remark), _REMARK), MEASURE, ragged=True)
            self._add(lines, _REMARK * 1.3, 8 * (not index))

    def _centred(self, runs: list[Run], size: float, above: float) -> None:
        self._add(_centre(self.measurer.boxes(runs, size)), size * 1.35, above)

    def _add(self, lines: list[Line], height: float, above: float) -> list[Slug]:
        slugs = [Slug(line, height, 0 if line.first else above) for line in lines]
        self.slugs += slugs
        return slugs

    def _block(self, block: Block, previous: Block | None) -> None:
        leading, indent, heading = self.design.leading, self.design.indent, Shape.HEADING
        row = Row(self.measurer, SIZE * (1.13 if block.shape is heading else 1))
        places = [row.add(cell.runs, cell.label) for cell in block.cells]
        boxes = row.finish() or self.measurer.boxes([Run("…")], SIZE)
        above = 0.0
        if block.shape is heading:
            lines, above = _centre(boxes), leading * 0.9
        elif block.shape is Shape.PROSE:
            lines = break_lines(boxes, MEASURE, (indent * block.opens, 0))
        else:
            first = indent * 2 if block.shape is Shape.VERSE else 0
            # A quotation mark hangs out, so that the verses stand under each other.
            quotes = takewhile(lambda box: box.text in OPENING_QUOTES, boxes if first else ())
            measure = MEASURE + OVERHANG * block.may_overhang
            hung = min(sum(box.width + box.gap for box in quotes), first)
            lines = break_lines(boxes, measure, (first - hung, first + indent), ragged=True)
        if previous is None:
            above = leading * 1.5
        elif previous.shape is heading:
            above = leading * (0.15 if block.shape is heading else 0.4)
        elif block.opens and {block.shape, previous.shape} & {Shape.VERSE, Shape.LINE}:
            above = max(above, leading * 0.3)
        starts, first_slug = [line.first for line in lines], len(self.slugs)
        for cell, place in zip(block.cells, places, strict=True):
            self.slug_of[cell.tp] = first_slug + bisect_right(starts, place) - 1
        for index, slug in enumerate(self._add(lines, leading, above)):
            slug.block = block
            # No line of a paragraph stands alone at the foot or the head of a page.
            lonely = len(lines) > 1 and index in (0, len(lines) - 2)
            slug.keeps_next = block.shape is heading or lonely


def _centre(boxes: list[Box]) -> list[Line]:
    lines = break_lines(boxes, MEASURE, ragged=True)
    return [line._replace(indent=(MEASURE - line.end) / 2) for line in lines]
