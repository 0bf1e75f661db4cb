"""The REST resources for the lexicon's history, and for deciding what is proposed for it."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.decisions import DecisionSerializer
from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Number
from editions.layers.api.resource import Resource, one_of
from editions.lexicon import changing
from editions.lexicon.api.serializers import LexiconChangeSerializer
from editions.lexicon.models import Change

_ANSWERS = {200: LexiconChangeSerializer, 409: ClashSerializer}


class LexiconChangeQuery(serializers.Serializer[Any]):
    article = serializers.CharField(required=False, max_length=80, help_text="An id.")
    state = serializers.ChoiceField(Change.State.choices, required=False)
    author = serializers.CharField(required=False, max_length=200, help_text="A name.")


class LexiconApprovalSerializer(DecisionSerializer):
    seen = Number(required=False, help_text="Refuse unless its article has this version.")


def _find(pk: int) -> Change:
    return one_of(Change.objects.in_full(), "change", pk)


class Changes(Resource):
    """All that was done to the lexicon or is proposed for it, the latest first."""

    @extend_schema(parameters=[LexiconChangeQuery], responses=LexiconChangeSerializer(many=True))
    def get(self, request: Request) -> Response:
        columns = {"article": "article__key", "state": "state", "author": "author_name"}
        tests = {columns[name]: value for name, value in self.query(LexiconChangeQuery).items()}
        found = Change.objects.in_full().filter(**tests)
        return Response(
            self.page(found, lambda some: LexiconChangeSerializer(some, many=True).data)
        )


class OneChange(Resource):
    """One change to the lexicon."""

    @extend_schema(responses=LexiconChangeSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(LexiconChangeSerializer(_find(pk)).data)


class Approve(Resource):
    """An editor of the site approves it, with the proposed articles that it names."""

    @extend_schema(request=LexiconApprovalSerializer, responses=_ANSWERS)
    def post(self, request: Request, pk: int) -> Response:
        change, given = _find(pk), self.body(LexiconApprovalSerializer)
        return Response(
            LexiconChangeSerializer(changing.approve(change, user=request.user, **given)).data
        )


class Reject(Resource):
    """An editor of the site turns it down."""

    @extend_schema(request=DecisionSerializer, responses=_ANSWERS)
    def post(self, request: Request, pk: int) -> Response:
        change, given = _find(pk), self.body(DecisionSerializer)
        return Response(
            LexiconChangeSerializer(changing.reject(change, user=request.user, **given)).data
        )


class Retract(Resource):
    """Its proposer takes it back."""

    @extend_schema(request=DecisionSerializer, responses=_ANSWERS)
    def post(self, request: Request, pk: int) -> Response:
        change, given = _find(pk), self.body(DecisionSerializer)
        return Response(
            LexiconChangeSerializer(changing.retract(change, user=request.user, **given)).data
        )
