"""Hits over time, beside how much text each period has in the search's works."""

from collections import Counter
from typing import NamedTuple

from django.contrib.humanize.templatetags.humanize import ordinal
from django.db.models import Sum

from editions.formats.records import GroupType
from editions.library.models import Edition
from editions.search.tally import Tally
from editions.text.dynasties import DYNASTIES
from krxsite.concordance.asking import Asked


class Period(NamedTuple):
    name: str
    start: int
    end: int
    dynasty: str  # nothing for a century
    hits: int
    tokens: int

    @property
    def per_million(self) -> float:
        return self.hits / self.tokens * 1e6

    @property
    def years(self) -> str:
        first, last = (f"{-year} BCE" if year < 0 else str(year) for year in (self.start, self.end))
        return f"{first.removesuffix(' BCE') if self.end < 0 else first}–{last}"


def periods_of(asked: Asked, tally: Tally) -> list[Period]:
    """Dynasties or, where there is but one, its centuries. Those without any text are left out."""
    editions = Edition.objects.filter(work__in=asked.works).exclude(
        group__type=GroupType.TRANSLATION
    )
    sizes = (
        editions.order_by().values_list("work__dynasty", "work__year").annotate(Sum("text__length"))
    )
    by_dynasty, by_century = Counter[str](), Counter[int | None]()
    for dynasty, year, tokens in sizes:
        by_dynasty[dynasty] += tokens
        by_century[_century(year)] += tokens
    hits = tally.by(lambda origin: origin.dynasty)
    dynasties = [
        Period(name, start, end, name, hits[name], by_dynasty[name])
        for name, _, start, end in DYNASTIES
        if by_dynasty[name]
    ]
    centuries = sorted(each for each in by_century if each is not None)
    if dynasties[1:] or len(centuries) <= len(dynasties):
        return dynasties
    dated = tally.by(lambda origin: _century(origin.year))
    return [_as_period(each, dated[each], by_century[each]) for each in centuries]


def _century(year: int | None) -> int | None:
    """1 for the years 1 to 100, and 0 for the hundred before."""
    return None if year is None else (year + 99 + (year < 0)) // 100


def _as_period(century: int, hits: int, tokens: int) -> Period:
    if century > 0:
        return Period(f"{ordinal(century)} c.", century * 100 - 99, century * 100, "", hits, tokens)
    name = f"{ordinal(1 - century)} c. BCE"
    return Period(name, century * 100 - 100, century * 100 - 1, "", hits, tokens)
