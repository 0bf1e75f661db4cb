"""Turns the difference between some tokens and a retyped text into operations."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, takewhile
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from editions.text.characters import CLAUSE_END
from editions.text.layers.cells import Cell, Gap, Letter
from editions.text.layers.kinds import clean_text
from editions.text.layers.operations import LONGEST_REACH, Operation, Payload
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.layers.weave import Weave
from editions.text.scanning import scan, trailing
from editions.text.tokens import Script

_STOPS = f"{CLAUSE_END}、 "
_LINE_BREAKS = re.compile(r"\n(?:[ \t]*\n)*")


class Opening(NamedTuple):
    """All the gaps between two tokens of a virtual text. There are several beside an edit."""

    gaps: list[Gap]

    @classmethod
    def beside(cls, cells: Iterator[Cell]) -> "Opening":
        passed = takewhile(lambda cell: not isinstance(cell, Letter) or cell.struck, cells)
        return cls([cell for cell in passed if isinstance(cell, Gap)])

    @classmethod
    def preceding(cls, letter: Letter) -> "Opening":
        return cls(cls.beside(letter.backward()).gaps[::-1])

    @classmethod
    def following(cls, letter: Letter) -> "Opening":
        return cls.beside(letter.onward())

    @property
    def after(self) -> str:
        return "".join(gap.after for gap in self.gaps)

    @property
    def before(self) -> str:
        return "".join(gap.before for gap in self.gaps)

    @property
    def divides(self) -> bool:
        return any(gap.divides for gap in self.gaps)

    @property
    def shares(self) -> tuple[str, str]:
        """Of the tokens on either side. At an end of the text, one has it all."""
        if self.gaps[0].previous is None:
            return "", self.after + self.before
        return (self.after, self.before) if self.gaps[-1].next else (self.after + self.before, "")

    def written(self, lines: bool) -> str:
        return self.after + "\n" * (lines and self.divides) + self.before


def plain(letters: Sequence[Letter], *, lines: bool = False) -> str:
    """With their punctuation and, if `lines`, each phrase on a line of its own."""
    gaps = _written_gaps(letters, lines)
    return gaps[0] + "".join(a.text + gap for a, gap in zip(letters, gaps[1:], strict=True))


def _written_gaps(letters: Sequence[Letter], lines: bool) -> list[str]:
    inner = [Opening.following(letter).written(lines) for letter in letters[:-1]]
    first, last = Opening.preceding(letters[0]), Opening.following(letters[-1])
    return [first.shares[1], *inner, last.shares[0]]


class Editor:
    """Lays its operations in the weave, and gathers them in `operations`."""

    def __init__(self, weave: Weave, author: str = "") -> None:
        self.weave, self.author = weave, author
        self.operations: list[Operation] = []

    def add(self, kind: str, start: Point, end: Point, payload: Payload) -> Operation:
        operation = self.weave.settle(Operation(kind, start, end, payload, author=self.author))
        self.operations.append(operation)
        return operation

    def retype(self, letters: Sequence[Letter], typed: str, *, lines: bool = False) -> None:
        """Make `plain` give the typed text, changing as little as may be."""
        typed = clean_text(typed, "The text", 8 * LONGEST_REACH).strip("\n")
        script, old_gaps = self.weave.base.script, _written_gaps(letters, lines)
        if not lines:
            typed = typed.replace("\n", " " * (script is Script.ALPHABETIC))
        if typed == plain(letters, lines=lines):
            return
        first, last = Opening.preceding(letters[0]), Opening.following(letters[-1])
        lead, trail = first.shares[0], last.shares[1]
        tokens, gaps = scan(_LINE_BREAKS.sub("\n", typed), script, (a.text for a in letters))
        new = self._correct(letters, old_gaps, tokens, gaps)
        if not new:
            whole = Opening(first.gaps + Opening.beside(letters[0].onward()).gaps)
            self.punctuate(whole, lead + gaps[0] + trail)
            return
        self.punctuate(Opening.preceding(new[0]), lead + gaps[0].replace("\n", ""))
        for letter, wanted in zip(new[:-1], gaps[1:-1], strict=True):
            self.punctuate(Opening.following(letter), wanted)
            if lines:
                self.divide(Opening.following(letter), "\n" in wanted)
        self.punctuate(Opening.following(new[-1]), gaps[-1].replace("\n", "") + trail)

    def insert(self, letter: Letter, typed: str, *, before: bool) -> None:
        """Right beside a token, and so inside its punctuation."""
        typed = " ".join(clean_text(typed, "The text", 8 * LONGEST_REACH).splitlines())
        tokens, gaps = scan(typed, self.weave.base.script)
        if not tokens:
            raise Invalid("Type the characters to insert. For a stop or a space, punctuate.")
        point = letter.start if before else letter.end
        made = self.weave.laid[self.add("correction", point, point, {"tokens": tokens}).id]
        for gap, marks in zip(made.gaps, gaps, strict=True):
            self.punctuate(Opening([gap]), marks)

    def delete(self, letters: Sequence[Letter]) -> None:
        """Of the punctuation on their two sides, what is still needed stays."""
        first, last = Opening.preceding(letters[0]), Opening.following(letters[-1])
        (left, lead), (trail, right) = first.shares, last.shares
        if lead.strip() and (shut := trail.strip(_STOPS)):  # they had brackets of their own
            lead, trail = "", trail.replace(shut, "")
        if left.strip() or first.gaps[0].previous is None:  # and a stop of their own
            trail = "".join(char for char in trail if char not in _STOPS)
        elif trail:
            left = ""
        self.add("correction", letters[0].start, letters[-1].end, {"tokens": []})
        whole = Opening(first.gaps + Opening.following(letters[0]).gaps)
        self.punctuate(whole, left + lead + trail + right)

    def set_gap(self, letter: Letter, marks: str, *, divides: bool) -> None:
        """All the punctuation after a token, and whether a phrase ends with it."""
        opening = Opening.following(letter)
        self.punctuate(opening, clean_text(marks, "The punctuation", LONGEST_REACH))
        if opening.gaps[-1].next:
            self.divide(opening, divides)

    def _correct(
        self, letters: Sequence[Letter], old_gaps: list[str], tokens: list[str], gaps: list[str]
    ) -> list[Letter]:
        """Returns the letters that stand for the tokens."""
        new: list[Letter] = []
        steps = Levenshtein.opcodes([letter.text for letter in letters], tokens)
        for equal, group in groupby(steps, lambda step: step.tag == "equal"):
            run = list(group)
            low, high = run[0].src_start, run[-1].src_end
            if equal:
                new += letters[low:high]
                continue
            start, end = run[0].dest_start, run[-1].dest_end
            if low < high:
                span = letters[low].start, letters[high - 1].end
            else:
                # It joins the token from which no punctuation parts it.
                onward = gaps[start] == old_gaps[low] != gaps[end] or (
                    gaps[start] and not gaps[end]
                )
                right = not low or (low < len(letters) and onward)
                point = letters[low].start if right else letters[low - 1].end
                span = point, point
            operation = self.add("correction", *span, {"tokens": tokens[start:end]})
            new += self.weave.laid[operation.id].letters
        return new

    def punctuate(self, opening: Opening, wanted: str, before: str | None = None) -> None:
        """A line break in `wanted` parts it. With `before`, all of it follows the first token."""
        script = self.weave.base.script
        marks, had = wanted.replace("\n", ""), opening.after + opening.before
        if script is Script.ALPHABETIC and "\n" in wanted:
            # Nobody sees the space at the end of a line, and editors strip it.
            if marks.replace(" ", "") == had.replace(" ", "") and (opening.divides or " " in had):
                return
            marks = re.sub(" *\n *", " ", wanted)
        cut = trailing(marks, script, wanted.index("\n") if "\n" in wanted else None)
        if before is not None:
            cut, marks = len(marks), marks + before
        if marks == had:
            return
        # A gap of the base is the best to carry it, for that can never be withdrawn.
        carrier = min(
            opening.gaps,
            key=lambda g: (g.after + g.before != marks, not g.after + g.before, bool(g.origin)),
        )
        for gap in opening.gaps:
            after, before = (marks[:cut], marks[cut:]) if gap is carrier else ("", "")
            if gap.after + gap.before != after + before:
                self.add("punctuation", gap.point, gap.point, {"after": after, "before": before})

    def divide(self, opening: Opening, divides: bool) -> None:
        if divides == opening.divides:
            return
        steadiest = min(opening.gaps, key=lambda gap: bool(gap.origin))
        for gap in [steadiest] if divides else [gap for gap in opening.gaps if gap.divides]:
            self.add("division", gap.point, gap.point, {"divides": divides})
