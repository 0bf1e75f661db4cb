"""Turns runs of text into LaTeX in which nothing of that text is a command."""

import unicodedata
from collections.abc import Iterable

from editions.formats.printed.book import Run, Style
from editions.formats.printed.glyphs import bare
from editions.formats.printed.writing import (
    INVISIBLE,
    NO_BREAK_SPACE,
    THIN_SPACE,
    THIN_TIE,
    UNDERDOT,
    UNDERLINE,
    WIDE_SPACE,
    clusters,
    is_wide,
    may_break,
    stand_in,
)

# No ^ is left as it is, for TeX would read ^^5c as a backslash.
_ESCAPES = str.maketrans({char: rf"\char{ord(char)}{{}}" for char in "\\{}$&#^_~%"})
_SPACES = {
    " ": " ",
    NO_BREAK_SPACE: "~",
    THIN_SPACE: r"\krxthin{}",
    THIN_TIE: r"\krxtie{}",
    WIDE_SPACE: r"\krxspace{}",
}
_COMMANDS = {
    Style.CODE: r"\krxcode",
    Style.SMALL: r"\krxsmall",
    Style.RAISED: r"\textsuperscript",
    Style.BOLD: r"\textbf",
    Style.ITALIC: r"\textit",
}
_LONGEST_WORD = 24  # text without spaces must not run off the page
_LINE = 70  # of the file, so that a person can edit it


class TexWriter:
    """Markup that opens is held back until the next character, so that a line ends before it."""

    def __init__(self, needed: set[str], *, chinese: bool = False) -> None:
        self.needed = needed  # every character that is written goes in here
        self.chinese = chinese  # the font that is already chosen
        self._parts: list[str] = []
        self._open: tuple[str, ...] = ()
        self._due = self._space = self._last = ""
        self._cut = False
        self._length = self._unbroken = 0

    def opening(self, markup: str) -> None:
        self._due += markup

    def closing(self, markup: str) -> None:
        self._put(self._shut() + self._due + markup)
        self._due = ""

    def write(self, runs: Iterable[Run]) -> None:
        for text, style in runs:
            for index, cluster in enumerate(clusters(text)):
                if cluster[0] in _SPACES:
                    self._space += _SPACES[cluster[0]]
                else:
                    self._character(cluster, style, held=style >= Style.SIGLUM and index > 0)

    def finish(self) -> str:
        self.closing("")
        return "".join(self._parts)

    def _character(self, cluster: str, style: Style, *, held: bool) -> None:
        text, last = bare(cluster), self._last
        wide = is_wide(text[0])
        if unicodedata.category(text[0]) == "Co":
            text, style, wide = stand_in(text), style | Style.CODE, False
        elif not wide:
            text = unicodedata.normalize("NFC", text)
        self.needed.update(INVISIBLE.sub("", text))
        commands = [command for flag, command in _COMMANDS.items() if flag in style]
        if wide and Style.SIGLUM in style:
            commands.append(r"\zhsiglum")
        elif wide != (self.chinese and Style.CODE not in style):
            commands.append(r"\zh" if wide else r"\la")
        written = text.translate(_ESCAPES)
        for mark, command in ((UNDERDOT, r"\krxdot"), (UNDERLINE, r"\krxunderline")):
            written = f"{command}{{{written}}}" if mark in cluster[1:] else written
        boxed = written.startswith(r"\krx")
        coded = Style.CODE in style and last == "]" and not held  # one code follows another
        breaks = coded or (bool(last) and not held and may_break(last, text[0]))
        self._unbroken = 0 if breaks or self._space else self._unbroken + 1
        signs = wide and last and is_wide(last) and not (last.isalnum() or text[0].isalnum())
        closer = signs and all(unicodedata.category(c)[0] == "P" for c in (last, text[0]))
        parted = self._due or coded or tuple(commands) != self._open
        if parted:
            shared = 0 if self._due or coded else _shared(self._open, commands)
            self._put(self._shut(shared))
        if self._space:
            self._put("\n" if self._space == " " and self._length > _LINE else self._space)
        elif last:
            self._put(r"\krxcloser{}" * bool(closer))
            self._put(r"\penalty9000{}" * (self._unbroken > _LONGEST_WORD and not held))
            # XeTeX finds the places to break only within a run of characters.
            self._put(r"\krxbreak{}" * bool(breaks and (self._cut or parted or closer or boxed)))
            self._put("%\n" * (self._length > _LINE and (wide or self._length > 20 * _LINE)))
        self._put(
            self._due + "".join(f"{each}{{" for each in commands[len(self._open) :]) + written
        )
        self._open, self._due, self._space, self._last = tuple(commands), "", "", text[0]
        self._cut = boxed

    def _shut(self, kept: int = 0) -> str:
        braces, self._open, self._cut = "}" * (len(self._open) - kept), self._open[:kept], True
        return braces

    def _put(self, markup: str) -> None:
        if markup:
            self._parts.append(markup)
            self._length = 0 if markup.endswith("\n") else self._length + len(markup)


def _shared(old: tuple[str, ...], new: list[str]) -> int:
    pairs = zip(old, new, strict=False)
    return next((n for n, (a, b) in enumerate(pairs) if a != b), min(len(old), len(new)))


def tex(runs: Iterable[Run], needed: set[str]) -> str:
    writer = TexWriter(needed)
    writer.write(runs)
    return writer.finish()
