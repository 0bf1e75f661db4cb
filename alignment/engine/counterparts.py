"""Turns a token map into phrase links: what another edition has for each phrase of the lead."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from enum import StrEnum
from operator import attrgetter
from typing import NamedTuple

import regex

from alignment.engine.order import MOVED, SEAM_AFTER, SEAM_BEFORE
from alignment.engine.token_map import Run, TokenMap
from editions.text.excerpts import Excerpts
from editions.text.span import Span, merged
from editions.text.tokens import INFERRED_NOTE, NOTES

# How much of an unpaired stretch is read after a paired token, and before one.
FOLLOWING, PRECEDING = 1500, 40
# An edition that lacks more than this many tokens on end does not cover the passage.
LONGEST_OMISSION = 200
_LONGEST_EDGE, _LONGEST_EXTRA = 6, 60
FINAL_PARTICLES = regex.compile("[也矣焉乎哉耳兮者歟與邪耶已]{0,2}")
OPENING_PARTICLES = regex.compile("(?:是以|是故|[故夫而則且])$")
_ROLE_RUNS = regex.compile("n+|c+|[^nc]+")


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


def spans_to_read(token_map: TokenMap, span: Span) -> list[Span]:
    """What `counterparts` will want of the other edition."""
    wanted = []
    for f in _fragments(token_map.runs(span), [span]):
        before, after = min(f.free_before, PRECEDING), min(f.free_after, FOLLOWING)
        wanted.append(Span(max(f.b - before - 1, 0), f.b + f.length + after + 1))
    return merged(wanted, bridge=256)


def paired_spans(rows: list[Span], token_map: TokenMap) -> list[list[Span]]:
    """For each of some consecutive rows, the tokens that are paired with its own."""
    found: list[list[Span]] = [[] for _ in rows]
    for f in _fragments(token_map.runs(Span(rows[0].start, rows[-1].end)), rows):
        found[f.row].append(Span(f.b, f.b + f.length))
    return found


def counterparts(
    rows: list[Span], token_map: TokenMap, lead: Excerpts, other: Excerpts
) -> list[Counterpart]:
    """One counterpart for each of some consecutive rows."""
    if not rows:
        return []
    runs = token_map.runs(Span(rows[0].start, rows[-1].end))
    fragments = sorted(_fragments(runs, rows))
    titles = [lead.roles(row.start, row.start + 1) == "h" for row in rows]
    shares = _Shares(titles, other)
    roles = [lead.roles(f.a, f.a + f.length) for f in fragments]
    for index, fragment in enumerate(fragments):
        start, end = fragment.b, fragment.b + fragment.length
        last = fragments[index - 1] if index else None
        if fragment.free_before and not (last and _adjoin(last, fragment)):
            gap = Span(start - min(fragment.free_before, PRECEDING), start)
            if fragment.free_before == start > PRECEDING:
                gap = shares.fold_front_matter(gap, fragment.row)
            shares.divide(gap, None, _Side(fragment.row, _part_of(roles[index][0])))
        # What is paired with the lead's commentary is commentary, marked or not.
        for stretch in _ROLE_RUNS.findall(roles[index]):
            shares.give(fragment.row, start, start + len(stretch), _part_of(stretch[0]), "n")
            start += len(stretch)
        shares.result[fragment.row].fragments.append(fragment)
        if fragment.free_after:
            below = None
            if index + 1 < len(fragments) and _adjoin(fragment, fragments[index + 1]):
                below = _Side(fragments[index + 1].row, _part_of(roles[index + 1][0]))
            gap = Span(end, end + min(fragment.free_after, FOLLOWING))
            shares.divide(gap, _Side(fragment.row, _part_of(roles[index][-1])), below)
            if fragment.free_after > FOLLOWING:
                shares.fold(fragment.row, gap.end, end + fragment.free_after)
    starts = [run.a for run in runs]
    for row, counterpart in zip(rows, shares.result, strict=True):
        if not counterpart.fragments:
            counterpart.covered = _is_covered(row, runs, bisect_left(starts, row.start))
    return shares.result


class _Side(NamedTuple):
    """The paired token next to a gap."""

    row: int
    part: Part


def _part_of(role: str) -> Part:
    return Part.COMMENTARY if role in NOTES else Part.TEXT


def _adjoin(one: Fragment, other: Fragment) -> bool:
    return one.free_after <= FOLLOWING and one.b + one.length + one.free_after == other.b


def _is_covered(row: Span, runs: list[Run], index: int) -> bool:
    if index < len(runs) and runs[index].a - runs[index].free_before_a <= row.start:
        return runs[index].free_before_a <= LONGEST_OMISSION
    if index and (run := runs[index - 1]).a + run.length + run.free_after_a >= row.end:
        return run.free_after_a <= LONGEST_OMISSION
    return False


def _fragments(runs: list[Run], rows: list[Span]) -> list[Fragment]:
    starts = [row.start for row in rows]
    low, high = rows[0].start, rows[-1].end
    fragments = []
    for a, b, length, lead_before, lead_after, free_before, free_after, order in runs:
        moved = bool(order & MOVED)
        joined_before = not order & SEAM_BEFORE and lead_before <= _LONGEST_EDGE
        joined_after = not order & SEAM_AFTER and lead_after <= _LONGEST_EDGE
        start, end = max(a, low), min(a + length, high)
        row = bisect_right(starts, start) - 1
        while start < end:
            stop = min(end, rows[row].end)
            before, after = free_before * (start == a), free_after * (stop == a + length)
            place = moved, joined_before or start > a, joined_after or stop < a + length
            fragments.append(
                Fragment(b + start - a, start, stop - start, row, before, after, *place)
            )
            start, row = stop, row + 1
    return fragments


class _Shares:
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
        for stretch in _ROLE_RUNS.findall(self.other.roles(start, end)):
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

    def divide(self, gap: Span, above: _Side | None, below: _Side | None) -> None:
        """Share unpaired tokens between the rows on either side; None is a row out of view."""
        roles = self.other.roles(gap.start, gap.end)
        commented = INFERRED_NOTE in roles or (above and above.part is Part.COMMENTARY)
        loose = Part.COMMENTARY if commented else Part.EXTRA
        if above and above == below:
            many = len(roles) - sum(map(roles.count, NOTES)) >= 8
            self.give(above.row, gap.start, gap.end, loose if many else above.part)
            return
        # The edges of an inferred comment are less sure than punctuation.
        tail, head = self.edges(gap, 2 if INFERRED_NOTE in roles else _LONGEST_EDGE)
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
