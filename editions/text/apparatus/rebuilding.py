"""Makes a witness's text: puts its readings into the slots of the text that they vary."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from rapidfuzz.distance import Levenshtein

from editions.text.apparatus.entries import VariantReading
from editions.text.apparatus.placing import PlacedEntry
from editions.text.characters import ends_clause
from editions.text.layers.chain import Base, base_slot
from editions.text.layers.points import Side
from editions.text.scanning import Scanned, trailing
from editions.text.slots import Numbering, Slot, Written
from editions.text.span import Span
from editions.text.tokens import Role, Script


@dataclass(slots=True, eq=False)
class _Cell:
    """A token with all that hangs on it. Without a token it holds the place of a former one."""

    tp: int
    token: Written | None
    before: str = ""
    after: str = ""
    role: str = ""  # unless that of the base token
    own: bool = False
    divides: bool = False


def witness_slots(
    base: Base, numbering: Numbering, followed: Iterable[tuple[PlacedEntry, VariantReading]]
) -> dict[int, Slot]:
    """The numbering's slots with the readings in them. It counts the entries' spans."""
    rebuilder = _Rebuilder(base, numbering)
    for placed, reading in followed:
        rebuilder.follow(placed, reading)
    return {**numbering.slots, **{tp: rebuilder.slot(tp) for tp in rebuilder.cells}}


class _Rebuilder:
    def __init__(self, base: Base, numbering: Numbering) -> None:
        self.base, self.numbering = base, numbering
        self.cells: dict[int, list[_Cell]] = {}
        self.originals: dict[int, list[_Cell]] = {}  # one for each token that a slot had

    def cell(self, position: int) -> _Cell:
        tp, rank = self.numbering.spot(position)
        if tp not in self.cells:
            self.take(tp, self.numbering.slots.get(tp) or base_slot(self.base.text.at(tp), tp))
        return self.originals[tp][rank]

    def take(self, tp: int, slot: Slot) -> list[_Cell]:
        cells = self.originals[tp] = [
            _Cell(tp, token, slot.gaps[n][1], slot.gaps[n + 1][0], "", n == slot.own)
            for n, token in enumerate(slot.tokens)
        ]
        cells[0].before = slot.gaps[0][0] + cells[0].before
        cells[-1].after += slot.gaps[-1][1]
        for index in slot.breaks:
            cells[min(index, len(cells) - 1)].divides = True
        self.cells[tp] = list(cells)
        return cells

    def clear_between(self, first: int, last: int) -> None:
        """The places of deleted tokens within a lemma can still hold its punctuation."""
        for tp in self.numbering.changed_in(Span(first, last)):
            if tp not in self.cells:
                self.cells[tp] = [_Cell(tp, None, divides=bool(self.numbering.slots[tp].breaks))]

    def restored(self, placed: PlacedEntry) -> list[_Cell]:
        """The base's own cells, if corrections have deleted just the lemma."""
        slots, places = self.numbering.slots, range(placed.operation.first, placed.operation.last)
        if placed.span or any(
            tp in self.cells or tp not in slots or slots[tp].tokens for tp in places
        ):
            return []
        if places and placed.span.start:  # a deletion can move punctuation to the token before
            former = self.base.text.at(places[0]).after.get(places[0] - 1, "")
            self.cell(placed.span.start - 1).after = former
        return [c for tp in places for c in self.take(tp, base_slot(self.base.text.at(tp), tp))]

    def follow(self, placed: PlacedEntry, reading: VariantReading) -> None:
        new = reading.scanned(self.base.script)
        old = [self.cell(position) for position in range(placed.span.start, placed.span.end)]
        old = old or (self.restored(placed) if new.tokens else [])
        if not old:
            written = self.add(placed, new)
        else:
            self.clear_between(old[0].tp, old[-1].tp)
            old[0].before = old[0].before.removesuffix(placed.entry.lead)
            old[-1].after = old[-1].after.removeprefix(placed.entry.trail)
            written = self.replace(old, placed, new) if new.tokens else self.omit(old, placed.span)
        for index, cell in enumerate(written if reading.notes is not None else ()):
            if any(start <= index < end for start, end in reading.notes or ()):
                cell.role = Role.NOTE
            elif self.base.text.at(cell.tp).role(cell.tp) == Role.NOTE:
                cell.role = Role.TEXT

    def add(self, placed: PlacedEntry, new: Scanned) -> list[_Cell]:
        """It clings to the token before it, unless its point says otherwise."""
        gap, length = placed.span.start, self.numbering.position(self.base.length)
        if gap and (placed.entry.trail or not new.tokens):  # a variant of punctuation
            host, mark = self.cell(gap - 1), "" if new.tokens else new.gaps[0].strip(" ")
            host.after = host.after.replace(placed.entry.trail, mark, 1)
        if not new.tokens or not length:
            return []
        leading = gap == 0 or (placed.operation.start.side is Side.RIGHT and gap < length)
        host = self.cell(gap if leading else gap - 1)
        row = self.cells[host.tp]
        index = row.index(host) + (not leading)
        # After what other entries have added in this gap.
        while not leading and index < len(row) and row[index] not in self.originals[host.tp]:
            host, index = row[index], index + 1
        id = placed.operation.id
        cells = [_Cell(host.tp, Written(token, id, n)) for n, token in enumerate(new.tokens)]
        self.punctuate(cells, new)
        row[index:index] = cells
        if leading:
            cells[0].before, host.before = host.before + new.gaps[0].strip(" "), ""
            cells[0].divides, host.divides = host.divides, False
            cells[-1].after = new.gaps[-1]
        else:
            cells[-1].after, host.after = host.after or new.gaps[-1], new.gaps[0]
        return cells

    def omit(self, cells: list[_Cell], span: Span) -> list[_Cell]:
        before, after = cells[0].before, cells[-1].after
        for cell in cells:
            cell.token, cell.before, cell.after = None, "", ""
        previous = self.cell(span.start - 1) if span.start else None
        if previous is None or previous.token is None:
            return []
        if self.base.script is Script.ALPHABETIC and previous.after.isspace():
            # The stop after an omitted word goes to the word before.
            previous.after = after if after.strip() else previous.after
        elif not ends_clause(previous.after):
            cells[0].before, cells[-1].after = before, after
        return []

    def replace(self, old: list[_Cell], placed: PlacedEntry, new: Scanned) -> list[_Cell]:
        """Tokens that the reading shares with the lemma stay, and so stay aligned."""
        before, after = old[0].before, old[-1].after
        cells: list[_Cell] = []
        for places, numbers in self.paired_words(old, new):
            had = [cell.token.text if cell.token else "" for cell in places]
            last = None if places or not cells else cells[-1]
            for step in Levenshtein.opcodes(had, new.tokens[numbers.start : numbers.stop]):
                pairs = (
                    places[step.src_start : step.src_end],
                    numbers[step.dest_start : step.dest_end],
                )
                for cell, n in zip_longest(*pairs):
                    cell = cell or self.inserted(last, (places or old)[0])
                    if n is None:
                        cell.token, cell.before, cell.after = None, "", ""
                        continue
                    if step.tag != "equal":
                        cell.token = Written(new.tokens[n], placed.operation.id, n)
                    cells.append(last := cell)
        # A reading that has no punctuation of its own keeps the text's.
        if self.base.script is Script.ALPHABETIC or any(new.gaps[1:-1]):
            self.punctuate(cells, new)
        cells[0].before = new.gaps[0].strip(" ") or before
        spacing = after[len(after.rstrip(" ")) :]
        ending = new.gaps[-1].strip(" ")
        cells[-1].after = after if ending in after else ending + spacing
        return cells

    def paired_words(self, old: list[_Cell], new: Scanned) -> Iterator[tuple[list[_Cell], range]]:
        """In an alphabet word goes for word, so that the text's lines and paragraphs cut none."""
        if self.base.script is Script.HAN:
            yield old, range(len(new.tokens))
            return
        gaps = ["", *(left.after + right.before for left, right in pairwise(old)), ""]
        ours, theirs = [old[each.start : each.stop] for each in _words(gaps)], _words(new.gaps)
        had = ["".join(cell.token.text for cell in word if cell.token) for word in ours]
        wanted = ["".join(new.tokens[each.start : each.stop]) for each in theirs]
        for step in Levenshtein.opcodes(had, wanted):
            pairs = ours[step.src_start : step.src_end], theirs[step.dest_start : step.dest_end]
            yield from ((word or [], numbers or range(0)) for word, numbers in zip_longest(*pairs))

    def inserted(self, previous: _Cell | None, first: _Cell) -> _Cell:
        host = previous or first
        cell, row = _Cell(host.tp, None), self.cells[host.tp]
        row.insert(row.index(host) + bool(previous), cell)
        if previous:
            cell.after, previous.after = previous.after, ""
        else:
            cell.divides, first.divides, first.before = first.divides, False, ""
        return cell

    def punctuate(self, cells: list[_Cell], new: Scanned) -> None:
        for left, right, loose in zip(cells, cells[1:], new.gaps[1:], strict=False):
            cut = trailing(loose, self.base.script)
            left.after, right.before = loose[:cut], loose[cut:]

    def slot(self, tp: int) -> Slot:
        tokens: list[Written] = []
        gaps, breaks, roles, own = [["", ""]], set(), "", -1
        for cell in self.cells[tp]:
            breaks |= {len(tokens)} if cell.divides else set()
            gaps[-1][1] += cell.before
            if cell.token:
                own = len(tokens) if cell.own else own
                tokens.append(cell.token)
                roles += cell.role or " "
                gaps.append(["", ""])
            gaps[-1][0] += cell.after
        hanging = tuple((after, before) for after, before in gaps)
        return Slot(tuple(tokens), hanging, own, tuple(sorted(breaks)), roles.rstrip())


def _words(gaps: list[str]) -> list[range]:
    """From the gaps around some tokens."""
    edges = [n for n, gap in enumerate(gaps) if " " in gap and 0 < n < len(gaps) - 1]
    return [range(start, end) for start, end in pairwise([0, *edges, len(gaps) - 1])]
