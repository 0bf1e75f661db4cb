"""Collates a plan's witnesses with its base, and drafts the entries. Nothing is stored here."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from alignment.engine.apparatus.copies import Copy, Pair
from alignment.engine.apparatus.writing import Collated, collated, entries_of
from alignment.engine.arrays import table
from alignment.engine.renumbering import Slots, renumbered
from alignment.engine.token_map import TokenMap
from alignment.nexus.apparatus.choosing import Plan
from alignment.nexus.inference import lay_over
from alignment.nexus.maps import StoredMap, read_maps
from alignment.nexus.tasks import align_pair
from editions.layers.drafting import Draft
from editions.layers.reading import Texts
from editions.layers.stacks import Stack, current_stack
from editions.layers.weaving import weave_around, weave_for
from editions.text.apparatus.entries import ApparatusEntry
from editions.text.apparatus.placing import ENTRY, WITNESS
from editions.text.apparatus.sigla import Witness
from editions.text.layers.kinds.apparatus import LONGEST_READING
from editions.text.layers.operations import LONGEST_REACH, Operation
from editions.text.layers.points import Point, Side
from editions.text.layers.problems import Invalid
from editions.text.passage import Passage
from editions.text.slots import Numbering, Spot
from editions.text.span import Span
from editions.text.tokens import Script

MOST_ENTRIES = 100_000
_LONGEST_PART = LONGEST_REACH - 96  # of a lemma, with room for corrections at its ends


class Tally(NamedTuple):
    witness: Witness
    readings: int
    # Tokens of commentary and headings that were not compared, in the whole of each text.
    own_left_out: int
    base_left_out: int


class Generated(NamedTuple):
    draft: Draft
    entries: int
    tallies: list[Tally]


def generate(plan: Plan, *, author: str = "", step: Callable[[], object] = tuple) -> Generated:
    """`step` is called after each witness. Raises `Invalid`."""
    stack = current_stack(plan.base)
    base = _copy(stack)
    numbering = base.passage.numbering
    witnesses: list[Collated] = []
    left_out = []
    for source, witness in plan.sources:
        whole = _pair(stack, base, source)
        pair = whole if plan.every_token else whole.in_common()
        left_out.append(
            [_size(whole.witness) - _size(pair.witness), _size(base) - _size(pair.base)]
        )
        if len((pair := pair.within(numbering.span(plan.span))).base):
            witnesses += collated(witness.siglum, pair, forms=plan.forms)
        step()
    if not witnesses:
        raise Invalid(f"{plan.base} has nothing there but commentary or headings of its own.")
    entries = entries_of(witnesses, forms=plan.forms)
    _check(entries)
    operations = [_declaration(witness, author) for _, witness in plan.sources]
    operations += _operations(stack, numbering, entries, author)
    weave = weave_for(stack, operations)
    tallies = [
        Tally(witness, sum(witness.siglum in entry.sigla for _, entry in entries), *sizes)
        for (_, witness), sizes in zip(plan.sources, left_out, strict=True)
    ]
    return Generated(Draft(stack, list(map(weave.settle, operations))), len(entries), tallies)


def _copy(stack: Stack) -> Copy:
    texts = Texts([stack])
    passage = Passage.join(list(texts.whole(stack.text)))
    passage.numbering = texts.numbering(stack.text)
    lay_over([(stack.text.pk, passage)])
    return Copy.of(passage, Script(stack.text.script))


def _size(copy: Copy) -> int:
    return int(np.sum(copy.ends - copy.starts))


def _pair(stack: Stack, base: Copy, source: Stack) -> Pair:
    """By the stored alignment, which has the editors' links in it."""
    ours, theirs, witness = stack.text, source.text, _copy(source)
    if ours == theirs:
        same = TokenMap.of(table([0, 0, ours.length], 3), ours.length, ours.length)
        stored = StoredMap(same, catchwords=False, loose=[])
    else:
        align_pair(min(ours.pk, theirs.pk), max(ours.pk, theirs.pk), unless_fresh=True)
        stored = read_maps(ours, [ours.span], [theirs.pk])[theirs.pk]
    slots = Slots(base.passage.numbering), Slots(witness.passage.numbering)
    return Pair.of(base, witness, renumbered(stored.token_map, stored.loose, *slots))


def _check(entries: list[tuple[Span, ApparatusEntry]]) -> None:
    advice = "Collate one chapter or range at a time."
    if len(entries) > MOST_ENTRIES:
        raise Invalid(f"That makes {len(entries):,} entries, of at most {MOST_ENTRIES:,}. {advice}")
    for reading in (reading for _, entry in entries for reading in entry.readings):
        if len(reading.text) > LONGEST_READING:
            size = f"{len(reading.text):,} characters in one place, too many for a reading"
            raise Invalid(f"{reading.witnesses[0]} has {size}. {advice}")


def _declaration(witness: Witness, author: str) -> Operation:
    return Operation(WITNESS, Point(0), Point(0), witness._asdict(), author=author)


def _operations(
    stack: Stack, numbering: Numbering, entries: list[tuple[Span, ApparatusEntry]], author: str
) -> Iterator[Operation]:
    corrected = weave_around(stack, [Span(tp, tp + 1) for tp in numbering.changed])

    def points(position: int) -> tuple[Point, Point]:
        tp, rank = spot = numbering.spot(position)
        if numbering.written(position) is None:
            return Point(tp, Side.RIGHT), Point(tp + 1, Side.LEFT)
        (letter,) = corrected.letters(spot, Spot(tp, rank + 1))
        return letter.start, letter.end

    for lemma, entry in entries:
        start = lemma.start
        while start < lemma.end and entry.readings:
            end = min(lemma.end, numbering.position(numbering.tp(start) + _LONGEST_PART))
            ends = points(start)[0], points(end - 1)[1]
            yield Operation(ENTRY, *ends, entry.payload(), author=author)
            start, entry = end, entry.continuation()
