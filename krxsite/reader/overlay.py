"""What layers add to the text on a page: marks, notes, corrected tokens and their addresses."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape

from editions.layers.models import Layer
from editions.layers.placing import Placed
from editions.text.apparatus.placing import ENTRY
from editions.text.layers.kinds import describe, kind_of
from editions.text.leiden.signs import KIND as LEIDEN
from editions.text.passage import Passage
from editions.text.span import Span, merged
from krxsite.reader.lighting import Lit

_LANES = 4
_LONGEST_TITLE = 300


@dataclass
class Tokens:
    """As HTML."""

    before: list[str]
    bodies: list[str]
    after: list[str]

    def join(self, first: int, last: int) -> str:
        parts = [""] * (3 * (last - first))
        parts[0::3] = self.before[first:last]
        parts[1::3] = self.bodies[first:last]
        parts[2::3] = self.after[first:last]
        return "".join(parts)


@dataclass
class Overlay:
    """For one edition. Each mark is a line under its tokens, in a lane that is free there."""

    marks: Sequence[Placed] = ()
    selectable: bool = False
    notes: list[Placed] = field(default_factory=list)  # gathers those that get a number
    lemmas: Sequence[Span] = ()  # of the apparatus
    lit: Sequence[Lit] = ()

    def __post_init__(self) -> None:
        self._lanes: dict[str, int] = {}
        ends: list[int] = []
        for mark in self.marks:
            if mark.span and _is_underlined(mark):
                # Neighbours get different lanes too, or they would look like one.
                lane = next((n for n, end in enumerate(ends) if end < mark.span.start), len(ends))
                ends[lane : lane + 1] = [mark.span.end]
                self._lanes[mark.operation.id] = lane % _LANES

    def dress(self, tokens: Tokens, passage: Passage, span: Span) -> None:
        """Wraps each token by itself, so that whatever spans several can still enclose them."""
        numbering, bodies = passage.numbering, tokens.bodies
        if self.lit:
            self._light(tokens, passage, span)
        for tp in numbering.changed_in(numbering.base(span)) if numbering.slots else ():
            first = numbering.position(tp) - span.start
            for index, token in enumerate(numbering.slots[tp].tokens, first):
                if token.origin and 0 <= index < len(bodies):
                    bodies[index] = f'<span class="revised">{bodies[index]}</span>'
        varied = merged([each.within(span) for each in self.lemmas if each.overlaps(span)])
        for index in (tp - span.start for each in varied for tp in range(each.start, each.end)):
            bodies[index] = f'<span class="lemma">{bodies[index]}</span>'
        if self.selectable:
            positions = range(span.start, span.end)
            spots = map(numbering.spot, positions) if numbering.uneven else positions
            bodies[:] = map('<span data-t="{}">{}</span>'.format, spots, bodies)
        for mark in self.marks:
            if mark.operation.id in self._lanes and mark.span.overlaps(span):
                self._underline(tokens, span, mark)

    def _light(self, tokens: Tokens, passage: Passage, span: Span) -> None:
        base = passage.numbering.base(span)
        near = [each for each in self.lit if each.base.overlaps(base)]
        for index in range(len(span)) if near else ():
            spot = passage.numbering.spot(span.start + index)
            if not (over := [each for each in near if each.holds(spot)]):
                continue
            tokens.bodies[index] = f'<mark class="lit">{tokens.bodies[index]}</mark>'
            # What stands between two lit tokens is tinted, or a phrase would fall to pieces.
            follows = any(each.first < spot for each in over)
            goes_on = any(spot < each.last for each in over)
            for column, inside in ((tokens.before, follows), (tokens.after, goes_on)):
                if column[index] and inside:
                    column[index] = f'<span class="amid-lit">{column[index]}</span>'

    def _underline(self, tokens: Tokens, span: Span, mark: Placed) -> None:
        pending = mark.layer.role == Layer.Role.PROPOSAL
        operation = mark.operation
        style = "proposed" if pending else f"{operation.kind} {operation.payload.get('type', '')}"
        classes = f"lane{self._lanes[operation.id]} is-{escape(style.strip())}"
        opening = f'<u class="{classes}" title="{_title(mark)}">'
        shared = mark.span.within(span)
        for position in range(shared.start, shared.end):
            index = position - span.start
            opens, closes = position == mark.span.start, position == mark.span.end - 1
            tokens.bodies[index] = f"{opening}{tokens.bodies[index]}</u>"
            for column, outside in ((tokens.before, opens), (tokens.after, closes)):
                if column[index] and not outside:
                    column[index] = f"{opening}{column[index]}</u>"

    def sign(self, tokens: Tokens, span: Span, shown: str) -> None:
        """Number the notes that end in a span. `shown` has a blank for each hidden token."""
        for mark in self.marks:
            index = mark.token - span.start
            if not 0 <= index < len(shown) or shown[index] == " ":
                continue
            if mark.layer.role == Layer.Role.PROPOSAL:
                sign = f'<i class="sign proposed" role="img" title="{_title(mark)}"></i>'
                tokens.after[index] += "" if mark.span else sign
            elif mark.operation.kind == "note":
                self.notes.append(mark)
                n, text = len(self.notes), escape(mark.operation.payload["text"][:_LONGEST_TITLE])
                link = f'<a class="fn" id="ref{n}" href="#fn{n}" title="{text}">{n}</a>'
                if mark.leads:
                    tokens.before[index] += link
                else:  # with its own word, and not after the space before the next
                    after = tokens.after[index]
                    tokens.after[index] = after.rstrip(" ") + link + after[len(after.rstrip(" ")) :]


def _is_underlined(mark: Placed) -> bool:
    """Entries and signs have forms of their own, and a source's own marks would crowd its text."""
    role, kind = mark.layer.role, mark.operation.kind
    if role == Layer.Role.SOURCE and not mark.operation.author:
        return False
    return role == Layer.Role.PROPOSAL or kind not in (ENTRY, LEIDEN)


def _title(mark: Placed) -> str:
    operation = mark.operation
    if mark.layer.role == Layer.Role.PROPOSAL:
        return escape(f"Proposed by {operation.author}: {describe(operation)}")
    said = kind_of(operation.kind).body(operation.payload)
    label = operation.payload.get("type", operation.kind).capitalize()
    return escape((f"{label}: {said}" if said else label)[:_LONGEST_TITLE])
