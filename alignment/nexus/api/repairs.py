"""The REST resource for corrections that are drafted from the other editions."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from alignment.nexus.repairs import MOST_AT_ONCE, decide, drafts_in
from editions.layers.api.forms import Form
from editions.layers.api.records import OutcomeSerializer, present_outcome
from editions.layers.api.resource import Resource
from editions.layers.stacks import current_stack
from editions.library.api.paging import Window, WindowQuery, WindowSerializer


class DraftSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    tp = serializers.IntegerField(source="spot.tp")
    token = serializers.CharField(help_text="As the edition has it.")
    reading = serializers.CharField(help_text="For that token. If empty, it is to be deleted.")
    inserts = serializers.BooleanField(help_text="The reading is to follow the token instead.")
    before = serializers.CharField()
    after = serializers.CharField()
    place = serializers.CharField()
    witnesses = serializers.ListField(child=serializers.CharField(), help_text="The nearest first.")


class DraftsSerializer(WindowSerializer):
    drafts = DraftSerializer(many=True)


class DraftDecisionSerializer(Form):
    accept = serializers.ListField(
        child=serializers.CharField(), default=list, max_length=MOST_AT_ONCE, help_text="Their ids."
    )
    uphold = serializers.ListField(
        child=serializers.CharField(),
        default=list,
        max_length=MOST_AT_ONCE,
        help_text="Those where the edition is right. They are not drafted again.",
    )


class Drafts(Resource):
    """Where the edition stands alone against others that agree. None is applied unless asked."""

    @extend_schema(parameters=[WindowQuery], responses=DraftsSerializer)
    def get(self, request: Request, **_: str) -> Response:
        edition = self.find_edition()
        window = Window.of(request, edition.text)
        drafts = list(drafts_in(current_stack(edition), window.span))
        return Response(DraftsSerializer(window.frame() | {"drafts": drafts}).data)

    @extend_schema(request=DraftDecisionSerializer, responses=OutcomeSerializer)
    def post(self, request: Request, **_: str) -> Response:
        stack, given = current_stack(self.find_edition()), self.body(DraftDecisionSerializer)
        made = decide(stack, given["accept"], given["uphold"], user=request.user)
        return Response(present_outcome(request, made))
