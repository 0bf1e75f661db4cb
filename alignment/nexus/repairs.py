"""Drafts corrections to an edition from the others, and carries out what a person decides."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from django.db import transaction

from alignment.engine.differences import Change
from alignment.engine.repairing import Testimony, repairs
from alignment.nexus.columns import Column, Relation
from alignment.nexus.comparison import compare
from alignment.nexus.models import UpheldReading
from alignment.nexus.planning import can_align
from editions.layers.appending import append, lock
from editions.layers.drafting import Draft, Selection
from editions.layers.models import Proposal, Revision
from editions.layers.permissions import require
from editions.layers.proposing import contribute
from editions.layers.reading import Texts
from editions.layers.revising import credit, fitted
from editions.layers.stacks import Stack
from editions.library.models import Edition, User
from editions.library.roles import may_edit
from editions.text.citation import citation
from editions.text.layers.problems import Invalid
from editions.text.likeness import are_alike
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import Script

# Witnesses are weighed anew in each stretch, so these begin at fixed places.
STRETCH = 2000
MOST_AT_ONCE = 500
_CONTEXT = 8


@dataclass(frozen=True)
class Drafted:
    spot: Spot
    inserts: bool  # after the token
    token: str
    reading: str
    before: str
    after: str
    place: str
    witnesses: tuple[str, ...]

    @property
    def may_be_loan(self) -> bool:
        return (
            not self.inserts and len(self.reading) == 1 and are_alike(self.token[0], self.reading)
        )

    @property
    def id(self) -> str:
        return f"{self.spot}{'+' if self.inserts else '='}{self.reading}"


def drafts_in(stack: Stack, span: Span) -> Iterator[Drafted]:
    """Nothing is stored. What a person has corrected or upheld is not questioned."""
    edition = stack.edition
    others = [
        e for e in edition.work.editions.with_text() if e != edition and can_align(e, edition)
    ]
    if len(others) < 2 or edition.text.script != Script.HAN:
        return
    span, texts = span.within(edition.text.span), Texts([stack])
    for start in range(span.start - span.start % STRETCH, span.end, STRETCH):
        stretch = Span(start, start + STRETCH).within(edition.text.span)
        upheld = UpheldReading.objects.filter(text=edition.text, tp__range=(start, stretch.end))
        kept = set(upheld.values_list("tp", "inserts"))
        for each in _drafts(edition, texts.rows(edition.text, stretch), others, texts):
            if each.spot.tp in stretch.within(span) and (each.spot.tp, each.inserts) not in kept:
                yield each


def _drafts(
    edition: Edition, passage: Passage, others: list[Edition], texts: Texts
) -> Iterator[Drafted]:
    columns = compare(edition, passage, [row for row, _ in passage.rows()], others, texts)
    heard = [_testimony(each) for each in columns if each.relation is Relation.ALIGNED]
    ours = {token.tp: token.text for token in passage.tokens()}
    for at, reading, names, inserts in repairs(ours, heard):
        # An alignment from before a correction would ask for the same insertion again.
        if not (
            passage.may_be_revised(Span(at, at + 1)) if inserts else passage.numbering.written(at)
        ):
            yield Drafted(
                *(passage.numbering.spot(at), inserts, ours[at], reading),
                passage.text(Span(max(at - _CONTEXT, 0), at), punctuation=False),
                passage.text(Span(at + 1, at + 1 + _CONTEXT), punctuation=False),
                *(citation(passage, at), names),
            )


def _testimony(column: Column) -> Testimony:
    heard = Testimony(column.edition.key)
    for index, counterpart in enumerate(column.counterparts):
        for each in counterpart.fragments:
            theirs = column.text.written(each.b, each.b + each.length)
            heard.readings.update(enumerate(theirs, each.a))
        for change, ours, other in column.differences(index):
            if change is Change.OMISSION and len(ours) == 1:
                heard.readings[ours.start] = ""
            elif change is Change.ADDITION and ours.start:
                heard.additions[ours.start - 1] = column.text.text(other, punctuation=False)
    return heard


@transaction.atomic
def decide(
    stack: Stack, accepted: Collection[str], upheld: Collection[str], *, user: User
) -> Proposal | Revision | None:
    """By the drafts' ids. An editor is their reviewer; what anyone else accepts is proposed."""
    edition = stack.edition
    is_editor = may_edit(user, edition.work)
    require(is_editor or not upheld, "Only an editor can uphold a reading.")
    if not 0 < len(accepted) + len(upheld) <= MOST_AT_ONCE:
        raise Invalid(f"Decide from 1 to {MOST_AT_ONCE} drafts at a time.")
    found = _named(stack, {*accepted, *upheld})
    UpheldReading.objects.bulk_create(
        [
            UpheldReading(
                text=stack.text, tp=e.spot.tp, inserts=e.inserts, author_name=user.get_username()
            )
            for e in found
            if e.id not in accepted
        ],
        ignore_conflicts=True,
    )
    if not (chosen := [each for each in found if each.id in accepted]):
        return None
    operations = [op for each in chosen for op in _draft(stack, each, user).operations]
    reason = "Drafted from the agreement of the other editions"
    if not is_editor:
        return contribute(Draft(stack, operations), user=user, reason=reason)
    current = lock(edition, stack.text)
    weave, fields = fitted(current, operations), credit(user, reason)
    return append(current.current.layer, current.text, operations, weave=weave, **fields)


def _named(stack: Stack, ids: set[str]) -> Sequence[Drafted]:
    try:
        tps = {Spot.parse(id.replace("+", "=").partition("=")[0]).tp for id in ids}
    except ValueError:
        raise Invalid("That is no draft's id.") from None
    starts = sorted({tp - tp % STRETCH for tp in tps})
    if len(starts) > 25:
        raise Invalid("Those drafts lie too far apart to be decided at once.")
    found = [e for at in starts for e in drafts_in(stack, Span(at, at + STRETCH)) if e.id in ids]
    if missing := ids - {each.id for each in found}:
        raise Invalid(f"The texts have changed, and {min(missing)[:20]!r} is a draft no longer.")
    return found


def _draft(stack: Stack, drafted: Drafted, user: User) -> Draft:
    spot = drafted.spot
    selection = Selection(stack, spot, Spot(spot.tp, spot.rank + 1), user)
    if drafted.inserts:
        return selection.extended(drafted.reading)
    return selection.reworded(drafted.reading)
