"""Hits over time, beside how much text each period has in the search's works."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from django.contrib.humanize.templatetags.humanize import ordinal
from django.db.models import Sum

from editions.formats.records import GroupType
from editions.library.models import Edition
from editions.search.scope import Where
from editions.search.tally import Key, Tally
from editions.text.dynasties import DYNASTIES
from krxsite.concordance.asking import Asked

_OF_ANOTHER_AGE = (Where.TRANSLATION, Where.NOTE)  # than their work


class _Date(NamedTuple):
    dynasty: str
    year: int | None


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
    """Dynasties or, where those say little, centuries. Those without any text are left out."""
    hits = tally.by(
        lambda e: _Date("", None) if e.where() in _OF_ANOTHER_AGE else _Date(e.dynasty, e.year)
    )
    editions = Edition.objects.filter(work__in=asked.works).exclude(
        group__type=GroupType.TRANSLATION
    )
    grouped = editions.order_by().values_list("work__dynasty", "work__year")
    sizes = Counter({_Date(*date): n for *date, n in grouped.annotate(Sum("text__length"))})
    in_dynasties = sum(count for date, count in hits.items() if date.dynasty)
    in_years = sum(n for date, n in hits.items() if not date.dynasty and date.year is not None)
    if in_years > in_dynasties:
        # Greek hits are not to be measured against Chinese text.
        return _centuries(hits, sizes, lambda date: not date.dynasty)
    if not in_dynasties:
        return []
    dynasties, centuries = _dynasties(hits, sizes), _centuries(hits, sizes, lambda e: e.dynasty)
    return dynasties if dynasties[1:] or not centuries[1:] else centuries


def _dynasties(hits: Counter[_Date], sizes: Counter[_Date]) -> list[Period]:
    found, tokens = (_summed(each, lambda date: date.dynasty) for each in (hits, sizes))
    return [
        Period(name, start, end, name, found[name], tokens[name])
        for name, _, start, end in DYNASTIES
        if tokens[name]
    ]


def _centuries(
    hits: Counter[_Date], sizes: Counter[_Date], charted: Callable[[_Date], object]
) -> list[Period]:
    found, tokens = (
        _summed(each, lambda date: _century(date.year) if charted(date) else None)
        for each in (hits, sizes)
    )
    centuries = sorted(each for each in +tokens if each is not None)
    return [_as_period(each, found[each], tokens[each]) for each in centuries]


def _summed(counts: Counter[_Date], key: Callable[[_Date], Key]) -> Counter[Key]:
    sums = Counter[Key]()
    for date, count in counts.items():
        sums[key(date)] += count
    return sums


def _century(year: int | None) -> int | None:
    """1 for the years 1 to 100, and 0 for the hundred before."""
    return None if year is None else (year + 99 + (year < 0)) // 100


def _as_period(century: int, hits: int, tokens: int) -> Period:
    if century > 0:
        return Period(f"{ordinal(century)} c.", century * 100 - 99, century * 100, "", hits, tokens)
    name = f"{ordinal(1 - century)} c. BCE"
    return Period(name, century * 100 - 100, century * 100 - 1, "", hits, tokens)


def chart_of(asked: Asked, tally: Tally) -> dict[str, object]:
    """The context of its template."""
    periods = periods_of(asked, tally) if tally.total else []
    highest = max((each.per_million for each in periods), default=0)
    bars = [
        (e, round(100 * e.per_million / highest), e.dynasty and asked.query(dynasty=e.dynasty))
        for e in (periods if highest else ())
    ]
    return {"bars": bars, "uncharted": tally.total - sum(each.hits for each in periods)}
