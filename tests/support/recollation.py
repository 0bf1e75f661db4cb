"""Collates the witnesses of an apparatus anew, and counts the recorded entries that are found.

An entry counts if 宋, 元 or 明 has other tokens there than 大. It is found at the right place if,
for each of those witnesses, the generated entries that lie within its lemma turn 大's tokens into
just the witness's. The lemma may be widened by one token at either end, for an addition can hang
on either neighbour.
"""

from bisect import bisect_left
from itertools import product
from typing import NamedTuple

from django.contrib.auth.models import AnonymousUser

from alignment.nexus.apparatus.choosing import plan_collation
from alignment.nexus.apparatus.generating import generate
from editions.layers.entries import held_in
from editions.layers.reading import Texts
from editions.layers.stacks import stack_of
from editions.layers.witnesses import as_witness
from editions.library.loading import load
from editions.text.apparatus.entries import ApparatusEntry
from editions.text.apparatus.placing import ENTRY
from editions.text.printing import plain_text
from editions.text.span import Span
from editions.text.tokens import Script
from tests.support.library import edition, whole

EDITIONS = {"大": "T", "宋": "SONG", "元": "YUAN", "明": "MING"}


class Score(NamedTuple):
    found: int
    exactly: int  # without widening
    missed: list[str]

    def __str__(self):
        total = self.found + len(self.missed)
        return (
            f"{self.found:,} of {total:,} recorded entries found at the right place "
            f"({self.share:.1%}); {self.exactly:,} within the very lemma"
        )

    @property
    def share(self):
        return self.found / (self.found + len(self.missed))


def tokens_of(text, span=None):
    return [token.text for token in text.tokens(span)]


def recollate(source, folder, length=None):
    """With a length, only so many tokens from the start."""
    (loaded,) = load([str(source)])
    stack = stack_of(loaded.work.editions.with_text().get(), AnonymousUser(), {})
    part = Span(0, length or stack.text.length)
    texts = {s: Texts([as_witness(stack, s)]).passage(stack.text, part) for s in EDITIONS}
    for siglum, text in texts.items():
        (folder / f"{EDITIONS[siglum]}.txt").write_text("".join(plain_text([text])), "utf-8")
    (new,) = load([str(folder / f"{key}.txt") for key in EDITIONS.values()], work_id="Recollated")
    for siglum, key in EDITIONS.items():
        assert tokens_of(whole(new.work, key)) == tokens_of(texts[siglum])
    base = texts.pop("大")
    names = [f"{siglum}={EDITIONS[siglum]}" for siglum in texts]
    plan = plan_collation(edition(new.work, "T"), names, user=AnonymousUser())
    generated = {siglum: [] for siglum in texts}
    for operation in generate(plan).draft.operations:
        for siglum, readings in generated.items() if operation.kind == ENTRY else ():
            if reading := ApparatusEntry.of(operation.payload).reading_of(siglum):
                readings.append((operation.first, operation.last, reading))

    def varied(siglum, span):
        return tokens_of(texts[siglum], texts[siglum].numbering.span(span))

    def rebuilds(siglum, span):
        here, readings = base.numbering.span(span), generated[siglum]
        tokens, done = [], here.start
        for start, end, reading in readings[
            bisect_left(readings, here.start, key=lambda r: r[0]) :
        ]:
            if end > here.end:
                break
            tokens += tokens_of(base, Span(done, start)) + reading.scanned(Script.HAN).tokens
            done = end
        return tokens + tokens_of(base, Span(done, here.end)) == varied(siglum, span)

    found, exactly, missed = 0, 0, []
    for _, operation, _ in held_in([(stack.text, stack.on, [part])], marks=True):
        if operation.kind != ENTRY or operation.last > part.end:
            continue
        entry, first = ApparatusEntry.of(operation.payload), operation.first
        # What is added in a gap stands in the place of the token before it.
        lemma = Span(first, operation.last) or Span(max(first - 1, 0), max(first, 1))
        own = tokens_of(base, base.numbering.span(lemma))
        changed = [
            siglum
            for siglum in texts
            if entry.reading_of(siglum) != entry.reading_of("大") and varied(siglum, lemma) != own
        ]
        spans = [
            Span(max(lemma.start - left, 0), min(lemma.end + right, part.end))
            for left, right in product([0, 1], repeat=2)
        ]
        if not changed:
            continue
        if all(any(rebuilds(siglum, span) for span in spans) for siglum in changed):
            found += 1
            exactly += all(rebuilds(siglum, lemma) for siglum in changed)
        else:
            missed.append(f"{entry.number} at token {lemma.start}: {entry.notation[:60]}")
    return Score(found, exactly, missed)
