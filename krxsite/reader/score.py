"""A collation table, broken into staves that fit the page, as a score is."""

from dataclasses import dataclass
from html import escape
from itertools import pairwise
from operator import ne

from django.utils.safestring import SafeString

from alignment.engine.differences import Change, change_between
from alignment.nexus.collation import Witness
from editions.text.citation import citation
from editions.text.slots import Spot
from editions.text.tokens import Script
from krxsite.reader.address import Address
from krxsite.reader.markup import token_html
from krxsite.reader.readings import Witness as Place

_WIDEST = {Script.HAN: 28, Script.ALPHABETIC: 11}


@dataclass
class Line:
    cells: SafeString
    witnesses: list[Place]


@dataclass
class Stave:
    place: str
    url: str
    lines: list[Line]


def set_staves(address: Address, witnesses: list[Witness], rows: list[int]) -> list[Stave]:
    """The first witness is the lead, and `rows` are where its phrases begin."""
    lead, phrase_starts = witnesses[0], set(rows)
    lines = [_Cells(witness) for witness in witnesses]
    opens = [n for n, at in enumerate(lines[0].positions) if at in phrase_starts]
    widest = _WIDEST[Script(lead.edition.text.script)]
    staves = []
    for start, end in pairwise(_cuts(opens, len(lead.row), widest)):
        equal: dict[tuple[str | None, ...], list[_Cells]] = {}
        for line in lines:
            equal.setdefault(tuple(line.forms[start:end]), []).append(line)
        ours = lines[0].forms[start:end]
        alike_first = sorted(equal, key=lambda forms: sum(map(ne, ours, forms)))
        tp = lines[0].token_from(start)
        stave = Stave(
            citation(lead.text.at(tp), tp), address.selecting(*lines[0].spot_from(start)).url, []
        )
        for same in map(equal.__getitem__, alike_first):
            cells = (
                f"<td{' class=opens' * (n in opens)}>{same[0].html(n, lines[0])}</td>"
                for n in range(start, end)
            )
            places = [
                Place(e.edition, address.led_by(e.edition).selecting(*e.spot_from(start)).url, "")
                for e in same
            ]
            stave.lines.append(Line(SafeString("".join(cells)), places))
        staves.append(stave)
    return staves


def _cuts(opens: list[int], width: int, widest: int) -> list[int]:
    cuts = [0]
    while width - cuts[-1] > widest:
        fitting = [n for n in opens if cuts[-1] + widest // 3 < n <= cuts[-1] + widest]
        cuts.append(max(fitting, default=cuts[-1] + widest))
    return [*cuts, width] if width else []


class _Cells:
    """One witness's row, column by column."""

    def __init__(self, witness: Witness) -> None:
        forms = witness.forms()
        self.edition, self.numbering = witness.edition, witness.text.numbering
        self.forms = [None if i is None else forms[i] for i in witness.row]
        self.positions = [None if i is None else witness.units[i].start for i in witness.row]
        self.in_lead, self.in_witness = set(witness.paired), set(witness.paired.values())

    def token_from(self, column: int) -> int:
        nearest = self.positions[column:] + self.positions[::-1]
        return next((tp for tp in nearest if tp is not None), 0)

    def spot_from(self, column: int) -> Spot:
        return self.numbering.spot(self.token_from(column))

    def html(self, column: int, lead: "_Cells") -> str:
        ours, theirs = lead.forms[column], self.forms[column]
        if theirs is None:
            if ours and lead.positions[column] in self.in_lead:
                return '<i class="sign move" role="img" title="Stands elsewhere"></i>'
            sign = '<del class="omission" role="img" title="Omits {}"></del>'
            return sign.format(escape(ours)) if ours else ""
        if ours is None and self.positions[column] not in self.in_witness:
            return f'<ins class="{Change.ADDITION}">{token_html(theirs)}</ins>'
        if ours != theirs:
            change = change_between(ours, theirs) if ours else Change.MOVE
            return f'<mark class="{change}">{token_html(theirs)}</mark>'
        return token_html(theirs)
