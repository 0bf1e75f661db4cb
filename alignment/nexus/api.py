"""The REST resources for links and alignments."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from alignment.nexus.links import nexus_of
from alignment.nexus.models import Alignment
from editions.library.api.paging import Window, WindowQuery, WindowSerializer
from editions.library.api.views import InWork
from editions.library.lookup import find_edition
from editions.library.models import Edition
from editions.library.passages import read_rows

MOST_EDITIONS = 50


class ExtentSerializer(serializers.Serializer[Any]):
    tp = serializers.IntegerField(source="span.start")
    tcount = serializers.IntegerField(source="span.__len__")


class LocationSerializer(ExtentSerializer):
    edition = serializers.CharField()
    target = serializers.CharField(help_text="The id of the phrase in which it begins.")
    n = serializers.CharField(source="label", help_text="commentary, or empty for the phrase.")
    text = serializers.CharField()


class NexusSerializer(ExtentSerializer):
    id = serializers.CharField()
    locations = LocationSerializer(many=True)


class NexusListSerializer(WindowSerializer):
    nexus = NexusSerializer(many=True, help_text="For each phrase that begins in the window.")


class AlignmentSerializer(serializers.Serializer[Any]):
    a = serializers.CharField(source="a.edition_key")
    b = serializers.CharField(source="b.edition_key")
    paired = serializers.IntegerField(help_text="How many tokens have a counterpart.")
    computed_at = serializers.DateTimeField()


_WITH = OpenApiParameter(
    "with", description=f"Up to {MOST_EDITIONS} edition ids, with commas. By default, all."
)


class NexusList(InWork):
    """Where other editions have each phrase, their commentary on it, and its translations."""

    @extend_schema(parameters=[WindowQuery, _WITH], responses=NexusListSerializer)
    def get(self, request: Request, **_: str) -> Response:
        lead = self.find_edition()
        window = Window.of(request, lead.text)
        others = _chosen(lead, request.query_params.get("with", ""))
        links = nexus_of(lead, read_rows(lead.text, window.span), others, quoting=True)
        content = {"nexus": [nexus for nexus in links if nexus.span.start in window.span]}
        return Response(NexusListSerializer(window.frame() | content).data)


class Alignments(InWork, generics.ListAPIView[Alignment]):
    """The pairs of a work's editions that have been aligned."""

    queryset = Alignment.objects.none()
    serializer_class = AlignmentSerializer

    def get_queryset(self) -> QuerySet[Alignment]:
        current = self.find_work().editions.values("text")
        found = Alignment.objects.filter(a__in=current, b__in=current)
        return found.select_related("a", "b").order_by("a", "b")


def _chosen(lead: Edition, names: str) -> list[Edition]:
    keys = list(dict.fromkeys(filter(None, names.split(","))))
    every = [] if keys else list(lead.work.editions.with_text()[: MOST_EDITIONS + 2])
    if len(keys) > MOST_EDITIONS or len(every) > MOST_EDITIONS + 1:
        raise ValidationError({"with": [f"Name at most {MOST_EDITIONS} editions."]})
    chosen = every or [find_edition(lead.work, key) for key in keys]
    return [edition for edition in dict.fromkeys(chosen) if edition != lead]
