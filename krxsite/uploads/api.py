"""The REST resources for loads."""

from typing import Any

from django.core.exceptions import TooManyFieldsSent, TooManyFilesSent
from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.exceptions import ValidationError
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from editions.formats.problems import SourceError
from editions.library.models import LONGEST_ID
from krxsite.accounts.authentication import signed_in
from krxsite.uploads.limits import MOST_PARTS
from krxsite.uploads.models import Load
from krxsite.uploads.progress import Stage, progress_of
from krxsite.uploads.receiving import parts_of
from krxsite.uploads.starting import require_loader, start_load


@extend_schema_field(OpenApiTypes.BINARY)
class _Upload(serializers.FileField):
    pass


class UploadSerializer(serializers.Serializer[Any]):
    files = serializers.ListField(
        child=_Upload(allow_empty_file=True),
        min_length=1,
        help_text="Sources, zips or git bundles.",
    )
    paths = serializers.ListField(
        child=serializers.CharField(trim_whitespace=False),
        default=list,
        help_text="To upload a folder: the path of each file, such as laozi/Manifest.xml.",
    )
    work = serializers.CharField(
        default="",
        allow_blank=True,
        max_length=LONGEST_ID,
        help_text="Make them editions of this work.",
    )
    private = serializers.BooleanField(default=False, help_text="Make a new work private.")


class LoadProgressSerializer(serializers.Serializer[Any]):
    state = serializers.ChoiceField(list(Stage), source="stage")
    done = serializers.IntegerField(help_text="Bytes while reading, jobs while aligning.")
    total = serializers.IntegerField()
    messages = serializers.ListField(
        child=serializers.CharField(), help_text="As `krx load` prints."
    )
    error = serializers.CharField()


class LoadSerializer(LoadProgressSerializer):
    id = serializers.IntegerField()
    url = serializers.URLField()
    title = serializers.CharField()
    user = serializers.CharField()
    created_at = serializers.DateTimeField()
    works = serializers.ListField(child=serializers.CharField(), help_text="Once they are read.")
    warnings = serializers.ListField(child=serializers.CharField())

    def to_representation(self, instance: Load) -> dict[str, Any]:
        url = reverse("api-load", [instance.pk], request=self.context["request"])
        more = {"url": url, "user": instance.user.username, "works": list(instance.pairs)}
        return super().to_representation(vars(instance) | vars(progress_of(instance)) | more)


class _Visible(generics.GenericAPIView[Load]):
    permission_classes = [IsAuthenticated]
    queryset = Load.objects.none()
    serializer_class = LoadSerializer

    def get_queryset(self) -> QuerySet[Load]:
        return Load.objects.visible_to(self.request.user)


class Loads(_Visible, generics.ListAPIView[Load]):
    """Your loads, the latest first; for a site editor, everyone's. Only editors can start one."""

    parser_classes = [MultiPartParser]

    @extend_schema(request=UploadSerializer, responses={202: LoadSerializer})
    def post(self, request: Request) -> Response:
        user = signed_in(request)
        require_loader(user)
        form = UploadSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        given = form.validated_data
        try:
            parts = parts_of(given["files"], given["paths"])
            load = start_load(parts, work=given["work"], private=given["private"], user=user)
        except SourceError as error:
            raise ValidationError({"files": [str(error)]}) from None
        data = self.get_serializer(load).data
        return Response(data, status=202, headers={"Location": data["url"]})

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, TooManyFilesSent | TooManyFieldsSent):
            exc = ValidationError({"files": [f"Send at most {MOST_PARTS} files, or a zip."]})
        return super().handle_exception(exc)


class OneLoad(_Visible, generics.RetrieveAPIView[Load]):
    """One load. Ask again until its state is `done` or `failed`."""


urlpatterns = [
    path("loads/", Loads.as_view()),
    path("loads/<int:pk>/", OneLoad.as_view(), name="api-load"),
]
