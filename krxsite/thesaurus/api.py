"""The REST resources for attestations with their reviews, and for characters."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Form, Prose
from editions.layers.api.places import PlaceSerializer, selection_in
from editions.layers.api.resource import EditionQuery, Resource
from editions.lexicon.annotating import VERDICTS, annotate, review, withdraw
from editions.lexicon.lookup import find_article, keys_under, of_character
from editions.lexicon.models import Attestation, Review
from editions.library.lookup import NotFound
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import Kind
from krxsite.thesaurus.characters import Character
from krxsite.thesaurus.examples import Example, examples_of, find_attestation, listed


class AttestationQuery(EditionQuery):
    article = serializers.CharField(
        required=False, max_length=200, help_text="The id of a sense, device, word or concept."
    )
    character = serializers.CharField(required=False, max_length=100, help_text="Or a longer word.")
    author = serializers.CharField(required=False, max_length=200)
    loose = serializers.BooleanField(required=False, help_text="On a whole phrase, not a word.")
    approved = serializers.BooleanField(required=False, help_text="By at least one peer.")
    example = serializers.BooleanField(required=False, help_text="Marked as a model example.")


class TranslatedWordingSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    language = serializers.CharField()
    name = serializers.CharField()
    translation = serializers.IntegerField(source="layer", allow_null=True)


class QuotationSerializer(serializers.Serializer[Any]):
    work = serializers.CharField(source="edition.work.key")
    edition = serializers.CharField(source="edition.key")
    version = serializers.IntegerField(source="edition.text.version")
    first = serializers.CharField(help_text="A token's tp or, with its rank, as in 12.1.")
    last = serializers.CharField()
    citation = serializers.CharField()
    before = serializers.CharField()
    match = serializers.CharField(source="word")
    after = serializers.CharField()
    translations = TranslatedWordingSerializer(source="wordings", many=True)


class AttestationSerializer(QuotationSerializer):
    id = serializers.CharField(help_text="Of its operation.")
    url = serializers.URLField()
    layer = serializers.IntegerField()
    kind = serializers.CharField(help_text="sense or device.")
    article = serializers.CharField()
    label = serializers.CharField(help_text="How the article was called then.")  # type: ignore[assignment]
    note = serializers.CharField()
    loose = serializers.BooleanField()
    provenance = serializers.DictField(help_text="What its source file said besides.")
    author = serializers.CharField()
    created_at = serializers.DateTimeField()
    approvals = serializers.IntegerField()
    objections = serializers.IntegerField()
    example = serializers.BooleanField()


class NewAttestationSerializer(PlaceSerializer):
    article = serializers.CharField(max_length=200, help_text="The id of a sense or a device.")
    note = Prose(help_text="On a device.")


class PeerReviewSerializer(serializers.Serializer[Any]):
    verdict = serializers.ChoiceField(Review.Verdict.choices)
    text = serializers.CharField()
    author = serializers.CharField(source="author_name")
    created_at = serializers.DateTimeField()


class NewPeerReviewSerializer(Form):
    verdict = serializers.ChoiceField(VERDICTS)
    text = Prose()


class ReviewedSerializer(serializers.Serializer[Any]):
    attestation = AttestationSerializer(allow_null=True, help_text="Null if this vote deleted it.")


class CharacterWordSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(source="key")
    name = serializers.CharField()
    pinyin = serializers.CharField(source="reading")
    concept = serializers.CharField(source="concept_key", allow_null=True)
    concept_name = serializers.CharField(source="concept", allow_null=True)
    senses = serializers.DictField(
        child=serializers.IntegerField(), help_text="Attestations, by id."
    )


class CharacterSerializer(serializers.Serializer[Any]):
    character = serializers.CharField(source="written")
    pinyin = serializers.ListField(child=serializers.CharField())
    readings = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))
    variants = serializers.ListField(child=serializers.CharField())
    words = CharacterWordSerializer(source="entries", many=True)
    compounds = serializers.ListField(child=serializers.CharField())
    examples = QuotationSerializer(source="quotations", many=True, help_text="Translated ones.")


class _OfAttestations(Resource):
    def present(self, attestations: list[Attestation]) -> list[dict[str, Any]]:
        return [self._one(each) for each in examples_of(attestations, self.request.user)]

    def _one(self, example: Example) -> dict[str, Any]:
        attestation, payload, standing = example.attestation, example.payload, example.standing
        entry = attestation.entry
        return {
            "id": entry.key,
            "url": reverse("api-attestation", [entry.layer_id, entry.key], request=self.request),
            "layer": entry.layer_id,
            "kind": entry.kind,
            "article": attestation.article,
            "label": payload["label"],
            "note": payload.get("note", ""),
            "loose": attestation.loose,
            **QuotationSerializer(example.quotation).data,
            "provenance": payload.get("provenance", {}),
            "author": entry.author_name,
            "created_at": attestation.created_at,
            "approvals": standing.approvals,
            "objections": standing.objections,
            "example": standing.example,
        }

    def find(self, pk: int, key: str) -> Attestation:
        return find_attestation(pk, key, self.request.user)


class Attestations(_OfAttestations):
    """Where senses and devices stand: model examples first, then by the work's date."""

    @extend_schema(parameters=[AttestationQuery], responses=AttestationSerializer(many=True))
    def get(self, request: Request) -> Response:
        query = self.query(AttestationQuery)
        keys = keys_under(find_article(query.pop("article"))) if "article" in query else None
        if "character" in query:
            senses = of_character(Kind.SENSE, query.pop("character"))
            keys = (senses if keys is None else senses.filter(key__in=keys)).values("key")
        return Response(self.page(listed(request.user, articles=keys, **query), self.present))


