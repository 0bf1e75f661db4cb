"""The chapter, page or range of an edition that is to be printed."""

import re

from editions.library.lookup import NotFound, resolve_citation
from editions.library.models import BaseText, Landmark
from editions.library.passages import read_passage
from editions.text.citation import citation
from editions.text.span import Span
from editions.text.tokens import Kind

_LONGEST_LINE = 5000  # tokens


def find_part(text: BaseText, written: str) -> Span | None:
    """From a citation, or two with `..` between them. Raises `NotFound`."""
    if not written.strip():
        return None
    first, dots, last = (each.strip() for each in written.partition(".."))
    start = resolve_citation(text, first) if first else 0
    last = last if dots else first
    end = _end_of(text, last) if last else text.length
    if end <= start:
        raise NotFound(f"In {text.edition_key}, “{last}” comes before “{first}”.")
    return Span(start, end)


def _end_of(text: BaseText, cited: str) -> int:
    """A citation leads to a token, at which a chapter, a page and a line may all begin."""
    tp, short = resolve_citation(text, cited), cited.rpartition("_")[2]
    here = list(text.landmarks.filter(start=tp).exclude(kind=Landmark.Kind.SECTION))
    for page in (mark for mark in here if mark.kind == Landmark.Kind.PAGE):
        if page.label in (cited, short, short.removeprefix("p")):
            return page.end
    by_number = re.fullmatch(r"(?:ch(?:apter|\.)?\s*)?[0-9]{1,4}|第.{1,5}[章篇]", cited, re.I)
    for kind in (Landmark.Kind.CARRIED, Landmark.Kind.CONTENTS):
        named = [m for m in here if m.kind == kind and (by_number or cited in m.label)]
        if named:
            return max(named, key=lambda mark: mark.level).end
    passage = read_passage(text, Span(tp, tp + _LONGEST_LINE).within(text.span))
    edges = (m.at for m in passage.marks if m.kind in (Kind.LINE, Kind.PHRASE) and m.at > tp)
    line = citation(passage, tp)
    return next((at for at in edges if citation(passage, at) != line), passage.end)
