"""The REST resources for translations: their colophons, their progress, and writing a phrase."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Prose
from editions.layers.api.layers import LayerSettingsSerializer
from editions.layers.api.places import PlaceSerializer, selection_in
from editions.layers.api.records import OutcomeSerializer, present_outcome
from editions.layers.api.resource import EditionQuery, Resource, in_edition, one_of
from editions.layers.marking import dates_of
from editions.layers.marks import is_corrected, translated_in
from editions.layers.models import Layer, Translation
from editions.layers.progress import percent_of, progress_of
from editions.layers.reading import Texts
from editions.layers.stacks import Pin, current_stack
from editions.layers.translating import change_translation, start_translation, translate
from editions.library.api.paging import Window, WindowQuery, WindowSerializer
from editions.text.layers.kinds.colophon import GENRES, RIGHTS

_COLOPHON = ("language", "genre", "translator", "rights", "terms", "source")


class TranslationSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(
        source="pk", help_text="That of its layer, which has its history."
    )
    url = serializers.SerializerMethodField()
    work = serializers.CharField(source="layer.edition.work.key")
    edition = serializers.CharField(source="layer.edition.key")
    title = serializers.CharField(source="layer.title")
    language = serializers.CharField()
    genre = serializers.ChoiceField(list(GENRES), source="colophon.genre")
    translator = serializers.CharField(source="colophon.translator")
    rights = serializers.ChoiceField(list(RIGHTS), source="colophon.rights")
    terms = serializers.CharField(source="colophon.terms")
    source = serializers.CharField(source="colophon.source")  # type: ignore[assignment]
    owner = serializers.CharField(source="layer.owner.get_username", allow_null=True)
    visibility = serializers.ChoiceField(Layer.Visibility.choices, source="layer.visibility")
    last_revision = serializers.IntegerField(source="layer.head")

    def get_url(self, translation: Translation) -> str:
        return reverse("api-translation", [translation.pk], request=self.context["request"])


class TranslationSettingsSerializer(LayerSettingsSerializer):
    shown = None  # type: ignore[assignment]
    language = serializers.CharField(required=False, help_text="A code, such as en or zh-Hant.")
    genre = serializers.ChoiceField(list(GENRES), required=False)
    translator = serializers.CharField(required=False, allow_blank=True)
    rights = serializers.ChoiceField(list(RIGHTS), required=False)
    terms = serializers.CharField(required=False, allow_blank=True)
    source = serializers.CharField(required=False, allow_blank=True)  # type: ignore[assignment]


class NewTranslationSerializer(TranslationSettingsSerializer):
    title = serializers.CharField()
    language = serializers.CharField(help_text="A code, such as en or zh-Hant.")


class TranslationQuery(EditionQuery):
    language = serializers.CharField(required=False, max_length=40)


class WordingSerializer(PlaceSerializer):
    text = serializers.CharField(allow_blank=True, help_text="If empty, the phrase is left open.")
    expected = serializers.ListField(
        child=serializers.CharField(allow_blank=True),
        required=False,
        max_length=50,
        help_text="Refuse with 409 unless it now has one of these wordings.",
    )
    reason = Prose()


class TranslatedPhraseSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(help_text="Of its operation.")
    first = serializers.CharField()
    last = serializers.CharField()
    original = serializers.CharField(help_text="As the text reads now.")
    text = serializers.CharField()
    corrected = serializers.BooleanField(help_text="The text has changed since it was translated.")
    author = serializers.CharField()
    created_at = serializers.DateTimeField()


class TranslatedPhrasesSerializer(WindowSerializer):
    phrases = TranslatedPhraseSerializer(many=True, help_text="Those that begin in the window.")


class ChapterProgressSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    tp = serializers.IntegerField(source="span.start")
    translated = serializers.IntegerField()
    phrases = serializers.IntegerField(allow_null=True, help_text="Null if it is not begun.")


class TranslationProgressSerializer(serializers.Serializer[Any]):
    percent = serializers.IntegerField()
    chapters = ChapterProgressSerializer(many=True)


class OfTranslations(Resource):
    def translations(self) -> QuerySet[Translation]:
        return Translation.objects.visible_to(self.request.user).select_related("layer__owner")

    def find_translation(self, pk: int) -> Translation:
        return one_of(self.translations(), "translation", pk)

    def present(self, found: list[Translation]) -> Any:
        return TranslationSerializer(found, many=True, context={"request": self.request}).data


def _parted(given: dict[str, Any]) -> dict[str, Any]:
    colophon = {name: given.pop(name) for name in _COLOPHON if name in given}
    return given | {"colophon": colophon}


class Translations(OfTranslations):
    """All translations and columns of comments that you may see, the oldest first."""

    @extend_schema(parameters=[TranslationQuery], responses=TranslationSerializer(many=True))
    def get(self, request: Request) -> Response:
        query = self.query(TranslationQuery)
        found = in_edition(self.translations(), "layer__edition", query)
        if "language" in query:
            found = found.filter(colophon__language__iexact=query["language"])
        return Response(self.page(found, self.present))


class StartTranslation(OfTranslations):
    """Starts a translation of your own, which is private unless you say otherwise."""

    @extend_schema(request=NewTranslationSerializer, responses={201: TranslationSerializer})
    def post(self, request: Request, **_: str) -> Response:
        edition, given = self.find_edition(), _parted(self.body(NewTranslationSerializer))
        (data,) = self.present([start_translation(edition, user=request.user, **given)])
        return Response(data, status=201, headers={"Location": data["url"]})


class OneTranslation(OfTranslations):
    """One translation. Its keeper can change its colophon, and say who sees it."""

    @extend_schema(responses=TranslationSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return Response(self.present([self.find_translation(pk)])[0])

    @extend_schema(request=TranslationSettingsSerializer, responses=TranslationSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        found, given = self.find_translation(pk), _parted(self.body(TranslationSettingsSerializer))
        return Response(self.present([change_translation(found, user=request.user, **given)])[0])


class Progress(OfTranslations):
    """How many phrases of each chapter are translated."""

    @extend_schema(responses=TranslationProgressSerializer)
    def get(self, request: Request, pk: int) -> Response:
        chapters = progress_of(self.find_translation(pk).layer)
        found = {"percent": percent_of(chapters), "chapters": chapters}
        return Response(TranslationProgressSerializer(found).data)


class Phrases(OfTranslations):
    """Its phrases. What its keeper sends stands at once, and what others send is suggested."""

    @extend_schema(parameters=[WindowQuery], responses=TranslatedPhrasesSerializer)
    def get(self, request: Request, pk: int) -> Response:
        layer = self.find_translation(pk).layer
        window, current = Window.of(request, layer.edition.text), current_stack(layer.edition)
        passage = Texts([current]).rows(current.text, window.span)
        spot, span = passage.numbering.spot, passage.numbering.span(window.span)
        marks = translated_in(Pin(layer, layer.head), current, passage.numbering, [passage.span])
        dates = dates_of(layer, [mark.operation for mark in marks])
        covered = {tp for mark in marks for tp in range(mark.span.start, mark.span.end)}
        phrases = [
            {
                "id": mark.operation.id,
                "first": spot(min(mark.span.start, mark.token)),
                "last": spot(mark.token),
                "original": passage.text(mark.span),
                "text": mark.operation.payload["text"],
                "corrected": is_corrected(mark, passage, covered),
                "author": mark.operation.author,
                "created_at": dates[mark.operation.id],
            }
            for mark in marks
            if min(mark.span.start, mark.token) in span
        ]
        return Response(TranslatedPhrasesSerializer(window.frame() | {"phrases": phrases}).data)

    @extend_schema(
        request=WordingSerializer, responses={200: OutcomeSerializer, 409: ClashSerializer}
    )
    def post(self, request: Request, pk: int) -> Response:
        translation, given = self.find_translation(pk), self.body(WordingSerializer)
        selection = selection_in(given, translation.layer.edition, request.user)
        more = {"reason": given["reason"], "expected": given.get("expected")}
        made = translate(translation, selection, given["text"], user=request.user, **more)
        return Response(present_outcome(request, made))
