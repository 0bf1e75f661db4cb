"""The REST resources for page images, illustrations and unencoded characters."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from editions.facsimiles.access import find_facsimile, find_page
from editions.facsimiles.arranging import set_state
from editions.facsimiles.illustrating import captioned, figures_in, illustrate
from editions.facsimiles.models import Facsimile, Page
from editions.facsimiles.register import find_glyph, glyphs_with, matches, write_glyph
from editions.formats.problems import SourceError
from editions.formats.xml import as_id
from editions.layers.api.errors import ClashSerializer
from editions.layers.api.places import selection_in
from editions.layers.api.records import OutcomeSerializer, present_outcome
from editions.layers.api.resource import Resource
from editions.text.glyphs import Likeness
from editions.text.layers.problems import Invalid
from krxsite.facsimiles import serializers as shapes
from krxsite.facsimiles.starting import save_regions, start_intake, start_pages
from krxsite.uploads.receiving import parts_of

_OR_CLASH = {200: shapes.SetPageSerializer, 409: ClashSerializer}


class OfFacsimiles(Resource):
    def find_facsimile(self) -> Facsimile:
        return find_facsimile(self.kwargs["work"], self.kwargs["edition"], self.request.user)

    def find_page(self) -> Page:
        return find_page(self.find_facsimile(), self.kwargs["number"])

    def present(self, shape: Any, found: Any) -> Any:
        return shape(found, many=isinstance(found, list), context={"request": self.request}).data

    def listed(self, shape: Any, rows: Any) -> Response:
        return Response(self.page(rows, lambda some: self.present(shape, list(some))))


class Facsimiles(OfFacsimiles):
    """The editions that have page images. An editor adds pages, which a worker takes in."""

    parser_classes = [MultiPartParser]

    @extend_schema(parameters=[shapes.WorkQuery], responses=shapes.FacsimileSerializer(many=True))
    def get(self, request: Request) -> Response:
        found, query = Facsimile.objects.visible_to(request.user), self.query(shapes.WorkQuery)
        found = found.filter(work_key=as_id(query["work"])) if query else found
        return self.listed(shapes.FacsimileSerializer, found.select_related("edition"))

    @extend_schema(request=shapes.IntakeSerializer, responses={202: shapes.FacsimileSerializer})
    def post(self, request: Request) -> Response:
        given = self.body(shapes.IntakeSerializer)
        try:
            parts = parts_of(given.pop("files", []), given.pop("paths", []))
        except SourceError as error:
            raise Invalid(str(error)) from None
        made = start_intake(parts, **given, user=request.user)
        return Response(self.present(shapes.FacsimileSerializer, made), status=202)


class OneFacsimile(OfFacsimiles):
    """An edition's page images, and how far their jobs have come."""

    @extend_schema(responses=shapes.FacsimileSerializer)
    def get(self, request: Request, **_: str) -> Response:
        return Response(self.present(shapes.FacsimileSerializer, self.find_facsimile()))


class Recognition(OfFacsimiles):
    """Queues OCR for each page that has not been read."""

    @extend_schema(request=None, responses={202: shapes.FacsimileSerializer})
    def post(self, request: Request, **_: str) -> Response:
        start_pages(facsimile := self.find_facsimile(), "ocr", user=request.user)
        return Response(self.present(shapes.FacsimileSerializer, facsimile), status=202)


class Pages(OfFacsimiles):
    """Its pages, without their regions."""

    @extend_schema(responses=shapes.PageImageSerializer(many=True))
    def get(self, request: Request, **_: str) -> Response:
        return self.listed(shapes.PageImageSerializer, self.find_facsimile().pages.briefly())


class OnePage(OfFacsimiles):
    """A page with its regions and their current text. PATCH says how far it has been checked."""

    @extend_schema(responses=shapes.SetPageSerializer)
    def get(self, request: Request, **_: str) -> Response:
        return Response(self.present(shapes.SetPageSerializer, self.find_page()))

    @extend_schema(request=shapes.PageStateSerializer, responses=_OR_CLASH)
    def patch(self, request: Request, **_: str) -> Response:
        page, given = self.find_page(), self.body(shapes.PageStateSerializer)
        if "state" in given:
            set_state(page, Page.State(given["state"]), user=request.user)
        return Response(self.present(shapes.SetPageSerializer, page))


