"""What a note of an apparatus says, in whichever notation: clauses, each about some words."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from editions.text.layers.problems import Invalid
from editions.text.scanning import Scanned

VARIANT, CORRECTION, CONJECTURE = "variantRemark", "correctionRemark", "conjectureRemark"
TRANSPOSITION = "transposition"
# A variant within a passage that the witness has elsewhere, where its text is given in full.
DISPLACED = "displacedRemark"
ELLIPSIS = "…"
_LONG_TOKEN = "〓"
_SHOWN = 12


class NotationError(Invalid):
    """`at` counts the note's code points from 0."""

    def __init__(self, note: str, at: int, cause: str) -> None:
        shown = note[at : at + _SHOWN] + ELLIPSIS * (len(note) > at + _SHOWN)
        super().__init__(f"At character {at + 1} of the note, “{shown}”: {cause}.")
        self.at, self.cause = at, cause


class Action(Enum):
    AGREE = auto()  # its witnesses read the lemma
    REPLACE = auto()
    APPEND = auto()
    PREPEND = auto()
    EXCHANGE = auto()
    RESET = auto()  # the same words, in another size of type


class Quote(NamedTuple):
    """Words of the text, whole or as their two ends."""

    head: tuple[str, ...] = ()
    tail: tuple[str, ...] | None = None
    size: int = 0  # if the note counts them

    def __str__(self) -> str:
        return "".join(self.head if self.tail is None else (*self.head, ELLIPSIS, *self.tail))


class Piece(NamedTuple):
    """Part of a reading."""

    text: Scanned
    small: bool | None = None  # whether it is a small-type note; None if nothing is said


@dataclass(frozen=True)
class Clause:
    at: int
    action: Action
    target: Quote | None  # None for the whole lemma
    pieces: tuple[Piece, ...] = ()
    partner: Quote | None = None  # what the target changes places with
    witnesses: tuple[str, ...] = ()
    starred: tuple[str, ...] = ()  # the witnesses for which it holds again below
    others: bool = False
    type: str = ""


class Note(NamedTuple):
    clauses: list[Clause]
    remarks: list[str]  # glosses and prose


class Source:
    """A note with one character for each token, so that `[口*栗]` shows no signs to a pattern."""

    def __init__(self, note: str, scanned: Scanned) -> None:
        self.note = note
        self.units: list[str] = []
        self.is_token: list[bool] = []
        for gap, token in zip(scanned.gaps, [*scanned.tokens, ""], strict=True):
            self.units += [*gap, token] if token else gap
            self.is_token += [False] * len(gap) + [True] * bool(token)
        self.plain = "".join(unit if len(unit) == 1 else _LONG_TOKEN for unit in self.units)

    def written(self, start: int, end: int) -> str:
        return "".join(self.units[start:end]).strip()

    def offset(self, index: int) -> int:
        return sum(map(len, self.units[:index]))

    def error(self, index: int, cause: str) -> NotationError:
        return NotationError(self.note, self.offset(index), cause)

    def scanned(self, start: int, end: int) -> Scanned:
        return self.only(range(start, end))

    def only(self, indices: Iterable[int]) -> Scanned:
        tokens, gaps = [], [""]
        for index in indices:
            if self.is_token[index]:
                tokens.append(self.units[index])
                gaps.append("")
            else:
                gaps[-1] += self.units[index]
        gaps[0] = gaps[0].lstrip()
        gaps[-1] = gaps[-1].rstrip()
        return Scanned(tokens, gaps)

    def quote(self, start: int, end: int, size: int = 0) -> Quote:
        tokens, gaps = self.scanned(start, end)
        if (cut := elision_in(gaps)) is None:
            return Quote(tuple(tokens), None, size)
        return Quote(tuple(tokens[:cut]), tuple(tokens[cut:]), size)


def elision_in(gaps: list[str]) -> int | None:
    return next((n for n, gap in enumerate(gaps) if ELLIPSIS in gap or "..." in gap), None)
