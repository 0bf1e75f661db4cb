"""The REST resources for a virtual text's passages and tokens."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.serializers import PassageSerializer, TokensSerializer, present_conflicts
from editions.layers.reading import Texts
from editions.layers.stacks import Stack, parse_choice, stacks_of
from editions.layers.witnesses import as_witness
from editions.library.api.paging import Window, WindowQuery
from editions.library.api.views import InWork
from editions.library.models import Edition
from editions.text.layers.points import Point, Side
from editions.text.layers.problems import Invalid
from editions.text.passage import Passage
from editions.text.tokens import Kind

LAYERS = OpenApiParameter(
    "layers",
    description="Layers to read with, by id and with commas: 12, or 12@3 at a revision. "
    "Revision 0 turns a layer off. By default, the current text.",
)
WITNESS = OpenApiParameter(
    "witness", description="Read the edition as this witness of its apparatus does, by siglum."
)


def chosen_texts(
    request: Request, editions: list[Edition], *, witness: bool = False
) -> tuple[Texts, Stack]:
    """As `layers` has them, and the first one's stack. An edition may get a former base text.

    With `witness`, that parameter is taken for the first. Without, it must not seem to be.
    """
    try:
        choice = parse_choice(request.query_params.get("layers", ""))
    except Invalid as error:
        raise ValidationError({"layers": [str(error)]}) from None
    stacks = stacks_of(editions, request.user, choice)
    siglum = request.query_params.get("witness", "")
    if siglum and not witness:
        raise ValidationError({"witness": ["This resource is not read as a witness."]})
    stacks[editions[0]] = as_witness(stacks[editions[0]], siglum)
    return Texts(stacks.values()), stacks[editions[0]]


def frame_of(window: Window, stack: Stack, texts: Texts) -> dict[str, Any]:
    conflicts = present_conflicts(texts.conflicts.values())
    return window.frame() | {"layers": str(stack), "conflicts": conflicts}


class Passages(InWork):
    """A stretch of text, with its phrases and what stands between its tokens."""

    @extend_schema(parameters=[WindowQuery, LAYERS, WITNESS], responses=PassageSerializer)
    def get(self, request: Request, **_: str) -> Response:
        texts, stack = chosen_texts(request, [self.find_edition()], witness=True)
        window = Window.of(request, stack.text)
        passage = texts.passage(window.text, window.span)
        at_end = window.span.end == window.text.length
        content = {
            "text": passage.text(),
            "phrases": _phrases(passage, stack),
            "marks": [
                mark._replace(at=passage.numbering.tp(mark.at))
                for mark in passage.marks
                if mark.at < passage.end or at_end
            ],
        }
        return Response(PassageSerializer(frame_of(window, stack, texts) | content).data)


class Tokens(InWork):
    """Tokens, with the attributes that a KanripoX token file gives them, and their points."""

    @extend_schema(parameters=[WindowQuery, LAYERS, WITNESS], responses=TokensSerializer)
    def get(self, request: Request, **_: str) -> Response:
        texts, stack = chosen_texts(request, [self.find_edition()], witness=True)
        window = Window.of(request, stack.text)
        passage = texts.passage(window.text, window.span)
        tokens = [
            {"text": text, "role": role, "n": name, "p": before, "f": after, **extras}
            | _address(passage, position, stack)
            for span, name in passage.phrases()
            for position, text, role, before, after, extras in passage.tokens(span)
        ]
        return Response(TokensSerializer(frame_of(window, stack, texts) | {"tokens": tokens}).data)


def _address(passage: Passage, position: int, stack: Stack) -> dict[str, Any]:
    tp, rank = passage.numbering.spot(position)
    # No point leads into a reading, so a witness's token has those of the place where it stands.
    written = None if stack.witness else passage.numbering.written(position)
    _, origin, offset = written or ("", "", tp)
    start, end = Point(offset, Side.RIGHT, origin), Point(offset + 1, Side.LEFT, origin)
    return {"tp": tp, "rank": rank, "start": str(start), "end": str(end)}


def _phrases(passage: Passage, stack: Stack) -> list[dict[str, Any]]:
    return [
        {
            "id": name,
            **passage.numbering.base(span).extent,
            "start": _address(passage, span.start, stack)["start"],
            "end": _address(passage, span.end - 1, stack)["end"],
            "text": passage.text(span),
            "page": passage.label_at(span.start, Kind.PAGE) or None,
            "line": passage.label_at(span.start, Kind.LINE) or None,
        }
        for span, name in passage.phrases()
    ]
