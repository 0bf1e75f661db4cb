"""Where signs open and close, among a passage's tokens and within its punctuation."""

from collections import defaultdict
from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from editions.text.apparatus.placing import Marked
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.points import Side
from editions.text.leiden.signs import KIND, SIGNS, name_of, rank_of
from editions.text.passage import Passage
from editions.text.span import Span


class Sign(NamedTuple):
    span: Span
    payload: Payload
    side: Side = Side.LEFT  # if the span is empty: the token that it clings to
    operation: Operation | None = None

    @property
    def name(self) -> str:
        return str(self.payload["sign"])


class Place(NamedTuple):
    """In the gap before a token."""

    tp: int
    offset: int  # in the gap's punctuation
    late: bool  # after a line break at that offset, and after all that closes there


class Step(Enum):
    OPEN = auto()
    CLOSE = auto()
    POINT = auto()  # a sign that covers nothing


class Edge(NamedTuple):
    place: Place
    step: Step
    sign: Sign


def signs_among(marks: Iterable[Marked]) -> list[Sign]:
    """Without those that are replaced, or whose letters have all been deleted."""
    found = [mark for mark in marks if mark.operation.kind == KIND]
    replaced = {mark.operation.payload.get("replaces") for mark in found}
    signs = []
    for mark in found:
        span, operation, side = mark.span, mark.operation, Side.LEFT
        name = operation.payload.get("sign")
        if not name or operation.id in replaced or (operation.size and not span):
            continue
        if not span:
            side = Side.RIGHT if operation.start.side is Side.RIGHT else Side.LEFT
        elif name == "hand":
            span, side = Span(span.start, span.start), Side.RIGHT
        elif SIGNS[name].point:
            span = Span(span.end, span.end)
        signs.append(Sign(span, operation.payload, side, operation))
    return signs


def gap_at(passage: Passage, tp: int) -> tuple[str, str]:
    """What hangs after the token before, and before this one."""
    return passage.after.get(tp - 1, ""), passage.before.get(tp, "")


def shown_in(passage: Passage, sign: Sign) -> bool:
    """A sign in a gap goes with the token before it, so that one stretch alone has it."""
    if sign.span:
        return sign.span.overlaps(passage.span)
    return max(sign.span.start - 1, 0) in passage.span


def reach_of(passage: Passage, sign: Sign) -> tuple[Place, Place]:
    """Punctuation may have been changed since, so a sign takes in at most what is there."""
    lead, trail = sign.payload.get("lead", 0), sign.payload.get("trail", 0)
    start, end = sign.span.start, sign.span.end
    first, last = (sum(map(len, gap_at(passage, tp))) for tp in (start, end))
    opens, closes = max(first - lead, 0), min(trail, last)
    if not sign.span:
        late = sign.side is Side.RIGHT or not start
        opens = opens if late else max(closes - lead, 0)
        closes = min(opens + trail, last) if late else closes
        if opens == closes:
            return Place(start, opens, late), Place(start, opens, late)
    return Place(start, opens, True), Place(end, closes, False)


def edges_of(passage: Passage, signs: Iterable[Sign]) -> list[Edge]:
    """In reading order. Those of a sign that reaches out of the passage lie outside it too."""
    reaches = [(*reach_of(passage, sign), sign) for sign in signs if shown_in(passage, sign)]
    wide = [each for each in reaches if each[0] != each[1]]
    wide.sort(key=lambda each: (each[2].payload.get("depth", 0), rank_of(each[2].payload)))
    wide.sort(key=lambda each: each[1], reverse=True)
    wide.sort(key=lambda each: each[0])
    at: dict[Place, list[Edge]] = defaultdict(list)  # from the outside in
    for opens, closes, sign in wide:
        at[opens].append(Edge(opens, Step.OPEN, sign))
        at[closes].append(Edge(closes, Step.CLOSE, sign))
    for place, edges in at.items():
        if not place.late:
            edges.reverse()
    for place, closes, sign in reaches:
        if place == closes:
            at[place].insert(_slot(at[place], place, sign), Edge(place, Step.POINT, sign))
    return [edge for place in sorted(at) for edge in at[place]]


def _slot(edges: list[Edge], place: Place, point: Sign) -> int:
    """Outside all that opens or closes here, except the sign that it is said to be within."""
    brackets = [index for index, edge in enumerate(edges) if edge.step is not Step.POINT]
    within = [i for i in brackets if name_of(edges[i].sign.payload) == point.payload.get("within")]
    if not place.late:
        return within[0] if within else len(edges)
    return next((i for i in brackets if not within or i > within[-1]), len(edges))
