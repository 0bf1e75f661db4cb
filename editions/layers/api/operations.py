"""The REST resources for a layer's operations, and for the kinds that there are."""

import sys
from typing import Any

from django.db.models import F, Q
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.forms import Number
from editions.layers.api.presenting import OperationSerializer
from editions.layers.api.resource import Resource
from editions.layers.api.revisions import find_revision
from editions.layers.models import Entry
from editions.text.layers.kinds import OperationKind, Target, kind_of, kinds


class OperationQuery(serializers.Serializer[Any]):
    revision = Number(required=False, help_text="By default, the last.")
    kind = serializers.CharField(required=False, max_length=40)
    start = Number(default=0, help_text="The first token's tp.")
    count = Number(min_value=1, required=False, help_text="How many tokens. By default, all.")


class LayerOperationSerializer(OperationSerializer):
    revision = serializers.IntegerField(read_only=True, help_text="The one that added it.")


class OperationKindSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    target = serializers.ChoiceField(
        [each.name.lower() for each in Target],
        help_text="It marks a span, replaces tokens, sets a gap, or holds for the whole text.",
    )
    payload = serializers.ListField(child=serializers.CharField(), help_text="Its fields' names.")
    description = serializers.CharField()


class Operations(Resource):
    """The operations that stand in a layer at a revision, in the order of the text."""

    @extend_schema(parameters=[OperationQuery], responses=LayerOperationSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        layer, query = self.find_layer(pk), self.query(OperationQuery)
        number = query.get("revision", layer.head)
        text = find_revision(layer, number).text if number else layer.text
        start = query["start"]
        end = start + query.get("count", text.length)
        within = Q(first_gap__lt=end, last_gap__gt=start)
        in_a_gap = Q(first_gap=F("last_gap"), first_gap__range=(start, end))
        entries = layer.entries.filter(within | in_a_gap, text=text).standing(number)
        if "kind" in query:
            entries = entries.filter(kind=kind_of(query["kind"]).name)
        return Response(self.page(entries.order_by("first_gap", "pk"), _present_entries))


class Kinds(Resource):
    """The kinds of operation."""

    @extend_schema(responses=OperationKindSerializer(many=True))
    def get(self, request: Request) -> Response:
        every = [_describe(kind) for _, kind in sorted(kinds().items())]
        return Response(self.page(every, list))


def _present_entries(entries: list[Entry]) -> list[dict[str, Any]]:
    operations = OperationSerializer([each.operation for each in entries], many=True).data
    return [data | {"revision": e.added} for data, e in zip(operations, entries, strict=True)]


def _describe(kind: OperationKind) -> dict[str, Any]:
    return {
        "name": kind.name,
        "target": kind.target.name.lower(),
        "payload": kind.fields,
        "description": sys.modules[kind.__module__].__doc__ or "",  # each kind is one module
    }
