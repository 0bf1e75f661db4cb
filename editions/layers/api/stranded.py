"""The REST resources for operations that could not follow their text into a changed source."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.presenting import OperationSerializer
from editions.layers.api.resource import EditionQuery, Resource, in_edition, one_of
from editions.layers.carrying import dismiss
from editions.layers.models import Layer, Stranded


class StrandedQuery(EditionQuery):
    dismissed = serializers.BooleanField(default=False, help_text="List those instead.")


class StrandedSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    work = serializers.CharField(source="entry.layer.edition.work.key")
    edition = serializers.CharField(source="entry.layer.edition.key")
    layer = serializers.SerializerMethodField(help_text="Unless it was in a proposal.")
    proposal = serializers.IntegerField(source="entry.layer.proposal.pk", allow_null=True)
    operation = OperationSerializer(source="entry.operation")
    former_version = serializers.IntegerField(
        source="entry.text.version", help_text="The base text in which the operation counts."
    )
    version = serializers.IntegerField(source="text.version")
    near = serializers.IntegerField(allow_null=True, help_text="A tp in that version.")
    cause = serializers.CharField()
    dismissed_by = serializers.CharField(source="dismissed_by.get_username", allow_null=True)

    def get_layer(self, stranded: Stranded) -> int | None:
        layer = stranded.entry.layer
        return None if layer.role == Layer.Role.PROPOSAL else layer.pk


class _ForAttention(Resource):
    permission_classes = [IsAuthenticated]

    def stranded(self) -> QuerySet[Stranded]:
        found = Stranded.objects.for_attention_of(self.request.user)
        return found.select_related("text", "dismissed_by", "entry__layer__proposal")


class StrandedList(_ForAttention):
    """Your stranded operations and, in works that you edit, those that are not private."""

    @extend_schema(parameters=[StrandedQuery], responses=StrandedSerializer(many=True))
    def get(self, request: Request) -> Response:
        query = self.query(StrandedQuery)
        found = in_edition(self.stranded(), "entry__layer__edition", query)
        found = found.filter(dismissed_by__isnull=not query["dismissed"])
        return Response(self.page(found, lambda some: StrandedSerializer(some, many=True).data))


class Dismiss(_ForAttention):
    """Takes a stranded operation off the list. It stays on record."""

    @extend_schema(request=None, responses=StrandedSerializer)
    def post(self, request: Request, pk: int) -> Response:
        stranded = one_of(self.stranded(), "stranded operation", pk)
        dismiss(stranded, user=request.user)
        return Response(StrandedSerializer(stranded).data)
