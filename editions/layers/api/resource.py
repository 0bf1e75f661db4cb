"""What all resources for layers and review have in common."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.permissions import BasePermission, IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response

from editions.formats.xml import as_id
from editions.layers.api.errors import refusal
from editions.layers.models import Layer, Proposal
from editions.library.api.paging import Pages
from editions.library.api.views import InWork
from editions.library.lookup import NotFound
from editions.text.layers.problems import Invalid

M = TypeVar("M", bound=Model)
PAGE = [
    OpenApiParameter("page", int, description="Of the changes."),
    OpenApiParameter("page_size", int, description="How many changes a page has."),
]


class EditionQuery(serializers.Serializer[Any]):
    work = serializers.CharField(required=False, max_length=300, help_text="A work's id.")
    edition = serializers.CharField(required=False, max_length=300, help_text="An edition's id.")


def in_edition(rows: QuerySet[M], path: str, query: Mapping[str, Any]) -> QuerySet[M]:
    """As an `EditionQuery` asks. `path` leads from a row to its edition."""
    for name, key in (("work", f"{path}__work__key"), ("edition", f"{path}__key")):
        if name in query:
            rows = rows.filter(**{key: as_id(query[name])})
    return rows


def missing(what: str, pk: int) -> str:
    return f"There is no {what} {pk}, or you may not see it."


def one_of(visible: QuerySet[M], what: str, pk: int) -> M:
    if (found := visible.filter(pk=pk).first()) is None:
        raise NotFound(missing(what, pk))
    return found


class Resource(InWork):
    permission_classes: Sequence[type[BasePermission]] = [IsAuthenticatedOrReadOnly]
    pagination_class = Pages

    def check_permissions(self, request: Request) -> None:
        # What nobody can do is 405 to a visitor too.
        if request.method in self.allowed_methods:
            super().check_permissions(request)

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, Invalid):
            return refusal(exc, self.request.data if self.request.method == "POST" else None)
        return super().handle_exception(exc)

    def body(self, form: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        return _valid(form(data=self.request.data))

    def query(self, form: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        return _valid(form(data={k: v for k, v in self.request.query_params.items() if v}))

    def page(self, rows: Any, present: Callable[[list[Any]], Any]) -> dict[str, Any]:
        """`rows` are a list or a QuerySet, and only those of the page are presented."""
        pages = self.pagination_class()
        some: list[Any] = pages.paginate_queryset(rows, self.request, self) or []
        return dict(pages.get_paginated_response(present(some)).data)

    def layers(self) -> QuerySet[Layer]:
        visible = Layer.objects.visible_to(self.request.user)
        return visible.select_related("owner", "text", "edition__work", "edition__text")

    def find_layer(self, pk: int) -> Layer:
        return one_of(self.layers(), "layer", pk)

    def proposals(self) -> QuerySet[Proposal]:
        return Proposal.objects.visible_to(self.request.user).select_related("layer__text")

    def find_proposal(self, pk: int) -> Proposal:
        return one_of(self.proposals(), "proposal", pk)


def _valid(form: serializers.Serializer[Any]) -> dict[str, Any]:
    form.is_valid(raise_exception=True)
    return dict(form.validated_data)