class Regions(OfFacsimiles):
    """An editor gives all of a page's regions anew, in the order of reading."""

    @extend_schema(request=shapes.ArrangementSerializer, responses=_OR_CLASH)
    def put(self, request: Request, **_: str) -> Response:
        page, given = self.find_page(), self.body(shapes.ArrangementSerializer)
        save_regions(page, given["regions"], seen=given["version"], user=request.user)
        return Response(self.present(shapes.SetPageSerializer, page))


class Illustrate(OfFacsimiles):
    """Proposes a box on the page as an illustration."""

    @extend_schema(request=shapes.NewIllustrationSerializer, responses={201: OutcomeSerializer})
    def post(self, request: Request, **_: str) -> Response:
        page, given = self.find_page(), self.body(shapes.NewIllustrationSerializer)
        made = illustrate(page, **given, user=request.user)
        return Response(present_outcome(request, made), status=201)


class WriteGlyph(OfFacsimiles):
    """Proposes an unencoded character, known or new, for a token or after it."""

    @extend_schema(
        request=shapes.NewGlyphSerializer, responses={201: shapes.WrittenGlyphSerializer}
    )
    def post(self, request: Request, **_: str) -> Response:
        page, given, user = self.find_page(), self.body(shapes.NewGlyphSerializer), request.user
        if (edition := page.facsimile.edition) is None:
            raise Invalid("These pages have no text yet.")
        known = find_glyph(given["glyph"], user) if "glyph" in given else None
        likeness = Likeness._make(given.get(name, "") for name in Likeness._fields)
        selection, after = selection_in(given, edition, user), given["after"]
        glyph, made = write_glyph(
            page, given["box"], selection, likeness, known=known, after=after, user=user
        )
        written = {"glyph": self.present(shapes.GlyphSerializer, glyph)}
        return Response(present_outcome(request, made) | written, status=201)


class Illustrations(OfFacsimiles):
    """Illustrations, by their captions."""

    @extend_schema(
        parameters=[shapes.CaptionQuery], responses=shapes.IllustrationSerializer(many=True)
    )
    def get(self, request: Request) -> Response:
        query = self.query(shapes.CaptionQuery)
        works = [as_id(query["work"])] if "work" in query else []
        found = captioned(request.user, query.get("q", ""), works)
        return Response(
            self.page(
                found, lambda some: self.present(shapes.IllustrationSerializer, figures_in(some))
            )
        )


class Glyphs(OfFacsimiles):
    """The register of unencoded characters. A description gives its closest matches."""

    @extend_schema(parameters=[shapes.GlyphQuery], responses=shapes.GlyphSerializer(many=True))
    def get(self, request: Request) -> Response:
        query = self.query(shapes.GlyphQuery)
        if any(wanted := Likeness._make(query.get(name, "") for name in Likeness._fields)):
            return self.listed(shapes.GlyphSerializer, matches(wanted, request.user))
        return self.listed(shapes.GlyphSerializer, glyphs_with(query.get("q", ""), request.user))


class OneGlyph(OfFacsimiles):
    """One unencoded character."""

    @extend_schema(responses=shapes.GlyphSerializer)
    def get(self, request: Request, id: str) -> Response:
        return Response(self.present(shapes.GlyphSerializer, find_glyph(id, request.user)))


_FACSIMILE = "facsimiles/<str:work>/<str:edition>/"
_PAGE = f"{_FACSIMILE}pages/<int:number>/"
urlpatterns = [
    path("facsimiles/", Facsimiles.as_view(), name="api-facsimiles"),
    path(_FACSIMILE, OneFacsimile.as_view(), name="api-facsimile"),
    path(f"{_FACSIMILE}ocr/", Recognition.as_view()),
    path(f"{_FACSIMILE}pages/", Pages.as_view()),
    path(_PAGE, OnePage.as_view(), name="api-page"),
    path(f"{_PAGE}regions/", Regions.as_view()),
    path(f"{_PAGE}illustrations/", Illustrate.as_view()),
    path(f"{_PAGE}glyphs/", WriteGlyph.as_view()),
    path("illustrations/", Illustrations.as_view()),
    path("glyphs/", Glyphs.as_view()),
    path("glyphs/<str:id>/", OneGlyph.as_view()),
]
