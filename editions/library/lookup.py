"""Finds works and editions by their ids, and places by their citations."""

import re

from django.db.models import QuerySet

from editions.library.models import BaseText, Edition, Landmark, Work
from editions.library.passages import read_passage
from editions.text.citation import find_cited
from editions.text.span import Span

_MOST_NAMED = 25
_LONGEST_PAGE = 50_000  # tokens searched for a line
_LONGEST_CITATION = 120


class NotFound(LookupError):
    """The message says what is missing, and what there is instead."""


def find_work(key: str) -> Work:
    work: Work | None = Work.objects.called(key).first()
    if work is None:
        known = list(Work.objects.values_list("key", flat=True)[: _MOST_NAMED + 1])
        raise NotFound(f"There is no work {key}. {_choice(known)}")
    return work


def find_edition(work: Work, key: str) -> Edition:
    edition: Edition | None = work.editions.with_text().called(key).first()
    siglum = key.strip("【】").replace("\0", "")
    by_siglum = work.editions.with_text().filter(sigle__in=[siglum, f"【{siglum}】"])
    if edition is None and siglum and len(by_siglum) == 1:
        edition = by_siglum[0]
    if edition is None:
        known = list(work.editions.values_list("key", flat=True))
        raise NotFound(f"{work} has no edition {key}. {_choice(known)}")
    return edition


def _choice(keys: list[str]) -> str:
    more = ", …" if len(keys) > _MOST_NAMED else "."
    return f"Choose from {', '.join(keys[:_MOST_NAMED])}{more}" if keys else "None is loaded yet."


def contents_of(text: BaseText) -> QuerySet[Landmark]:
    return text.landmarks.filter(kind=Landmark.Kind.CONTENTS).order_by("start", "pk")


def section_at(text: BaseText, tp: int) -> Span:
    sections = text.landmarks.filter(kind=Landmark.Kind.SECTION, start__lte=tp)
    return Span(*sections.order_by("-start").values_list("start", "end")[0])


def resolve_citation(text: BaseText, citation: str) -> int:
    """The token at a page (001-1a), a line (001-1a.7), a phrase id or a title in the contents."""
    wanted = citation.strip().replace("\0", "")[:_LONGEST_CITATION]
    marks = text.landmarks.filter(start__lt=text.length).order_by("start")
    pages = marks.filter(kind=Landmark.Kind.PAGE)
    short = wanted.rpartition("_")[2]  # a phrase id begins with the edition's
    if page := pages.filter(label__in=[wanted, short]).first():
        return page.start
    starts = [0, *(dot.end() for dot in re.finditer(r"\.", short))][-4:]
    labels = {short[start:end] for start in starts for end in range(start + 1, len(short))}
    stretches = [page.span for page in pages.filter(label__in=labels)[:_MOST_NAMED]]
    for span in stretches if pages.exists() else [text.span]:
        passage = read_passage(text, span.within(Span(span.start, span.start + _LONGEST_PAGE)))
        if wanted and (tp := find_cited(passage, wanted)) is not None:
            return tp
    headings = marks.filter(kind=Landmark.Kind.CONTENTS)
    for test in ("label", "label__contains") if wanted else ():
        if heading := headings.filter(**{test: wanted}).first():
            return heading.start
    raise NotFound(f"{text.edition_key} has no page, line or heading “{citation}”.")
