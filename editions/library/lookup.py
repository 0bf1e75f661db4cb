"""Finds works and editions by their ids, and places by their citations."""

import re
from difflib import SequenceMatcher

from django.db.models import Case, Count, OuterRef, Q, QuerySet, Subquery, When

from editions.formats.records import GroupType
from editions.formats.xml import as_id
from editions.library.models import LONGEST_ID, BaseText, Edition, Landmark, User, Work
from editions.library.passages import read_passage, read_whole
from editions.text.citation import find_cited, number_in_title
from editions.text.span import Span
from editions.text.variants import folded

_MOST_NAMED = 25
_MOST_OFFERED = 5  # works
_LEAST_LIKENESS = 0.6
_LONGEST_PAGE = 50_000  # tokens searched for a line
_LONGEST_CITATION = 120


class NotFound(LookupError):
    """The message says what is missing, and what there is instead."""


def find_work(key: str, user: User | None = None) -> Work:
    """Among those that the user may read. Only a command has no user."""
    works = Work.objects.all() if user is None else Work.objects.visible_to(user)
    work: Work | None = works.called(key).first()
    if work is None:
        raise NotFound(f"There is no work {key}. {_instead_of(key, works.listed())}".rstrip())
    return work


def _instead_of(key: str, works: QuerySet[Work]) -> str:
    """All of a handful of works, or else the nearest ids, without reading every id."""
    keys = works.values_list("key", flat=True)
    if len(first := list(keys[: _MOST_OFFERED + 1])) <= _MOST_OFFERED:
        return choose_from(first)
    wanted = as_id(key[:LONGEST_ID]).strip("_")
    around = (
        keys.filter(key__icontains=wanted),
        keys.filter(key__istartswith=wanted[:-1]),
        keys.filter(key__istartswith=wanted[:3], key__iendswith=wanted[-3:]),  # a zero too few
        keys.filter(key__gt=wanted),
        keys.filter(key__lt=wanted).reverse(),
    )
    likeness = {
        each: SequenceMatcher(None, wanted.lower(), each.lower()).ratio()
        for some in around
        for each in some[:_MOST_NAMED]
    }
    ranked = sorted(likeness, key=lambda each: -likeness[each])[:_MOST_OFFERED]
    near = [each for each in ranked if likeness[each] >= _LEAST_LIKENESS]
    return f"Similar ids: {', '.join(near)}." if near else ""


def find_edition(work: Work, key: str) -> Edition:
    edition: Edition | None = work.editions.with_text().called(key).first()
    siglum = key.strip("【】").replace("\0", "")
    by_siglum = work.editions.with_text().filter(sigle__in=[siglum, f"【{siglum}】"])
    if edition is None and siglum and len(by_siglum) == 1:
        edition = by_siglum[0]
    if edition is None:
        known = list(work.editions.values_list("key", flat=True))
        raise NotFound(f"{work} has no edition {key}. {choose_from(known)}")
    return edition


def find_named(name: str, user: User | None = None) -> Edition:
    """WORK/EDITION, or WORK for its base edition."""
    key, _, edition = name.partition("/")
    work = find_work(key, user)
    return find_edition(work, edition) if edition else find_base(work)


def find_base(work: Work) -> Edition:
    return base_of(list(work.editions.with_text()))


def choose_from(keys: list[str]) -> str:
    more = ", …" if len(keys) > _MOST_NAMED else "."
    return f"Choose from {', '.join(keys[:_MOST_NAMED])}{more}" if keys else "None is loaded yet."


def base_of(editions: list[Edition]) -> Edition:
    return min(editions, key=lambda e: (e.role != "base", e.base != "true", e.is_translation))


