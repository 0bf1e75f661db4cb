"""The one place where articles are written, so that what is derived from them keeps in step."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from django.db import connection

from editions.lexicon.models import Article, Link, Spelling
from editions.text.keys import keys_of
from editions.text.lexicon.fields import (
    FIELDS,
    Kind,
    Shape,
    keys_in,
    name_of,
    spellings_in,
    summary_of,
)
from editions.text.variants import plain_form

_AT_ONCE = 500
_LOCK = 0x6C6578  # any number that no other lock has
# Each after those that it can name in a column.
_ORDER = (*(k for k in Kind if k not in (Kind.WORD, Kind.SENSE, Kind.RELATION)), Kind.WORD)
_ORDER += (Kind.SENSE, Kind.RELATION)


def lock() -> None:
    """Writers take turns, or two could close a cycle between them. On SQLite they do anyway."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])


def batches(values: Iterable[Any]) -> Iterator[list[Any]]:
    waiting = iter(values)
    while some := list(islice(waiting, _AT_ONCE)):
        yield some


def plain(text: str) -> str:
    return text.casefold() if text.isascii() else "".join(map(plain_form, text))


def store(articles: Sequence[Article]) -> None:
    """Each key in their data is that of a stored article, or of one among them."""
    named = {key for each in articles for _, key in keys_in(each.sort, each.data)}
    ids: dict[str, int] = {}
    for some in batches(named):
        ids.update(Article.objects.filter(key__in=some).values_list("key", "pk"))
    for some in batches(each.pk for each in articles if each.pk):
        Link.objects.filter(source__in=some).delete()
        Spelling.objects.filter(word__in=some).delete()
    for kind in _ORDER:
        own = [each for each in articles if each.kind == kind]
        for article in own:
            _derive(article, ids)
            if article.pk:
                article.save()
        Article.objects.bulk_create([each for each in own if not each.pk], _AT_ONCE)
        ids.update((each.key, each.pk) for each in own)
    links = (
        Link(source=each, field=field.name, target_id=ids[key])
        for each in articles
        for field, key in keys_in(each.sort, each.data)
        if field.shape is Shape.KEYS
    )
    Link.objects.bulk_create(links, _AT_ONCE)
    spellings = (
        Spelling(word=word, keys=keys)
        for word in articles
        if word.kind == Kind.WORD
        for keys in dict.fromkeys(map(keys_of, spellings_in(word.data)))
    )
    Spelling.objects.bulk_create(spellings, _AT_ONCE)


def _derive(article: Article, ids: dict[str, int]) -> None:
    kind, data = article.sort, article.data
    article.name, article.summary = name_of(kind, data), summary_of(kind, data)
    others = [row["text"] for name in ("labels", "other_names") for row in data.get(name, ())]
    article.sought = plain("\n".join([article.name, *others, article.summary]))
    for field in FIELDS[kind]:
        if field.shape is Shape.KEY:
            setattr(article, f"{field.name}_id", ids[key] if (key := data[field.name]) else None)
