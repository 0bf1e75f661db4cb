"""The REST resources for anthologies."""

from typing import Any

from django.db import transaction
from django.http import FileResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from alignment.nexus.anthologies import compiling
from alignment.nexus.anthologies.models import Anthology, Piece
from editions.layers.api.errors import ClashSerializer
from editions.layers.api.resource import Resource, one_of
from editions.layers.appending import Superseded
from editions.library.lookup import find_edition, find_work
from editions.library.models import LONGEST_ID
from editions.text.slots import Spot
from krxsite.anthologies.exporting import download
from krxsite.anthologies.serializers import (
    AnthologyFormSerializer,
    AnthologySerializer,
    NewPieceSerializer,
    PieceChangeSerializer,
    PieceOrderSerializer,
    PieceSerializer,
)
from krxsite.anthologies.showing import anthologies_for, pieces_for, show
from krxsite.publishing.folders import FOLDER_WRITERS


class AnthologyQuery(serializers.Serializer[Any]):
    work = serializers.CharField(
        required=False, max_length=LONGEST_ID, help_text="Only those that quote this work."
    )
    own = serializers.BooleanField(default=False, help_text="Only your own.")


class _Anthologies(Resource):
    def anthology(self, pk: int) -> Anthology:
        return one_of(anthologies_for(self.request.user), "anthology", pk)

    def piece(self, pk: int, piece: int) -> Piece:
        return one_of(pieces_for(self.anthology(pk), self.request.user), "piece", piece)

    def present(self, anthologies: list[Anthology]) -> Any:
        return AnthologySerializer(anthologies, many=True, context={"request": self.request}).data

    def present_pieces(self, anthology: Anthology, pieces: list[Piece]) -> Any:
        shown = show(anthology, pieces, self.request.user)
        return PieceSerializer(shown, many=True, context={"request": self.request}).data


def _with_spots(given: dict[str, Any]) -> dict[str, Any]:
    return given | {name: Spot.parse(given[name]) for name in ("first", "last") if name in given}


def _created(data: Any) -> Response:
    return Response(data, status=201, headers={"Location": data["url"]})


class Anthologies(_Anthologies):
    """Your own anthologies and the published ones, the last changed first."""

    @extend_schema(parameters=[AnthologyQuery], responses=AnthologySerializer(many=True))
    def get(self, request: Request) -> Response:
        query, user = self.query(AnthologyQuery), request.user
        found = anthologies_for(user)
        if "work" in query:
            quoting = Anthology.objects.quoting(find_work(query["work"], user), user)
            found = found.filter(pk__in=quoting)
        if query["own"]:
            found = found.filter(owner=user.pk or 0)
        return Response(self.page(found, self.present))

    @extend_schema(request=AnthologyFormSerializer, responses={201: AnthologySerializer})
    def post(self, request: Request) -> Response:
        given = self.body(AnthologyFormSerializer)
        with transaction.atomic():
            made = compiling.start_anthology(given["title"], user=request.user)
            compiling.change_anthology(made, **given, user=request.user)
        return _created(self.present([self.anthology(made.pk)])[0])


class OneAnthology(_Anthologies):
    """One anthology. Only its owner changes it."""

    @extend_schema(responses=AnthologySerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(self.present([self.anthology(pk)])[0])

    @extend_schema(request=AnthologyFormSerializer, responses=AnthologySerializer)
    def patch(self, request: Request, pk: int) -> Response:
        anthology, form = (
            self.anthology(pk),
            AnthologyFormSerializer(data=request.data, partial=True),
        )
        form.is_valid(raise_exception=True)
        compiling.change_anthology(anthology, **form.validated_data, user=request.user)
        return self.get(request, pk)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        compiling.delete_anthology(self.anthology(pk), user=request.user)
        return Response(status=204)


class Pieces(_Anthologies):
    """Its pieces in order. Only its owner sees those that are withheld."""

    @extend_schema(responses=PieceSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        anthology = self.anthology(pk)
        pieces = pieces_for(anthology, request.user)
        return Response(self.page(pieces, lambda some: self.present_pieces(anthology, some)))

    @extend_schema(
        request=NewPieceSerializer, responses={201: PieceSerializer, 409: ClashSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        anthology, given = self.anthology(pk), _with_spots(self.body(NewPieceSerializer))
        edition = find_edition(find_work(given.pop("work"), request.user), given.pop("edition"))
        if given.pop("version", edition.text.version) != edition.text.version:
            raise Superseded(f"The text of {edition} is version {edition.text.version}.")
        piece = compiling.add_piece(anthology, edition, **given, user=request.user)
        return _created(self.present_pieces(anthology, [piece])[0])


class OnePiece(_Anthologies):
    """One piece. Change it to head, annotate, move, lengthen or shorten it."""

    @extend_schema(responses=PieceSerializer)
    def get(self, request: Request, pk: int, piece: int) -> Response:
        found = self.piece(pk, piece)
        return Response(self.present_pieces(found.anthology, [found])[0])

    @extend_schema(request=PieceChangeSerializer, responses=PieceSerializer)
    def patch(self, request: Request, pk: int, piece: int) -> Response:
        found, given = self.piece(pk, piece), _with_spots(self.body(PieceChangeSerializer))
        compiling.change_piece(found, **given, user=request.user)
        return self.get(request, pk, piece)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, piece: int) -> Response:
        compiling.remove_piece(self.piece(pk, piece), user=request.user)
        return Response(status=204)


class Order(_Anthologies):
    """Put all its pieces in a new order."""

    @extend_schema(request=PieceOrderSerializer, responses={204: None})
    def put(self, request: Request, pk: int) -> Response:
        anthology, given = self.anthology(pk), self.body(PieceOrderSerializer)
        compiling.order_pieces(anthology, given["pieces"], user=request.user)
        return Response(status=204)


class Export(_Anthologies):
    """As a zip. For the other formats, post its `work` to /publications/."""

    permission_classes = [IsAuthenticated]

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # The file has its own type, and `format` does not name a renderer here.
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(
        parameters=[OpenApiParameter("format", enum=list(FOLDER_WRITERS), default="krx")],
        responses={(200, "application/zip"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, pk: int) -> FileResponse:
        return download(self.anthology(pk), request.query_params.get("format", "krx"))


urlpatterns = [
    path("anthologies/", Anthologies.as_view(), name="api-anthologies"),
    path("anthologies/<int:pk>/", OneAnthology.as_view(), name="api-anthology"),
    path("anthologies/<int:pk>/export/", Export.as_view()),
    path("anthologies/<int:pk>/order/", Order.as_view()),
    path("anthologies/<int:pk>/pieces/", Pieces.as_view()),
    path("anthologies/<int:pk>/pieces/<int:piece>/", OnePiece.as_view(), name="api-piece"),
]
