"""How a phrase's counterpart differs from it."""

from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from alignment.engine.pieces import Counterpart, Fragment, Part, Piece
from editions.text.characters import LOST
from editions.text.excerpts import Excerpts
from editions.text.span import Span
from editions.text.tokens import NOTES, Role
from editions.text.variants import are_variants

_NOT_COMPARED = NOTES + Role.HEADING
_NO_ROLE = " "


class Change(StrEnum):
    OTHER = "other"  # another character
    FORM = "form"  # a mere variant form
    OMISSION = "omission"
    ADDITION = "addition"
    MOVE = "move"  # of the phrase as a whole
    LACUNA = "lacuna"


class Difference(NamedTuple):
    change: Change
    lead: Span  # empty for an addition
    other: Span  # empty for an omission


def differences(
    row: Span, counterpart: Counterpart, lead: Excerpts, other: Excerpts, *, by_words: bool = False
) -> list[Difference]:
    """In the other edition's order. Notes are compared only where both editions have them."""
    found: list[Difference] = []
    for fragment in counterpart.fragments:
        found += _changed(fragment, lead, other)
    skipped = _NO_ROLE if counterpart.entire else _NOT_COMPARED
    found += _omitted(row, counterpart.fragments, lead, skipped)
    found += _added(row, counterpart, other, skipped)
    if by_words and found:
        found = _whole_words(found, row, counterpart, lead, other)
    found.sort(key=lambda difference: difference.other)
    if counterpart.moved and (spans := counterpart.spans(Part.TEXT)):
        found.append(Difference(Change.MOVE, row, max(spans, key=len)))
    return found


def _whole_words(
    found: list[Difference], row: Span, counterpart: Counterpart, lead: Excerpts, other: Excerpts
) -> list[Difference]:
    """Paired words that differ in any letter differ as wholes. Other words are whole already."""
    paired = {f.a + i: f.b + i for f in counterpart.fragments for i in range(f.length)}
    words: list[Difference] = []
    couples = []
    for ours in lead.words(row):
        if (
            there := next((paired[tp] for tp in range(ours.start, ours.end) if tp in paired), None)
        ) is not None:
            couples.append((ours, other.word_at(there)))
    for ours, theirs in couples:
        written = lead.text(ours, punctuation=False), other.text(theirs, punctuation=False)
        if written[0] != written[1]:
            lost = any(char in LOST for char in "".join(written))
            words.append(
                Difference(Change.LACUNA if lost else change_between(*written), ours, theirs)
            )
    return words + [
        each
        for each in found
        if not any(each.lead.within(ours) or each.other.within(theirs) for ours, theirs in couples)
    ]


def _changed(fragment: Fragment, lead: Excerpts, other: Excerpts) -> list[Difference]:
    a, b, length = fragment.a, fragment.b, fragment.length
    ours, theirs = lead.written(a, a + length), other.written(b, b + length)
    if ours == theirs:
        return []
    return [
        Difference(change_between(one, two), Span(a + i, a + i + 1), Span(b + i, b + i + 1))
        for i, (one, two) in enumerate(zip(ours, theirs, strict=True))
        if one != two
    ]


@lru_cache(maxsize=65536)
def change_between(ours: str, theirs: str) -> Change:
    if theirs in LOST or ours in LOST:
        return Change.LACUNA
    return Change.FORM if are_variants(ours, theirs) else Change.OTHER


def _omitted(
    row: Span, fragments: list[Fragment], lead: Excerpts, skipped: str
) -> list[Difference]:
    ordered = sorted(fragments, key=lambda fragment: fragment.a)
    if not ordered:
        return []
    gaps = [(row.start, ordered[0].a, ordered[0].b)]
    ends = [fragment.a for fragment in ordered[1:]] + [row.end]
    gaps += [(f.a + f.length, end, f.b + f.length) for f, end in zip(ordered, ends, strict=True)]
    return [
        Difference(Change.OMISSION, span, Span(at, at))
        for start, end, at in gaps
        if start < end
        for span in lead.without(Span(start, end), skipped)
    ]


def _added(row: Span, counterpart: Counterpart, other: Excerpts, skipped: str) -> list[Difference]:
    found = []
    after = row.start
    fragments = iter(counterpart.fragments)
    fragment = next(fragments, None)
    for span, part in counterpart.pieces:
        start = span.start
        while part in (Part.TEXT, Part.EXTRA) and start < span.end:
            while fragment and fragment.b + fragment.length <= start:
                after, fragment = fragment.a + fragment.length, next(fragments, None)
            end = min(fragment.b, span.end) if fragment else span.end
            for added in other.without(Span(start, end), skipped) if start < end else []:
                lost = not other.chars(added.start, added.end).strip(LOST)
                change = Change.LACUNA if lost else Change.ADDITION
                found.append(Difference(change, Span(after, after), added))
            start = fragment.b + fragment.length if fragment else span.end
    return found


def given_counterpart(
    row: Span, pieces: list[Piece], lead: Excerpts, other: Excerpts
) -> Counterpart:
    """For a link that was recorded rather than computed: pair the tokens within it."""
    theirs = [span for span, part in pieces if part is Part.TEXT]
    fragments = paired_tokens(_root_tokens([row], lead), _root_tokens(theirs, other))
    return Counterpart(pieces, fragments, given=True)


def paired_tokens(ours: dict[int, str], theirs: dict[int, str]) -> list[Fragment]:
    """By the fewest edits. Both have their tokens by position."""
    steps = Levenshtein.opcodes(list(ours.values()), list(theirs.values()))
    at_a, at_b = list(ours), list(theirs)
    return sorted(
        Fragment(at_b[step.dest_start + i], at_a[step.src_start + i], 1, 0, 0, 0)
        for step in steps
        if step.tag in ("equal", "replace")
        for i in range(step.src_end - step.src_start)
    )


def _root_tokens(spans: list[Span], text: Excerpts) -> dict[int, str]:
    return {
        tp: token
        for span in spans
        for root in text.without(span, NOTES)
        for tp, token in enumerate(text.written(root.start, root.end), root.start)
    }
