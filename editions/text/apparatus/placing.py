"""The entries and witnesses among the marks on a text, and which entries a witness follows."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

from editions.text.apparatus.entries import ApparatusEntry, VariantReading
from editions.text.apparatus.sigla import Witness, write_sigla
from editions.text.layers.kinds import quoted
from editions.text.layers.operations import Operation
from editions.text.span import Span

ENTRY, WITNESS = "apparatus", "witness"  # the kinds of operation


class Marked(Protocol):
    @property
    def span(self) -> Span: ...

    @property
    def operation(self) -> Operation: ...


class PlacedEntry(NamedTuple):
    span: Span
    entry: ApparatusEntry
    operation: Operation

    def holds(self, other: "PlacedEntry") -> bool:
        """The other lies in this one's lemma. An addition at its edge does only if it is nested."""
        if not self.span.start <= other.span.start <= other.span.end <= self.span.end:
            return False
        ours, theirs = self.operation, other.operation
        if not other.span and theirs.size:  # corrections have deleted its lemma
            return ours.first <= theirs.first and theirs.last <= ours.last
        at_edge = not other.span and other.span.start in (self.span.start, self.span.end)
        return not at_edge or other.entry.depth > self.entry.depth


class Contradiction(NamedTuple):
    """Two readings for one witness in one place. The first is followed."""

    siglum: str
    followed: PlacedEntry
    ignored: PlacedEntry  # the same entry, if that names the witness twice

    def describe(self, script: str) -> str:
        siglum, followed, ignored = self
        kept = followed.entry.reading_of(siglum)
        names = " and ".join(dict.fromkeys(map(_named, (ignored, followed))))
        reads = (
            f"it is taken to read {quoted(kept.text)}" if kept and kept.text else "it omits this"
        )
        return f"{write_sigla([siglum], script)} in {names}; {reads}"


def in_text_order(entries: Iterable[PlacedEntry]) -> list[PlacedEntry]:
    return sorted(entries, key=_order)


def _order(placed: PlacedEntry) -> tuple[int, ...]:
    span, entry, made = placed
    # An addition comes before the lemma that begins in its gap, unless it is nested in that.
    later = bool(span or made.size or entry.depth)
    return span.start, made.first, later, -span.end, -made.last, entry.depth


def witnesses_among(operations: Iterable[Operation]) -> list[Witness]:
    """In the order of their first declaration. A later one can give a new name."""
    found: dict[str, Witness] = {}
    for operation in operations:
        if operation.kind == WITNESS:
            new = Witness(**operation.payload)
            old = found.get(new.siglum, new)
            found[new.siglum] = Witness(
                new.siglum, new.name or old.name, new.edition or old.edition
            )
    return list(found.values())


def followed_by(
    siglum: str, entries: Sequence[PlacedEntry]
) -> Iterator[tuple[PlacedEntry, VariantReading]]:
    """Where a witness leaves the text. An entry inside another counts only within its lemma."""
    for placed, reading, rival in _walk(siglum, entries):
        if rival is None:
            yield placed, reading


def contradictions(entries: Sequence[PlacedEntry]) -> list[Contradiction]:
    found = [
        Contradiction(siglum, placed, placed)
        for placed in entries
        if placed.entry.readings[1:] or placed.entry.witnesses
        for siglum in _named_twice(placed)
    ]
    for crowd in _crowds(entries):
        for siglum in dict.fromkeys(s for placed in crowd for s in placed.entry.sigla):
            found += [
                Contradiction(siglum, rival, placed)
                for placed, _, rival in _walk(siglum, crowd)
                if rival and _disagree(siglum, rival, placed)
            ]
    return sorted(found, key=lambda each: each.ignored.span)


def _walk(
    siglum: str, entries: Sequence[PlacedEntry]
) -> Iterator[tuple[PlacedEntry, VariantReading, PlacedEntry | None]]:
    """Each entry that gives the witness a reading, with the earlier one that overrules it."""
    last: PlacedEntry | None = None
    for placed in entries:
        if (reading := placed.entry.reading_of(siglum)) is None:
            continue
        if last and (placed.span.start < last.span.end or last.holds(placed)):
            yield placed, reading, last
        else:
            last = placed
            yield placed, reading, None


def _crowds(entries: Sequence[PlacedEntry]) -> Iterator[list[PlacedEntry]]:
    """Runs of several entries that touch each other."""
    crowd: list[PlacedEntry] = []
    end = -1
    for placed in entries:
        if placed.span.start > end:
            yield from [crowd] if crowd[1:] else []
            crowd = []
        crowd.append(placed)
        end = max(end, placed.span.end)
    yield from [crowd] if crowd[1:] else []


def _named(placed: PlacedEntry) -> str:
    return placed.entry.number or f"the entry on {quoted(placed.operation.quote)}"


def _named_twice(placed: PlacedEntry) -> list[str]:
    entry = placed.entry
    texts = {siglum: [placed.operation.quote] for siglum in entry.witnesses}
    for reading in entry.readings:
        for siglum in () if reading.is_remark else reading.witnesses:
            texts.setdefault(siglum, []).append(reading.text)
    return [siglum for siglum, said in texts.items() if said[1:] and len(set(map(_bare, said))) > 1]


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def _disagree(siglum: str, followed: PlacedEntry, ignored: PlacedEntry) -> bool:
    """The ignored entry names the witness, for a reading that the followed one does not have."""
    inner, outer = ignored.entry.own_reading(siglum), followed.entry.reading_of(siglum)
    if inner is None or outer is None or followed.entry.continues:
        return False
    if followed.span == ignored.span or not followed.holds(ignored):
        return inner.text != outer.text
    if inner.text:
        return inner.text not in outer.text
    # An omission agrees with any reading that has fewer of those characters than the lemma.
    omitted = ignored.operation.quote
    return bool(omitted) and outer.text.count(omitted) >= followed.operation.quote.count(omitted)
