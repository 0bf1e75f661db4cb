"""The rows of an apparatus: each place where witnesses differ, amid their own text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from editions.text.apparatus.entries import LACUNA, VariantReading
from editions.text.apparatus.placing import PlacedEntry
from editions.text.chunks import CHUNK_SIZE
from editions.text.citation import citation
from editions.text.keys import key_of, keys_in
from editions.text.layers.points import Side
from editions.text.passage import Passage
from editions.text.search.rows import STOP, Piece, Row, described_row
from editions.text.search.snippets import units_in, units_of
from editions.text.tokens import Role, Script

CONTEXT = 30  # tokens on either side of a difference
Followed = Iterable[tuple[PlacedEntry, VariantReading]]


class _Difference(NamedTuple):
    start: int  # among the passage's tokens
    end: int
    keys: str
    units: tuple[str, ...]
    number: int  # of its row
    leads: bool = False  # it is added to what follows, and so stands after any punctuation


class _Text(NamedTuple):
    keys: str
    roles: str
    units: list[str]


def reading_rows(text: Passage, script: Script, followed: Mapping[str, Followed]) -> dict[int, Row]:
    """By the chunk where an entry begins. `followed` has each siglum's readings, in order.

    For each piece that is shown, a row says its `tp`, its citation, the sigla that its entry
    names, its units, and a witness that reads so, if only by presumption.
    """
    own = _Text(keys_in(text), text.roles, units_in(text))
    known: dict[tuple[str, VariantReading], _Difference | None] = {}
    rivals: dict[_Difference, dict[tuple[Piece, str], list[str]]] = defaultdict(dict)
    named: dict[_Difference, set[str]] = defaultdict(set)
    for siglum, readings in followed.items():
        differences: list[_Difference] = []
        for placed, reading in readings:
            if (key := (placed.operation.id, reading)) not in known:
                known[key] = _difference(own.keys, text.start, placed, reading, script)
            if difference := known[key]:
                differences.append(difference)
                named[difference].update(reading.witnesses)
        for difference, piece, units in _pieces(own, differences):
            rivals[difference].setdefault((piece, units), []).append(siglum)
    rows: dict[int, tuple[list[Piece], list[object]]] = defaultdict(lambda: ([], []))
    for difference in sorted(rivals):
        pieces, about = rows[difference.number]
        pieces.append(_piece(own, 0, difference.start, difference.end)._replace(hidden=True))
        about.append(None)
        position = text.start + min(difference.start, len(text) - 1)
        place = text.numbering.tp(position), citation(text, position)
        for (piece, units), sigla in rivals[difference].items():
            pieces.append(piece)
            about.append([*place, [s for s in sigla if s in named[difference]], units, max(sigla)])
    return {number: described_row(*row) for number, row in rows.items()}


def _difference(
    keys: str, offset: int, placed: PlacedEntry, reading: VariantReading, script: Script
) -> _Difference | None:
    """Without what the reading has in common with its lemma at either end."""
    start, end = placed.span.start - offset, placed.span.end - offset
    number = placed.operation.first // CHUNK_SIZE
    new, written = _scanned(VariantReading((), reading.text, tokens=reading.tokens), script)
    if reading.type == LACUNA and not new:
        return _Difference(start, end, STOP, ("…",), number)
    if (old := keys[start:end]) == new:
        return None
    head = Prefix.similarity(old, new)
    tail = Postfix.similarity(old[head:], new[head:])
    part = slice(head, len(new) - tail)
    leads = (
        head == 0 and len(old) == tail and (tail > 0 or placed.operation.start.side is Side.RIGHT)
    )
    return _Difference(start + head, end - tail, new[part], written[part], number, leads)


@lru_cache(maxsize=4096)
def _scanned(reading: VariantReading, script: Script) -> tuple[str, tuple[str, ...]]:
    """Its keys and units. The same few readings recur all through an apparatus."""
    scanned = reading.scanned(script)
    return "".join(map(key_of, scanned.tokens)), tuple(units_of(scanned))


def _pieces(own: _Text, differences: list[_Difference]) -> Iterator[tuple[_Difference, Piece, str]]:
    """A hit that meets several differences belongs to the first."""
    keys, roles, starts = [], [], []
    units: list[str] = []
    done = 0
    for each in differences:
        role = own.roles[each.start : each.start + 1] or Role.TEXT
        keys += [own.keys[done : each.start], each.keys]
        roles += [own.roles[done : each.start], role * len(each.keys)]
        units += own.units[done : each.start]
        starts.append(len(units))
        _extend(units, each, own.units[each.end - 1] if each.end else "")
        done = each.end
    units += own.units[done:]
    witness = _Text("".join([*keys, own.keys[done:]]), "".join([*roles, own.roles[done:]]), units)
    former = 0
    for each, start in zip(differences, starts, strict=True):
        end = start + len(each.keys)
        if former < end and each.keys != STOP:
            shown = "\n".join(units[max(start - CONTEXT, 0) : end + CONTEXT])
            yield each, _piece(witness, former, start, end)._replace(rival=True), shown
        former = end


def _extend(units: list[str], difference: _Difference, last: str) -> None:
    """The punctuation that follows the `last` unit of the lemma comes to follow the reading."""
    if difference.leads:
        units += difference.units
        return
    if units and difference.start == difference.end:
        units[-1] = units[-1].partition("\t")[0]
    units += difference.units
    if units and (difference.units or "\t" not in units[-1]):
        units[-1] = "".join([units[-1].partition("\t")[0], *last.partition("\t")[1:]])


def _piece(text: _Text, earliest: int, start: int, end: int) -> Piece:
    low = max(start - CONTEXT, 0)
    part = slice(low, end + CONTEXT)
    return Piece(text.keys[part], text.roles[part], max(earliest - low, 0), end - low, start - low)
