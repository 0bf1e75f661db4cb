"""What a catalogue says about a work, or a work about itself."""

import re
from dataclasses import dataclass, field

from editions.text.dynasties import dated, dynasty_at
from editions.text.years import mean_year, years_in

KANRIPO_ID = re.compile(r"(KR[1-9][a-z])[0-9]{4}")
CLASSMARK = re.compile(r"KR[1-9][a-z]")
LONGEST_NAME = 100  # of a person or a number


@dataclass
class PersonRecord:
    name: str
    role: str = ""
    period: str = ""
    dates: str = ""
    other_names: list[str] = field(default_factory=list)
    part: str = ""  # of the work, if they had a hand in no more

    @property
    def active(self) -> int | None:
        """People write in the later part of their lives."""
        years = years_in(self.dates)
        return years and mean_year(years.middle, years.last)


@dataclass
class EntryRecord:
    id: str
    title: str
    classmark: str = ""
    period: str = ""  # as written: 唐前半, 南宋?
    date: str = ""
    year: int | None = None  # where the source gives one for programs
    chinese: bool = True
    persons: list[PersonRecord] = field(default_factory=list)
    other_titles: list[str] = field(default_factory=list)
    numbers: list[str] = field(default_factory=list)  # T08n0251, DZ0664
    related: list[tuple[str, str]] = field(default_factory=list)  # a number, and its kind of work
    properties: dict[str, str] = field(default_factory=dict)
    editions: list[str] = field(default_factory=list)
    contents: list[str] = field(default_factory=list)

    def dating(self) -> tuple[str, int | None]:
        """Its dynasty and year: by its own date, or else by the first person who has one."""
        persons = [person for person in self.persons if not person.part]
        period = self.period or next((p.period for p in persons if p.period.strip("?")), "")
        year = self.year
        if year is None and (years := years_in(self.date)):
            year = years.middle
        if year is None:
            vague = dated(period)
            lives = (dated(period, p.active) for p in persons if p.active is not None)
            dynasty, year = next((each for each in lives if each != vague), vague)
        else:
            # Its own date stands, even that of a preface from a later dynasty.
            dynasty = dated(period, year)[0]
        if not dynasty and year is not None and self.chinese and not _names_a_land(period):
            dynasty = dynasty_at(year)
        return dynasty, year


def _names_a_land(period: str) -> bool:
    return any(land in period for land in ("日本", "朝鮮", "韓國", "越南", "印度", "天竺"))


@dataclass
class CatalogueRecord:
    origin: str
    names: dict[str, str] = field(default_factory=dict)  # of divisions and classes, by their marks
    entries: list[EntryRecord] = field(default_factory=list)
    complete: list[str] = field(default_factory=list)  # the classes whose works it lists
