"""What must hold of an article among the others."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Q, QuerySet

from editions.lexicon.models import Article, Link
from editions.text.keys import keys_of
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import HIERARCHIES, TITLES, Kind, keys_in, spellings_in
from editions.text.lexicon.hierarchy import way_up


def check(article: Article, fields: Mapping[str, Any]) -> None:
    """That it can have these clean fields. Raises `Invalid`."""
    named = keys_in(article.sort, fields)
    others = Article.objects.standing().in_bulk({key for _, key in named}, field_name="key")
    for field, key in named:
        if key not in others or others[key].kind != field.to:
            raise Invalid(f"{field.label}: there is no such {TITLES[field.to or article.sort]}.")
        if field.name in HIERARCHIES:
            _check_cycle(article, field.name, key)
        elif key == article.key:
            raise Invalid(f"{field.label}: an article cannot name itself.")
    if twin := _twins(article, article.data | dict(fields), set(fields)).first():
        raise Invalid(f"The lexicon has the {TITLES[twin.sort]} {twin} already.")


def _check_cycle(article: Article, field: str, parent: str) -> None:
    def above(key: str) -> list[str]:
        links = Link.objects.filter(source__key=key, field=field)
        return list(links.values_list("target__key", flat=True))

    if way := way_up(parent, article.key, above):
        known = Article.objects.in_bulk(way, field_name="key")
        names = " → ".join(str(known[key]) for key in [article.key, *way])
        raise Invalid(f"That would make {article} a {field.replace('_', ' ')} itself: {names}.")


def _twins(article: Article, data: Mapping[str, Any], changed: set[str]) -> QuerySet[Article]:
    """TLS has some, so only a change that would make one is refused."""
    others = Article.objects.standing().filter(kind=article.kind).exclude(key=article.key)
    if "name" in changed:
        return others.filter(name__iexact=data["name"])
    if article.kind == Kind.WORD and changed & {"concept", "forms"} and data["forms"]:
        kept = spellings_in(article.data) if article.pk and "concept" not in changed else []
        new = [keys_of(each) for each in spellings_in(data)[:1] if each not in kept]
        return others.filter(concept__key=data["concept"], spellings__keys__in=new)
    if article.kind == Kind.SENSE and changed & {"word", "gloss", "function", "feature"}:
        alike = others.filter(word__key=data["word"], summary=" ".join(data["gloss"].split()))
        for name in ("function", "feature"):
            alike = alike.filter(**{f"{name}__key": data[name] or None})
        return alike
    if article.kind == Kind.RELATION and changed & {"type", "left", "right"}:
        return others.filter(name=data["type"], left__key=data["left"], right__key=data["right"])
    return others.none()


def naming(article: Article) -> QuerySet[Article]:
    """The standing articles that name this one."""
    test = Q(pk__in=article.backlinks.values("source"))
    for column in ("concept", "word", "function", "feature", "left", "right"):
        test |= Q(**{column: article})
    return Article.objects.standing().filter(test)


def check_unnamed(article: Article) -> None:
    if first := (others := naming(article)).first():
        more = f" and {count - 1:,} more" if (count := others.count()) > 1 else ""
        raise Invalid(f"{article} is named by the {TITLES[first.sort]} {first}{more}.")
