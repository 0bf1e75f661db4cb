"""Reads the years in a date that was written for people. Those before the era are negative."""

import re
from typing import NamedTuple

_REMARK = re.compile(r"\([^()]*\)")
_NUMBER = re.compile(r"((?<![0-9a-z?])-)?(?<![0-9])([0-9]{1,4})(?![0-9])(st|nd|rd|th| ?世紀)?")
_BEFORE_THE_ERA = re.compile(r"(?<![a-z])b\.? ?c\.?(?:e\.?)?(?![a-z])|前 ?[0-9]")
_IN_THE_ERA = re.compile(r"(?<![a-z.])(?:a\.?d|c\.?e)(?![a-z])")
_EARLY = re.compile(r"初|早期|前半|前期|\bearly\b|\bbeginning\b")
_LATE = re.compile(r"末|晚期|後半|後期|\blate\b|\bend\b")
_LATEST = 2100


def mean_year(*years: int) -> int:
    """There is no year 0: 1 BCE is followed by 1 CE."""
    return sum(years) // len(years) or 1


class Years(NamedTuple):
    first: int
    last: int

    @property
    def middle(self) -> int:
        return mean_year(self.first, self.last)

    def nearest(self, year: int) -> int:
        return min(max(year, self.first), self.last)

    def narrowed(self, words: str) -> "Years":
        """The half that 唐初期 or "late 9th cent" means."""
        if _EARLY.search(words):
            return Years(self.first, self.middle)
        return Years(self.middle, self.last) if _LATE.search(words) else self


def years_in(date: str) -> Years | None:
    """Of 1086 - 1100(編), ca. 255, 7th or 8th cent?, -59 - -24 or 3rd century BC."""
    date = date.lower()
    date = _REMARK.sub("", date) if _NUMBER.search(_REMARK.sub("", date)) else date
    numbers = [each for each in _NUMBER.findall(date) if 0 < int(each[1]) <= _LATEST]
    ancient = len(numbers) if _BEFORE_THE_ERA.search(date) else 0
    if ancient > 1 and _IN_THE_ERA.search(date):
        ancient -= 1
    ends = []
    for index, (minus, digits, ordinal) in enumerate(numbers):
        sign, number = -1 if minus or index < ancient else 1, int(digits)
        if not ordinal:
            ends.append(sign * number)
        elif number * 100 <= _LATEST:
            ends += [sign * (number * 100 - 99), sign * number * 100]
    return Years(min(ends), max(ends)).narrowed(date) if ends else None


def year_of(attribute: str) -> int | None:
    """Of a date as XML has it: -0300, or 0164-05-01."""
    found = re.match(r"\s*(-?[0-9]{1,4})(?![0-9])", attribute)
    return int(found[1]) if found and int(found[1]) <= _LATEST else None
