"""Finds where in its files each token of a Mandoku text stands, with its punctuation."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from rapidfuzz.distance import Indel

from editions.formats.files import File
from editions.formats.mandoku import MandokuReader, opens_as_markup
from editions.formats.reading import Reading
from editions.text.characters import SCANNERS
from editions.text.tokens import Script


class Unit(NamedTuple):
    """A token, or one sign that hangs on it. It is counted in the file's `text()`."""

    text: str
    file: int
    start: int
    end: int


class _Stretch(NamedTuple):
    tp: int  # of the next token, where it begins
    unit: Unit
    whole: bool = False  # it is one unencoded character


class Trace(MandokuReader):
    """Keeps stretches between markup, and looks into only those that are asked about."""

    def __init__(self, reading: Reading, script: Script) -> None:
        super().__init__(reading, script)
        self._stretches: list[_Stretch] = []
        self.texts: list[str] = []
        for file in reading.edition.files:
            self.read_file(file)
        self.base = self.out.finish()
        self._tps = [stretch.tp for stretch in self._stretches]

    def read_file(self, file: File) -> None:
        self.texts.append(file.text())
        self._lines = self.texts[-1].split("\n")
        self._starts = [0, *accumulate(len(line) + 1 for line in self._lines)]
        super().read_file(file)

    def write(self, text: str) -> None:
        if text:
            self._keep(text)
        super().write(text)

    def write_token(self, text: str) -> None:
        self._keep(text, whole=True)
        super().write_token(text)

    def read_inline(self, line: str, margin: int) -> None:
        super().read_inline(line, margin)
        following = self._lines[self.number : self.number + 1] or [""]
        # Between words a line's end is a space, and goes if they are joined.
        joinable = not margin and following[0].strip() and not opens_as_markup(following[0])
        if self.out.script is Script.ALPHABETIC and joinable:
            start, end = self._starts[self.number - 1] + len(line), self._starts[self.number]
            unit = Unit(" ", len(self.texts) - 1, start, end)
            self._stretches.append(_Stretch(self.out.count, unit))

    def _keep(self, text: str, *, whole: bool = False) -> None:
        start = self._starts[self.number - 1] + self.column
        unit = Unit(text, len(self.texts) - 1, start, start + len(text))
        self._stretches.append(_Stretch(self.out.count, unit, whole))

    def slot(self, tp: int) -> tuple[list[Unit], Unit, list[Unit]]:
        """What stands before a token, the token, and what follows it."""
        first = max(bisect_left(self._tps, tp) - 1, 0)
        last = bisect_right(self._tps, tp + 1)
        found: dict[tuple[int, bool], list[Unit]] = {}
        for stretch in self._stretches[first:last]:
            for at, is_token, unit in self._units(stretch):
                if at > tp + 1:
                    break
                if at >= tp:
                    found.setdefault((at, is_token), []).append(unit)
        before = self._divided(tp, found.get((tp, False), []))[1]
        after = self._divided(tp + 1, found.get((tp + 1, False), []))[0]
        return before, found[tp, True][0], after

    def _divided(self, gap: int, loose: list[Unit]) -> tuple[list[Unit], list[Unit]]:
        """The reader leaves labels out of a gap, and puts in spaces that no file has."""
        after, before = self.base.after.get(gap - 1, ""), self.base.before.get(gap, "")
        hanging = after + before
        edge = loose[-1] if loose else Unit("", 0, 0, 0)
        units = [edge._replace(text=sign, start=-1, end=-1) for sign in hanging]
        for block in Indel.opcodes(hanging, [unit.text for unit in loose]).as_matching_blocks():
            units[block.a : block.a + block.size] = loose[block.b : block.b + block.size]
        return units[: len(after)], units[len(after) :]

    def _units(self, stretch: _Stretch) -> Iterator[tuple[int, bool, Unit]]:
        tp, (text, file, start, end) = stretch.tp, stretch.unit
        if stretch.whole or len(text) != end - start:
            yield tp, stretch.whole, stretch.unit
            return
        done = 0
        for match in [*SCANNERS[self.out.script].finditer(text), None]:
            for index in range(done, match.start() if match else len(text)):
                yield tp, False, Unit(text[index], file, start + index, start + index + 1)
            done = match.start() if match else done
            for token in (match["run"] or [match["one"]]) if match else ():
                yield tp, True, Unit(token, file, start + done, start + done + len(token))
                tp, done = tp + 1, done + len(token)
