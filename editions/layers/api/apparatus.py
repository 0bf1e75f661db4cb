"""The REST resources for an edition's witnesses, and for the entries of its apparatus."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.resource import Resource
from editions.layers.api.serializers import VirtualWindowSerializer
from editions.layers.api.text import LAYERS, chosen_texts, frame_of
from editions.layers.entries import held_in
from editions.layers.placing import place
from editions.layers.witnesses import witnesses_of
from editions.library.api.paging import Window, WindowQuery
from editions.library.api.serializers import ExtentSerializer
from editions.text.apparatus.gathering import entries_among
from editions.text.apparatus.notation import print_entry
from editions.text.apparatus.placing import ENTRY, PlacedEntry
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.span import hull
from editions.text.tokens import Script


class ApparatusWitnessSerializer(serializers.Serializer[Any]):
    siglum = serializers.CharField()
    name = serializers.CharField()
    edition = serializers.CharField(
        help_text="The id of the one that it was collated from, if any."
    )


class VariantReadingSerializer(serializers.Serializer[Any]):
    witnesses = serializers.ListField(child=serializers.CharField())
    text = serializers.CharField(help_text="Empty for an omission.")
    type = serializers.CharField(help_text="Such as lacuna or transposition.")
    is_remark = serializers.BooleanField(help_text="It is not the text of its witnesses.")
    others = serializers.BooleanField(help_text="Witnesses that the entry does not name read this.")
    notes = serializers.ListField(
        child=serializers.ListField(child=serializers.IntegerField()),
        allow_null=True,
        help_text="The stretches of its tokens that are a small-type note.",
    )
    resp = serializers.CharField()
    note = serializers.CharField()


class ApparatusEntrySerializer(ExtentSerializer):
    id = serializers.CharField(help_text="Of its operation.")
    layer = serializers.IntegerField()
    lemma = serializers.CharField(help_text="Whole, also where it reaches beyond the window.")
    witnesses = serializers.ListField(
        child=serializers.CharField(), help_text="Those that are said to read the lemma."
    )
    readings = VariantReadingSerializer(many=True)
    notation = serializers.CharField(help_text="Written from the lemma and the readings.")
    source_note = serializers.CharField(help_text="The note as it was printed or typed.")
    number = serializers.CharField()
    note = serializers.CharField()
    continues = serializers.BooleanField(help_text="It is a further part of a long lemma.")


class ApparatusSerializer(VirtualWindowSerializer):
    entries = ApparatusEntrySerializer(many=True, help_text="In text order, outer ones first.")


class Witnesses(Resource):
    """The witnesses that the edition's apparatus declares."""

    @extend_schema(parameters=[LAYERS], responses=ApparatusWitnessSerializer(many=True))
    def get(self, request: Request, **_: str) -> Response:
        witnesses = witnesses_of(chosen_texts(request, [self.find_edition()])[1])
        return Response(self.page(witnesses, lambda some: [each._asdict() for each in some]))


class Apparatus(Resource):
    """The entries whose lemmas touch a window."""

    @extend_schema(parameters=[WindowQuery, LAYERS], responses=ApparatusSerializer)
    def get(self, request: Request, **_: str) -> Response:
        texts, stack = chosen_texts(request, [self.find_edition()])
        window, script = Window.of(request, stack.text), Script(stack.text.script)
        held = held_in([(stack.text, stack.on, [window.span])], marks=True)
        held = [each for each in held if each.operation.kind == ENTRY]
        spans = [window.span, *(each.operation.reach for each in held)]
        reach = hull(spans)
        passage = texts.passage(stack.text, reach.within(stack.text.span))
        wanted = passage.numbering.span(window.span)
        marks = [m for m in place(stack, passage.numbering, held, texts.note) if m.touches(wanted)]
        layers = {mark.operation.id: mark.layer.pk for mark in marks}
        entries = [
            _entry(each, passage, script) | {"layer": layers[each.operation.id]}
            for each in entries_among(marks, script, Excerpts([passage]))
        ]
        content = frame_of(window, stack, texts) | {"entries": entries}
        return Response(ApparatusSerializer(content).data)


def _entry(placed: PlacedEntry, passage: Passage, script: Script) -> dict[str, Any]:
    span, entry, operation = placed
    lemma = passage.text(span, punctuation=script != Script.HAN)
    lemma = lemma.removeprefix(passage.before.get(span.start, ""))
    lemma = lemma.removesuffix(passage.after.get(span.end - 1, ""))
    return {
        **passage.numbering.base(span).extent,
        **{name: getattr(entry, name) for name in ("witnesses", "readings", "number", "note")},
        "id": operation.id,
        "lemma": lemma,
        "notation": print_entry(entry, lemma, script),
        "source_note": entry.notation,
        "continues": entry.continues,
    }
