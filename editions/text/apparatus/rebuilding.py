"""Makes a witness's text: puts its readings into the slots of the text that they vary."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import zip_longest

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
            slot = self.numbering.slots.get(tp) or base_slot(self.base.text.at(tp), tp)
            cells = self.originals[tp] = [
                _Cell(tp, token, slot.gaps[n][1], slot.gaps[n + 1][0], "", n == slot.own)
                for n, token in enumerate(slot.tokens)
            ]
            cells[0].before = slot.gaps[0][0] + cells[0].before
            cells[-1].after += slot.gaps[-1][1]
            for index in slot.breaks:
                cells[min(index, len(cells) - 1)].divides = True
            self.cells[tp] = list(cells)
        return self.originals[tp][rank]

    def follow(self, placed: PlacedEntry, reading: VariantReading) -> None:
        new = reading.scanned(self.base.script)
        if not placed.span:
            written = self.add(placed, new)
        elif new.tokens:
            written = self.replace(placed, new)
        else:
            self.omit(placed.span)
            return
        for index, cell in enumerate(written if reading.notes is not None else ()):
            if any(start <= index < end for start, end in reading.notes or ()):
                cell.role = Role.NOTE
            elif self.base.text.at(cell.tp).role(cell.tp) == Role.NOTE:
                cell.role = Role.TEXT

    def add(self, placed: PlacedEntry, new: Scanned) -> list[_Cell]:
        """It clings to the token before it, unless its point says otherwise."""
        gap, length = placed.span.start, self.numbering.position(self.base.length)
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

    def omit(self, span: Span) -> None:
        cells = [self.cell(position) for position in range(span.start, span.end)]
        before, after = cells[0].before, cells[-1].after
        for cell in cells:
            cell.token, cell.before, cell.after = None, "", ""
        previous = self.cell(span.start - 1) if span.start else None
        if previous is None or previous.token is None:
            return
        if self.base.script is Script.ALPHABETIC and previous.after.isspace():
            # The stop after an omitted word goes to the word before.
            previous.after = after if after.strip() else previous.after
        elif not ends_clause(previous.after):
            cells[0].before, cells[-1].after = before, after

    def replace(self, placed: PlacedEntry, new: Scanned) -> list[_Cell]:
        """Tokens that the reading shares with the lemma stay, and so stay aligned."""
        old = [self.cell(position) for position in range(placed.span.start, placed.span.end)]
        before, after = old[0].before, old[-1].after
        had = [cell.token.text if cell.token else "" for cell in old]
        cells: list[_Cell] = []
        for step in Levenshtein.opcodes(had, new.tokens):
            places = old[step.src_start : step.src_end]
            for cell, n in zip_longest(places, range(step.dest_start, step.dest_end)):
                cell = cell or self.inserted(cells[-1] if cells else None, old[0])
                if n is None:
                    cell.token, cell.before, cell.after = None, "", ""
                    continue
                if step.tag != "equal":
                    cell.token = Written(new.tokens[n], placed.operation.id, n)
                cells.append(cell)
        # A reading that has no punctuation of its own keeps the text's.
        if self.base.script is Script.ALPHABETIC or any(new.gaps[1:-1]):
            self.punctuate(cells, new)
        cells[0].before = new.gaps[0].strip(" ") or before
        spacing = after[len(after.rstrip(" ")) :]
        ending = new.gaps[-1].strip(" ")
        cells[-1].after = after if ending in after else ending + spacing
        return cells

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
