"""Every response is bounded: lists by pages, and text by a window of tokens."""

from dataclasses import dataclass
from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import APIException, NotFound, ValidationError
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.utils.urls import remove_query_param, replace_query_param

from editions.library import lookup
from editions.library.models import BaseText
from editions.text.span import Span

LARGEST_WINDOW = 2000


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500

    def get_page_size(self, request: Request) -> int:
        size = serializers.IntegerField(min_value=1, max_value=self.max_page_size)
        try:
            return int(size.run_validation(request.query_params.get("page_size", self.page_size)))
        except ValidationError as error:
            raise ValidationError({"page_size": error.detail}) from None


class Superseded(APIException):
    status_code = 409


class WindowQuery(serializers.Serializer[Any]):
    start = serializers.IntegerField(min_value=0, default=0, help_text="The first token's tp.")
    count = serializers.IntegerField(
        min_value=1, max_value=LARGEST_WINDOW, default=500, help_text="How many tokens."
    )
    version = serializers.IntegerField(
        required=False, help_text="Refuse with 409 unless the edition's text is still this version."
    )
    ref = serializers.CharField(
        required=False,
        max_length=300,
        help_text="Instead of start: a page (001-1a), line (001-1a.7), phrase id or heading.",
    )


class WindowSerializer(serializers.Serializer[Any]):
    edition = serializers.CharField()
    version = serializers.IntegerField(help_text="The base text in which positions are counted.")
    tp = serializers.IntegerField()
    tcount = serializers.IntegerField()
    previous = serializers.URLField(allow_null=True)
    next = serializers.URLField(allow_null=True)


@dataclass
class Window:
    request: Request
    text: BaseText
    span: Span
    count: int

    @classmethod
    def of(cls, request: Request, text: BaseText) -> "Window":
        query = WindowQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        if query.validated_data.get("version", text.version) != text.version:
            raise Superseded(f"The text of {text.edition_key} is version {text.version}.")
        start, count = query.validated_data["start"], query.validated_data["count"]
        if ref := query.validated_data.get("ref"):
            try:
                start = lookup.resolve_citation(text, ref)
            except lookup.NotFound as error:
                raise NotFound(str(error)) from None
        if start >= text.length:
            raise ValidationError({"start": [f"The last token is at {text.length - 1}."]})
        return cls(request, text, Span(start, start + count).within(text.span), count)

    def frame(self) -> dict[str, Any]:
        start, end = self.span.start, self.span.end
        before = max(start - self.count, 0)
        return {
            "edition": self.text.edition_key,
            "version": self.text.version,
            "tp": start,
            "tcount": len(self.span),
            "previous": self._link(before, start - before) if start else None,
            "next": self._link(end, self.count) if end < self.text.length else None,
        }

    def _link(self, start: int, count: int) -> str:
        url = remove_query_param(self.request.build_absolute_uri(), "ref")
        return replace_query_param(replace_query_param(url, "start", start), "count", count)
