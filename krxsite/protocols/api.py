"""The REST resource that says what a URN names."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.stacks import stack_of
from editions.library.api.views import InWork
from krxsite.protocols.urns import resolve
from krxsite.reader.address import Address


class NamedSerializer(serializers.Serializer[Any]):
    urn = serializers.CharField(help_text="The same, in the current version of the text.")
    url = serializers.URLField(help_text="Its page.")
    title = serializers.CharField(help_text="Nothing for a passage.")
    work = serializers.CharField()
    edition = serializers.CharField(allow_null=True, default=None)
    version = serializers.IntegerField(allow_null=True, default=None)
    revision = serializers.IntegerField(allow_null=True, default=None, help_text="The latest.")
    revision_url = serializers.URLField(
        allow_null=True, default=None, help_text="Reads that revision, whatever is corrected later."
    )
    tp = serializers.IntegerField(allow_null=True, default=None)
    tcount = serializers.IntegerField(allow_null=True, default=None)


class OneUrn(InWork):
    """The work, edition, division or passage that a URN names."""

    @extend_schema(responses=NamedSerializer)
    def get(self, request: Request, urn: str) -> Response:
        named = resolve(urn, request.user)
        found: dict[str, Any] = {
            "urn": named.urn,
            "url": request.build_absolute_uri(named.url),
            "title": (named.unit or named.edition or named.work).title,
            "work": named.work.key,
        }
        if edition := named.edition:
            found |= (named.unit or edition.text).span.extent
            found |= {"edition": edition.key, "version": edition.text.version}
            stack, at = stack_of(edition, request.user, {}), found["tp"]
            fixed = Address(named.work.key, edition, layers=str(stack)).moved(at)
            found["revision"] = stack.current.number
            found["revision_url"] = request.build_absolute_uri(fixed.url)
        return Response(NamedSerializer(found).data)


urlpatterns = [path("urns/<str:urn>/", OneUrn.as_view())]
