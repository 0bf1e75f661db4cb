"""The REST resources for parallels, and for the sources of a passage."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from alignment.analysis.models import Parallel
from alignment.analysis.parallels.quoting import quote
from alignment.analysis.parallels.reviewing import LONGEST_NOTE, decide
from alignment.analysis.parallels.sources import Source, find_sources
from editions.layers.api.forms import Form
from editions.layers.api.resource import Resource
from krxsite.parallels.choosing import ParallelQuery, chosen, find_parallel


class QuotedPlaceSerializer(serializers.Serializer[Any]):
    work = serializers.CharField()
    edition = serializers.CharField()
    version = serializers.IntegerField()
    tp = serializers.IntegerField()
    tcount = serializers.IntegerField()
    text = serializers.CharField()
    citation = serializers.CharField()


class ParallelSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    target = QuotedPlaceSerializer()
    matched = serializers.IntegerField(help_text="How many characters, or words.")
    score = serializers.FloatField(help_text="How unlikely it is by chance, in nats.")
    stock = serializers.BooleanField()
    state = serializers.ChoiceField(Parallel.State.choices)
    note = serializers.CharField()
    reviewer = serializers.CharField(allow_null=True)
    reviewed_at = serializers.DateTimeField(allow_null=True)

    def get_fields(self) -> dict[str, Any]:
        own = QuotedPlaceSerializer(help_text="The end in the work that was asked about.")
        return {"source": own, "label": serializers.CharField()} | super().get_fields()


class ParallelDecisionSerializer(Form):
    state = serializers.ChoiceField(Parallel.State.choices)
    note = serializers.CharField(default="", allow_blank=True, max_length=LONGEST_NOTE)

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            "label": serializers.ChoiceField(Parallel.Label.choices, required=False)
        }


class SourcesQuery(serializers.Serializer[Any]):
    q = serializers.CharField(help_text="The passage.")


class FoundSourceSerializer(serializers.Serializer[Any]):
    words = serializers.CharField(help_text="Of the passage.")
    target = QuotedPlaceSerializer()
    matched = serializers.IntegerField()
    score = serializers.FloatField()
    stock = serializers.BooleanField()


def _presented(parallels: list[Parallel], work_id: int) -> Any:
    ends = [each.seen_from(work_id) for each in parallels]
    quoted = quote((place for both in ends for place in both), context=False)
    said = [
        vars(each)
        | {"source": quoted[own].as_json(), "target": quoted[other].as_json()}
        | {"reviewer": each.reviewer}
        for each, (own, other) in zip(parallels, ends, strict=True)
    ]
    return ParallelSerializer(said, many=True).data


class Parallels(Resource):
    """What the work shares with others, in the order of its text."""

    @extend_schema(parameters=[ParallelQuery], responses=ParallelSerializer(many=True))
    def get(self, request: Request, **_: str) -> Response:
        work = self.find_work()
        found = chosen(work, self.query(ParallelQuery), request.user)
        return Response(self.page(found, lambda some: _presented(some, work.pk)))


class OneParallel(Resource):
    """An editor of either work confirms, labels or rejects it."""

    @extend_schema(responses=ParallelSerializer)
    def get(self, request: Request, pk: int) -> Response:
        parallel = find_parallel(pk, request.user)
        return Response(_presented([parallel], parallel.a.work_id)[0])

    @extend_schema(request=ParallelDecisionSerializer, responses=ParallelSerializer)
    def put(self, request: Request, pk: int) -> Response:
        parallel = find_parallel(pk, request.user)
        decide(parallel, **self.body(ParallelDecisionSerializer), user=request.user)
        return self.get(request, pk)


class Sources(Resource):
    """Where the library has a passage or parts of it, by date."""

    @extend_schema(parameters=[SourcesQuery], responses=FoundSourceSerializer(many=True))
    def get(self, request: Request) -> Response:
        def presented(some: list[Source]) -> Any:
            quoted = quote((each.place for each in some), context=False)
            said = [each._asdict() | {"target": quoted[each.place].as_json()} for each in some]
            return FoundSourceSerializer(said, many=True).data

        found = find_sources(self.query(SourcesQuery)["q"], request.user).found
        return Response(self.page(found, presented))


urlpatterns = [
    path("works/<str:work>/parallels/", Parallels.as_view()),
    path("parallels/<int:pk>/", OneParallel.as_view()),
    path("sources/", Sources.as_view()),
]
