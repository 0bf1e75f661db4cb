"""Gathers letters, breaks and signs in reading order, and makes a base text and its marks."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

import regex

from editions.text.builder import LONGEST_PHRASE, TextBuilder
from editions.text.characters import ends_clause
from editions.text.layers.points import Side
from editions.text.leiden.notation import symbol_token
from editions.text.leiden.placing import Sign
from editions.text.leiden.signs import BLANK_TOKEN, LOST_TOKEN, name_of, rank_of
from editions.text.passage import Passage
from editions.text.scanning import scan, trailing
from editions.text.span import Span
from editions.text.tokens import Kind, Mark, Role, Script

_COMBINING = regex.compile(r"\p{M}+")
_MOST_LOST = 1000
_STARTS_LINE = (Kind.LINE, Kind.PARAGRAPH, Kind.HEADING)


@dataclass(slots=True)
class Atom:
    """A token, one character of punctuation, or a mark."""

    text: str = ""
    is_token: bool = False
    role: str = Role.TEXT
    mark: Mark | None = None

    @property
    def is_blank(self) -> bool:
        return self.text in ("", " ")


@dataclass(slots=True, eq=False)
class Stretch:
    """A sign, counted in atoms."""

    payload: dict[str, Any]
    start: int
    end: int
    parent: "Stretch | None"


class Transcribed(NamedTuple):
    text: Passage
    signs: list[Sign]


class Transcript:
    def __init__(self, script: Script, name: str = "p", known: tuple[str, ...] = ()) -> None:
        """Phrases are named after `name`. The `known` tokens are kept whole."""
        self.script, self.name, self.known = script, name, known
        self.role: str = Role.TEXT
        self.atoms: list[Atom] = []
        self.stretches: list[Stretch] = []
        self._open: list[Stretch] = []
        self._spaceless = True  # a space here would only be layout

    def write(self, text: str) -> None:
        # An accent can stand outside the element or bracket that has its letter.
        if (accents := _COMBINING.match(text)) and self.atoms and self.atoms[-1].is_token:
            self.atoms[-1].text += accents[0]
            text = text[accents.end() :]
        tokens, gaps = scan(text, self.script, self.known)
        self.punctuate(gaps[0])
        for token, gap in zip(tokens, gaps[1:], strict=True):
            self.token(token)
            self.punctuate(gap)

    def token(self, text: str) -> None:
        self.atoms.append(Atom(text, True, self.role))
        self._spaceless = False

    def punctuate(self, text: str) -> None:
        for char in text:
            if char != " " or not self._spaceless:
                self.atoms.append(Atom(char, False, self.role))
            self._spaceless = char == " "

    def part_words(self) -> None:
        self.punctuate(" " * (self.script is Script.ALPHABETIC))

    def join_words(self) -> None:
        """The white space on both sides of this place is no word boundary."""
        for atom in reversed(self.atoms):
            if not atom.is_blank:
                break
            atom.text = ""
        self._spaceless = True

    def mark(self, kind: Kind, value: str = "", ref: str = "", size: int = 0) -> None:
        self.atoms.append(Atom(mark=Mark(0, kind, value, ref, size)))

    def line(self, label: str, ref: str = "", *, runs_on: bool = False) -> None:
        if runs_on or self.script is Script.HAN:
            self.join_words()
        else:
            self.part_words()
        self.mark(Kind.LINE, label, ref)

    def open(self, payload: dict[str, Any]) -> Stretch:
        here = len(self.atoms)
        stretch = Stretch(payload, here, here, self._open[-1] if self._open else None)
        self.stretches.append(stretch)
        self._open.append(stretch)
        return stretch

    def reopen(self, stretch: Stretch) -> Stretch:
        self._open.append(stretch)
        return stretch

    def close(self, stretch: Stretch, *, unless_blank: bool = False) -> None:
        stretch.end = len(self.atoms)
        self._open.remove(stretch)
        if unless_blank and self.is_blank(stretch.start):
            self.drop(stretch)

    def drop(self, stretch: Stretch) -> None:
        latest = len(self.stretches) - 1
        del self.stretches[next(i for i in range(latest, -1, -1) if self.stretches[i] is stretch)]

    def is_blank(self, start: int) -> bool:
        return all(self.atoms[index].is_blank for index in range(start, len(self.atoms)))

    def stand_in(self, payload: dict[str, Any], written: str = "") -> Stretch:
        """A sign without letters: on its placeholder, or as a point if it needs none."""
        stretch, name = self.open(payload), payload["sign"]
        if name == "gap":
            # Chinese editions count lost characters by their squares.
            counted = self.script is Script.HAN and payload.keys().isdisjoint(
                ["unit", "approximate"]
            )
            count = payload.get("quantity", 1) if counted else 1
            for _ in range(count if 0 < count <= _MOST_LOST else 1):
                self.token(LOST_TOKEN)
        elif name == "space":
            self.token(BLANK_TOKEN)
        elif name == "symbol":
            self.token(written or symbol_token(payload.get("name", "")))
        self.close(stretch)
        return stretch

    def finish(self) -> Transcribed:
        """The signs are in the order of `stretches`."""
        self.join_words()
        _keep_lines_of_punctuation(self.atoms)
        text = _build(self.atoms, self.script, self.name)
        return Transcribed(text, _Placer(self.atoms, text).place(self.stretches))


def _keep_lines_of_punctuation(atoms: list[Atom]) -> None:
    """With no token to hang on, it would move to another line. So it becomes one."""
    first: Atom | None = None
    filled = False
    for atom in [*atoms, Atom(mark=Mark(0, Kind.LINE))]:
        if atom.mark and atom.mark.kind == Kind.LINE:
            if first and not filled:
                first.is_token = True
            first, filled = None, False
        elif atom.text.strip():
            first, filled = first or atom, filled or atom.is_token


def _build(atoms: list[Atom], script: Script, name: str) -> Passage:
    out = TextBuilder(script)
    out.phrase(f"{name}.1")
    loose, cut, label, phrase_start = "", None, "", 0
    for atom in atoms:
        if mark := atom.mark:
            out.mark(Kind(mark.kind), mark.value, mark.ref, mark.size)
            if mark.kind in _STARTS_LINE:
                cut = len(loose) if cut is None else cut
                label = mark.value if mark.kind == Kind.LINE else label
        elif not atom.is_token:
            loose += atom.text
        else:
            parted = script is Script.HAN or " " in loose or not out.count
            length = out.count - phrase_start
            long = length > LONGEST_PHRASE // 2 or (length > 80 and ends_clause(loose))
            if parted and (cut is not None or long):
                out.phrase(f"{name}.{label}" if label else "")
                phrase_start = out.count
            cut = 0 if not out.count else trailing(loose, script) if cut is None else cut
            out.hang("", loose[:cut])
            out.role = atom.role
            out.token(atom.text)
            out.hang(loose[cut:], "")
            loose, cut = "", None
    if out.count:
        out.hang("", loose)
    return out.finish()


class _Placer:
    def __init__(self, atoms: list[Atom], text: Passage) -> None:
        self.atoms, self.text = atoms, text
        self.breaks = {mark.at for mark in text.marks if mark.kind in _STARTS_LINE}
        # Before each atom: the gap, the offset in it, and whether a line has begun in it.
        self.places = [(0, 0, True)]
        for atom in atoms:
            tp, offset, begun = self.places[-1]
            begun = begun or bool(atom.mark and atom.mark.kind in _STARTS_LINE)
            within = tp, offset + len(atom.text), begun
            self.places.append((tp + 1, 0, False) if atom.is_token else within)

    def place(self, stretches: list[Stretch]) -> list[Sign]:
        alike = defaultdict(list)
        for stretch in stretches:
            self.trim(stretch)
            if stretch.start < stretch.end:
                alike[stretch.start, stretch.end].append(stretch.payload)
        for nested in alike.values():
            ranks = list(map(rank_of, nested))
            if ranks != sorted(set(ranks)):
                for depth, payload in enumerate(nested[1:], 1):
                    payload["depth"] = depth
        return list(map(self.sign, stretches))

    def trim(self, stretch: Stretch) -> None:
        start, end = stretch.start, stretch.end
        while start < end and self.atoms[start].is_blank:
            start += 1
        while start < end and self.atoms[end - 1].is_blank:
            end -= 1
        stretch.start, stretch.end = (start, end) if start < end else (stretch.start,) * 2

    def sign(self, stretch: Stretch) -> Sign:
        start, end, payload, parent = stretch.start, stretch.end, stretch.payload, stretch.parent
        side = None
        if start == end and parent and parent.start < parent.end:
            start = end = min(max(start, parent.start), parent.end)
            for edge, clings in ((parent.start, Side.RIGHT), (parent.end, Side.LEFT)):
                if self.places[start][:2] == self.places[edge][:2]:
                    payload["within"], side = name_of(parent.payload), clings
        (first, opens, begun), (last, closes, _) = self.places[start], self.places[end]
        share = len(self.text.after.get(first - 1, ""))
        lead, trail = share + len(self.text.before.get(first, "")) - opens, closes
        if first == last:
            late = begun or (first not in self.breaks and (opens > share or 0 < opens == share))
            side = side or (Side.RIGHT if late and first < self.text.end else Side.LEFT)
            lead, trail = (lead, closes - opens) if side is Side.RIGHT else (closes - opens, trail)
        payload.update({name: n for name, n in (("lead", lead), ("trail", trail)) if n > 0})
        return Sign(Span(first, last), payload, side or Side.LEFT)
