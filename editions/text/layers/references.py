"""HypereiDoc's absolute references: page, column, line and character, in the base text."""

from dataclasses import dataclass

from editions.text.citation import page_and_line
from editions.text.layers.points import Point, Side
from editions.text.layers.problems import Invalid
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind


@dataclass(frozen=True)
class Reference:
    page: str = ""
    column: str = ""
    line: str = ""  # where a source numbers phrases and not lines, a phrase
    character: int = 0  # a gap: 0 is before the first token of the line
    position: Side = Side.EITHER

    def resolve(self, passage: Passage) -> Point:
        """The passage holds the whole page."""
        span, place = passage.span, "the text"
        if self.page:
            # CBETA writes the column into the page's label: 0848c.
            joined = _parts(passage, span, Kind.PAGE, self.page + self.column)
            pages = joined or _parts(passage, span, Kind.PAGE, self.page)
            span, place = _only(pages, place, f"page {self.page}"), f"page {self.page}"
        if self.column and not (self.page and joined):
            columns = _parts(passage, span, Kind.PAGE_COLUMN, self.column)
            span = _only(columns, place, f"column {self.column}")
            place = f"column {self.column} of {place}"
        if self.line:
            span = _only(_lines(passage, span, self.line), place, f"line {self.line}")
            place = f"line {self.line} of {place}"
        if not 0 <= self.character <= len(span):
            raise Invalid(f"There is no character {self.character}: {place} has {len(span):,}.")
        return Point(span.start + self.character, self.position)


def _only(found: list[Span], within: str, what: str) -> Span:
    if len(found) != 1:
        raise Invalid(f"There is {'more than one' if found else 'no'} {what} in {within}.")
    return found[0]


def _stretches(passage: Passage, span: Span, kind: Kind) -> list[tuple[Span, str]]:
    marks = [m for m in passage.marks if m.kind == kind and m.at in span]
    ends = [mark.at for mark in marks[1:]] + [span.end] * bool(marks)
    return [(Span(m.at, end), m.value) for m, end in zip(marks, ends, strict=True) if m.at < end]


def _parts(passage: Passage, span: Span, kind: Kind, label: str) -> list[Span]:
    return [part for part, value in _stretches(passage, span, kind) if value == label]


def _lines(passage: Passage, span: Span, line: str) -> list[Span]:
    lines = _stretches(passage, span, Kind.LINE) or _stretches(passage, span, Kind.PHRASE)
    wanted = line.lstrip("0") or line
    return [
        part
        for part, value in lines
        if value == line or page_and_line(passage, part.start)[1] == wanted
    ]
