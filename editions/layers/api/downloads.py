"""The REST resources that give a layer in other people's formats: Web Annotations and TEI."""

import hashlib
from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.urls import path, reverse
from django.utils.cache import get_conditional_response, patch_cache_control, patch_vary_headers
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request
from rest_framework.views import APIView

from editions.formats import web_annotations as web
from editions.layers.files.annotations import Collection
from editions.layers.files.exporting import layer_as_tei
from editions.layers.models import Layer
from editions.layers.stacks import current_layer
from editions.library import lookup
from editions.library.models import BaseText, Edition
from editions.library.passages import read_passage

_LARGEST = 2**31 - 1
_TEI = "application/tei+xml"
_LINKED_DATA = {(200, "application/ld+json"): OpenApiTypes.OBJECT}
_LDP = "http://www.w3.org/ns/ldp#"
_RESOURCE = f'<{_LDP}Resource>; rel="type"'
_CONTAINER = (
    f'<{_LDP}BasicContainer>; rel="type", '
    f'<http://www.w3.org/TR/annotation-protocol/>; rel="{_LDP}constrainedBy"'
)


class AnnotationQuery(serializers.Serializer[Any]):
    revision = serializers.IntegerField(
        required=False, min_value=0, max_value=_LARGEST, help_text="By default, the latest."
    )


class AnnotationsQuery(AnnotationQuery):
    page = serializers.IntegerField(
        required=False,
        min_value=0,
        max_value=_LARGEST,
        help_text="From 0. Without it, the collection, which links to its pages.",
    )


class _Iris:
    def __init__(self, request: Request, edition: Edition) -> None:
        self.request, self._edition = request, edition
        # Annotations of all layers on one text then have the same target.
        self._current = current_layer(edition).pk

    def _iri(self, name: str, *arguments: object, **query: int | None) -> str:
        given = urlencode({key: value for key, value in query.items() if value is not None})
        address = reverse(f"api-{name}", args=arguments)
        return self.request.build_absolute_uri(f"{address}?{given}" if given else address)

    def collection(self, layer: int, revision: int | None, page: int | None = None) -> str:
        return self._iri("web-annotations", layer, revision=revision, page=page)

    def annotation(self, layer: int, id: str, revision: int | None) -> str:
        return self._iri("web-annotation", layer, id, revision=revision)

    def part(self, text: BaseText, number: int) -> str:
        return self._iri("base-part", self._current, text.version, number)

    def edition(self) -> str:
        return self._iri("edition", self._edition.work.key, self._edition.key)

    def notation(self) -> str:
        return self._iri("schema")


class _OneFormat(DefaultContentNegotiation):
    """Each resource here has one format, and a renderer is only needed for refusals."""

    def select_renderer(self, *_: Any, **__: Any) -> tuple[BaseRenderer, str]:
        return JSONRenderer(), JSONRenderer.media_type


class _OfLayer(APIView):
    content_negotiation_class = _OneFormat

    def find_layer(self) -> Layer:
        layers = Layer.objects.visible_to(self.request.user).select_related("edition__work", "text")
        if (layer := layers.filter(pk=self.kwargs["id"]).first()) is None:
            raise NotFound("There is no such layer, or you may not see it.")
        return layer

    def collection(self, query: type[AnnotationQuery]) -> tuple[Collection, int | None]:
        """With the page that is asked for."""
        layer, given = self.find_layer(), query(data=self.request.query_params)
        given.is_valid(raise_exception=True)
        iris, asked = _Iris(self.request, layer.edition), given.validated_data
        return Collection(layer, self.request.user, iris, asked.get("revision")), asked.get("page")

    def linked_data(self, content: web.Json, link: str = "") -> HttpResponseBase:
        data = JSONRenderer().render(content)
        etag = f'"{hashlib.sha256(data).hexdigest()[:32]}"'
        headers = {"ETag": etag, "Content-Location": content["id"]}
        response = HttpResponse(data, web.MEDIA_TYPE, headers=headers)
        if link:
            response["Link"] = link
        return get_conditional_response(self.request, etag, response=response) or response

    def handle_exception(self, exc: Exception) -> Any:
        missing = isinstance(exc, lookup.NotFound)
        return super().handle_exception(NotFound(str(exc)) if missing else exc)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        response = super().finalize_response(request, response, *args, **kwargs)
        patch_vary_headers(response, ["Accept"])
        # A layer can be private, or become so.
        patch_cache_control(response, private=True, no_cache=True)
        return response


class Annotations(_OfLayer):
    """A layer as a W3C Web Annotation collection, or one page of that.

    A FragmentSelector's value is `points=START,END`. A point is a gap between base tokens, such
    as `12`, `12l` or `12r`, or one in or beside an operation's text: `ID:2`, `ID:b` or `ID:a`.
    """

    @extend_schema(
        operation_id="layers_web_annotations", parameters=[AnnotationsQuery], responses=_LINKED_DATA
    )
    def get(self, request: Request, **_: Any) -> HttpResponseBase:
        collection, page = self.collection(AnnotationsQuery)
        if page is None:
            return self.linked_data(collection.whole(), _CONTAINER)
        return self.linked_data(collection.page(page))


class OneAnnotation(_OfLayer):
    """One operation as a W3C Web Annotation."""

    @extend_schema(
        operation_id="layers_web_annotation", parameters=[AnnotationQuery], responses=_LINKED_DATA
    )
    def get(self, request: Request, operation: str, **_: Any) -> HttpResponseBase:
        collection, _page = self.collection(AnnotationQuery)
        return self.linked_data(collection.annotation(operation), _RESOURCE)


class BasePart(_OfLayer):
    """The plain text that Web Annotations select in: 6,144 base tokens from 2,048 × part on."""

    @extend_schema(
        operation_id="layers_base_part", responses={(200, "text/plain"): OpenApiTypes.STR}
    )
    def get(self, request: Request, version: int, part: int, **_: Any) -> HttpResponseBase:
        edition, span = self.find_layer().edition, web.part_span(part)
        text = edition.work.texts.filter(edition_key=edition.key, version=version).first()
        if text is None or span.start >= text.length:
            raise NotFound(f"{edition} has no such version, or that has no such part.")
        return HttpResponse(read_passage(text, span).text(), "text/plain; charset=utf-8")


class Tei(_OfLayer):
    """A layer with its history as a TEI file with HypereiDoc's pointers, which `krx load` reads."""

    @extend_schema(operation_id="layers_tei", responses={(200, _TEI): OpenApiTypes.BINARY})
    def get(self, request: Request, **_: Any) -> HttpResponseBase:
        name, content = layer_as_tei(self.find_layer(), request.user)
        headers = {"Content-Disposition": content_disposition_header(True, name)}
        return HttpResponse(content, f"{_TEI}; charset=utf-8", headers=headers)


_LAYER = "layers/<int:id>/"
urlpatterns = [
    path(f"{_LAYER}annotations/", Annotations.as_view(), name="api-web-annotations"),
    path(
        f"{_LAYER}annotations/<slug:operation>/", OneAnnotation.as_view(), name="api-web-annotation"
    ),
    path(f"{_LAYER}base/<int:version>/<int:part>/", BasePart.as_view(), name="api-base-part"),
    path(f"{_LAYER}tei/", Tei.as_view(), name="api-layer-tei"),
]
