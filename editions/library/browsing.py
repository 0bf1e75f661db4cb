"""Narrows the catalogue by class, dynasty and person, and counts what each choice would give."""

from dataclasses import dataclass, field, replace
from typing import Any

from django.db.models import Case, Count, F, Max, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce

from editions.library.cataloguing import DIVISIONS, class_names
from editions.library.models import CatalogueQuerySet, ClassName, Credit, Entry, User
from editions.library.titles import (
    best_first,
    copies_of_row,
    holding,
    is_loaded,
    matching,
    words_of,
)
from editions.text.dynasties import DYNASTIES, Dynasty

NONE = "none"  # as a division or a dynasty: the works that have none
ORDERS = ("id", "date")


@dataclass
class Class:
    """A division with its classes, or one of those."""

    mark: str
    name: str
    count: int = 0
    classes: list["Class"] = field(default_factory=list)


@dataclass(frozen=True)
class Selection:
    user: User
    query: str = ""
    division: str = ""
    classmark: str = ""
    dynasty: str = ""
    person: str = ""
    loaded: bool = False
    order: str = ""

    def entries(self) -> CatalogueQuerySet:
        entries = self._chosen()
        if self.order == "date":
            year = Coalesce("year", self._of_copies("year"))
            return entries.order_by(year.asc(nulls_last=True), "key")
        if self.query and not self.order:
            return best_first(entries, self.query, self.user)
        return entries.order_by(Case(When(classmark="", then=1), default=0), "key")

    def divisions(self) -> list[Class]:
        """All six with every class that has a name or a work, and then the unclassed."""
        chosen = replace(self, division="", classmark="")._chosen()
        counts = dict(chosen.values_list("classmark").annotate(Count("pk")).order_by())
        marks = {*DIVISIONS, *ClassName.objects.values_list("mark", flat=True), *counts} - {""}
        names = class_names(sorted(marks | {mark[:3] for mark in marks}))
        divisions = {mark: Class(mark, name) for mark, name in names.items() if len(mark) == 3}
        for mark, name in names.items():
            if mark not in divisions:
                divisions[mark[:3]].classes.append(Class(mark, name, counts.get(mark, 0)))
            divisions[mark[:3]].count += counts.get(mark, 0)
        unclassed = [Class(NONE, "Unclassed", counts[""])] if "" in counts else []
        return [*divisions.values(), *unclassed]

    def dynasties(self) -> list[tuple[Dynasty | None, int]]:
        """Those that have works, in order of time. None stands for the undated."""
        chosen = replace(self, dynasty="")._chosen().annotate(era=self._era())
        counts = dict(chosen.values_list("era").annotate(Count("pk")).order_by())
        known: list[tuple[Dynasty | None, int]]
        known = [(each, counts[each.name]) for each in DYNASTIES if each.name in counts]
        return [*known, (None, counts[""])] if "" in counts else known

    def persons(self, name: str = "") -> QuerySet[Any, Any]:
        """Each `name` with its `count` of works, and `life` and `era` if known; the most first."""
        chosen = replace(self, person="")._chosen()
        credits = Credit.objects.filter(entry__in=chosen.values("pk"))
        if name:
            for word in (words := words_of(name)):
                found = Credit.objects.filter(holding("name_keys", word), entry__in=chosen)
                credits = credits.filter(name__in=found.values("name"))
            credits = credits if words else credits.none()
        counted = credits.values("name").annotate(
            count=Count("entry", distinct=True), life=Max("dates"), era=Max("period")
        )
        return counted.order_by("-count", "name")

    def _chosen(self) -> CatalogueQuerySet:
        entries = Entry.objects.listed_for(self.user)
        if self.division == NONE:
            entries = entries.filter(classmark="")
        elif self.division:
            entries = entries.filter(classmark__startswith=self.division)
        if self.classmark:
            entries = entries.filter(classmark=self.classmark)
        if self.dynasty:
            name = "" if self.dynasty == NONE else self.dynasty
            entries = entries.alias(chosen_era=self._era()).filter(chosen_era=name)
        if self.person:
            entries = entries.filter(pk__in=Credit.objects.filter(name=self.person).values("entry"))
        if self.loaded:
            entries = entries.filter(is_loaded(self.user))
        return matching(entries, self.query, self.user, persons=True) if self.query else entries

    def _era(self) -> Case:
        """Where the catalogue gives no dynasty, a loaded work may."""
        own = Coalesce(self._of_copies("dynasty"), Value(""))
        return Case(When(dynasty="", then=own), default=F("dynasty"))

    def _of_copies(self, name: str) -> Subquery:
        return Subquery(copies_of_row(self.user).exclude(dynasty="").values(name)[:1])
