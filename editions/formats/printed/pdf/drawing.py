"""Says where on a page each piece of text and each rule goes."""

from dataclasses import dataclass, field

import regex

from editions.formats.printed import design
from editions.formats.printed.book import Label, Run, Style
from editions.formats.printed.design import LEFT, MARGIN_GAP, MARGIN_SIZE, MEASURE, TOP
from editions.formats.printed.fonts import Face
from editions.formats.printed.pdf.boxes import Box
from editions.formats.printed.pdf.galley import Galley
from editions.formats.printed.pdf.lines import Line, break_lines
from editions.formats.printed.pdf.pages import Page
from editions.formats.printed.places import EVERY
from editions.formats.printed.writing import UNDERDOT, UNDERLINE, runs_of

# Typst would move two signs that meet closer, and does not space where the script changes.
_ONE_SCRIPT = regex.compile(r"\p{Han}[\p{Han}\p{P}]|\p{P}\p{Han}")
_HAIR = 0.4
_HEAD_SIZE = 9.5
_LABEL_ROOM = design.WIDTH - LEFT - MEASURE - MARGIN_GAP - 10


@dataclass(slots=True)
class Piece:
    x: float
    y: float  # of its baseline
    text: str
    face: Face
    size: float
    tracking: float = 0


@dataclass
class Sheet:
    pieces: list[Piece] = field(default_factory=list)
    rules: list[tuple[float, float, float, float]] = field(default_factory=list)
    bookmarks: list[tuple[float, int, str]] = field(default_factory=list)


class Draughtsman:
    """Takes the pages in their order, for a running head names the last heading."""

    def __init__(self, galley: Galley) -> None:
        self.book, self.measurer, self.design = galley.book, galley.measurer, galley.design
        self.sheet = Sheet()
        self.heading = ""

    def draw(self, page: Page, number: int) -> Sheet:
        self.sheet = Sheet()
        opening = next((slug.block.title for slug in page.slugs[:1] if slug.block), "")
        self._running_head(number, opening or self.heading)
        y, counted = TOP + page.top, 0
        for index, slug in enumerate(page.slugs):
            y += slug.height + slug.above * (index > 0)
            baseline, block = y - slug.height * 0.3, slug.block
            counted += block is not None
            if block and slug.begins_block and block.title:
                self.heading = block.title
                if block.level:
                    self.sheet.bookmarks.append((y - slug.height, block.level, block.title))
            if block and self.book.keeps_lines:
                self._number(block.number * slug.begins_block, baseline)
            elif block and counted % EVERY == 0:
                self._number(str(counted), baseline)
            self._line(slug.line, LEFT, baseline)
            self._labels([box.label for box in slug.line.boxes if box.label], baseline)
        y += page.spare if page.slugs else 0
        for lines in page.series.values():
            y += design.ABOVE_SERIES
            self.sheet.rules.append((LEFT, y - 3, 56, _HAIR))
            for line in lines:
                y += self.design.note_leading
                self._line(line, LEFT, y - self.design.note_leading * 0.25)
        return self.sheet

    def _running_head(self, number: int, heading: str) -> None:
        folio = self._short([Run(str(number))], _HEAD_SIZE)
        if number == 1:
            self._line(folio, LEFT + (MEASURE - folio.end) / 2, TOP + design.DEPTH + 26)
            return
        recto = number % 2
        head = self._short(runs_of((heading if recto else "") or self.book.title), _HEAD_SIZE)
        self._line(folio, LEFT + (MEASURE - folio.end) * recto, design.RUNNING_HEAD)
        self._line(head, LEFT + (MEASURE - head.end) / 2, design.RUNNING_HEAD)

    def _short(self, runs: list[Run], size: float) -> Line:
        """As much as stands between two page numbers."""
        lines = break_lines(self.measurer.boxes(runs, size), MEASURE - 70, ragged=True)
        if len(lines) > 1:
            return Line(lines[0].boxes + self.measurer.boxes([Run("…")], size), 0, 0, 0)
        return lines[0] if lines else Line([], 0, 0, 0)

    def _number(self, number: str, y: float) -> None:
        line = self._fitted(runs_of(number), LEFT - MARGIN_GAP - 10)
        self._line(line, LEFT - MARGIN_GAP - line.end, y)

    def _labels(self, labels: list[Label], y: float) -> None:
        """Of several in one line, pages come before lines, and the last holds for what follows."""
        if shown := [label for label in labels if label.page][-1:] or labels[-1:]:
            runs = runs_of(shown[0].text, Style.BOLD if shown[0].page else Style.ITALIC)
            self._line(self._fitted(runs, _LABEL_ROOM), LEFT + MEASURE + MARGIN_GAP, y)

    def _fitted(self, runs: list[Run], room: float) -> Line:
        line = Line(self.measurer.boxes(runs, MARGIN_SIZE), 0, 0, 0)
        if line.end > room:
            line = line._replace(boxes=self.measurer.boxes(runs, MARGIN_SIZE * room / line.end))
        return line

    def _line(self, line: Line, left: float, y: float) -> None:
        pieces, previous, end = self.sheet.pieces, None, 0.0
        for x, box in line.placed():
            x += left
            if box.label and previous:
                self._tick(box, max((end + x) / 2, x - 2), y)
            if previous and _joins(previous, box, pieces[-1], x - end):
                pieces[-1].text += box.text
                pieces[-1].tracking = x - end
            else:
                pieces.append(Piece(x, y - box.rise, box.text, box.face, box.size))
            if box.below:
                self._below(box, x, y - box.rise)
            previous, end = box, x + box.width

    def _tick(self, box: Box, x: float, y: float) -> None:
        """A bar where a page of the source begins, and a stroke above the line for a line."""
        top, height = (0.88, 1.08) if box.label and box.label.page else (1.02, 0.26)
        self.sheet.rules.append((x - _HAIR / 2, y - top * design.SIZE, _HAIR, height * design.SIZE))

    def _below(self, box: Box, x: float, y: float) -> None:
        """Fonts know where a dot goes for few letters, so it is put under the middle of the ink."""
        measure, latin = self.measurer.measure, self.measurer.fonts.latin
        _, left, right, lowest = measure(box.face, box.text)
        depth = 0.12 if box.wide else -lowest if lowest < -0.06 else 0
        if UNDERLINE in box.below:
            self.sheet.rules.append((x, y + (0.13 + 0.08 * box.wide) * box.size, box.width, _HAIR))
        if UNDERDOT in box.below:
            _, dot_left, dot_right, _ = measure(latin, UNDERDOT)
            x += (left + right - dot_left - dot_right) / 2 * box.size
            y += max(depth - 0.03, 0.08 * (UNDERLINE in box.below)) * box.size
            self.sheet.pieces.append(Piece(x, y, UNDERDOT, latin, box.size))


def _joins(previous: Box, box: Box, piece: Piece, gap: float) -> bool:
    """Evenly spaced characters are one piece."""
    if not (previous.wide and box.wide) or previous.below:
        return False
    if not _ONE_SCRIPT.fullmatch(previous.text + box.text):
        return False
    even = len(piece.text) == 1 or abs(piece.tracking - gap) < 1e-4
    return even and piece.face is box.face and piece.size == box.size
