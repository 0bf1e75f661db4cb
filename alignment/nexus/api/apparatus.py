"""The REST resources for generating an apparatus from the collation."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import Throttled
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from alignment.nexus.apparatus.choosing import MOST_WITNESSES, chapter_span
from alignment.nexus.apparatus.tasks import Busy, Order, progress_of, start_collation
from editions.jobs.models import State
from editions.layers.api.drafts import require_version
from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Form, Number, Prose
from editions.layers.api.resource import Resource
from editions.library.models import Edition


class ApparatusOrderSerializer(Form):
    witnesses = serializers.ListField(
        child=serializers.CharField(max_length=700),
        max_length=MOST_WITNESSES,
        default=list,
        help_text="Each is [SIGLUM=]EDITION[:WITNESS]. By default, all other editions.",
    )
    chapter = serializers.CharField(required=False, max_length=300, help_text="Number or title.")
    start = Number(required=False, help_text="Instead of a chapter: the first token's tp.")
    count = Number(min_value=1, required=False, help_text="How many tokens. By default, all.")
    version = Number(required=False, help_text="Refuse with 409 unless the text is still this.")
    forms = serializers.BooleanField(default=True, help_text="With mere variant forms.")
    every_token = serializers.BooleanField(
        default=False, help_text="Also commentary and headings that only one of two editions has."
    )
    title = Prose(max_length=200, help_text="Of the new private layer.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "chapter" in attrs and attrs.keys() & {"start", "count"}:
            raise serializers.ValidationError({"chapter": ["Give this or a range, not both."]})
        return attrs


class GenerationSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    url = serializers.URLField()
    state = serializers.CharField(help_text=", ".join(State.values))
    done = serializers.IntegerField(help_text="How many witnesses are collated.")
    total = serializers.IntegerField()
    layer = serializers.IntegerField(allow_null=True, help_text="Its id, once it is done.")
    error = serializers.CharField(allow_blank=True)


def _present(request: Request, edition: Edition, pk: int) -> Any:
    url = reverse("api-generation", [edition.work.key, edition.key, pk], request=request)
    progress = progress_of(edition, pk, user=request.user)
    return GenerationSerializer(progress._asdict() | {"url": url}).data


class GenerateApparatus(Resource):
    """Collates witnesses with this edition in the background, into a new private layer."""

    @extend_schema(
        request=ApparatusOrderSerializer,
        responses={202: GenerationSerializer, 409: ClashSerializer},
    )
    def post(self, request: Request, **_: str) -> Response:
        edition, given = self.find_edition(), self.body(ApparatusOrderSerializer)
        require_version(edition, given.get("version", edition.text.version))
        start = given.get("start", 0)
        extent = [start, start + given.get("count", edition.text.length)]
        if "chapter" in given:
            span = chapter_span(edition, given["chapter"])[1]
            extent = [span.start, span.end]
        order = Order(
            given["witnesses"], extent, given["forms"], given["every_token"], given["title"]
        )
        try:
            job = start_collation(edition, order, user=request.user)
        except Busy as error:
            raise Throttled(detail=str(error)) from None
        data = _present(request, edition, job.pk)
        return Response(data, status=202, headers={"Location": data["url"]})


class Generation(Resource):
    """How far one of your collations has come."""

    permission_classes = [IsAuthenticated]

    @extend_schema(responses=GenerationSerializer)
    def get(self, request: Request, pk: int, **_: str) -> Response:
        return Response(_present(request, self.find_edition(), pk))


_GENERATE = "works/<str:work>/editions/<str:edition>/generate-apparatus/"

urlpatterns = [
    path(_GENERATE, GenerateApparatus.as_view()),
    path(f"{_GENERATE}<int:pk>/", Generation.as_view(), name="api-generation"),
]
