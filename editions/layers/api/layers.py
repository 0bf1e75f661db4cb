"""The REST resources for layers themselves."""

from functools import partial

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Form, Number, Prose
from editions.layers.api.records import LayerSerializer, present_layers
from editions.layers.api.resource import EditionQuery, Resource, in_edition
from editions.layers.keeping import change_layer, create_layer, fork
from editions.layers.models import Layer
from editions.library.access import MOST_PEOPLE


class LayerQuery(EditionQuery):
    owner = serializers.CharField(required=False, max_length=150, help_text="A user's name.")


class LayerSettingsSerializer(Form):
    title = serializers.CharField(required=False)
    visibility = serializers.ChoiceField(Layer.Visibility.choices, required=False)
    shared_with = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        max_length=MOST_PEOPLE,
        help_text="All the names of those who see it while it is shared.",
    )
    shown = serializers.BooleanField(required=False, help_text="On in the reader, for its owner.")


class NewLayerSerializer(LayerSettingsSerializer):
    title = serializers.CharField()


class ForkSerializer(Form):
    title = Prose()
    revision = Number(required=False, help_text="By default, the last.")


def layer_created(request: Request, layer: Layer) -> Response:
    (data,) = present_layers(request, [layer])
    return Response(data, status=201, headers={"Location": data["url"]})


class _LayerList(Resource):
    def listed(self, layers: QuerySet[Layer]) -> Response:
        return Response(self.page(layers, partial(present_layers, self.request)))


class Layers(_LayerList):
    """All layers that you may see, the oldest first."""

    @extend_schema(parameters=[LayerQuery], responses=LayerSerializer(many=True))
    def get(self, request: Request) -> Response:
        query = self.query(LayerQuery)
        layers = in_edition(self.layers(), "edition", query)
        if "owner" in query:
            layers = layers.filter(owner__username=query["owner"])
        return self.listed(layers)


class EditionLayers(_LayerList):
    """An edition's layers. A new one is yours, and private unless you say otherwise."""

    @extend_schema(responses=LayerSerializer(many=True))
    def get(self, request: Request, **_: str) -> Response:
        return self.listed(self.layers().filter(edition=self.find_edition()))

    @extend_schema(request=NewLayerSerializer, responses={201: LayerSerializer})
    def post(self, request: Request, **_: str) -> Response:
        edition, given = self.find_edition(), self.body(NewLayerSerializer)
        return layer_created(request, create_layer(edition, user=request.user, **given))


class OneLayer(Resource):
    """One layer. Its owner can rename it and say who sees it. It is never deleted."""

    @extend_schema(responses=LayerSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(present_layers(request, [self.find_layer(pk)])[0])

    @extend_schema(request=LayerSettingsSerializer, responses=LayerSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        layer, given = self.find_layer(pk), self.body(LayerSettingsSerializer)
        change_layer(layer, user=request.user, **given)
        return Response(present_layers(request, [layer])[0])


class Fork(Resource):
    """Makes a private copy of a layer, which can later be merged with it."""

    @extend_schema(request=ForkSerializer, responses={201: LayerSerializer, 409: ClashSerializer})
    def post(self, request: Request, pk: int) -> Response:
        layer, given = self.find_layer(pk), self.body(ForkSerializer)
        copy = fork(layer, user=request.user, title=given["title"], number=given.get("revision"))
        return layer_created(request, copy)
