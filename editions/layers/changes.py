"""Shows operations in their context: what a proposal would do, or what lies between revisions."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from rapidfuzz.distance import Indel

from editions.layers.entries import difference
from editions.layers.models import Layer
from editions.layers.stacks import Stack, as_made
from editions.layers.weaving import weave_around
from editions.library.models import User
from editions.text.apparatus.placing import ENTRY
from editions.text.citation import citation
from editions.text.layers.grouping import Group, continues, grouped, summary
from editions.text.layers.kinds import Target, kind_of, revises
from editions.text.layers.operations import Operation, in_order
from editions.text.layers.problems import Invalid
from editions.text.layers.weave import Weave
from editions.text.passage import Passage
from editions.text.patching import patched
from editions.text.slots import Numbering, Slot
from editions.text.span import Span
from editions.text.tokens import Script

_CONTEXT = {Script.HAN: 11, Script.ALPHABETIC: 50}


class Fate(StrEnum):
    KEPT = "kept"
    DELETED = "deleted"
    INSERTED = "inserted"
    MARKED = "marked"


class Segment(NamedTuple):
    fate: Fate
    text: str  # a line break stands for a division of phrases that is made or unmade


@dataclass
class Change:
    added: list[Operation]
    withdrawn: list[Operation]
    tp: int
    place: str  # as it is cited
    segments: list[Segment]
    conflicts: list[str]

    @property
    def summary(self) -> str:
        return summary(self.added, self.withdrawn)


def between_revisions(layer: Layer, old: int, new: int, user: User) -> tuple[Stack, list[Group]]:
    """The text at the old revision, and what leads from it to the new."""
    for number in (old, new):
        if not 0 <= number <= layer.head:
            raise Invalid(f"{layer.title} has the revisions 0 to {layer.head}.")
    stack = as_made(layer, user, max(old, new))
    # Across a change of source, what is compared is what the later source had from the start.
    begun = layer.revisions.filter(number__lte=max(old, new)).exclude(text=stack.text)
    if former := begun.order_by("number").last():
        old, new = max(old, former.number + 1), max(new, former.number + 1)
    return stack.with_layer(layer, old), grouped(*difference(layer, stack.text, old, new))


def in_context(stack: Stack, groups: Sequence[Group], among: Sequence[Group] = ()) -> list[Change]:
    """Each group as if it alone were applied to the stack's text.

    If the groups are a page of some more, they may build on those: give them all as `among`.
    """
    if not groups:
        return []
    text = stack.text
    # Of a lemma that is continued, the first part is context enough.
    reaches = [g.reach if revises(g.operations[0]) else g.operations[0].reach for g in groups]
    windows = [r.widened(_CONTEXT[Script(text.script)]).within(text.span) for r in reaches]
    added = [
        op for group in groups for op in group.added if op is group.added[0] or not continues(op)
    ]
    added = in_order(added, (operation for group in among for operation in group.added))
    gone = [operation for group in groups for operation in group.withdrawn]
    before = weave_around(stack, windows, gone)
    after = weave_around(stack, windows, added, {operation.id for operation in gone})
    return [_change(g, window, before, after) for g, window in zip(groups, windows, strict=True)]


def _change(group: Group, window: Span, before: Weave, after: Weave) -> Change:
    if before.base.script is Script.ALPHABETIC:
        window = _whole_words(window, group.reach, before.base.text.at(window.start))
    base, first = before.base.text.at(window.start).slice(window), group.operations[0]
    ids = {operation.id for operation in group.added}
    conflicts = [str(c) for c in after.conflicts if ids.intersection([c.operation, *c.others])]
    target, tp = kind_of(first.kind).target, min(first.first, base.end - 1)
    if (target is not Target.TOKENS and first.first == first.last) or not first.size:
        tp = max(first.first - 1, 0)  # what stands in a gap belongs to the phrase before
    segments: list[Segment] = []
    if revises(first):
        old = _slots(before, window)
        new = {tp: slot for tp, slot in old.items() if tp not in group.reach}
        new |= _slots(after, group.reach.within(window))
        had, words = patched(base, Numbering(old)), before.base.script is Script.ALPHABETIC
        segments = _compared(_units(had, words), _units(patched(base, Numbering(new)), words))
        if conflicts and len(segments) == 1:  # none of it could be laid
            place_of = had.numbering.position
            segments = _marked(had, [place_of(first.first), place_of(first.last)])
    elif target is Target.SPAN and not kind_of(first.kind).placeless:
        weave = after if group.added else before
        passage = patched(base, Numbering(_slots(weave, window)))
        ends = weave.extent(first.id) if first.id in weave.laid else ()
        segments = _marked(passage, [passage.numbering.position(*spot) for spot in ends])
        if first.kind == ENTRY:
            segments = _brief(
                segments, before.base.script, whole=not any(map(continues, group.operations))
            )
    place = "" if target is Target.WHOLE or kind_of(first.kind).placeless else citation(base, tp)
    return Change(group.added, group.withdrawn, tp, place, segments, conflicts)


def _brief(segments: list[Segment], script: Script, *, whole: bool) -> list[Segment]:
    """A long lemma by its ends or, if it is not whole here, by its beginning."""
    if not segments[1:]:
        return segments
    before, lemma, after = (segment.text for segment in segments)
    size = _CONTEXT[script] // 2
    if len(lemma) > 4 * size:
        lemma = f"{lemma[:size]}…{lemma[-size:] * whole}"
    if script is Script.HAN:  # so that an entry fits on a line
        before, after = before[-2 * size :], after[: 2 * size]
    parts = (Fate.KEPT, before), (Fate.MARKED, lemma), (Fate.KEPT, after * whole)
    return list(map(Segment._make, parts))


def _whole_words(window: Span, kept: Span, passage: Passage) -> Span:
    edges = [edge for edge in passage.word_bounds if window.start <= edge <= window.end]
    start = min((edge for edge in edges if edge <= kept.start), default=window.start)
    return Span(start, max((edge for edge in edges if edge >= kept.end), default=window.end))


def _slots(weave: Weave, span: Span) -> dict[int, Slot]:
    return {tp: slot for tp in range(span.start, span.end) if (slot := weave.slot(tp))}


def _units(passage: Passage, words: bool) -> list[str]:
    """Tokens or whole words, each mark of punctuation, and a line break between phrases."""
    starts = {span.start for span, _ in passage.phrases()[1:]}
    units: list[str] = []
    in_word = False
    for token in passage.tokens():
        parting = [*"\n" * (token.tp in starts), *token.before]
        if in_word and not parting:
            units[-1] += token.text
        else:
            units += [*parting, token.text]
        units += token.after
        in_word = words and not token.after
    return units


def _compared(old: list[str], new: list[str]) -> list[Segment]:
    segments = []
    for equal, steps in groupby(Indel.opcodes(old, new), lambda step: step.tag == "equal"):
        run = list(steps)
        had = "".join(old[run[0].src_start : run[-1].src_end])
        has = "".join(new[run[0].dest_start : run[-1].dest_end])
        if equal:
            segments.append(Segment(Fate.KEPT, had.replace("\n", "")))
        else:
            segments += [Segment(Fate.DELETED, had), Segment(Fate.INSERTED, has)]
    return [segment for segment in segments if segment.text]


def _marked(passage: Passage, ends: list[int]) -> list[Segment]:
    if not ends:
        return [Segment(Fate.KEPT, passage.text())]
    start, end = ends[0], max(ends)
    whole, head = passage.text(), len(passage.text(Span(passage.start, max(start, passage.start))))
    tail = head + len(passage.text(Span(start, end)))
    if start < end:  # without the punctuation around it
        head += len(passage.before.get(start, ""))
        tail -= len(passage.after.get(end - 1, ""))
    return [
        Segment(Fate.KEPT, whole[:head]),
        Segment(Fate.MARKED, whole[head:tail]),
        Segment(Fate.KEPT, whole[tail:]),
    ]
