"""The REST resources that give a virtual text in the forms in which it is edited."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.resource import Resource
from editions.layers.api.serializers import VirtualWindowSerializer
from editions.layers.api.text import LAYERS, chosen_texts, frame_of
from editions.layers.drafting import Selection
from editions.layers.ordering import units_of
from editions.library.api.paging import Window, WindowQuery
from editions.text.slots import Spot


class PlainTextQuery(serializers.Serializer[Any]):
    lines = serializers.BooleanField(default=False, help_text="Each phrase on a line of its own.")


class PlainTextSerializer(VirtualWindowSerializer):
    start = serializers.CharField(allow_null=True, help_text="A point, unless all is deleted.")
    end = serializers.CharField(allow_null=True)
    lines = serializers.BooleanField()
    text = serializers.CharField()


class UnitSerializer(serializers.Serializer[Any]):
    label = serializers.CharField(help_text="As the source has it.")  # type: ignore[assignment]
    name = serializers.CharField(help_text="As an ordering has it, or nothing.")
    tp = serializers.IntegerField(source="span.start")
    tcount = serializers.IntegerField(source="span.__len__")


class PlainText(Resource):
    """A stretch to edit. Send its start, end, lines and changed text back as `retype`."""

    @extend_schema(parameters=[WindowQuery, PlainTextQuery, LAYERS], responses=PlainTextSerializer)
    def get(self, request: Request, **_: str) -> Response:
        texts, stack = chosen_texts(request, [self.find_edition()])
        window, lines = Window.of(request, stack.text), self.query(PlainTextQuery)["lines"]
        content = {"start": None, "end": None, "lines": lines, "text": ""}
        if texts.passage(stack.text, window.span):
            ends = Spot(window.span.start), Spot(window.span.end)
            selection = Selection(stack, *ends, request.user)
            start, end = selection.letters[0].start, selection.letters[-1].end
            content |= {"start": start, "end": end, "text": selection.text(lines=lines)}
        return Response(PlainTextSerializer(frame_of(window, stack, texts) | content).data)


class Units(Resource):
    """An edition's pages or divisions, in the order and with the names that the layers give."""

    pages = False

    @extend_schema(parameters=[LAYERS], responses=UnitSerializer(many=True))
    def get(self, request: Request, **_: str) -> Response:
        stack = chosen_texts(request, [self.find_edition()])[1]
        units = units_of(stack, pages=self.pages)
        return Response(self.page(units, lambda some: UnitSerializer(some, many=True).data))
