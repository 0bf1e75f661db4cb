"""Makes apparatus entries of what an editor types about a selection. Nothing is stored here."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from editions.formats.frozen import Annotation
from editions.layers.drafting import Draft, Selection, draft_of
from editions.layers.entries import held_as, held_in
from editions.layers.stacks import Stack
from editions.layers.witnesses import witnesses_of
from editions.text.apparatus.entries import ApparatusEntry
from editions.text.apparatus.gathering import entries_among
from editions.text.apparatus.notation import find_entries, parse_entry
from editions.text.apparatus.placing import ENTRY, WITNESS, contradictions
from editions.text.apparatus.sigla import Witness
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.scanning import Scanned, scan
from editions.text.span import Span
from editions.text.tokens import Role, Script


class EntryDrafter:
    """`declaring` are witnesses that the layers do not know yet, or know by another name."""

    def __init__(
        self,
        selection: Selection,
        author: str,
        declaring: Sequence[Witness] = (),
        replacing: str = "",
    ) -> None:
        self.selection, self.author, self.declaring = selection, author, declaring
        self.stack, self.script = selection.stack, selection.weave.base.script
        self.former = entry_called(self.stack, replacing) if replacing else None
        self.sigla = list(dict.fromkeys(w.siglum for w in [*witnesses_of(self.stack), *declaring]))

    def from_notation(self, note: str) -> Draft:
        """Raises `NotationError` if it cannot be read, and else `Invalid`."""
        letters, text = self.selection.letters, self._lemma()
        roles = self.selection.weave.base.text
        small = {
            index
            for index, letter in enumerate(each.root for each in letters)
            if not letter.origin and roles.at(letter.index).role(letter.index) == Role.NOTE
        }
        if self.former:
            return self.from_entry(
                parse_entry(note, text, self.script, sigla=self.sigla, small=small)
            )
        found = find_entries(note, text, self.script, sigla=self.sigla, small=small)
        operations = []
        for span, entry, _ in found:
            end = letters[span.end - 1].end if span.end else letters[0].start
            operations.append(
                self._operation(entry, letters[span.start].start if span else end, end)
            )
        return self._draft(operations)

    def from_entry(self, entry: ApparatusEntry) -> Draft:
        """On the whole selection, or in the place of the former entry."""
        letters, former = self.selection.letters, self.former
        if former is None:
            return self._draft([self._operation(entry, letters[0].start, letters[-1].end)])
        old = ApparatusEntry.of(former.payload)
        kept = replace(entry, number=old.number, depth=old.depth, continues=old.continues)
        entry = replace(kept, replaces=former.id)
        return self._draft([self._operation(entry, former.start, former.end)])

    def _lemma(self) -> Scanned:
        if self.former and not self.former.size:
            return Scanned([], [""])
        return scan(self.selection.text(), self.script, (e.text for e in self.selection.letters))

    def _operation(self, entry: ApparatusEntry, start: Point, end: Point) -> Operation:
        return Operation(ENTRY, start, end, entry.payload(), author=self.author)

    def _draft(self, entries: Iterable[Operation]) -> Draft:
        declarations = [
            Operation(WITNESS, Point(0), Point(0), each._asdict(), author=self.author)
            for each in self.declaring
        ]
        return draft_of(self.stack, [*declarations, *entries])


def entry_called(stack: Stack, id: str) -> Operation:
    held = held_as(stack, [id.replace("\0", "")])
    if not held or held[0].operation.kind != ENTRY:
        raise Invalid("That entry has been withdrawn.")
    return held[0].operation


def clashes_of(draft: Draft) -> list[str]:
    """Where its entries contradict others, or each other."""
    stack, new = draft.stack, [each for each in draft.operations if each.kind == ENTRY]
    held = held_in([(stack.text, stack.on, [each.reach for each in new])], marks=True)
    # Their places in the base tell well enough which of them meet.
    marks = [
        Annotation(Span(op.first, op.last), op, "") for op in (*(h.operation for h in held), *new)
    ]
    ids = {each.id for each in new}
    return [
        found.describe(stack.text.script)
        for found in contradictions(entries_among(marks, Script(stack.text.script), None))
        if {found.followed.operation.id, found.ignored.operation.id} & ids
    ]
