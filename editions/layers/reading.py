"""Reads virtual texts. Spans go in counted in the base, and passages come out with a numbering."""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace

from editions.layers.entries import held_in
from editions.layers.models import Patch
from editions.layers.placing import place
from editions.layers.stacks import Stack
from editions.layers.weaving import base_around, weave_around
from editions.library.models import BaseText, Edition
from editions.library.passages import (
    LONGEST_ROW,
    read_excerpts,
    read_passage,
    read_whole,
    whole_rows,
)
from editions.library.sql import select_any
from editions.text.apparatus.gathering import entries_among
from editions.text.apparatus.placing import ENTRY, followed_by, witnesses_among
from editions.text.apparatus.rebuilding import witness_slots
from editions.text.chunks import CHUNK_SIZE, chunk_numbers
from editions.text.excerpts import Excerpts
from editions.text.layers.kinds.ordering import Leaf, Ordering, arranged
from editions.text.layers.problems import Conflict
from editions.text.passage import Passage
from editions.text.patching import patched, unpack_slots
from editions.text.slots import UNCHANGED, Numbering, Slot
from editions.text.span import Span, merged
from editions.text.tokens import Script


class Texts:
    """Each text as its stack has it, or else as it is current. Make one for each request.

    With `counted_through`, positions are those in the whole virtual text, at the price of
    reading all its changes once.
    """

    def __init__(self, stacks: Iterable[Stack] = (), *, counted_through: bool = False) -> None:
        self.stacks = {stack.text.pk: stack for stack in stacks}
        self.conflicts: dict[str, Conflict] = {}  # of the operations that had to be left out
        self._counted_through = counted_through
        self._whole: dict[int, Numbering] = {}

    def reading(self, edition: Edition) -> "Texts":
        """These texts, but with an edition's as the witness that it stands for, or as itself."""
        stack = self.stacks[edition.text_id]
        if stack.witness == edition.witness:
            return self
        texts = Texts([*self.stacks.values(), replace(stack, witness=edition.witness)])
        texts.conflicts = self.conflicts
        return texts

    def excerpts(self, wanted: Mapping[BaseText, list[Span]]) -> dict[BaseText, Excerpts]:
        found = read_excerpts(wanted)
        if self._counted_through:
            numberings = {text: self.numbering(text) for text in found}
        else:
            read = {text: [p.span for p in each.passages if p] for text, each in found.items()}
            numberings = self._numberings(read)
        return {
            text: Excerpts(patched(each, numberings[text]) for each in excerpts.passages)
            for text, excerpts in found.items()
        }

    def passage(self, text: BaseText, span: Span) -> Passage:
        return self.excerpts({text: [span]})[text].passages[0]

    def rows(self, text: BaseText, span: Span) -> Passage:
        """The span, widened to whole rows: a phrase together with the notes on it."""
        around = self.passage(text, span.widened(LONGEST_ROW))
        return whole_rows(around, around.numbering.span(span))

    def numbering(self, text: BaseText) -> Numbering:
        """Of the whole text."""
        if text.pk not in self._whole:
            self._whole[text.pk] = self._numberings({text: [text.span]})[text]
        return self._whole[text.pk]

    def whole(self, text: BaseText, kinds: Container[str] | None = None) -> Iterator[Passage]:
        """Chunk by chunk in the order of the base, and counted through."""
        numbering = self.numbering(text)
        return filter(None, (patched(chunk, numbering) for chunk in read_whole(text, kinds)))

    def leaves(self, stack: Stack) -> list[Leaf]:
        """The base in the order of the stack's ordering, if it has one."""
        start = [Span(0, 0)]
        pins = [pin for pin in stack.on if pin.layer.revised]
        held = held_in([(stack.text, pins, start)], marks=False)
        if not any(each.operation.kind == Ordering.name for each in held):
            return arranged(None, stack.text.length)
        weave = weave_around(stack, start)
        rivals = (c for c in weave.conflicts if weave.left_out[c.operation].kind == Ordering.name)
        self.note(rivals)
        return arranged(weave.wholes.get(Ordering.name), stack.text.length)

    def arranged(self, stack: Stack) -> list[Iterator[Passage]]:
        """The whole text, leaf by leaf. Its conflicts are known before any of it is read."""
        text, numbering = stack.text, self.numbering(stack.text)

        def chunks(span: Span) -> Iterator[Passage]:
            for number in chunk_numbers(span):
                part = span.within(Span(number * CHUNK_SIZE, (number + 1) * CHUNK_SIZE))
                yield patched(read_passage(text, part), numbering)

        return [filter(None, chunks(leaf.span)) for leaf in self.leaves(stack)]

    def note(self, conflicts: Iterable[Conflict]) -> None:
        self.conflicts |= {conflict.operation: conflict for conflict in conflicts}

    def _numberings(self, wanted: Mapping[BaseText, list[Span]]) -> dict[BaseText, Numbering]:
        witnesses = {t: s for t in wanted if (s := self.stacks.get(t.pk)) and s.witness}
        found = self._revised({t: spans for t, spans in wanted.items() if t not in witnesses})
        return found | {text: self._witness(s, wanted[text]) for text, s in witnesses.items()}

    def _witness(self, stack: Stack, spans: list[Span]) -> Numbering:
        text, script = stack.text, Script(stack.text.script)
        held = held_in([(text, stack.on, [Span(0, 0), *spans])], marks=True)
        declared = {each.siglum: each for each in witnesses_among(e.operation for e in held)}
        first = min((span.start for span in spans), default=0)
        held = [e for e in held if e.operation.kind == ENTRY and e.operation.last >= first]
        reaches = merged([each.operation.reach for each in held])
        beyond = [part for reach in reaches for part in reach.minus(spans)]
        if beyond and any(pin.layer.revised for pin in stack.on):
            # A correction can join an entry with others that lie outside what is read.
            held = held_in([(text, stack.on, reaches)], marks=True)
            held = [each for each in held if each.operation.kind == ENTRY]
            reaches = merged([each.operation.reach for each in held])
        # A lemma can reach beyond what is read, and an omission looks at the token before it.
        around = merged([*spans, *(each.widened(1).within(text.span) for each in reaches)])
        numbering = self._revised({text: around})[text]
        base = base_around(text, reaches)
        varied = Excerpts(patched(each, numbering) for each in base.text.passages)
        marks = place(replace(stack, witness=""), numbering, held, self.note)
        entries = entries_among(marks, script, varied, declared.get(stack.witness))
        return Numbering(witness_slots(base, numbering, followed_by(stack.witness, entries)))

    def _revised(self, wanted: Mapping[BaseText, list[Span]]) -> dict[BaseText, Numbering]:
        ranges = [
            (text.pk, (numbers := chunk_numbers(span))[0], numbers[-1])
            for text, spans in wanted.items()
            if text.pk not in self.stacks or self.stacks[text.pk].current.layer.revised
            for span in spans
        ]
        test = "text_id = %s AND number BETWEEN %s AND %s"
        patches: dict[int, dict[int, tuple[int, bytes]]] = {text.pk: {} for text in wanted}
        for pk, number, *patch in select_any(
            Patch, "text_id, number, revision, data", [(test, ranges)]
        ):
            patches[pk][number] = patch[0], patch[1]
        found = {text: self._slots(text, spans, patches[text.pk]) for text, spans in wanted.items()}
        return {text: Numbering(slots) if slots else UNCHANGED for text, slots in found.items()}

    def _slots(
        self, text: BaseText, spans: list[Span], patches: dict[int, tuple[int, bytes]]
    ) -> dict[int, Slot]:
        """From the current text's patches, but woven anew wherever the stack is another text."""
        stack = self.stacks.get(text.pk)
        slots: dict[int, Slot] = {}
        other: list[Span] = []
        for span in spans:
            for number in filter(patches.__contains__, chunk_numbers(span)):
                revision, data = patches[number]
                if stack and revision > stack.current.number:
                    other.append(span.within(Span(number * CHUNK_SIZE, (number + 1) * CHUNK_SIZE)))
                else:
                    slots |= unpack_slots(data, span)
        if stack and (pins := [pin for pin in stack.pins[1:] if pin.layer.revised]):
            other += [h.operation.reach for h in held_in([(text, pins, spans)], marks=False)]
        if stack and other:
            weave = weave_around(stack, other)
            self.note(weave.conflicts)
            for part in (each.within(span) for each in merged(other) for span in spans):
                for tp in range(part.start, part.end):
                    slots.pop(tp, None)
                    if slot := weave.slot(tp):
                        slots[tp] = slot
        return slots
