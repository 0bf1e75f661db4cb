"""The REST resources for editors' links."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from alignment.nexus.curation import InvalidLink, curate, withdraw
from alignment.nexus.models import CuratedLink
from alignment.nexus.recording import LONGEST_LINK
from editions.library.api.views import InWork
from editions.library.lookup import find_edition
from editions.text.span import Span


class CuratedLinkSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(read_only=True)
    edition = serializers.CharField(source="source.edition_key")
    version = serializers.IntegerField(source="source.version", read_only=True)
    tp = serializers.IntegerField(source="start", min_value=0, max_value=2**31)
    tcount = serializers.IntegerField(source="span.__len__", min_value=1, max_value=LONGEST_LINK)
    target_edition = serializers.CharField(source="target.edition_key")
    target_version = serializers.IntegerField(source="target.version", read_only=True)
    target_tp = serializers.IntegerField(
        source="target_start", min_value=0, max_value=2**31, default=0
    )
    target_tcount = serializers.IntegerField(
        source="target_span.__len__",
        min_value=0,
        max_value=LONGEST_LINK,
        help_text="0 if the edition omits the words.",
    )
    note = serializers.CharField()
    author = serializers.CharField(source="author.get_username", read_only=True)
    created_at = serializers.DateTimeField(read_only=True)
    withdrawn_at = serializers.DateTimeField(read_only=True, allow_null=True)


class _OfWork(InWork, generics.GenericAPIView[CuratedLink]):
    queryset = CuratedLink.objects.none()
    serializer_class = CuratedLinkSerializer

    def get_queryset(self) -> QuerySet[CuratedLink]:
        return CuratedLink.objects.of_work(self.find_work())


class CuratedLinks(_OfWork, generics.ListAPIView[CuratedLink]):
    """Editors' links, the latest first, withdrawn ones too. Only editors can add to them."""

    @extend_schema(responses={201: CuratedLinkSerializer})
    def post(self, request: Request, **_: str) -> Response:
        form = CuratedLinkSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        given, work = form.validated_data, self.find_work()
        lead, other = (
            find_edition(work, given[end]["edition_key"]) for end in ("source", "target")
        )
        span = Span(given["start"], given["start"] + given["span"]["__len__"])
        there = Span(given["target_start"], given["target_start"] + given["target_span"]["__len__"])
        try:
            link = curate(lead, span, other, there or None, note=given["note"], user=request.user)
        except InvalidLink as error:
            raise ValidationError({"detail": str(error)}) from None
        return Response(CuratedLinkSerializer(link).data, status=201)


class OneCuratedLink(_OfWork, generics.RetrieveAPIView[CuratedLink]):
    """One editor's link. Deleting withdraws it, and it stays on record."""

    def delete(self, request: Request, **_: str) -> Response:
        withdraw(self.get_object(), user=request.user)
        return Response(status=204)