def base_editions(works: QuerySet[Work]) -> QuerySet[Edition]:
    """As `base_of` chooses them, but for a whole library."""
    preferred = Q(role="base"), Q(base="true"), ~Q(group__type=GroupType.TRANSLATION)
    order = (Case(When(each, then=0), default=1) for each in preferred)
    first = Edition.objects.filter(work=OuterRef("pk")).order_by(*order, "position")
    chosen = works.order_by().annotate(chosen=Subquery(first.values("pk")[:1]))
    return Edition.objects.filter(pk__in=chosen.values("chosen"))


def contents_of(text: BaseText) -> QuerySet[Landmark]:
    return text.landmarks.filter(kind=Landmark.Kind.CONTENTS).order_by("start", "pk")


def chapters_of(text: BaseText) -> list[Landmark]:
    """The work's divisions in this edition, or else its own: those of the level that has most."""
    for kind in (Landmark.Kind.CARRIED, Landmark.Kind.CONTENTS):
        marks = text.landmarks.filter(kind=kind)
        if (
            most := marks.values("level")
            .annotate(count=Count("pk"))
            .order_by("-count", "level")
            .first()
        ):
            return list(marks.filter(level=most["level"]).order_by("start"))
    return []


def find_words(text: BaseText, words: str, after: int) -> Span | None:
    """The next place with these characters or their variant forms, by reading the text through."""
    wanted, tail = folded("".join(char for char in words if char.isalnum())), ""
    for chunk in read_whole(text, kinds=()) if wanted else ():
        window, first = tail + folded(chunk.chars), chunk.start - len(tail)
        if (at := window.find(wanted, max(after - first, 0))) >= 0:
            return Span(first + at, first + at + len(wanted))
        tail = window[-len(wanted) :]
    return None


def section_at(text: BaseText, tp: int) -> Span:
    sections = text.landmarks.filter(kind=Landmark.Kind.SECTION, start__lte=tp)
    return Span(*sections.order_by("-start").values_list("start", "end")[0])


def chapter_of(text: BaseText, number: int) -> Landmark | None:
    """The work's division whose title has this number, or else the edition's own."""
    for kind in (Landmark.Kind.CARRIED, Landmark.Kind.CONTENTS):
        for heading in text.landmarks.filter(kind=kind).order_by("-level", "ordinal", "start"):
            if number_in_title(heading.label) == number:
                return heading
    return None


def resolve_citation(text: BaseText, citation: str) -> int:
    """The token at a page (001-1a), line (001-1a.7), phrase id, chapter number or title."""
    wanted = citation.strip().replace("\0", "")[:_LONGEST_CITATION]
    marks = text.landmarks.filter(start__lt=text.length).order_by("start")
    pages = marks.filter(kind=Landmark.Kind.PAGE)
    short = wanted.rpartition("_")[2]  # a phrase id begins with the edition's
    if page := pages.filter(label__in=[wanted, short]).first():
        return page.start
    starts = [0, *(dot.end() for dot in re.finditer(r"\.|^p", short))][-4:]
    labels = {short[start:end] for start in starts for end in range(start + 1, len(short))}
    stretches = [page.span for page in pages.filter(label__in=labels)[:_MOST_NAMED]]
    number = re.fullmatch(r"(?:ch(?:apter|\.)?\s*)?([0-9]{1,4})", wanted, re.I)
    if number and (chapter := chapter_of(text, int(number[1]))):
        return chapter.start
    for span in stretches if pages.exists() else [text.span]:
        passage = read_passage(text, span.within(Span(span.start, span.start + _LONGEST_PAGE)))
        if wanted and (tp := find_cited(passage, wanted)) is not None:
            return tp
    headings = marks.filter(kind__in=[Landmark.Kind.CONTENTS, Landmark.Kind.CARRIED])
    for test in ("label", "label__contains") if wanted else ():
        if heading := headings.filter(**{test: wanted}).first():
            return heading.start
    if re.fullmatch("第.{1,5}[章篇]", wanted) and (
        chapter := chapter_of(text, number_in_title(wanted) or 0)
    ):
        return chapter.start
    raise NotFound(f"{text.edition_key} has no page, line or heading “{citation}”.")
