"""The REST resource for the notes and tags on a passage, and on its counterparts elsewhere."""

from collections.abc import Iterator
from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from alignment.nexus.api.choosing import MOST_EDITIONS, chosen_editions
from alignment.nexus.comparison import compare
from alignment.nexus.inference import lay_over
from alignment.nexus.projection import annotated, project_marks
from editions.layers.api.presenting import OperationSerializer
from editions.layers.api.resource import Resource
from editions.layers.api.serializers import VirtualWindowSerializer
from editions.layers.api.text import LAYERS, chosen_texts, frame_of
from editions.layers.marks import marks_on
from editions.layers.placing import Placed
from editions.layers.reading import Texts
from editions.library.api.paging import Window, WindowQuery
from editions.library.api.serializers import ExtentSerializer
from editions.library.models import Edition
from editions.text.passage import Passage
from editions.text.span import Span

_WITH = OpenApiParameter(
    "with",
    description=f"Up to {MOST_EDITIONS} editions whose marks are wanted too, by id and with "
    "commas. By default, none.",
)


class PlacedMarkSerializer(ExtentSerializer):
    text = serializers.CharField(help_text="What it marks here, cut to the window's phrases.")
    edition = serializers.CharField(help_text="On which it was made, and the operation counts.")
    layer = serializers.IntegerField()
    revision = serializers.IntegerField(help_text="The one that added it.")
    operation = OperationSerializer()


class PlacedMarksSerializer(VirtualWindowSerializer):
    marks = PlacedMarkSerializer(many=True, help_text="In the order of the text.")


class Marks(Resource):
    """The notes, tags and other marks that touch a window."""

    @extend_schema(parameters=[WindowQuery, _WITH, LAYERS], responses=PlacedMarksSerializer)
    def get(self, request: Request, **_: str) -> Response:
        lead = self.find_edition()
        others = chosen_editions(lead, request) if request.query_params.get("with") else []
        texts, stack = chosen_texts(request, [lead, *others])
        window = Window.of(request, stack.text)
        passage = texts.rows(stack.text, window.span)
        span = passage.numbering.span(window.span)
        own = marks_on(texts, {stack: (passage.numbering, [span])})[stack]
        carried = [each for each in _carried(lead, passage, others, texts) if each.touches(span)]
        marks = [_mark(each, passage) for each in sorted(own + carried, key=lambda m: m.span)]
        content = frame_of(window, stack, texts) | {"marks": marks}
        return Response(PlacedMarksSerializer(content).data)


def _carried(
    lead: Edition, passage: Passage, others: list[Edition], texts: Texts
) -> Iterator[Placed]:
    """Each once, with its span in the lead, though it may reach over several rows."""
    others = [each for each in others if annotated(texts.stacks[each.text_id]).on]
    if not others:
        return
    lay_over([(lead.text_id, passage)])
    columns = compare(lead, passage, [row.span for row in passage.rows()], others, texts)
    found: dict[tuple[int, str], Placed] = {}
    for edition, mark, _, span in project_marks(columns, texts):
        key = edition.pk, mark.operation.id
        start = found[key].span.start if key in found else span.start
        found[key] = mark._replace(span=Span(start, span.end))
    yield from found.values()


def _mark(mark: Placed, passage: Passage) -> dict[str, Any]:
    return {
        **passage.numbering.base(mark.span).extent,
        "text": passage.text(mark.span, punctuation=False),
        "edition": mark.layer.edition.key,
        "layer": mark.layer.pk,
        "revision": mark.added,
        "operation": mark.operation,
    }
