from django.core.exceptions import RequestDataTooBig
from django.db.models import QuerySet
from rest_framework import generics
from rest_framework.exceptions import NotFound, ParseError
from rest_framework.response import Response
from rest_framework.views import APIView

from editions.library import lookup
from editions.library.api import serializers
from editions.library.api.parsing import TOO_LARGE
from editions.library.models import Edition, Landmark, Work


class InWork(APIView):
    """A resource below /works/WORK/."""

    def find_work(self) -> Work:
        return lookup.find_work(self.kwargs["work"], self.request.user)

    def find_edition(self) -> Edition:
        return lookup.find_edition(self.find_work(), self.kwargs["edition"])

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, RequestDataTooBig):  # or Django would answer with a page
            exc = ParseError(TOO_LARGE)
        missing = isinstance(exc, lookup.NotFound)
        return super().handle_exception(NotFound(str(exc)) if missing else exc)


class Works(generics.ListAPIView[Work]):
    """All works, in order of id."""

    queryset = Work.objects.none()
    serializer_class = serializers.WorkSerializer

    def get_queryset(self) -> QuerySet[Work]:
        return Work.objects.visible_to(self.request.user).listed()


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
