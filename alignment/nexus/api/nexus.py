"""The REST resource for each phrase's links."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from alignment.engine.differences import Change
from alignment.nexus.api.choosing import WITH, chosen_editions
from alignment.nexus.columns import Column, Relation, Standing
from alignment.nexus.links import Labelled, PhraseLinks, links_of
from editions.layers.api.serializers import VirtualWindowSerializer
from editions.layers.api.text import LAYERS, WITNESS, chosen_texts, frame_of
from editions.library.api.paging import Window, WindowQuery
from editions.library.api.serializers import ExtentSerializer
from editions.library.api.views import InWork
from editions.text.slots import Numbering
from editions.text.tokens import INFERRED_NOTE


class DifferenceSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(list(Change))
    lead = ExtentSerializer(help_text="Empty for an addition.")
    other = ExtentSerializer(help_text="Empty for an omission.")


class LocationSerializer(ExtentSerializer):
    edition = serializers.CharField()
    target = serializers.CharField(help_text="The id of the phrase in which it begins.")
    n = serializers.CharField(help_text="commentary, or empty for the phrase.")
    text = serializers.CharField()
    inferred = serializers.BooleanField(help_text="It is commentary that its source does not mark.")
    confidence = serializers.FloatField(help_text="From 0 to 1; 1 for a link that was given.")


class ComparisonSerializer(serializers.Serializer[Any]):
    edition = serializers.CharField()
    standing = serializers.ChoiceField(list(Standing))
    differences = DifferenceSerializer(many=True)
    curated = serializers.IntegerField(allow_null=True, help_text="The id of an editor's link.")


class NexusSerializer(ExtentSerializer):
    id = serializers.CharField()
    locations = LocationSerializer(many=True)
    comparisons = ComparisonSerializer(many=True, help_text="One for each edition; none in a note.")


class NexusListSerializer(VirtualWindowSerializer):
    nexus = NexusSerializer(many=True, help_text="For each phrase that begins in the window.")


class NexusList(InWork):
    """Where other editions have each phrase, how they differ, and their commentary on it."""

    @extend_schema(parameters=[WindowQuery, WITH, LAYERS, WITNESS], responses=NexusListSerializer)
    def get(self, request: Request, **_: str) -> Response:
        lead = self.find_edition()
        others = chosen_editions(lead, request)
        texts, stack = chosen_texts(request, [lead, *others], witness=True)
        window = Window.of(request, stack.text)
        passage = texts.rows(stack.text, window.span)
        numbering = passage.numbering
        nexus = [
            _nexus(each, numbering)
            for each in links_of(lead, passage, others, texts)
            if numbering.tp(each.phrase.span.start) in window.span
        ]
        # Serializers describe this answer, but would take many times longer to write it.
        return Response(frame_of(window, stack, texts) | {"nexus": nexus})


def _nexus(links: PhraseLinks, numbering: Numbering) -> dict[str, Any]:
    compared = [] if links.in_note else [column for column, _ in links.locations]
    return {
        "id": links.phrase.id,
        **numbering.base(links.phrase.span).extent,
        "locations": [
            location
            for column, labelled in links.locations
            for location in _locations(column, links.row, labelled)
        ],
        "comparisons": [_comparison(column, links.row) for column in compared],
    }


def _locations(column: Column, row: int, labelled: Labelled) -> list[dict[str, Any]]:
    sureness = column.confidence(row) if labelled else 0
    return [
        {
            "edition": column.edition.key,
            **column.text.numbering.base(span).extent,
            "target": column.text.phrase_id(span.start),
            "n": label,
            "text": column.text.text(span),
            "inferred": bool(label) and INFERRED_NOTE in column.text.roles(span.start, span.end),
            "confidence": sureness,
        }
        for span, label in labelled
    ]


def _comparison(column: Column, row: int) -> dict[str, Any]:
    differences = column.differences(row) if column.relation is Relation.ALIGNED else []
    return {
        "edition": column.edition.key,
        "standing": column.standing(row),
        "differences": [
            {
                "kind": change,
                "lead": column.lead.numbering.base(ours).extent,
                "other": column.text.numbering.base(theirs).extent,
            }
            for change, ours, theirs in differences
        ],
        "curated": column.curated.get(row),
    }
