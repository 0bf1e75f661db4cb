"""Words with the counts of their senses and attestations, in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db.models import QuerySet

from editions.lexicon.attesting import counts_of
from editions.lexicon.lookup import Line, lines_of
from editions.lexicon.models import Article
from editions.library.models import User


@dataclass
class Entry:
    """A word under its concept."""

    key: str
    name: str
    reading: str
    state: str
    concept_key: str | None
    concept: str | None
    senses: dict[str, int] = field(default_factory=dict)  # how often each is attested, by key

    @property
    def attestations(self) -> int:
        return sum(self.senses.values())


class Attested(NamedTuple):
    line: Line
    attestations: int


def entries_of(words: QuerySet[Article], user: User) -> list[Entry]:
    """The best attested first."""
    columns = "pk", "key", "name", "summary", "state", "concept__key", "concept__name"
    found = {pk: Entry(*rest) for pk, *rest in words.order_by().values_list(*columns)}
    senses = Article.objects.standing().filter(word__in=found).order_by()
    pairs = list(senses.values_list("word", "key"))
    counts = counts_of((key for _, key in pairs), user)
    for word, key in pairs:
        found[word].senses[key] = counts.get(key, 0)
    return sorted(found.values(), key=lambda e: (-e.attestations, e.concept or "", e.name, e.key))


def attested(keys: Iterable[str], user: User) -> list[Attested]:
    """Senses, by their syntactic function."""
    lines = lines_of(keys)
    counts = counts_of(lines, user)
    ordered = sorted(lines.values(), key=lambda e: (e.function or "", e.feature or "", e.gloss))
    return [Attested(line, counts.get(line.key, 0)) for line in ordered]


def senses_of(word: Article, user: User) -> list[Attested]:
    return attested(
        Article.objects.standing().filter(word=word).values_list("key", flat=True), user
    )
