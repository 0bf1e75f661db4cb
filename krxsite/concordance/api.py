"""The REST resources of search, and of the table of variant forms."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.resource import Resource, one_of
from editions.library.models import VariantPair
from editions.search.hits import Hit
from editions.search.scope import Where
from editions.search.tally import Tally
from editions.text.search.query import BadQuery
from krxsite.concordance.asking import Asked, PageQuery, SearchQuery
from krxsite.concordance.chart import periods_of
from krxsite.concordance.facets import facets_of
from krxsite.concordance.linking import url_of
from krxsite.concordance.pairing import LONGEST_REASON, rule_on, withdraw_pair
from krxsite.concordance.results import Page

Serializer = serializers.Serializer[Any]


class HitPlaceSerializer(Serializer):
    edition = serializers.CharField()
    version = serializers.IntegerField(help_text="The base text in which tp is counted.")
    tp = serializers.IntegerField(help_text="Where the match, reading or annotated span begins.")
    url = serializers.URLField(help_text="The reader, with the match lit.")


class HitSerializer(HitPlaceSerializer):
    work = serializers.CharField()
    before = serializers.CharField()
    match = serializers.CharField(help_text="As written, but without a note that interrupts it.")
    after = serializers.CharField()
    where = serializers.ChoiceField([each.value for each in Where])
    citation = serializers.CharField()
    witnesses = serializers.ListField(child=serializers.CharField(), help_text="Of a reading.")
    layer = serializers.IntegerField(allow_null=True, help_text="Of a note.")
    also_in = HitPlaceSerializer(many=True, help_text="The same passage in other editions.")


class HitsSerializer(Serializer):
    previous = serializers.URLField(allow_null=True)
    next = serializers.URLField(allow_null=True)
    complete = serializers.BooleanField(help_text="False if the search ran out of time.")
    sorted_only = serializers.IntegerField(
        allow_null=True, help_text="How many hits the pages cover, if a sort covers only some."
    )
    results = HitSerializer(many=True)


class FacetValueSerializer(Serializer):
    value = serializers.CharField(help_text="To filter by.")
    name = serializers.CharField()
    hits = serializers.IntegerField()


class PeriodSerializer(Serializer):
    name = serializers.CharField()
    start = serializers.IntegerField()
    end = serializers.IntegerField()
    hits = serializers.IntegerField()
    tokens = serializers.IntegerField(help_text="In the works that were searched.")


class TotalsSerializer(Serializer):
    total = serializers.IntegerField(help_text="Occurrences, in all editions.")
    complete = serializers.BooleanField(help_text="False if the search ran out of time.")
    facets = serializers.DictField(child=FacetValueSerializer(many=True))
    periods = PeriodSerializer(many=True)


class _Searching(Resource):
    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, BadQuery):
            return Response({"detail": str(exc)}, status=400)
        return super().handle_exception(exc)


class Hits(_Searching):
    """A page of the concordance. Its total is at search/totals/."""

    @extend_schema(operation_id="search", parameters=[PageQuery], responses=HitsSerializer)
    def get(self, request: Request) -> Response:
        asked = Asked.of(request.query_params, request.user)
        page, number = Page.of(asked), asked["page"]

        def link(number: int) -> str:
            return request.build_absolute_uri(f"?{asked.query(page=number)}")

        results = [
            line.as_json() | self._place(line.hit) | {"also_in": [*map(self._place, twins)]}
            for line, twins in page.results
        ]
        return Response(
            {
                "previous": link(number - 1) if number > 1 else None,
                "next": link(number + 1) if page.more else None,
                "complete": not page.search.cut_short,
                "sorted_only": page.sorted_only,
                "results": results,
            }
        )

    def _place(self, hit: Hit) -> dict[str, Any]:
        origin, url = hit.origin, self.request.build_absolute_uri(url_of(hit))
        return {"edition": origin.edition, "version": origin.version, "tp": hit.spot.tp, "url": url}


class Totals(_Searching):
    """How many hits a search has: in all, by each filter, and over time."""

    @extend_schema(
        operation_id="search_totals", parameters=[SearchQuery], responses=TotalsSerializer
    )
    def get(self, request: Request) -> Response:
        asked = Asked.of(request.query_params, request.user)
        tally = Tally(asked.search())
        counted = {"facets": facets_of(asked, tally), "periods": periods_of(asked, tally)}
        return Response(
            TotalsSerializer({"total": tally.total, "complete": tally.complete} | counted).data
        )


class VariantPairSerializer(Serializer):
    id = serializers.IntegerField(read_only=True)
    one = serializers.CharField(max_length=60)
    other = serializers.CharField(max_length=60)
    same = serializers.BooleanField(default=True, help_text="If false, neither finds the other.")
    reason = serializers.CharField(default="", allow_blank=True, max_length=LONGEST_REASON)
    author = serializers.CharField(read_only=True)
    created_at = serializers.DateTimeField(read_only=True)


class VariantPairs(Resource):
    """Editors' additions to the table of variant forms. Editors of the site can add one."""

    @extend_schema(operation_id="variants_list", responses=VariantPairSerializer(many=True))
    def get(self, request: Request) -> Response:
        pairs = VariantPair.objects.select_related("author")
        return Response(self.page(pairs, lambda some: VariantPairSerializer(some, many=True).data))

    @extend_schema(request=VariantPairSerializer, responses={201: VariantPairSerializer})
    def post(self, request: Request) -> Response:
        pair = rule_on(**self.body(VariantPairSerializer), user=request.user)
        return Response(VariantPairSerializer(pair).data, status=201)


class OneVariantPair(Resource):
    """Without it, the built-in table decides again."""

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        withdraw_pair(one_of(VariantPair.objects.all(), "pair", pk), user=request.user)
        return Response(status=204)


urlpatterns = [
    path("search/", Hits.as_view(), name="api-search"),
    path("search/totals/", Totals.as_view()),
    path("variants/", VariantPairs.as_view()),
    path("variants/<int:pk>/", OneVariantPair.as_view()),
]
