"""Turns a note, in the Taishō's notation or the Western one, into entries of an apparatus."""

from collections.abc import Collection, Container, Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.notation_clauses import (
    Action,
    Clause,
    NotationError,
    Note,
    Source,
    elision_in,
)
from editions.text.apparatus.notation_finding import Finder, Placed, extent
from editions.text.apparatus.notation_printing import Text, as_scanned, print_entry
from editions.text.apparatus.notation_taisho import read_taisho
from editions.text.apparatus.notation_western import read_western
from editions.text.scanning import Scanned, scan
from editions.text.span import Span, hull
from editions.text.tokens import Script

__all__ = ["Found", "NotationError", "find_entries", "parse_entry", "print_entry"]


class Found(NamedTuple):
    span: Span  # its lemma, among the tokens that were searched
    entry: ApparatusEntry
    starred: bool  # by ＊ or 下同, it holds again further on


def parse_entry(
    note: str,
    lemma: Text,
    script: Script = Script.HAN,
    *,
    sigla: Collection[str] = (),
    small: Container[int] = (),
) -> ApparatusEntry:
    """The readings for a lemma that holds all that the note quotes. Raises `NotationError`.

    `sigla` tell witnesses from words in a Western note. `small` are the lemma's tokens that are
    a small-type note.
    """
    text = as_scanned(lemma, script)
    read, finder = _read(note, text, script, sigla), Finder(note, text, script)
    placed = [finder.near(clause, finder.whole) for clause in read.clauses]
    return _Writer(note, text, script, small).entry(finder.whole, placed, read.remarks)


def find_entries(
    note: str,
    stretch: Text,
    script: Script = Script.HAN,
    *,
    sigla: Collection[str] = (),
    small: Container[int] = (),
) -> list[Found]:
    """An entry for each place in the stretch that the note is about. Raises `NotationError`.

    Words that occur twice are refused, unless ＊ says that the note holds for them again.
    """
    text = as_scanned(stretch, script)
    read, finder = _read(note, text, script, sigla), Finder(note, text, script)
    places = {clause.at: finder.required(clause, clause.target) for clause in read.clauses}
    main = min(read.clauses, key=lambda c: (len(places[c.at]), -len(places[c.at][0])))
    if places[main.at][1:] and not main.starred and main.partner is None:
        cause = f"“{main.target}” occurs {len(places[main.at])} times; select only the one meant"
        raise NotationError(note, main.at, cause)
    anchors = places[main.at]
    if main.partner:  # the occurrence beside its partner
        anchors = sorted(anchors, key=lambda span: len(extent(finder.near(main, span))))
    placed = [finder.near(clause, anchors[0]) for clause in read.clauses]
    for clause, last, _ in [each for each in placed if each[0].starred and not each[0].partner]:
        for span in places[clause.at]:
            if span.start >= last.end and (last := span):
                placed.append((replace(clause, witnesses=clause.starred), span, None))
    writer = _Writer(note, text, script, small)
    return [
        Found(span, writer.entry(span, group, read.remarks), any(c.starred for c, _, _ in group))
        for span, group in _overlapping(placed)
    ]


def _read(note: str, text: Scanned, script: Script, sigla: Collection[str]) -> Note:
    source = Source(note, scan(note, script, text.tokens))
    if script == Script.HAN:
        read = read_taisho(source, lemma_is_empty=not text.tokens)
    else:
        read = read_western(source, sigla)
    if all(clause.action is Action.AGREE for clause in read.clauses):
        raise NotationError(note, 0, "it gives no witness a reading")
    return read


def _overlapping(placed: list[Placed]) -> Iterator[tuple[Span, list[Placed]]]:
    groups: list[tuple[Span, list[Placed]]] = []
    for each in sorted(placed, key=extent):
        span, group = extent(each), [each]
        if groups and (groups[-1][0].overlaps(span) or groups[-1][0] == span):
            former, earlier = groups.pop()
            span, group = hull([former, span]), [*earlier, each]
        groups.append((span, group))
    return ((span, sorted(group, key=lambda each: each[0].at)) for span, group in groups)


class _Cell(NamedTuple):
    token: str
    after: str
    small: bool
    said: bool = False  # the note sets its size of type


