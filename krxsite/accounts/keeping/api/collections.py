from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.permissions import IsAuthenticated, IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from editions.library.api.serializers import WorkSerializer
from editions.library.lookup import find_work
from editions.library.models import LONGEST_ID, Work
from krxsite.accounts.authentication import signed_in
from krxsite.accounts.keeping import collecting
from krxsite.accounts.keeping.exporting import archive_of, manifest_of
from krxsite.accounts.models import Collection
from krxsite.accounts.refusals import Refusing

_AT_ONCE = 500


class CollectionSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(read_only=True)
    url = serializers.SerializerMethodField()
    title = serializers.CharField(max_length=200)
    description = serializers.CharField(
        max_length=collecting.LONGEST_DESCRIPTION, allow_blank=True, default=""
    )
    shared = serializers.BooleanField(default=False, help_text="With everybody.")
    owner = serializers.CharField(read_only=True)
    size = serializers.IntegerField(read_only=True, help_text="Its works that you may read.")
    created_at = serializers.DateTimeField(read_only=True)

    def get_url(self, collection: Collection) -> str:
        return reverse("api-collection", [collection.pk], request=self.context["request"])


class WorkIdsSerializer(serializers.Serializer[Any]):
    works = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_ID), max_length=_AT_ONCE
    )


class _Visible(Refusing, generics.GenericAPIView[Any]):
    permission_classes: Any = [IsAuthenticatedOrReadOnly]
    queryset: Any = Collection.objects.none()
    serializer_class: Any = CollectionSerializer

    def get_queryset(self) -> QuerySet[Any]:
        return collecting.counted(self.request.user)

    def find(self, pk: int) -> Collection:
        return generics.get_object_or_404(collecting.counted(self.request.user), pk=pk)

    def sent(self, *, partial: bool = False) -> Any:
        form = CollectionSerializer(data=self.request.data, partial=partial)
        form.is_valid(raise_exception=True)
        return form.validated_data

    def answer(self, pk: int, status: int = 200) -> Response:
        context = self.get_serializer_context()
        return Response(CollectionSerializer(self.find(pk), context=context).data, status=status)


class Collections(_Visible, generics.ListAPIView[Collection]):
    """Your collections and those that others share, by title."""

    @extend_schema(responses={201: CollectionSerializer})
    def post(self, request: Request) -> Response:
        made = collecting.make_collection(user=signed_in(request), **self.sent())
        return self.answer(made.pk, 201)


class OneCollection(_Visible, generics.RetrieveAPIView[Collection]):
    """One collection. Only its owner can change or delete it."""

    def patch(self, request: Request, pk: int) -> Response:
        collection, user = self.find(pk), signed_in(request)
        collecting.change_collection(collection, user=user, **self.sent(partial=True))
        return self.answer(pk)

    def delete(self, request: Request, pk: int) -> Response:
        collecting.delete_collection(self.find(pk), user=signed_in(request))
        return Response(status=204)


class CollectedWorks(_Visible, generics.ListAPIView[Work]):
    """Those of its works that you may read, in order of id. Posting adds all, or else none."""

    queryset = Work.objects.none()
    serializer_class = WorkSerializer

    def get_queryset(self) -> QuerySet[Work]:
        return collecting.works_in(self.find(self.kwargs["pk"]), self.request.user)

    @extend_schema(request=WorkIdsSerializer, responses=CollectionSerializer)
    def post(self, request: Request, pk: int) -> Response:
        collection, user = self.find(pk), signed_in(request)
        form = WorkIdsSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        works = [find_work(key, user) for key in form.validated_data["works"]]
        collecting.add_works(collection, works, user=user)
        return self.answer(pk)


class CollectedWork(_Visible):
    """Takes a work out of the collection."""

    def delete(self, request: Request, pk: int, work: str) -> Response:
        collecting.remove_work(self.find(pk), self.find_work(), user=signed_in(request))
        return Response(status=204)


class _File(_Visible):
    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)  # the file has its own type


class Manifest(_File):
    """The collection as KanripoX's `manifests`."""

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> FileResponse:
        return manifest_of(self.find(pk), request.user)


class Sources(_File):
    """A zip of the manifest with all that it points to, which loads again."""

    permission_classes = [IsAuthenticated]

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> FileResponse:
        return archive_of(self.find(pk), request.user)
