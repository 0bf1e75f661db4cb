"""Makes operations in the text that a user sees. Nothing is stored here."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import regex

from editions.layers.models import Layer
from editions.layers.stacks import Stack
from editions.layers.weaving import weave_around, weave_for
from editions.layers.witnesses import check_sigla
from editions.library.models import User
from editions.text.layers.chain import living
from editions.text.layers.editing import Editor, Opening, plain
from editions.text.layers.kinds import quoted
from editions.text.layers.operations import LONGEST_REACH, Operation, Payload
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.scanning import scan
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import Script

MOST_OPERATIONS = 20_000
# Laying an operation walks all that it spans and lies on, while other writers wait their turn.
MOST_IN_ONE_PLACE, MOST_SPANNED = 100, 500_000
# Deleted tokens beside a selection can hold some of its punctuation.
_MARGIN = 24
_STOP = regex.compile(r"\p{P}")
_SURROUNDINGS = {Script.HAN: 6, Script.ALPHABETIC: 22}


@dataclass(frozen=True)
class Draft:
    stack: Stack
    operations: list[Operation] = field(default_factory=list)

    def for_others(self, target: Layer | None = None) -> "Draft":
        """Its marks quote nothing from unpublished layers that were in view, but for the target."""
        pins = [p for p in self.stack.pins if p.layer.is_public or p.layer == target]
        if not any(pin.layer.revised for pin in self.stack.on if pin not in pins):
            return self
        weave = weave_around(replace(self.stack, pins=tuple(pins)), more=self.operations)
        return replace(self, operations=list(map(weave.requoted, self.operations)))


def draft_of(stack: Stack, operations: Sequence[Operation], without: Collection[str] = ()) -> Draft:
    """Later operations can refer to earlier ones. Raises `Invalid`, naming which it is.

    `without` are those that the same revision withdraws, and that it must not build on.
    """
    if len(operations) > MOST_OPERATIONS:
        raise Invalid(f"A revision adds at most {MOST_OPERATIONS:,} operations.")
    weave, settled = weave_for(stack, operations, without), []
    places, spanned = Counter[int](), 0
    for number, operation in enumerate(operations, 1):
        try:
            settled.append(made := weave.settle(operation))
            places[made.first] += 1
            spanned += max(made.last - made.first, made.size)
            if places[made.first] > MOST_IN_ONE_PLACE:
                raise Invalid(f"At most {MOST_IN_ONE_PLACE} of a revision can start in one place.")
            if spanned > MOST_SPANNED:
                raise Invalid(f"Those of a revision can span {MOST_SPANNED:,} tokens in all.")
        except Invalid as error:
            raise Invalid(f"Operation {number}: {error}" if operations[1:] else error) from None
    check_sigla(stack, settled)
    return Draft(stack, settled)


class Selection:
    """The tokens of a virtual text between two spots. It serves for one draft."""

    def __init__(self, stack: Stack, start: Spot, end: Spot, user: User) -> None:
        length = stack.text.length
        if start.tp >= length or end.tp > length:
            raise Invalid(f"{stack.edition} ends at token {length - 1:,}.")
        if end <= start:
            raise Invalid("The selection is empty, or ends before it starts.")
        if end.tp - start.tp >= LONGEST_REACH:
            raise Invalid(f"Select fewer than {LONGEST_REACH:,} characters.")
        self.stack, self.start, self.end = stack, start, end
        margin = _MARGIN
        while not self._woven(Span(start.tp, end.tp + 1).widened(margin).within(stack.text.span)):
            margin *= 4
        self.author = user.get_username()
        self._editor = Editor(self.weave, self.author)

    def _woven(self, around: Span) -> bool:
        """Whether that takes in the next token on either side, however much is deleted between."""
        self.weave = weave = weave_around(self.stack, [around])
        weave.cover(around.start + 1, around.end - 1)
        self.letters = weave.letters(self.start, self.end)
        if not self.letters:
            raise Invalid("Those characters have been deleted.")
        sides = (
            (around.start == 0, self.letters[0].backward()),
            (around.end == self.stack.text.length, self.letters[-1].onward()),
        )
        return all(
            at_edge or any(weave.spot(each).tp in around for each in living(list(cells))[:1])
            for at_edge, cells in sides
        )

    @classmethod
    def between(cls, stack: Stack, start: Point, end: Point, user: User) -> "Selection":
        """The tokens that a mark with these points would have."""
        location = Operation("location", start, end)
        weave = weave_for(stack, [location])
        return cls(stack, *weave.extent(weave.settle(location).id), user)

    def text(self, *, lines: bool = False) -> str:
        return plain(self.letters, lines=lines)

    def parts(self) -> tuple[str, str, str]:
        """The punctuation before it, the rest, and the punctuation after it."""
        lead = Opening.preceding(self.letters[0]).shares[1]
        trail = Opening.following(self.letters[-1]).shares[0]
        return lead, self.text().removeprefix(lead).removesuffix(trail), trail

    def surroundings(self) -> tuple[str, str]:
        """Some text on either side."""
        count = _SURROUNDINGS[self.weave.base.script]
        before = living(list(self.letters[0].backward()))[:count][::-1]
        after = living(list(self.letters[-1].onward()))[:count]
        head, tail = plain(before) if before else "", plain(after) if after else ""
        if self.weave.base.script is Script.ALPHABETIC:  # without the words that are cut
            head = head.partition(" ")[2] if len(before) == count else head
            tail = tail.rpartition(" ")[0] if len(after) == count else tail
        return head, tail

    def reworded(self, typed: str) -> Draft:
        """Between the punctuation around it, unless a stop is typed in the place of that."""
        lead, _, trail = self.parts()
        if not typed.strip():
            return self.deleted()
        tokens, own = scan(typed, self.weave.base.script, (each.text for each in self.letters))
        if not tokens:
            raise Invalid(
                f"{quoted(typed.strip())} is not a character of this text, and would only hang "
                "between two. Type □ for a lost one, or else use Delete and Punctuate."
            )
        if _STOP.search(own[-1]):
            trail = trail[len(trail.rstrip()) :] * (not typed[-1].isspace())
        return self.retyped(lead * (not _STOP.search(own[0])) + typed + trail)

    def deleted(self) -> Draft:
        self._editor.delete(self.letters)
        return Draft(self.stack, self._editor.operations)

    def retyped(self, typed: str, *, lines: bool = False) -> Draft:
        self._editor.retype(self.letters, typed, lines=lines)
        return Draft(self.stack, self._editor.operations)

    def extended(self, typed: str, *, before: bool = False) -> Draft:
        self._editor.insert(self.letters[0 if before else -1], typed, before=before)
        return Draft(self.stack, self._editor.operations)

    def punctuated(self, marks: str, *, divides: bool) -> Draft:
        """In the gap after its last token."""
        self._editor.set_gap(self.letters[-1], marks, divides=divides)
        return Draft(self.stack, self._editor.operations)

    def marked(self, kind: str, payload: Payload) -> Draft:
        self._editor.add(kind, self.letters[0].start, self.letters[-1].end, payload)
        return Draft(self.stack, self._editor.operations)
