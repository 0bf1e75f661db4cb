"""Browsing and searching the lexicon, and the page of one article."""

from collections.abc import Callable
from typing import Any

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from editions.lexicon.attesting import counts_of
from editions.lexicon.lookup import find_article, matching, words_spelt
from editions.lexicon.models import Article, Change
from editions.lexicon.overview import attested, entries_of, senses_of
from editions.library.models import User
from editions.text.keys import keys_of
from editions.text.lexicon.fields import NAMED, TITLES, Kind
from krxsite.reader.errors import or_404
from krxsite.review.pages import page_of
from krxsite.thesaurus.drawing import drawing_of

_FOUND, _LISTED = 8, 120
_MOST_RELATIONS = 200


def _typed(request: HttpRequest) -> str:
    return request.GET.get("q", "").replace("\0", "").strip()[:200]


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    typed, standing = _typed(request), Article.objects.standing()
    counts = dict(standing.order_by().values_list("kind").annotate(Count("pk")))
    context: dict[str, Any] = {
        "typed": typed,
        "kinds": [(kind, TITLES[kind], counts.get(kind, 0)) for kind in Kind],
        "waiting": Change.objects.filter(state=Change.State.OPEN).count(),
        "is_empty": not counts,
    }
    if typed:
        entries = entries_of(words_spelt(typed), request.user)
        kinds = [kind for kind in Kind if not (entries and kind in (Kind.WORD, Kind.SENSE))]
        found = {kind: matching(kind, typed).standing().in_full() for kind in kinds}
        if entries:
            known = [each.concept_key or "" for each in entries]
            found = {
                kind: found[kind].exclude(key__in=known)
                for kind in (Kind.CONCEPT, Kind.RELATION, Kind.DEVICE)
            }
        context |= {
            "entries": entries,
            "is_character": len(keys_of(typed)) == 1 and not typed.isascii(),
            "found": [
                (kind, TITLES[kind], some, every.count())
                for kind, every in found.items()
                if (some := list(every[:_FOUND]))
            ],
        }
    else:
        concepts = standing.filter(kind=Kind.CONCEPT)
        tops = concepts.filter(backlinks__field="kind_of").exclude(links__field="kind_of")
        context["tops"] = tops.distinct()[:_LISTED]
        context["changes"] = Change.objects.exclude(author=None).in_full()[:_FOUND]
    return render(request, "thesaurus/index.html", context)


@require_safe
def every(request: HttpRequest, kind: Kind) -> HttpResponse:
    typed = _typed(request)
    found = matching(kind, typed) if typed else Article.objects.filter(kind=kind)
    if kind is Kind.SENSE and not typed:
        found = found.order_by("word__name", "word", "pk")
    page = page_of(request, found.standing().in_full(), _LISTED)
    context = {"kind": kind, "title": TITLES[kind], "typed": typed, "page": page}
    return render(request, "thesaurus/list.html", context)


@require_safe
def article(request: HttpRequest, kind: Kind, key: str) -> HttpResponse:
    with or_404():
        found = find_article(key, kind)
    if found.key != key:
        return redirect(found)
    context = {
        "article": found,
        "title": TITLES[kind],
        "data": found.data,
        "open_changes": found.changes.filter(state=Change.State.OPEN),
        **(_of_named(found) if kind in NAMED else {}),
        **_PARTS[kind](request, found),
    }
    name = kind if kind in (Kind.WORD, Kind.SENSE, Kind.RELATION) else "named"
    return render(request, f"thesaurus/{name}.html", context)


def _of_named(article: Article) -> dict[str, Any]:
    others = Article.objects.standing()
    from_here = {"backlinks__source": article, "backlinks__field": "opposite_of"}
    to_here = {"links__target": article, "links__field": "opposite_of"}
    opposites = others.filter(
        Q(pk__in=others.filter(**from_here)) | Q(pk__in=others.filter(**to_here))
    )
    see = others.filter(backlinks__source=article, backlinks__field="see_also")
    return {"drawing": drawing_of(article), "opposites": opposites, "see_also": see}


def _relations(words: Any) -> Any:
    found = Article.objects.standing().filter(Q(left__in=words) | Q(right__in=words))
    return found.in_full()[:_MOST_RELATIONS]


def _of_concept(request: HttpRequest, concept: Article) -> dict[str, Any]:
    words = Article.objects.standing().filter(concept=concept)
    return {"entries": entries_of(words, request.user), "relations": _relations(words)}


def _of_word(request: HttpRequest, word: Article) -> dict[str, Any]:
    written = word.data["forms"][0]["written"] if word.data["forms"] else ""
    return {
        "senses": senses_of(word, request.user),
        "relations": _relations([word]),
        "entries": entries_of(words_spelt(written).exclude(pk=word.pk), request.user),
    }


def _of_term(request: HttpRequest, term: Article) -> dict[str, Any]:
    senses = Article.objects.standing().filter(**{term.kind: term}).order_by("word__name", "pk")
    page = page_of(request, senses.values_list("key", flat=True), _LISTED)
    found = sorted(attested(page, request.user), key=lambda each: each.line.word or "")
    return {"page": page, "senses": found}


def _count(user: User, article: Article) -> dict[str, Any]:
    return {"count": counts_of([article.key], user).get(article.key, 0)}


_PARTS: dict[Kind, Callable[[HttpRequest, Article], dict[str, Any]]] = {
    Kind.CONCEPT: _of_concept,
    Kind.WORD: _of_word,
    Kind.SENSE: lambda request, sense: _count(request.user, sense),
    Kind.FUNCTION: _of_term,
    Kind.FEATURE: _of_term,
    Kind.DEVICE: lambda request, device: _count(request.user, device),
    Kind.RELATION: lambda request, relation: {},
}