class _Writer:
    def __init__(self, note: str, text: Scanned, script: Script, small: Container[int]) -> None:
        self.note, self.script = note, script
        self.space = "" if script == Script.HAN else " "
        # Beside a Chinese reading the text keeps its own punctuation.
        gaps = [gap * bool(self.space) for gap in text.gaps[1:]]
        self.cells = [_Cell(t, gaps[n], n in small) for n, t in enumerate(text.tokens)]

    def entry(self, lemma: Span, placed: list[Placed], remarks: list[str]) -> ApparatusEntry:
        agreeing = [w for c, _, _ in placed if c.action is Action.AGREE for w in c.witnesses]
        placed = [each for each in placed if each[0].action is not Action.AGREE]
        # A witness that several clauses name has all that they say. A remark stands alone.
        by_witness: dict[str, tuple[int, ...]] = {}
        groups: dict[tuple[int, ...], list[str]] = {}
        for number, (clause, _, _) in enumerate(placed):
            if clause.type not in ("", LACUNA) or not clause.witnesses:
                groups[number,] = list(clause.witnesses)
                continue
            for siglum in clause.witnesses:
                by_witness[siglum] = (*by_witness.get(siglum, ()), number)
        for siglum, numbers in by_witness.items():
            groups.setdefault(numbers, []).append(siglum)
        readings = tuple(
            self.reading(lemma, [placed[n] for n in numbers], tuple(groups[numbers]))
            for numbers in sorted(groups)
        )
        said = "，".join(filter(None, remarks))
        return ApparatusEntry(readings, tuple(agreeing), notation=self.note, note=said)

    def reading(self, lemma: Span, placed: list[Placed], sigla: tuple[str, ...]) -> VariantReading:
        edits = [(*edit, each[0]) for each in placed for edit in self.edits(*each)]
        cells: list[_Cell] = []
        done = lemma.start
        for span, new, clause in sorted(edits, key=lambda edit: edit[0]):
            if span.start < done:
                cause = f"{' '.join(sigla)} has another reading for these words already"
                raise NotationError(self.note, clause.at, cause)
            for part in filter(None, [self.cells[done : span.start], new]):
                cells = self.joined(cells, part)
            done = span.end
        cells = self.joined(cells, self.cells[done : lemma.end])
        text = "".join(c.token + c.after for c in cells[:-1]) + "".join(c.token for c in cells[-1:])
        reading = VariantReading.of_tokens(sigla, text, [c.token for c in cells], self.script)
        first = placed[0][0]
        notes = _stretches(cells) if any(cell.said for cell in cells) else None
        return reading._replace(notes=notes, type=first.type, others=first.others)

    def joined(self, left: list[_Cell], right: list[_Cell]) -> list[_Cell]:
        if left and right and not left[-1].after:
            left = [*left[:-1], left[-1]._replace(after=self.space)]
        return left + right

    def edits(
        self, clause: Clause, span: Span, partner: Span | None
    ) -> list[tuple[Span, list[_Cell]]]:
        old = self.cells[span.start : span.end]
        if partner is not None:
            return [(span, self.cells[partner.start : partner.end]), (partner, old)]
        if clause.action is Action.RESET:
            return [
                (span, [c._replace(small=bool(clause.pieces[0].small), said=True) for c in old])
            ]
        usual, new = bool(old) and old[0].small, []
        for text, small in clause.pieces:
            tokens, gaps = self.unabridged(clause, text, old)
            said = small is not None
            for token, gap in zip(tokens, gaps[1:], strict=True):
                new.append(_Cell(token, gap, usual if small is None else small, said))
        if clause.action is Action.REPLACE:
            return [(span, new)]
        edge = span.end if clause.action is Action.APPEND else span.start
        return [(Span(edge, edge), new)]

    def unabridged(self, clause: Clause, text: Scanned, old: list[_Cell]) -> Scanned:
        """What … leaves out of a reading can only be what it leaves out of the lemma."""
        if (cut := elision_in(text.gaps)) is None:
            return text
        head, tail, _ = clause.target or ((), None, 0)
        shared = tail and head and (head[-1], tail[0]) == tuple(text.tokens[cut - 1 : cut + 1])
        if not shared or tail is None:
            raise NotationError(self.note, clause.at, "the reading is not written out in full")
        middle = old[len(head) - 1 : len(old) - len(tail)]
        tokens = [*text.tokens[: cut - 1], *(c.token for c in middle), *text.tokens[cut:]]
        return Scanned(
            tokens, [*text.gaps[:cut], *(c.after for c in middle), *text.gaps[cut + 1 :]]
        )


def _stretches(cells: list[_Cell]) -> tuple[tuple[int, int], ...]:
    found, start = [], 0
    for small, run in groupby(cells, lambda cell: cell.small):
        end = start + len(list(run))
        found += [(start, end)] * small
        start = end
    return tuple(found)
