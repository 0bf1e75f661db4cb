"""Drafts for an unpunctuated edition the punctuation that another has at the same places."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from django.db import transaction

from alignment.nexus.columns import Column, Relation
from alignment.nexus.comparison import compare
from alignment.nexus.inference import lay_over
from editions.layers.drafting import Draft
from editions.layers.keeping import create_layer
from editions.layers.models import Layer, Proposal, Revision
from editions.layers.permissions import require_account
from editions.layers.proposing import submit
from editions.layers.reading import Texts
from editions.layers.revising import write
from editions.layers.stacks import Stack, current_stack
from editions.layers.weaving import weave_around
from editions.library.models import Edition, User
from editions.text.characters import CLAUSE_END
from editions.text.layers.editing import Editor, Opening
from editions.text.layers.problems import Invalid
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import Script

LONGEST_LOAN = 50_000  # tokens
_AT_ONCE = 4000
# Stops only: a quotation mark or bracket would lose its partner wherever the texts differ.
_STOPS = CLAUSE_END + "、"
# Where the editions differ, a stop is still theirs if they meet again this soon.
_SLACK = 2
_FINAL_PARTICLES = "也矣焉兮乎哉耳者與歟耶邪已"


class Borrowed(NamedTuple):
    layer: Layer
    outcome: Proposal | Revision | None


@transaction.atomic
def _keep(draft: Draft, lender: Edition, user: User, reason: str, propose: bool) -> Borrowed:
    title = f"Punctuation from {lender.sigle or lender.key}"[:200]
    layer = create_layer(draft.stack.edition, title, user=user)
    reason = reason or f"Borrowed from {lender.title} ({lender.key}) through the alignment."
    write(layer, draft, user=user, reason=reason)
    return Borrowed(layer, submit(layer, user=user, reason=reason) if propose else None)


def borrow_punctuation(
    edition: Edition,
    lender: Edition,
    span: Span,
    *,
    user: User,
    reason: str = "",
    propose: bool = True,
) -> Borrowed:
    """Into a new private layer, which is then submitted. Gaps that have a stop keep it."""
    require_account(user, edition.work)
    span = span.within(edition.text.span)
    if lender == edition or lender.work_id != edition.work_id:
        raise Invalid("Choose another edition of the same work.")
    if not 0 < len(span) <= LONGEST_LOAN:
        raise Invalid(f"Punctuation is borrowed for 1 to {LONGEST_LOAN:,} characters at a time.")
    stack = current_stack(edition)
    weave = weave_around(stack, [span.widened(_SLACK)])
    editor = Editor(weave, user.get_username())
    for spot, stop in _stops(stack, lender, span):
        (letter,) = weave.letters(spot, Spot(spot.tp, spot.rank + 1))
        opening = Opening.following(letter)
        if not any(char in _STOPS for char in opening.after + opening.before):
            editor.punctuate(opening, stop + opening.after, opening.before)
    if not editor.operations:
        raise Invalid(f"{lender} has no punctuation there that {edition} lacks.")
    return _keep(Draft(stack, editor.operations), lender, user, reason, propose)


def _stops(stack: Stack, lender: Edition, span: Span) -> Iterator[tuple[Spot, str]]:
    """Each with the token that it is to follow."""
    texts = Texts([stack])
    for start in range(span.start, span.end, _AT_ONCE):
        part = Span(start, start + _AT_ONCE).within(span)
        passage = texts.passage(stack.text, part.widened(40))
        lay_over([(stack.text.pk, passage)])
        rows = [row.span for row in passage.rows()]
        for column in compare(stack.edition, passage, rows, [lender], texts):
            if column.relation is not Relation.ALIGNED:
                raise Invalid(f"{lender} is not aligned with {stack.edition} token by token.")
            for position, stop in _placed(column, passage):
                if (spot := passage.numbering.spot(position)).tp in part:
                    yield spot, stop


def _placed(column: Column, passage: Passage) -> Iterator[tuple[int, str]]:
    """What only one of the two has, such as a final 也, belongs before the stop."""
    fragments = (f for each in column.counterparts for f in each.fragments)
    paired = {f.a + i: f.b + i for f in fragments for i in range(f.length)}
    taken = set(paired.values())
    slack = _SLACK * (1 if column.edition.text.script == Script.HAN else 5)
    for ours, theirs in sorted(paired.items()):
        other = column.text.at(theirs)
        reach = range(theirs, _alone_until(other, theirs, taken, slack) + 1)
        # A colon after words that only the lender has introduces something: 注曰：
        marks = other.after.get(theirs, "") + "".join(
            other.after.get(n, "") for n in reach[1:]
        ).replace("：", "")
        if stop := next((char for char in marks if char in _STOPS), ""):
            last = _alone_until(passage, ours, paired, slack)
            following = passage.chars[ours + 1 - passage.start : last + 1 - passage.start]
            yield ours + len(following) - len(following.lstrip(_FINAL_PARTICLES)), stop


def _alone_until(passage: Passage, position: int, paired: Container[int], most: int) -> int:
    """The last of a few unpaired tokens that follow one in the same role, or else that one."""
    for later in range(position + 1, min(position + most + 2, passage.end)):
        if later in paired or passage.role(later) != passage.role(position):
            return later - 1
    return position