class Annotate(_OfAttestations):
    """Gives some tokens a sense or a rhetorical device. It shows at once, for peers to review."""

    @extend_schema(
        request=NewAttestationSerializer,
        responses={201: AttestationSerializer, 409: ClashSerializer},
    )
    def post(self, request: Request, **_: str) -> Response:
        edition, given = self.find_edition(), self.body(NewAttestationSerializer)
        try:
            article = find_article(given["article"])
        except NotFound as error:
            raise Invalid(str(error)) from None
        selection = selection_in(given, edition, request.user)
        (data,) = self.present(
            [annotate(selection, article, user=request.user, note=given["note"])]
        )
        return Response(data, status=201, headers={"Location": data["url"]})


class OneAttestation(_OfAttestations):
    """One annotation. Its author or an editor can withdraw it, and its layer's history keeps it."""

    @extend_schema(responses=AttestationSerializer)
    def get(self, request: Request, pk: int, key: str) -> Response:
        return Response(self.present([self.find(pk, key)])[0])

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, key: str) -> Response:
        withdraw(self.find(pk, key), user=request.user)
        return Response(status=204)


class Reviews(_OfAttestations):
    """What peers have said of an annotation. Nobody approves their own."""

    @extend_schema(responses=PeerReviewSerializer(many=True))
    def get(self, request: Request, pk: int, key: str) -> Response:
        said = Review.objects.filter(edition=self.find(pk, key).layer.edition, annotation=key)
        return Response(self.page(said, lambda some: PeerReviewSerializer(some, many=True).data))

    @extend_schema(request=NewPeerReviewSerializer, responses=ReviewedSerializer)
    def post(self, request: Request, pk: int, key: str) -> Response:
        attestation, given = self.find(pk, key), self.body(NewPeerReviewSerializer)
        stands = review(attestation, user=request.user, **given)
        return Response({"attestation": self.present([attestation])[0] if stands else None})


class OneCharacter(Resource):
    """Readings, variant forms, words and translated examples. Search gives its frequency."""

    @extend_schema(responses=CharacterSerializer)
    def get(self, request: Request, character: str) -> Response:
        found = Character.of(character, request.user)
        quotations = [quotation for quotation, _ in found.examples(request.user)]
        return Response(CharacterSerializer(vars(found) | {"quotations": quotations}).data)


_ATTESTATION = "attestations/<int:pk>/<str:key>/"

urlpatterns = [
    path("attestations/", Attestations.as_view(), name="api-attestations"),
    path(_ATTESTATION, OneAttestation.as_view(), name="api-attestation"),
    path(f"{_ATTESTATION}reviews/", Reviews.as_view()),
    path("works/<str:work>/editions/<str:edition>/attestations/", Annotate.as_view()),
    path("characters/<str:character>/", OneCharacter.as_view()),
]
