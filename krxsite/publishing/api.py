"""The REST resources for publications."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, generics, serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from editions.formats.printed.book import Lineation, PrintOptions
from editions.layers.stacks import parse_choice, write_choice
from editions.library.lookup import NotFound, find_edition, find_work
from editions.library.models import LONGEST_ID
from editions.text.layers.problems import Invalid
from krxsite.accounts.authentication import signed_in
from krxsite.publishing.forms import SWITCHES
from krxsite.publishing.keeping import download
from krxsite.publishing.models import Output, Publication, Stage
from krxsite.publishing.starting import TooMany, start_publication


def _optional(help_text: str, longest: int) -> serializers.CharField:
    return serializers.CharField(
        default="", allow_blank=True, max_length=longest, help_text=help_text
    )


class PublicationOrderSerializer(serializers.Serializer[Any]):
    work = serializers.CharField(max_length=LONGEST_ID)
    edition = serializers.CharField(max_length=LONGEST_ID)
    format = serializers.ChoiceField(Output.choices)
    layers = _optional("Ids, such as 12,15@3. Revision 0 turns one off.", 2000)
    witness = _optional("A siglum: the text as that witness reads.", 210)
    part = _optional("For print: a chapter, page or line, or FIRST..LAST.", 250)
    lines = serializers.ChoiceField(list(Lineation), default=Lineation.AUTO.value)
    apparatus = serializers.BooleanField(default=True, help_text=SWITCHES["apparatus"])
    notes = serializers.BooleanField(default=True, help_text=SWITCHES["notes"])
    leiden = serializers.BooleanField(default=True, help_text=SWITCHES["leiden"])
    taisho = serializers.BooleanField(default=False, help_text=SWITCHES["taisho"])


class PublicationSerializer(PublicationOrderSerializer):
    id = serializers.IntegerField()
    url = serializers.URLField()
    state = serializers.ChoiceField(list(Stage))
    done = serializers.IntegerField(help_text="Lines that are on their pages, for a PDF.")
    total = serializers.IntegerField()
    error = serializers.CharField()
    warnings = serializers.ListField(child=serializers.CharField())
    file = serializers.URLField(allow_null=True, help_text="Once its state is done.")
    name = serializers.CharField()
    size = serializers.IntegerField()
    created_at = serializers.DateTimeField()
    expires_at = serializers.DateTimeField()

    def to_representation(self, instance: Publication) -> dict[str, Any]:
        url = reverse("api-publication", [instance.pk], request=self.context["request"])
        more = {
            "work": instance.edition.work.key,
            "edition": instance.edition.key,
            "layers": write_choice(instance.choice),
            "url": url,
            "state": instance.stage,
            "error": instance.cause,
            "file": f"{url}file/" if instance.stored else None,
            "expires_at": instance.expires_at,
        }
        return super().to_representation(vars(instance) | instance.options | more)


class _Own(generics.GenericAPIView[Publication]):
    permission_classes = [IsAuthenticated]
    queryset = Publication.objects.none()
    serializer_class = PublicationSerializer

    def get_queryset(self) -> QuerySet[Publication]:
        return Publication.objects.visible_to(self.request.user)


class Publications(_Own, generics.ListAPIView[Publication]):
    """Your publications, the latest first. Layers are fixed at their revisions when you ask."""

    @extend_schema(request=PublicationOrderSerializer, responses={202: PublicationSerializer})
    def post(self, request: Request) -> Response:
        user, form = signed_in(request), PublicationOrderSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        given = form.validated_data
        switches = {name: given[name] for name in SWITCHES}
        try:
            publication = start_publication(
                find_edition(find_work(given["work"], user), given["edition"]),
                Output(given["format"]),
                choice=parse_choice(given["layers"]),
                witness=given["witness"],
                part=given["part"],
                options=PrintOptions(**switches, lines=Lineation(given["lines"])),
                user=user,
            )
        except (NotFound, Invalid) as error:
            status = 429 if isinstance(error, TooMany) else 400
            return Response({"detail": str(error)}, status=status)
        data = self.get_serializer(publication).data
        return Response(data, status=202, headers={"Location": data["url"]})


class OnePublication(_Own, generics.RetrieveAPIView[Publication]):
    """One publication. Ask again until its state is `done` or `failed`."""


class PublicationFile(_Own):
    """Its file; a zip, if the source of a Mandoku text is several."""

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)  # the file has its own type

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> FileResponse:
        try:
            return download(self.get_object())
        except NotFound as error:
            raise exceptions.NotFound(str(error)) from None


urlpatterns = [
    path("publications/", Publications.as_view()),
    path("publications/<int:pk>/", OnePublication.as_view(), name="api-publication"),
    path("publications/<int:pk>/file/", PublicationFile.as_view()),
]
