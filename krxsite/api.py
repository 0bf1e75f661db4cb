"""The routes of /api/v1/. Each app owns its resources."""

from typing import Any

from django.urls import include, path, re_path
from drf_spectacular.renderers import OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse
from rest_framework.views import APIView

from alignment.nexus.api import borrowing, collation, curation, marks, nexus, repairs, works
from editions.layers.api import text
from editions.library.api import views as library
from editions.library.api.access import WorkSettings
from krxsite.protocols.reference import KeptSchema


class RootSerializer(serializers.Serializer[Any]):
    works = serializers.URLField()
    layers = serializers.URLField()
    proposals = serializers.URLField()
    changes = serializers.URLField()
    translations = serializers.URLField()
    concepts = serializers.URLField()
    attestations = serializers.URLField()
    facsimiles = serializers.URLField()
    schema = serializers.URLField()
    manual = serializers.URLField()


class Root(APIView):
    """Where to begin."""

    @extend_schema(operation_id="root", responses=RootSerializer)
    def get(self, request: Request) -> Response:
        names = RootSerializer().fields
        return Response({name: reverse(f"api-{name}", request=request) for name in names})


@extend_schema(exclude=True)
class Nowhere(APIView):
    def get(self, request: Request) -> Response:
        raise NotFound("There is no such resource. /api/v1/schema/ lists them all.")


_WORK = "works/<str:work>/"
_EDITION = f"{_WORK}editions/<str:edition>/"
_schema = SpectacularAPIView.as_view(
    generator_class=KeptSchema, renderer_classes=[OpenApiJsonRenderer2, OpenApiYamlRenderer]
)

urlpatterns = [
    path("", Root.as_view(), name="api-root"),
    path("schema/", _schema, name="api-schema"),
    path("", include("krxsite.accounts.api")),
    path("", include("krxsite.uploads.api")),
    path("", include("krxsite.publishing.api")),
    path("", include("krxsite.catalogue.api")),
    path("", include("krxsite.concordance.api")),
    path("", include("krxsite.anthologies.api")),
    path("", include("krxsite.accounts.keeping.api")),
    path("", include("krxsite.plugins.api")),
    path("", include("krxsite.protocols.api")),
    path("", include("editions.layers.api.urls")),
    path("", include("editions.lexicon.api.urls")),
    path("", include("krxsite.thesaurus.api")),
    path("", include("krxsite.facsimiles.api")),
    path("", include("krxsite.parallels.api")),
    path("", include("alignment.nexus.api.apparatus")),
    path(f"{_WORK}settings/", WorkSettings.as_view()),
    path("works/", library.Works.as_view(), name="api-works"),
    path(_WORK, library.OneWork.as_view(), name="api-work"),
    path(f"{_WORK}alignments/", works.Alignments.as_view()),
    path(f"{_WORK}divisions/", works.Divisions.as_view()),
    path(f"{_WORK}links/", curation.CuratedLinks.as_view()),
    path(f"{_WORK}links/<int:pk>/", curation.OneCuratedLink.as_view()),
    path(f"{_WORK}editions/", library.Editions.as_view(), name="api-editions"),
    path(_EDITION, library.OneEdition.as_view(), name="api-edition"),
    path(f"{_EDITION}contents/", library.Contents.as_view()),
    path(f"{_EDITION}passages/", text.Passages.as_view()),
    path(f"{_EDITION}tokens/", text.Tokens.as_view()),
    path(f"{_EDITION}nexus/", nexus.NexusList.as_view()),
    path(f"{_EDITION}collation/", collation.Collation.as_view(), name="api-collation"),
    path(f"{_EDITION}marks/", marks.Marks.as_view()),
    path(f"{_EDITION}borrow-punctuation/", borrowing.BorrowPunctuation.as_view()),
    path(f"{_EDITION}drafts/", repairs.Drafts.as_view()),
    path("collate/", collation.Collate.as_view()),
    path("", include("editions.layers.api.downloads")),
    re_path(r"^.*/$", Nowhere.as_view()),
]
