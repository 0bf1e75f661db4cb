"""What another edition has for one row of the lead."""

from dataclasses import dataclass, field
from enum import StrEnum
from operator import attrgetter
from typing import NamedTuple

from editions.text.span import Span


class Part(StrEnum):
    TEXT = "text"  # stands for the phrase
    COMMENTARY = "commentary"
    EXTRA = "extra"  # stands next to it, and has no counterpart in the lead
    FOLDED = "folded"  # the same, but too long to show, and so not read


class Piece(NamedTuple):
    span: Span
    part: Part


class Fragment(NamedTuple):
    """A run, cut to one row."""

    b: int
    a: int
    length: int
    row: int
    free_before: int
    free_after: int
    moved: bool = False
    joined_before: bool = False  # to the lead's previous token, in both editions
    joined_after: bool = False

    @property
    def lead(self) -> Span:
        return Span(self.a, self.a + self.length)


@dataclass
class Counterpart:
    pieces: list[Piece] = field(default_factory=list)  # in the other edition's order
    fragments: list[Fragment] = field(default_factory=list)
    covered: bool = True  # if so, having no text means that the edition omits the phrase
    given: bool = False  # by a source or an editor, not computed
    entire: bool = False  # headings and notes are compared too, as between witnesses of one text

    @property
    def moved(self) -> bool:
        """Most of it lies outside the order that the two editions share."""
        return sum(f.length if f.moved else -f.length for f in self.fragments) > 0

    @property
    def joined_before(self) -> bool:
        return bool(self.fragments) and min(self.fragments, key=attrgetter("a")).joined_before

    @property
    def neighbours(self) -> int:
        """On how many sides the lead's next phrase is the other edition's too."""
        last = max(self.fragments, key=attrgetter("a"), default=None)
        return self.joined_before + bool(last and last.joined_after)

    def spans(self, part: Part) -> list[Span]:
        return [piece.span for piece in self.pieces if piece.part is part]
