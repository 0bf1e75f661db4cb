"""Turns the difference between some tokens and a retyped text into operations."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from editions.text.characters import CLAUSE_END
from editions.text.layers.cells import Cell, Gap, Letter
from editions.text.layers.differing import by_tokens, by_words
from editions.text.layers.kinds import clean_text
from editions.text.layers.operations import LONGEST_REACH, Operation, Payload
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.layers.weave import Weave
from editions.text.scanning import Scanned, scan, trailing
from editions.text.span import Span
from editions.text.tokens import Role, Script

_STOPS = f"{CLAUSE_END}、 "
_LINE_BREAKS = re.compile(r"\n(?:[ \t]*\n)*")


class Opening(NamedTuple):
    """All the gaps between two tokens of a virtual text. There are several beside an edit."""

    gaps: list[Gap]
    host: str = ""  # the operation that put in both tokens, if one did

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
        old = Scanned([letter.text for letter in letters], old_gaps)
        scanned = scan(_LINE_BREAKS.sub("\n", typed), script, old.tokens)
        new, gaps = self._correct(letters, old, scanned), scanned.gaps
        if not new:
            whole = Opening(first.gaps + Opening.beside(letters[0].onward()).gaps)
            self.punctuate(whole, lead + gaps[0] + trail)
            return
        self.punctuate(Opening.preceding(new[0]), lead + gaps[0].replace("\n", ""))
        for (letter, following), wanted in zip(pairwise(new), gaps[1:-1], strict=True):
            host = letter.origin if letter.origin == following.origin else ""
            self.punctuate(Opening.following(letter)._replace(host=host), wanted)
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

    def _correct(self, letters: Sequence[Letter], old: Scanned, new: Scanned) -> list[Letter]:
        """Returns the letters that stand for the new tokens."""
        spaced = self.weave.base.script is Script.ALPHABETIC
        found: list[Letter] = []
        done = 0
        for gone, come in by_words(old, new) if spaced else by_tokens(old.tokens, new.tokens):
            found += letters[done : gone.start]
            if gone:
                found += self._put(letters[gone.start].start, letters[gone.end - 1].end, new, come)
            else:
                cut = self._parting(letters, gone.start, old.gaps[gone.start], new.gaps, come)
                if left := Span(come.start, cut):
                    found += self._put(point := letters[gone.start - 1].end, point, new, left)
                if right := Span(cut, come.end):
                    found += self._put(point := letters[gone.start].start, point, new, right)
            done = gone.end
        return [*found, *letters[done:]]

    def _put(self, start: Point, end: Point, new: Scanned, span: Span) -> list[Letter]:
        operation = self.add(
            "correction", start, end, {"tokens": new.tokens[span.start : span.end]}
        )
        return self.weave.laid[operation.id].letters

    def _parting(
        self, letters: Sequence[Letter], index: int, had: str, gaps: list[str], come: Span
    ) -> int:
        """Up to where an insertion joins the token before it, and so has its phrase and role."""
        if not 0 < index < len(letters):
            return come.end if index else come.start
        before, after = gaps[come.start], gaps[come.end]
        # Lines of their own are main text, if they can be.
        if (
            "\n" in after
            and self._is_aside(letters[index - 1])
            and not self._is_aside(letters[index])
        ):
            return next(n for n in range(come.start, come.end + 1) if "\n" in gaps[n])
        return come.start if before == had != after or (before and not after) else come.end

    def _is_aside(self, letter: Letter) -> bool:
        tp = self.weave.spot(letter).tp
        return self.weave.base.text.at(tp).role(tp) in (Role.NOTE, Role.HEADING)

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
        # Best is a gap that lasts just as long as the two tokens do.
        carrier = min(
            opening.gaps,
            key=lambda g: (
                g.after + g.before != marks,
                not g.after + g.before,
                g.origin != opening.host,
            ),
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
