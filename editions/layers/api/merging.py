"""The REST resource for merging two layers."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Form, Number, OperationIds, Prose
from editions.layers.api.layers import layer_created
from editions.layers.api.presenting import MergeSerializer
from editions.layers.api.records import LayerSerializer
from editions.layers.api.resource import Resource
from editions.layers.keeping import merge_layers, merged


class MergeQuery(serializers.Serializer[Any]):
    other = Number(help_text="The other layer's id.")
    drop = serializers.CharField(default="", help_text="Operations' ids, with commas.")
    restore = serializers.CharField(default="", help_text="Operations' ids, with commas.")


class NewMergeSerializer(Form):
    other = Number(help_text="The other layer's id.")
    title = Prose()
    drop = OperationIds(default=list, help_text="What loses a dispute.")
    restore = OperationIds(default=list, help_text="What is withdrawn, but is to stand.")


class Merging(Resource):
    """GET shows what a merge would be. POST makes it a new private layer, once all is settled."""

    @extend_schema(parameters=[MergeQuery], responses=MergeSerializer)
    def get(self, request: Request, pk: int) -> Response:
        layer, query = self.find_layer(pk), self.query(MergeQuery)
        layers = [layer, self.find_layer(query["other"])]
        drop, restore = (set(query[name].split(",")) for name in ("drop", "restore"))
        merge, _ = merged(layers, user=request.user, drop=drop, restore=restore)
        return Response(MergeSerializer(merge).data)

    @extend_schema(
        request=NewMergeSerializer, responses={201: LayerSerializer, 409: ClashSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        layer, given = self.find_layer(pk), self.body(NewMergeSerializer)
        layers = [layer, self.find_layer(given.pop("other"))]
        return layer_created(request, merge_layers(layers, user=request.user, **given))
