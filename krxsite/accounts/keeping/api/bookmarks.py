from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from editions.library.lookup import find_edition, find_work
from editions.library.models import LONGEST_ID
from editions.text.slots import Spot
from krxsite.accounts.authentication import signed_in
from krxsite.accounts.keeping.bookmarking import Place, places_of, relabel, set_bookmark
from krxsite.accounts.models import Bookmark
from krxsite.accounts.refusals import Refusing

_LARGEST = 999_999_999


class BookmarkLabelSerializer(serializers.Serializer[Any]):
    label = serializers.CharField(max_length=200, allow_blank=True, default="")  # type: ignore[assignment]


class NewBookmarkSerializer(BookmarkLabelSerializer):
    work = serializers.CharField(max_length=LONGEST_ID)
    edition = serializers.CharField(max_length=LONGEST_ID)
    tp = serializers.IntegerField(min_value=0, max_value=_LARGEST, help_text="A base token.")
    rank = serializers.IntegerField(
        min_value=0, max_value=_LARGEST, default=0, help_text="Among those put in its place."
    )
    version = serializers.IntegerField(
        min_value=1, max_value=_LARGEST, required=False, help_text="By default the current one."
    )


class BookmarkSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    url = serializers.URLField()
    label = serializers.CharField()  # type: ignore[assignment]
    work = serializers.CharField()
    edition = serializers.CharField()
    version = serializers.IntegerField(help_text="The base text in which tp is counted.")
    tp = serializers.IntegerField()
    rank = serializers.IntegerField()
    found = serializers.BooleanField(help_text="False while it cannot follow to the current text.")
    citation = serializers.CharField()
    quotation = serializers.CharField(help_text="As the place reads now.")
    formerly = serializers.CharField(help_text="As it read when it was set, if that differs.")
    reader = serializers.URLField()
    created_at = serializers.DateTimeField()

    def to_representation(self, instance: Place) -> dict[str, Any]:
        request, bookmark = self.context["request"], instance.bookmark
        tp, rank = instance.spot or (bookmark.tp, bookmark.rank)
        more = {
            "url": reverse("api-bookmark", [bookmark.pk], request=request),
            "work": bookmark.edition.work.key,
            "edition": bookmark.edition.key,
            "version": (bookmark.edition.text if instance.spot else bookmark.text).version,
            "tp": tp,
            "rank": rank,
            "found": instance.spot is not None,
            "formerly": instance.formerly,
            "reader": request.build_absolute_uri(instance.url),
        }
        return super().to_representation(vars(bookmark) | vars(instance) | more)


class _Own(Refusing, generics.GenericAPIView[Bookmark]):
    permission_classes = [IsAuthenticated]
    queryset = Bookmark.objects.none()
    serializer_class = BookmarkSerializer

    def get_queryset(self) -> QuerySet[Bookmark]:
        own = Bookmark.objects.visible_to(self.request.user)
        return own.of_work(key) if (key := self.request.query_params.get("work")) else own

    def answer(self, bookmark: Bookmark, status: int = 200) -> Response:
        return Response(self.get_serializer(places_of([bookmark])[0]).data, status=status)


class Bookmarks(_Own):
    """Your bookmarks, the latest first. Setting one in the same place again changes its label."""

    @extend_schema(
        operation_id="bookmarks_list",
        parameters=[OpenApiParameter("work", description="Only those in this work.")],
        responses=BookmarkSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        places = places_of(self.paginate_queryset(self.get_queryset()) or [])
        return self.get_paginated_response(self.get_serializer(places, many=True).data)

    @extend_schema(request=NewBookmarkSerializer, responses={201: BookmarkSerializer})
    def post(self, request: Request) -> Response:
        user, form = signed_in(request), NewBookmarkSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        given = form.validated_data
        edition = find_edition(find_work(given["work"], user), given["edition"])
        spot, version = Spot(given["tp"], given["rank"]), given.get("version")
        return self.answer(
            set_bookmark(edition, spot, given["label"], version=version, user=user), 201
        )


class OneBookmark(_Own, generics.DestroyAPIView[Bookmark]):
    """One of your bookmarks."""

    def get(self, request: Request, pk: int) -> Response:
        return self.answer(self.get_object())

    @extend_schema(request=BookmarkLabelSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        bookmark, form = self.get_object(), BookmarkLabelSerializer(data=request.data, partial=True)
        form.is_valid(raise_exception=True)
        relabel(bookmark, form.validated_data.get("label", bookmark.label))
        return self.answer(bookmark)
