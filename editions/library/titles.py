"""Finds titles and names in any variant or simplified form."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When
from django.db.models.functions import Coalesce, Length

from editions.formats.xml import as_id
from editions.library.entries import as_number
from editions.library.forms import forms_for
from editions.library.models import CatalogueQuerySet, Credit, Edition, Entry, Number, User, Work
from editions.text.keys import keys_of

LONGEST_QUERY = 100
_MOST_WORDS = 8
Word = list[str]  # for each of its keys, the forms that it finds


@dataclass(frozen=True)
class Title:
    """A work that is catalogued, loaded or both."""

    entry: Entry
    credits: list[Credit]
    works: list[Work]  # that are loaded of it, and that the user may read
    # Its text as editions of other such works: KR5c0073_tls in KR5c0057.
    elsewhere: list[Edition]

    @property
    def id(self) -> str:
        return self.entry.key

    @property
    def title(self) -> str:
        return self.entry.title

    @property
    def work(self) -> Work | None:
        return self.works[0] if self.works else None

    @property
    def dynasty(self) -> str:
        return self.entry.dynasty or next((w.dynasty for w in self.works if w.dynasty), "")

    @property
    def year(self) -> int | None:
        years = [self.entry.year, *(work.year for work in self.works)]
        return next((year for year in years if year is not None), None)

    @property
    def persons(self) -> list[str]:
        return list(dict.fromkeys(credit.name for credit in self.credits if not credit.part))


def find_titles(query: str, user: User, *, loaded: bool = False, limit: int = 200) -> list[Title]:
    """The works whose title has every word of the query, or that have it as id; the best first."""
    entries = Entry.objects.listed_for(user)
    found = matching(entries.filter(_has_work(user)) if loaded else entries, query, user)
    return titles_of(best_first(found, query, user)[:limit], user)


def copies_of_row(user: User) -> CatalogueQuerySet:
    """For a subquery: the entries of the works that are loaded of the outer one."""
    return Entry.objects.visible_to(user).filter(original=OuterRef("pk"))


def is_loaded(user: User) -> Q:
    """As a work, or as an edition of another."""
    return _has_work(user) | is_text_of(_numbered_editions(user))


def is_text_of(editions: QuerySet[Edition]) -> Q:
    numbers = Number.objects.filter(related=False, value__in=editions.values("number"))
    return Q(pk__in=numbers.values("entry"))


def _has_work(user: User) -> Q:
    return Q(work__isnull=False) | Q(Exists(copies_of_row(user)))


def _numbered_editions(user: User) -> QuerySet[Edition]:
    readable = Work.objects.visible_to(user).filter(pk=OuterRef("work"))
    return Edition.objects.filter(Exists(readable), number__gt="")  # unlike ≠, > uses the index


def titles_of(entries: Iterable[Entry], user: User) -> list[Title]:
    titles = {entry.pk: Title(entry, [], [], []) for entry in entries}
    for credit in Credit.objects.filter(entry__in=titles):
        titles[credit.entry_id].credits.append(credit)
    own = Entry.objects.visible_to(user).filter(Q(pk__in=titles) | Q(original__in=titles))
    # A work under the entry's very id comes before its translations and other copies.
    for entry in own.select_related("work").defer("details").order_by(Length("key"), "key"):
        if entry.work and (title := titles.get(entry.original_id or entry.pk)):
            title.works.insert(0 if entry.key == title.id else len(title.works), entry.work)
    _add_editions_elsewhere(titles, user)
    return list(titles.values())


def _add_editions_elsewhere(titles: dict[int, Title], user: User) -> None:
    numbers = Number.objects.filter(entry__in=titles, related=False)
    editions = _numbered_editions(user).filter(number__in=numbers.values("value"))
    found: dict[str, list[Edition]] = {}
    for edition in editions.select_related("work").order_by("work__key", "position"):
        found.setdefault(edition.number, []).append(edition)
    for pk, number in numbers.filter(value__in=found).values_list("entry", "value"):
        titles[pk].elsewhere.extend(e for e in found[number] if e.work not in titles[pk].works)


def title_called(key: str, user: User) -> Title | None:
    """By the id of an entry, or of a work that is loaded of it."""
    entries = Entry.objects.visible_to(user).filter(key=as_id(key)).select_related("original")
    return next(iter(titles_of([each.original or each for each in entries[:1]], user)), None)


def words_of(query: str) -> list[Word]:
    words = filter(None, map(keys_of, query[:LONGEST_QUERY].split()[:_MOST_WORDS]))
    return [forms_for(word) for word in words]


def pattern_of(word: Word) -> str:
    """A regular expression that both databases read as Python does."""
    return "".join(f"[{re.escape(forms)}]" for forms in word)


def holding(field: str, word: Word, pattern: str = "") -> Q:
    """Keys that hold the word, or else that match a pattern which implies it."""
    # SQLite calls Python for each row that it tries a pattern on, so a plain test comes first.
    plain = Q(*((f"{field}__contains", form) for form in min(word, key=len)), _connector=Q.OR)
    return plain & Q((f"{field}__regex", pattern or pattern_of(word)))


def matching(
    entries: CatalogueQuerySet, query: str, user: User, *, persons: bool = False
) -> CatalogueQuerySet:
    """With `persons`, a word may also be in the name of one of them."""
    if not (words := words_of(query)):
        return entries.none()

    def described(test: Q) -> Q:
        """In the catalogue's words, or in those of a loaded work."""
        found = Entry.objects.visible_to(user).filter(test)
        return Q(pk__in=found.values(listed=Coalesce("original", "pk")))

    every = Q()
    for word in words:
        test = holding("title_keys", word)
        if persons:
            test |= Q(pk__in=Credit.objects.filter(holding("name_keys", word)).values("entry"))
        every &= described(test)
    numbered = Number.objects.filter(value=as_number(as_id(query.strip())), related=False)
    return entries.filter(every | described(Q(pk__in=numbered.values("entry"))))


def best_first(entries: CatalogueQuerySet, query: str, user: User) -> CatalogueQuerySet:
    """The very title, then those that begin with it; among these, loaded and short ones."""
    pattern = "".join(map(pattern_of, words_of(query)))
    copies = copies_of_row(user)

    def titled(regex: str) -> Q:
        return Q(title_keys__regex=regex) | Q(Exists(copies.filter(title_keys__regex=regex)))

    closeness = Case(
        When(titled(f"(^| ){pattern}( |$)"), then=0),
        When(titled(f"(^| ){pattern}"), then=1),
        default=2,
    )
    absent = Case(When(is_loaded(user), then=0), default=1)
    return entries.order_by(closeness, absent, Length("title"), "key")
