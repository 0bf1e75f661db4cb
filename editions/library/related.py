"""The works that a reader of one may want next."""

from dataclasses import dataclass
from enum import StrEnum

from django.db.models import Exists, OuterRef, Q
from django.db.models.functions import Coalesce, Length

from editions.library.entries import plain_title
from editions.library.forms import forms_for
from editions.library.models import CatalogueQuerySet, Credit, Edition, Entry, Number, User
from editions.library.titles import Title, holding, is_loaded, is_text_of, pattern_of, titles_of
from editions.text.keys import keys_of

_MOST_RECORDED = 100
_MOST_INFERRED = 12
_SHORTEST_TITLE = 2
_LONGEST_TITLE = 24


class Ground(StrEnum):
    CATALOGUE = "catalogue"  # one of the two entries names the other
    EDITION = "edition"  # the text of one is loaded as an edition of the other
    TITLE = "title"  # one title holds the other
    PERSON = "person"


@dataclass(frozen=True)
class Relation:
    ground: Ground
    title: Title
    kind: str = ""  # what the catalogue calls the other work: 經, 疏


def related_to(title: Title, user: User) -> list[Relation]:
    """Each work once, on the best ground that there is for it."""
    others = Entry.objects.listed_for(user).exclude(pk=title.entry.pk)
    kinds = _recorded(title.entry, user)
    relations = []
    for ground, test, most in (
        (Ground.CATALOGUE, Q(pk__in=kinds), _MOST_RECORDED),
        (Ground.EDITION, _loaded_with(title), _MOST_RECORDED),
        (Ground.TITLE, _similar(title), _MOST_INFERRED),
        (Ground.PERSON, _by_its_persons(title), _MOST_INFERRED),
    ):
        found = titles_of(_nearest(others.filter(test), title, ground, user)[:most], user)
        relations += [Relation(ground, each, kinds.get(each.entry.pk, "")) for each in found]
        others = others.exclude(pk__in=[each.entry.pk for each in found])
    return relations


def _nearest(
    entries: CatalogueQuerySet, title: Title, ground: Ground, user: User
) -> CatalogueQuerySet:
    if ground in (Ground.CATALOGUE, Ground.EDITION):
        return entries
    ranked: CatalogueQuerySet = entries.alias(
        loaded=is_loaded(user), beside=Q(classmark=title.entry.classmark)
    )
    return ranked.order_by("-loaded", "-beside", Length("title"), "key")


def _recorded(entry: Entry, user: User) -> dict[int, str]:
    named = dict(entry.numbers.filter(related=True).values_list("value", "kind")[:_MOST_RECORDED])
    numbers = Number.objects.filter(
        Exists(Entry.objects.visible_to(user).filter(pk=OuterRef("entry")))
    )
    naming = numbers.filter(
        related=True, value__in=entry.numbers.filter(related=False).values("value")
    )
    kinds = {
        number.entry_id: dict(number.entry.details["properties"]).get("GENRE", "")
        for number in naming.select_related("entry")[:_MOST_RECORDED]
    }
    listed = Coalesce("entry__original", "entry")
    for pk, value in numbers.filter(related=False, value__in=named).values_list(listed, "value"):
        kinds[pk] = named[value]
    return kinds


def _loaded_with(title: Title) -> Q:
    holders = Entry.objects.filter(work__in={edition.work_id for edition in title.elsewhere})
    held = is_text_of(Edition.objects.filter(work__in=title.works))
    return held | Q(pk__in=holders.values(listed=Coalesce("original", "pk")))


def _similar(title: Title) -> Q:
    """A commentary's title mostly holds that of its text: 論語注疏 and 論語."""
    keys = keys_of(plain_title(title.title))
    if not _SHORTEST_TITLE <= len(keys) <= _LONGEST_TITLE:
        return Q(pk__in=[])
    word = forms_for(keys)
    pattern = pattern_of(word)
    # A word in an alphabet begins with many that are nothing to it.
    if len(word) > _SHORTEST_TITLE and not keys.isascii():
        beginnings = (pattern_of(word[:end]) for end in range(_SHORTEST_TITLE, len(word)))
        pattern += f"|(^| )({'|'.join(beginnings)})( |$)"
    return holding("title_keys", word[:_SHORTEST_TITLE], pattern)


def _by_its_persons(title: Title) -> Q:
    credits = Credit.objects.filter(name__in=title.persons[:_MOST_INFERRED], part="")
    # Each dynasty has its 太祖.
    namesakes = Q(name__regex="^.[祖宗]$") & ~Q(entry__dynasty=title.entry.dynasty)
    return Q(pk__in=credits.exclude(namesakes).values("entry"))
