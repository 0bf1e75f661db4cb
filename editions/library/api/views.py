from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from editions.library import lookup
from editions.library.api import serializers
from editions.library.api.paging import Window, WindowQuery
from editions.library.models import Edition, Landmark, Work
from editions.library.passages import read_passage
from editions.text.passage import Passage
from editions.text.tokens import Kind


class InWork(APIView):
    """A resource below /works/WORK/."""

    def find_work(self) -> Work:
        return lookup.find_work(self.kwargs["work"], self.request.user)

    def find_edition(self) -> Edition:
        return lookup.find_edition(self.find_work(), self.kwargs["edition"])

    def handle_exception(self, exc: Exception) -> Response:
        missing = isinstance(exc, lookup.NotFound)
        return super().handle_exception(NotFound(str(exc)) if missing else exc)


class Works(generics.ListAPIView[Work]):
    """All works, in order of id."""

    queryset = Work.objects.none()
    serializer_class = serializers.WorkSerializer

    def get_queryset(self) -> QuerySet[Work]:
        return Work.objects.visible_to(self.request.user)


class OneWork(InWork, generics.RetrieveAPIView[Work]):
    """One work."""

    serializer_class = serializers.WorkSerializer

    def get_object(self) -> Work:
        return self.find_work()


class Editions(InWork, generics.ListAPIView[Edition]):
    """A work's editions, in the order of its manifest."""

    queryset = Edition.objects.none()
    serializer_class = serializers.EditionSerializer

    def get_queryset(self) -> QuerySet[Edition]:
        return self.find_work().editions.with_text()


class OneEdition(InWork, generics.RetrieveAPIView[Edition]):
    """One edition."""

    serializer_class = serializers.EditionSerializer

    def get_object(self) -> Edition:
        return self.find_edition()


class Contents(InWork, generics.ListAPIView[Landmark]):
    """An edition's table of contents."""

    queryset = Landmark.objects.none()
    serializer_class = serializers.HeadingSerializer

    def get_queryset(self) -> QuerySet[Landmark]:
        return lookup.contents_of(self.find_edition().text)


class Passages(InWork):
    """A stretch of text, with its phrases and what stands between its tokens."""

    @extend_schema(parameters=[WindowQuery], responses=serializers.PassageSerializer)
    def get(self, request: Request, **_: str) -> Response:
        window = Window.of(request, self.find_edition().text)
        passage = read_passage(window.text, window.span)
        content = {
            "text": passage.text(),
            "phrases": _phrases(passage),
            "marks": [
                mark
                for mark in passage.marks
                if mark.at < passage.end or passage.end == window.text.length
            ],
        }
        return Response(serializers.PassageSerializer(window.frame() | content).data)


class Tokens(InWork):
    """Tokens, with the attributes that a KanripoX token file gives them."""

    @extend_schema(parameters=[WindowQuery], responses=serializers.TokensSerializer)
    def get(self, request: Request, **_: str) -> Response:
        window = Window.of(request, self.find_edition().text)
        passage = read_passage(window.text, window.span)
        tokens = [
            {"tp": tp, "text": text, "role": role, "n": name, "p": before, "f": after, **extras}
            for span, name in passage.phrases()
            for tp, text, role, before, after, extras in passage.tokens(span)
        ]
        return Response(serializers.TokensSerializer(window.frame() | {"tokens": tokens}).data)


def _phrases(passage: Passage) -> list[dict[str, Any]]:
    return [
        {
            "id": name,
            "tp": span.start,
            "tcount": len(span),
            "text": passage.text(span),
            "page": passage.label_at(span.start, Kind.PAGE) or None,
            "line": passage.label_at(span.start, Kind.LINE) or None,
        }
        for span, name in passage.phrases()
    ]
