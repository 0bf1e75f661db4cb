"""Finds articles: by spelling, by name or by any of their words."""

from collections.abc import Collection, Iterable
from itertools import islice, product
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import Case, Q, When

from editions.lexicon.models import Article, Spelling
from editions.lexicon.models.articles import ArticleQuerySet
from editions.lexicon.storing import plain
from editions.library.forms import forms_for
from editions.library.lookup import NotFound
from editions.text.keys import keys_of
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import LONGEST_WORD, NAMED, TITLES, Kind

_MOST_SPELLINGS = 500  # of one word


def find_article(key: str, kind: Kind | None = None) -> Article:
    """Also by its id at TLS."""
    articles = Article.objects.in_full().filter(**{"kind": kind} if kind else {})
    key = key.replace("\0", "")
    found = articles.filter(key=key).first() or (key and articles.filter(tls_id=key).first())
    if not found:
        raise NotFound(f"The lexicon has no {TITLES[kind] if kind else 'article'} {key[:80]}.")
    return found


def spellings_for(words: Collection[str]) -> dict[str, list[str]]:
    """For the keys of each word: themselves, and then their variant forms."""
    chars = "".join(dict.fromkeys("".join(words)))
    forms = dict(zip(chars, forms_for(chars), strict=True))
    return {
        word: ["".join(each) for each in islice(product(*map(forms.get, word)), _MOST_SPELLINGS)]  # type: ignore[arg-type]
        for word in words
    }


def words_spelt(written: str) -> ArticleQuerySet:
    keys = keys_of(written)[: LONGEST_WORD + 1]
    spellings = Spelling.objects.filter(keys__in=spellings_for([keys])[keys] if keys else [])
    return Article.objects.standing().filter(pk__in=spellings.values("word"))


def of_character(kind: Kind, written: str) -> ArticleQuerySet:
    """The articles of a kind that have to do with a character, or with a longer word."""
    words = words_spelt(written)
    senses = Article.objects.standing().filter(word__in=words)
    tests = {
        Kind.CONCEPT: Q(pk__in=words.values("concept")),
        Kind.WORD: Q(pk__in=words.values("pk")),
        Kind.SENSE: Q(word__in=words),
        Kind.FUNCTION: Q(pk__in=senses.values("function")),
        Kind.FEATURE: Q(pk__in=senses.values("feature")),
        Kind.RELATION: Q(left__in=words) | Q(right__in=words),
    }
    return Article.objects.filter(tests.get(kind, Q(pk=None)), kind=kind)


def matching(kind: Kind, typed: str) -> ArticleQuerySet:
    """By name, definition, gloss or reading, or by a word's characters. The nearest come first."""
    typed = " ".join(typed.replace("\0", "").split())[:200]
    test = Q(sought__contains=plain(typed))
    if not typed.isascii():
        test |= Q(pk__in=of_character(kind, typed).values("pk"))
    nearness = Case(
        When(name__iexact=typed, then=0), When(name__istartswith=typed, then=1), default=2
    )
    return Article.objects.filter(test, kind=kind).order_by(nearness, "name", "pk")


def keys_under(article: Article) -> Any:
    """Of the senses, or the one sense or device, whose attestations are its own."""
    if article.kind in (Kind.SENSE, Kind.DEVICE, Kind.RELATION):
        return [article.key]
    column = "word__concept" if article.kind == Kind.CONCEPT else article.kind
    return Article.objects.filter(**{column: article}).values("key")


def called(kind: Kind, typed: str) -> Article:
    """As a form names one: by its key, by its name, or a word as 學 STUDY. Raises `Invalid`."""
    typed = " ".join(typed.replace("\0", "").split())[:300]
    articles = Article.objects.standing().filter(kind=kind).in_full()
    found = list(articles.filter(key=typed))
    if not found and kind in NAMED:
        found = list(articles.filter(name=typed) or articles.filter(name__iexact=typed))
    elif not found and kind is Kind.WORD:
        spelt = list(articles.filter(spellings__keys=keys_of(typed.partition(" ")[0])))
        found = [each for each in spelt if str(each).casefold() == typed.casefold()]
        concept = typed.partition(" ")[2].casefold()
        found = found or [e for e in spelt if concept in ("", str(e.concept).casefold())]
    if not found:
        raise Invalid(f"The lexicon has no {TITLES[kind]} “{typed}”. Propose that first.")
    if found[1:]:
        names = ", ".join(f"{each} ({each.key})" for each in found[:6])
        raise Invalid(f"“{typed}” could be {names}. Say which, if need be by its id.")
    return found[0]


class Line(NamedTuple):
    """What a list says of a sense. A device has only the first four."""

    key: str
    state: str
    name: str
    gloss: str
    word: str | None
    reading: str | None
    concept_key: str | None
    concept: str | None
    function: str | None
    feature: str | None


# A page has hundreds, and the ORM would take longer to make them than to read the text.
_LINES = f"""
    SELECT s."key", s.state, s.name, s.summary, w.name, w.summary, c."key", c.name, f.name, t.name
    FROM {Article._meta.db_table} s
    LEFT JOIN {Article._meta.db_table} w ON w.id = s.word_id
    LEFT JOIN {Article._meta.db_table} c ON c.id = w.concept_id
    LEFT JOIN {Article._meta.db_table} f ON f.id = s.function_id
    LEFT JOIN {Article._meta.db_table} t ON t.id = s.feature_id
"""


def lines_of(keys: Iterable[str]) -> dict[str, Line]:
    if not (keys := list(set(keys))):
        return {}
    with connection.cursor() as cursor:
        cursor.execute(f'{_LINES} WHERE s."key" IN ({", ".join(["%s"] * len(keys))})', keys)
        return {row[0]: Line._make(row) for row in cursor.fetchall()}
