"""Rearranges and renames pages or divisions. No reference changes by it."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

from editions.text.layers.kinds import OperationKind, Target, clean_text
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.span import Span
from editions.text.succession import Succession
from editions.text.tokens import Script

_MOST_PIECES = 50_000


class Leaf(NamedTuple):
    span: Span
    name: str = ""


class Ordering(OperationKind):
    """Its `pieces`, in their new order, fill the places that they had. The rest stays."""

    name = "ordering"
    target = Target.WHOLE
    fields = ("pieces",)

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        pieces = payload.get("pieces")
        if not isinstance(pieces, list) or len(pieces) > _MOST_PIECES:
            raise Invalid(f"An ordering has a list of at most {_MOST_PIECES:,} pieces.")
        clean = [_piece(piece, length) for piece in pieces]
        for one, other in pairwise(sorted(clean, key=lambda piece: piece["start"])):
            if one["end"] > other["start"]:
                raise Invalid(f"Two pieces of the ordering have the token {other['start']}.")
        return {"pieces": clean}

    def carried(self, payload: Payload, succession: Succession) -> Payload:
        pieces = [
            piece | {edge: _edge(piece[edge], succession) for edge in ("start", "end")}
            for piece in payload["pieces"]
        ]
        return self.clean({"pieces": pieces}, Script.HAN, succession.length)

    def body(self, payload: Payload) -> str:
        return ", ".join(p["name"] or f"{p['start']}–{p['end']}" for p in payload["pieces"])

    def describe(self, operation: Operation) -> str:
        count = len(operation.payload["pieces"])
        if not count:
            return "Restore the source's order"
        return f"Reorder or rename {count:,} piece{'s' * (count > 1)}"


def _piece(piece: object, length: int) -> dict[str, Any]:
    if not isinstance(piece, dict) or {type(piece.get("start")), type(piece.get("end"))} != {int}:
        raise Invalid("A piece of an ordering has a start and an end, counted in base tokens.")
    start, end = piece["start"], piece["end"]
    if not 0 <= start < end <= length:
        raise Invalid(f"The piece {start}–{end} is empty, or lies outside the {length:,} tokens.")
    name = " ".join(clean_text(piece.get("name", ""), "A piece's name", 200).split())
    return {"start": start, "end": end, "name": name}


def _edge(gap: int, succession: Succession) -> int:
    if gap in (0, len(succession.places)):
        return gap and succession.length
    if (moved := succession.gap(gap)) is None:
        raise Invalid("The new source has other characters at the edge of one of its pieces.")
    return moved


def arranged(ordering: Operation | None, length: int) -> list[Leaf]:
    """The whole base text, in the order in which it is read."""
    pieces = ordering.payload["pieces"] if ordering else []
    moved = [Leaf(Span(piece["start"], piece["end"]), piece["name"]) for piece in pieces]
    leaves, done = [], 0
    for place, leaf in zip(sorted(moved), moved, strict=True):
        leaves += [Leaf(Span(done, place.span.start)), leaf]
        done = place.span.end
    return [leaf for leaf in [*leaves, Leaf(Span(done, length))] if leaf.span]


def rank_in(leaves: list[Leaf]) -> Callable[[int], tuple[int, int]]:
    """A key that sorts base tokens into the order of the leaves."""
    ranks = sorted((leaf.span.start, rank) for rank, leaf in enumerate(leaves))
    starts = [start for start, _ in ranks]
    return lambda tp: (ranks[bisect_right(starts, tp) - 1][1], tp)
