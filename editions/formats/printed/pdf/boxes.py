"""Measures text into boxes: a word, or one Chinese character, with the gap that follows it."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from editions.formats.printed.book import Label, Run, Style
from editions.formats.printed.fonts import Face, Fonts
from editions.formats.printed.glyphs import bare
from editions.formats.printed.writing import (
    NO_BREAK_SPACE,
    THIN_SPACE,
    THIN_TIE,
    WIDE_SPACE,
    clusters,
    is_wide,
    may_break,
    stand_in,
)

HAN_SCALE = 11 / 12  # Garamond is small for its size
_SCALES = {Style.SMALL: 0.76, Style.RAISED: 0.68, Style.CODE: 0.78}
_HAN_SIGLUM, _BORROWED = 0.84, 0.87
_SPACES = {" ": 0.25, NO_BREAK_SPACE: 0.25, THIN_SPACE: 0.14, THIN_TIE: 0.14, WIDE_SPACE: HAN_SCALE}
_LONGEST_WORD = 20  # a box is never broken, so it must be narrower than any line


@dataclass(slots=True)
class Box:
    """Lengths are in points."""

    text: str
    face: Face
    size: float
    width: float
    rise: float = 0
    wide: bool = False
    below: str = ""  # the editor's dot or line
    label: Label | None = None  # of a page or line of the source that begins here
    gap: float = 0
    stretch: float = 0
    shrink: float = 0
    breaks: bool = False  # a line may end with it


class _Glyph(NamedTuple):
    text: str
    face: Face
    scale: float
    wide: bool
    below: str
    blank: tuple[float, float]  # in ems, on either side of a wide sign of punctuation
    joins: bool  # it can share a box with its neighbours


class Measurer:
    def __init__(self, fonts: Fonts) -> None:
        self.fonts = fonts
        self.glyph = cache(self._glyph)
        self.measure = cache(Face.measure)

    def boxes(self, runs: Iterable[Run], size: float) -> list[Box]:
        row = Row(self, size)
        row.add(runs)
        return row.finish()

    def _glyph(self, cluster: str, style: Style) -> _Glyph:
        text = bare(cluster)
        below = "".join(mark for mark in cluster if mark not in text)
        face, scale = self.fonts.face_for(text, style), 1.0
        if face is None:
            text, face, style = stand_in(text), self.fonts.latin, style | Style.CODE
        for flag, factor in _SCALES.items():
            scale *= factor if flag in style else 1
        wide, blank = is_wide(text[0]), (0.0, 0.0)
        if not wide and face.family != self.fonts.latin.family:
            scale *= _BORROWED
        if wide:
            scale *= HAN_SCALE * (_HAN_SIGLUM if Style.SIGLUM in style else 1)
        if wide and unicodedata.category(text[0])[0] == "P":
            advance, left, right, _ = self.measure(face, text)
            blank = min(max(left - 0.1, 0), 0.5), min(max(advance - right - 0.1, 0), 0.5)
        return _Glyph(text, face, scale, wide, below, blank, not (wide or below))


class Row:
    """A paragraph as one long line."""

    def __init__(self, measurer: Measurer, size: float) -> None:
        self.measurer, self.size = measurer, size
        self.boxes: list[Box] = []
        self._last: _Glyph | None = None
        self._last_style = Style.PLAIN
        self._space = ""

    def add(self, runs: Iterable[Run], label: Label | None = None) -> int:
        """Returns the index of the box in which the runs begin."""
        first = None
        for text, style in runs:
            whole = style >= Style.SIGLUM  # a siglum or a code is not broken
            for index, cluster in enumerate(clusters(text)):
                if cluster[0] in _SPACES:
                    self._space += cluster[0] if cluster[0] != " " or not self._space else ""
                    continue
                self._put(self.measurer.glyph(cluster, style), style, label, whole and index > 0)
                label = None
                first = len(self.boxes) - 1 if first is None else first
        return max(len(self.boxes) - 1, 0) if first is None else first

    def finish(self) -> list[Box]:
        for box in self.boxes:
            box.width = self.measurer.measure(box.face, box.text)[0] * box.size
        if self.boxes:
            self.boxes[-1].breaks = True
        return self.boxes

    def _put(self, glyph: _Glyph, style: Style, label: Label | None, held: bool) -> None:
        last, space, size = self._last, self._space, self.size * glyph.scale
        same = style == self._last_style
        self._last, self._last_style, self._space = glyph, style, ""
        if last:
            box = self.boxes[-1]
            coded = style >= Style.CODE and same  # each stands for one character
            breaks = not held and (coded or may_break(last.text[0], glyph.text[0]))
            alike = same and last.joins and glyph.joins and box.face is glyph.face
            if space:
                self._spaced(box, space, last, glyph)
            elif alike and box.size == size and not (breaks or label or box.text[_LONGEST_WORD:]):
                box.text += glyph.text
                return
            else:
                box.breaks = breaks and style != Style.RAISED
                self._abutting(box, last, glyph, size, held=held)
            if label and label.page and not space:
                box.gap += 0.2 * self.size  # for its bar
        rise = 0.36 * self.size if style == Style.RAISED else 0.0
        if glyph.wide:  # small type is centred on the line, as in a column
            rise += 0.3 * (self.size * HAN_SCALE - size) * (style != Style.SIGLUM)
        self.boxes.append(
            Box(glyph.text, glyph.face, size, 0, rise, glyph.wide, glyph.below, label)
        )

    def _spaced(self, box: Box, space: str, last: _Glyph, glyph: _Glyph) -> None:
        box.breaks = NO_BREAK_SPACE not in space and THIN_TIE not in space
        box.gap = min(sum(_SPACES[each] for each in space), 4) * self.size
        if WIDE_SPACE not in space:
            elastic = box.gap * (THIN_TIE not in space)
            box.stretch, box.shrink = elastic * 0.7, elastic * 0.25
            box.gap = max(box.gap - (last.blank[1] + glyph.blank[0]) * box.size, -0.3 * box.size)

    def _abutting(self, box: Box, last: _Glyph, glyph: _Glyph, size: float, *, held: bool) -> None:
        if not (last.wide or glyph.wide) or held:
            box.stretch = 0.05 * size * box.breaks
            return
        blank = last.blank[1] * box.size + glyph.blank[0] * size
        if any(last.blank) and any(glyph.blank):  # two signs share their white
            box.gap = -min(blank * 0.8, size / 2)
        elif blank:
            box.shrink = blank * 0.55
        elif last.wide != glyph.wide and (glyph if last.wide else last).text[0].isalnum():
            box.gap = 0.1 * size
        box.stretch = (0.04 if last.wide == glyph.wide else 0.12) * size * box.breaks
