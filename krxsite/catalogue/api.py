"""The catalogue's resources in /api/v1/."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.views import APIView

from editions.library.browsing import Selection
from editions.library.models import Credit, Entry
from editions.library.related import Ground, related_to
from editions.library.titles import Title, title_called, titles_of
from krxsite.catalogue.choosing import CatalogueQuery, PersonQuery

Serializer = serializers.Serializer[Any]


class CreditSerializer(Serializer):
    name = serializers.CharField()
    other_names = serializers.ListField(child=serializers.CharField())
    role = serializers.CharField(help_text="As the source has it: 撰, 注, author.")
    period = serializers.CharField()
    dates = serializers.CharField()
    part = serializers.CharField(help_text="Of the work, if they had a hand in no more.")


class EditionElsewhereSerializer(Serializer):
    work = serializers.CharField(source="work.key")
    edition = serializers.CharField(source="key")


class CatalogueEntrySerializer(Serializer):
    id = serializers.CharField()
    title = serializers.CharField()
    classmark = serializers.CharField(source="entry.classmark", help_text="KR1h, or nothing.")
    dynasty = serializers.CharField(help_text="One of /catalogue/dynasties/, or nothing.")
    year = serializers.IntegerField(allow_null=True, help_text="An estimate, for sorting.")
    period = serializers.CharField(source="entry.period", help_text="As the source has it.")
    date = serializers.CharField(source="entry.date", help_text="As the source has it.")
    persons = CreditSerializer(source="credits", many=True)
    catalogued = serializers.SerializerMethodField(help_text="Or else known only by its text.")
    works = serializers.SerializerMethodField(help_text="The ids of what is loaded of it.")
    elsewhere = EditionElsewhereSerializer(many=True, help_text="Its text in other works.")
    url = serializers.SerializerMethodField()

    def get_catalogued(self, title: Title) -> bool:
        return title.entry.work_id is None

    def get_works(self, title: Title) -> list[str]:
        return [work.key for work in title.works]

    def get_url(self, title: Title) -> str:
        return reverse("api-catalogue-entry", [title.id], request=self.context["request"])


class RelatedWorkSerializer(Serializer):
    ground = serializers.ChoiceField(list(Ground))
    kind = serializers.CharField(help_text="What the catalogue calls the other work: 經, 疏.")
    entry = CatalogueEntrySerializer(source="title")


class WholeCatalogueEntrySerializer(CatalogueEntrySerializer):
    properties = serializers.SerializerMethodField()
    editions = serializers.ListField(source="entry.details.editions", child=serializers.CharField())
    contents = serializers.ListField(source="entry.details.contents", child=serializers.CharField())
    related = serializers.SerializerMethodField()

    def get_properties(self, title: Title) -> dict[str, str]:
        return dict(title.entry.details["properties"])

    @extend_schema_field(RelatedWorkSerializer(many=True))
    def get_related(self, title: Title) -> Any:
        relations = related_to(title, self.context["request"].user)
        return RelatedWorkSerializer(relations, many=True, context=self.context).data


class CatalogueClassSerializer(Serializer):
    mark = serializers.CharField()
    name = serializers.CharField()
    count = serializers.IntegerField()


class CatalogueDivisionSerializer(CatalogueClassSerializer):
    classes = CatalogueClassSerializer(many=True)


class DynastySerializer(Serializer):
    name = serializers.CharField()
    english = serializers.CharField()
    start = serializers.IntegerField()
    end = serializers.IntegerField()
    count = serializers.IntegerField()


class CataloguePersonSerializer(Serializer):
    name = serializers.CharField()
    period = serializers.CharField(source="era")
    dates = serializers.CharField(source="life")
    count = serializers.IntegerField()


def _selection(request: Request) -> Selection:
    return CatalogueQuery(data=request.query_params).selection(request.user)


@extend_schema(parameters=[CatalogueQuery])
class Entries(generics.ListAPIView[Any]):
    """The works that are catalogued, loaded or both."""

    queryset = Entry.objects.none()
    serializer_class = CatalogueEntrySerializer

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        page = self.paginate_queryset(_selection(request).entries().defer("details"))
        titles = titles_of(page or [], request.user)
        return self.get_paginated_response(self.get_serializer(titles, many=True).data)


class OneEntry(generics.RetrieveAPIView[Any]):
    """An entry with its related works, by its id or by that of a work that is loaded of it."""

    serializer_class = WholeCatalogueEntrySerializer

    def get_object(self) -> Title:
        if title := title_called(self.kwargs["work"], self.request.user):
            return title
        raise NotFound(f"The catalogue has no work {self.kwargs['work']}.")


class Divisions(APIView):
    """The divisions and their classes, with how many of the chosen works each has."""

    @extend_schema(parameters=[CatalogueQuery], responses=CatalogueDivisionSerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response(
            CatalogueDivisionSerializer(_selection(request).divisions(), many=True).data
        )


class Dynasties(APIView):
    """The dynasties of the chosen works, in order of time."""

    @extend_schema(parameters=[CatalogueQuery], responses=DynastySerializer(many=True))
    def get(self, request: Request) -> Response:
        counted = _selection(request).dynasties()
        return Response([each._asdict() | {"count": count} for each, count in counted if each])


@extend_schema(parameters=[PersonQuery])
class Persons(generics.ListAPIView[Any]):
    """The persons of the chosen works, those with most works first."""

    queryset = Credit.objects.none()
    serializer_class = CataloguePersonSerializer

    def get_queryset(self) -> Any:
        query = PersonQuery(data=self.request.query_params)
        return query.selection(self.request.user).persons(query.validated_data.get("name", ""))


urlpatterns = [
    path("catalogue/entries/", Entries.as_view(), name="api-catalogue"),
    path("catalogue/entries/<str:work>/", OneEntry.as_view(), name="api-catalogue-entry"),
    path("catalogue/divisions/", Divisions.as_view()),
    path("catalogue/dynasties/", Dynasties.as_view()),
    path("catalogue/persons/", Persons.as_view()),
]
