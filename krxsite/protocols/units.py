"""The parts of an edition that can be named: its divisions, and any run of its tokens."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import F, QuerySet

from editions.library.lookup import NotFound, contents_of
from editions.library.models import BaseText, Landmark
from editions.text.span import Span

_REFERENCE = re.compile(r"([dt])([0-9]{1,9})-([0-9]{1,9})(?:\.([1-9][0-9]?))?")


@dataclass
class Unit:
    span: Span
    title: str = ""
    # Of a division, from 1: a heading that only stands above another has the same extent.
    rank: int = 0
    parts: list["Unit"] = field(default_factory=list)

    @property
    def is_division(self) -> bool:
        return self.rank > 0

    @property
    def reference(self) -> str:
        """By its first and last base token, which no correction or further heading moves."""
        extent = f"{self.span.start}-{self.span.end - 1}"
        if not self.is_division:
            return f"t{extent}"
        return f"d{extent}.{self.rank}" if self.rank > 1 else f"d{extent}"


def parse_reference(reference: str) -> Unit:
    found = _REFERENCE.fullmatch(reference)
    if not found or int(found[2]) > int(found[3]) or (found[1] == "t" and found[4]):
        raise NotFound(f"“{reference[:40]}” is no division, as d0-62, and no passage, as t6-8.")
    rank = int(found[4] or 1) if found[1] == "d" else 0
    return Unit(Span(int(found[2]), int(found[3]) + 1), rank=rank)


def found_in(text: BaseText, unit: Unit) -> Unit:
    """With its title. A division that the contents no longer have is still a passage."""
    if unit.span.end > text.length:
        raise NotFound(f"{text.edition_key} ends at token {text.length - 1}.")
    if unit.is_division:
        headings = contents_of(text).filter(start=unit.span.start, end=unit.span.end)
        for heading in headings[unit.rank - 1 : unit.rank]:
            return Unit(unit.span, heading.title, unit.rank)
    return Unit(unit.span)


def division_headings(text: BaseText) -> QuerySet[Landmark]:
    """A heading with no text of its own or below it is no division."""
    return contents_of(text).filter(end__gt=F("start"))


def divisions_from(headings: Iterable[Landmark]) -> list[Unit]:
    ranks: Counter[Span] = Counter()
    units = []
    for heading in headings:
        ranks[span := heading.span] += 1
        units.append(Unit(span, heading.title, ranks[span]))
    return units


def nested(divisions: list[Unit]) -> list[Unit]:
    """The outermost of them, each with the others as its parts."""
    top: list[Unit] = []
    around: list[Unit] = []
    for division in divisions:
        while around and division.span.start >= around[-1].span.end:
            around.pop()
        (around[-1].parts if around else top).append(division)
        around.append(division)
    return top
