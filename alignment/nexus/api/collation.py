"""The REST resources for collation, which speak CollateX's JSON."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from alignment.engine.collation import TooLong, collate
from alignment.nexus.api.choosing import WITH, chosen_editions
from alignment.nexus.collation import collate_passage
from alignment.nexus.inference import lay_over
from editions.formats import collatex
from editions.layers.api.serializers import VirtualWindowSerializer
from editions.layers.api.text import LAYERS, WITNESS, chosen_texts, frame_of
from editions.library.api.paging import Window, WindowQuery
from editions.library.api.views import InWork


class TableSerializer(serializers.Serializer[Any]):
    witnesses = serializers.ListField(child=serializers.CharField())
    table = serializers.ListField(
        child=serializers.ListField(
            child=serializers.ListField(child=serializers.DictField(), allow_null=True)
        ),
        help_text="table[witness][column] is null, or a list of one token with t and n.",
    )


class CollationSerializer(VirtualWindowSerializer, TableSerializer):
    pass


class WitnessesSerializer(serializers.Serializer[Any]):
    witnesses = serializers.ListField(
        child=serializers.DictField(), help_text="Each has an id, and content or tokens."
    )


class Collation(InWork):
    """A passage in every edition that covers it, without titles and commentary."""

    @extend_schema(parameters=[WindowQuery, WITH, LAYERS, WITNESS], responses=CollationSerializer)
    def get(self, request: Request, **_: str) -> Response:
        lead = self.find_edition()
        others = chosen_editions(lead, request)
        texts, stack = chosen_texts(request, [lead, *others], witness=True)
        window = Window.of(request, stack.text)
        passage = texts.passage(stack.text, window.span)
        lay_over([(lead.text_id, passage)])
        try:
            witnesses = collate_passage(lead, passage, others, texts)
        except TooLong as error:
            raise ValidationError({"count": [str(error)]}) from None
        witnesses.sort(key=lambda witness: witness.edition.position)
        tokens = {witness.edition.key: witness.tokens() for witness in witnesses}
        rows = {witness.edition.key: witness.row for witness in witnesses}
        return Response(frame_of(window, stack, texts) | collatex.write_table(tokens, rows))


class Collate(APIView):
    """Collates any witnesses. Nothing is stored."""

    authentication_classes = []
    parser_classes = [JSONParser]  # a token can carry any JSON

    @extend_schema(request=WitnessesSerializer, responses=TableSerializer)
    def post(self, request: Request) -> Response:
        try:
            witnesses = collatex.read_witnesses(request.data)
            rows = collate(collatex.compared_forms(witnesses))
        except (collatex.Malformed, TooLong) as error:
            raise ValidationError({"witnesses": [str(error)]}) from None
        except RecursionError:
            raise ValidationError({"witnesses": ["The JSON is nested too deeply."]}) from None
        return Response(collatex.write_table(witnesses, rows))
