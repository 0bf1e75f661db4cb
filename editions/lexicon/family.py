"""An article's place in the hierarchies of kinds and of parts."""

from typing import NamedTuple

from django.db.models import QuerySet

from editions.lexicon.models import Article, Link
from editions.text.lexicon.fields import HIERARCHIES

_HIGHEST = 40  # levels


class Kin(NamedTuple):
    key: str
    name: str


class Tie(NamedTuple):
    lower: Kin
    field: str
    upper: Kin


def _ties(links: QuerySet[Link]) -> list[Tie]:
    links = links.filter(field__in=HIERARCHIES).exclude(source__state=Article.State.WITHDRAWN)
    columns = "source__key", "source__name", "field", "target__key", "target__name"
    rows = links.order_by("field", "source__name", "target__name").values_list(*columns)
    return [Tie(Kin(*row[:2]), row[2], Kin(*row[3:])) for row in rows]


def ties_above(key: str) -> list[list[Tie]]:
    """Level by level, upwards. One that is reached in two ways has its own ties only once."""
    levels: list[list[Tie]] = []
    met, latest = {key}, {key}
    while len(levels) < _HIGHEST and (ties := _ties(Link.objects.filter(source__key__in=latest))):
        levels.append(ties)
        latest = {tie.upper.key for tie in ties} - met
        met |= latest
    return levels


def ties_below(keys: list[str]) -> list[Tie]:
    return _ties(Link.objects.filter(target__key__in=keys))
