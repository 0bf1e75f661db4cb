"""Decides which row each unpaired token of the other edition stands with."""

from typing import NamedTuple

import regex

from alignment.engine.pieces import Counterpart, Part, Piece
from editions.text.excerpts import Excerpts
from editions.text.span import Span
from editions.text.tokens import INFERRED_NOTE, NOTES

LONGEST_EDGE, _LONGEST_EXTRA = 6, 60
FINAL_PARTICLES = regex.compile("[也矣焉乎哉耳兮者歟與邪耶已]{0,2}")
OPENING_PARTICLES = regex.compile("(?:是以|是故|[故夫而則且])$")
ROLE_RUNS = regex.compile("n+|c+|[^nc]+")


class Side(NamedTuple):
    """The paired token next to a gap."""

    row: int
    part: Part


class Shares:
    """Hands out the other edition's tokens to the rows, in that edition's order."""

    def __init__(self, titles: list[bool], other: Excerpts) -> None:
        self.result = [Counterpart() for _ in titles]
        self.titles = titles  # which rows are headings
        self.other = other

    def give(self, row: int, start: int, end: int, part: Part, notes: str = NOTES) -> None:
        """Tokens with a role in `notes` are commentary, whatever part they were meant for."""
        if start >= end:
            return
        if part is Part.EXTRA and end - start > _LONGEST_EXTRA:
            roles = self.other.roles(start, end)
            comment = len(roles) - len(roles.lstrip(NOTES))
            if len(roles) - comment > _LONGEST_EXTRA:
                self.give(row, start, start + comment, part)
                self.fold(row, start + comment, end)
                return
        pieces = self.result[row].pieces
        for stretch in ROLE_RUNS.findall(self.other.roles(start, end)):
            kind = Part.COMMENTARY if stretch[0] in notes else part
            first, start = start, start + len(stretch)
            if pieces and pieces[-1].part is kind and pieces[-1].span.end == first:
                first = pieces.pop().span.start
            pieces.append(Piece(Span(first, start), kind))

    def fold(self, row: int, start: int, end: int) -> None:
        pieces = self.result[row].pieces
        if pieces and pieces[-1].part is Part.FOLDED and pieces[-1].span.end == start:
            start = pieces.pop().span.start
        pieces.append(Piece(Span(start, end), Part.FOLDED))

    def fold_front_matter(self, gap: Span, row: int) -> Span:
        """Fold all that comes before the first clause in the gap, and return the rest."""
        start = next(iter(self.other.breaks(gap)[1:]), gap.end)
        self.fold(row, 0, start)
        return Span(start, gap.end)

    def divide(self, gap: Span, above: Side | None, below: Side | None) -> None:
        """Share unpaired tokens between the rows on either side; None is a row out of view."""
        roles = self.other.roles(gap.start, gap.end)
        # Where commentary is known, only a scrap beside it is taken for more of it.
        unmarked = len(roles) - sum(map(roles.count, NOTES))
        if INFERRED_NOTE in roles:
            commented = unmarked <= LONGEST_EDGE
        else:
            commented = bool(above and above.part is Part.COMMENTARY)
        loose = Part.COMMENTARY if commented else Part.EXTRA
        if above and above == below:
            many = unmarked >= 8
            self.give(above.row, gap.start, gap.end, loose if many else above.part)
            return
        # The edges of an inferred comment are less sure than punctuation.
        tail, head = self.edges(gap, 2 if INFERRED_NOTE in roles else LONGEST_EDGE)
        # A heading belongs with what it heads.
        heading = gap.start + roles.find("h") if "h" in roles else head
        heading = max(tail, min(heading, head))
        if above:
            self.give(above.row, gap.start, tail, above.part)
            self.give(above.row, tail, heading, loose)
        if below:
            titled = below.row > 0 and self.titles[below.row - 1]
            self.give(below.row - titled, heading, head, Part.EXTRA)
            self.give(below.row, head, gap.end, below.part)

    def edges(self, gap: Span, longest: int) -> tuple[int, int]:
        """Where the clause above ends, and where the clause below begins."""
        breaks = self.other.breaks(gap)
        chars = self.other.chars(gap.start, gap.end)
        if breaks and breaks[0] - gap.start <= longest:
            tail = breaks[0]
        else:
            particles = FINAL_PARTICLES.match(chars)
            tail = gap.start + (particles.end() if particles else 0)
        if breaks and gap.end - breaks[-1] <= longest and not self.other.indented(breaks[-1]):
            return tail, max(tail, breaks[-1])
        if gap.end - tail <= 2:
            return tail, tail
        particles = OPENING_PARTICLES.search(chars[-2:])
        return tail, max(tail, gap.end - (len(particles[0]) if particles else 0))
