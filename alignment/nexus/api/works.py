"""The REST resources for what is known of a whole work: its alignments and divisions."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from alignment.nexus.divisions import extents_by_division
from alignment.nexus.models import Alignment
from editions.library.api.serializers import ExtentSerializer
from editions.library.api.views import InWork
from editions.library.models import Landmark


class AlignmentSerializer(serializers.Serializer[Any]):
    a = serializers.CharField(source="a.edition_key")
    b = serializers.CharField(source="b.edition_key")
    paired = serializers.IntegerField(help_text="How many tokens have a counterpart.")
    distance = serializers.FloatField(
        allow_null=True, help_text="The share of compared tokens that differ, if enough are shared."
    )
    computed_at = serializers.DateTimeField()


class Alignments(InWork, generics.ListAPIView[Alignment]):
    """The pairs of a work's editions that have been aligned."""

    queryset = Alignment.objects.none()
    serializer_class = AlignmentSerializer

    def get_queryset(self) -> QuerySet[Alignment]:
        return Alignment.objects.current_in(self.find_work()).order_by("a", "b")


class EdRefSerializer(ExtentSerializer):
    edition = serializers.CharField()


class DivisionSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    level = serializers.IntegerField()
    refs = EdRefSerializer(many=True)


class Divisions(InWork, generics.GenericAPIView[Landmark]):
    """A work's chapters, each with its place in every edition that has it."""

    queryset = Landmark.objects.none()

    @extend_schema(responses=DivisionSerializer(many=True))
    def get(self, request: Request, **_: str) -> Response:
        keys = dict(self.find_work().editions.values_list("text", "key"))
        carried = Landmark.objects.filter(text__in=keys, kind=Landmark.Kind.CARRIED)
        ordinals: QuerySet[Any] = carried.order_by("ordinal").values_list("ordinal", flat=True)
        page = self.paginate_queryset(ordinals.distinct()) or []
        divisions = [
            {
                "title": extents[0].label,
                "level": extents[0].level,
                "refs": [{"edition": keys[each.text_id], **each.span.extent} for each in extents],
            }
            for extents in extents_by_division(list(carried.filter(ordinal__in=page))).values()
        ]
        return self.get_paginated_response(divisions)
