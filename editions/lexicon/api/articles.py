"""The REST resources for the lexicon's articles, the same for each kind."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from editions.layers.api.errors import ClashSerializer
from editions.layers.api.proposals import SubmissionSerializer
from editions.layers.api.resource import Resource
from editions.lexicon import changing
from editions.lexicon.api.serializers import LexiconChangeSerializer, answer_for, request_for
from editions.lexicon.attesting import counts_of
from editions.lexicon.lookup import find_article, matching, of_character, words_spelt
from editions.lexicon.models import Article, Change
from editions.lexicon.overview import entries_of
from editions.text.lexicon.fields import FIELDS, TITLES, Kind, Shape, keys_in


class ArticleQuery(serializers.Serializer[Any]):
    q = serializers.CharField(required=False, max_length=200, help_text="Any of its words.")
    character = serializers.CharField(
        required=False, max_length=100, help_text="Or a longer word, in any variant form."
    )
    state = serializers.ChoiceField(
        Article.State.choices, required=False, help_text="By default, all but the withdrawn."
    )


def _query_for(kind: Kind) -> type[ArticleQuery]:
    fields = {
        field.name: serializers.CharField(required=False, max_length=80, help_text="An id.")
        for field in FIELDS[kind]
        if field.to
    }
    return type(f"{kind.title()}Query", (ArticleQuery,), fields)


class _OfKind(Resource):
    kind: Kind

    def present(self, articles: list[Article], character: str = "") -> list[dict[str, Any]]:
        keys = {key for each in articles for _, key in keys_in(self.kind, each.data)}
        named = Article.objects.in_full().in_bulk(keys, field_name="key")
        counts = self._counts(articles, character)
        return [
            {
                "id": each.key,
                "url": reverse(f"api-{self.kind}", [each.key], request=self.request),
                "kind": each.kind,
                "title": str(each),
                **{name: getattr(each, name) for name in ("state", "version", "tls_id", "outline")},
                **each.data,
                "titles": {key: str(named[key]) for _, key in keys_in(self.kind, each.data)},
                **{name: counted[each.key] for name, counted in counts.items()},
            }
            for each in articles
        ]

    def _counts(self, articles: list[Article], character: str) -> dict[str, Counter[str]]:
        user = self.request.user
        if self.kind in (Kind.SENSE, Kind.DEVICE):
            return {"attestation_count": Counter(counts_of((each.key for each in articles), user))}
        if self.kind not in (Kind.CONCEPT, Kind.WORD):
            return {}
        words = words_spelt(character) if character else Article.objects.standing()
        column = "concept" if self.kind is Kind.CONCEPT else "pk"
        senses, attestations = Counter[str](), Counter[str]()
        for entry in entries_of(words.filter(**{f"{column}__in": [e.pk for e in articles]}), user):
            key = (entry.concept_key or "") if self.kind is Kind.CONCEPT else entry.key
            senses[key] += len(entry.senses)
            attestations[key] += entry.attestations
        return {"sense_count": senses, "attestation_count": attestations}

    def proposed(self, change: Change, status: int = 200) -> Response:
        url = reverse(f"api-{self.kind}", [change.article.key], request=self.request)
        return Response(LexiconChangeSerializer(change).data, status, headers={"Location": url})


class _Articles(_OfKind):
    def get(self, request: Request) -> Response:
        query = self.query(_query_for(self.kind))
        return Response(
            self.page(
                self._found(query), lambda some: self.present(some, query.get("character", ""))
            )
        )

    def _found(self, query: dict[str, Any]) -> QuerySet[Article]:
        found = matching(self.kind, query["q"]) if "q" in query else Article.objects.all()
        found = found.filter(kind=self.kind)
        if "character" in query:
            found = found.filter(pk__in=of_character(self.kind, query["character"]).values("pk"))
        for field in (each for each in FIELDS[self.kind] if each.to and each.name in query):
            if field.shape is Shape.KEY:
                found = found.filter(**{f"{field.name}__key": query[field.name]})
            else:
                found = found.filter(links__field=field.name, links__target__key=query[field.name])
        found = found.filter(state=query["state"]) if "state" in query else found.standing()
        return found.in_full()

    def post(self, request: Request) -> Response:
        given = self.body(request_for(self.kind, new=True))
        reason = given.pop("reason")
        return self.proposed(
            changing.create(self.kind, given, user=request.user, reason=reason), 201
        )


class _Article(_OfKind):
    def get(self, request: Request, key: str) -> Response:
        return Response(self.present([find_article(key, self.kind)])[0])

    def patch(self, request: Request, key: str) -> Response:
        article, given = find_article(key, self.kind), self.body(request_for(self.kind, new=False))
        more = {"reason": given.pop("reason"), "seen": given.pop("seen", None)}
        return self.proposed(changing.edit(article, given, user=request.user, **more))


class _Withdrawal(_OfKind):
    withdrawn = True

    def post(self, request: Request, key: str) -> Response:
        article, given = find_article(key, self.kind), self.body(SubmissionSerializer)
        return self.proposed(
            changing.set_withdrawn(article, self.withdrawn, user=request.user, **given)
        )


def views_for(kind: Kind) -> dict[str, Callable[..., Any]]:
    """By the end of their addresses."""
    title, changes = TITLES[kind], {200: LexiconChangeSerializer, 409: ClashSerializer}
    at_once = "What an editor of the site sends holds at once."

    def view(base: type[_OfKind], about: str, fields: dict[str, Any], **schemas: Any) -> Any:
        made = type(f"{kind.title()}{base.__name__}", (base,), {"kind": kind, **fields})
        made.__doc__ = about
        described = {method: extend_schema(**schema) for method, schema in schemas.items()}
        return extend_schema_view(**described)(made).as_view()  # type: ignore[attr-defined]

    deciding = {"request": SubmissionSerializer, "responses": changes}
    return {
        "": view(
            _Articles,
            f"The lexicon's {title}s. A new one can be used while it awaits review. {at_once}",
            {},
            get={"parameters": [_query_for(kind)], "responses": answer_for(kind)(many=True)},
            post={"request": request_for(kind, new=True), "responses": {201: changes[200]}},
        ),
        "<str:key>/": view(
            _Article,
            f"One {title}, and a proposal to change some of its fields. {at_once}",
            {},
            get={"responses": answer_for(kind)},
            patch={"request": request_for(kind, new=False), "responses": changes},
        ),
        "<str:key>/withdraw/": view(_Withdrawal, "Proposes to withdraw it.", {}, post=deciding),
        "<str:key>/restore/": view(
            _Withdrawal, "Proposes to restore it.", {"withdrawn": False}, post=deciding
        ),
    }
