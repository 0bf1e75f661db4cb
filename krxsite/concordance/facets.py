"""A search's hits counted by dynasty, division, class, collection, work and part."""

from collections import Counter
from typing import NamedTuple

from editions.library.cataloguing import class_names
from editions.search.scope import Where
from editions.search.tally import Tally
from editions.text.dynasties import DYNASTIES
from krxsite.accounts.models import Collection
from krxsite.concordance.asking import NONE, Asked

MOST_VALUES = 200
NO_DYNASTY = "No dynasty"
PARTS = {
    Where.TEXT: "Text",
    Where.COMMENTARY: "Commentary",
    Where.READING: "Variant readings",
    Where.TRANSLATION: "Translations",
    Where.NOTE: "Notes",
}


class Value(NamedTuple):
    value: str  # as a filter
    name: str
    hits: int


def facets_of(asked: Asked, tally: Tally) -> dict[str, list[Value]]:
    """By the parameter that filters by each. Dynasties are in the order of time."""
    dynasties = tally.by(lambda origin: origin.dynasty or NONE)
    divisions = tally.by(lambda origin: origin.classmark[:3] or NONE)
    classes = tally.by(lambda origin: origin.classmark)
    names = class_names([*divisions, *classes]) | {NONE: "Unclassed"}
    periods = {each.name: f"{each.name} {each.english}" for each in DYNASTIES} | {NONE: NO_DYNASTY}
    parts = tally.by_where()
    return {
        "where": [Value(part, name, parts[part]) for part, name in PARTS.items() if parts[part]],
        "dynasty": [
            Value(key, name, dynasties[key]) for key, name in periods.items() if dynasties[key]
        ],
        "division": [Value(mark, names[mark], divisions[mark]) for mark in sorted(divisions)],
        "class": [Value(mark, names[mark], n) for mark, n in classes.most_common() if mark[3:]],
        "collection": _collections(asked, tally),
        "work": _works(tally),
    }


def _works(tally: Tally) -> list[Value]:
    """Those that share a title are told apart by their ids."""
    counts = tally.by(lambda origin: (origin.work, origin.title))
    titles = Counter(title for _, title in counts)
    return [
        Value(key, title if titles[title] == 1 else f"{title} {key}", hits)
        for (key, title), hits in counts.most_common(MOST_VALUES)
    ]


def _collections(asked: Asked, tally: Tally) -> list[Value]:
    """The user's own, and the one that is being searched."""
    own = (
        Collection.objects.filter(owner=asked.user.pk)
        if asked.user.pk
        else Collection.objects.none()
    )
    titles = {each.pk: each.title for each in [*own[:MOST_VALUES], asked.collection] if each}
    by_work, counts = tally.by(lambda origin: origin.work_id), Counter[int]()
    members = Collection.works.through.objects.filter(collection__in=titles)
    for collection, work in members.values_list("collection", "work"):
        counts[collection] += by_work[work]
    return [Value(str(pk), title, counts[pk]) for pk, title in titles.items() if counts[pk]]
