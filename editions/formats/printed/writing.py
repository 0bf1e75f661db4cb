"""What the PDF and LaTeX agree on about characters: their width, and where a line may end."""

import unicodedata
from functools import cache

import regex

from editions.formats.printed.book import Run, Style

UNDERDOT, UNDERLINE = "\u0323", "\u0332"
NO_BREAK_SPACE, THIN_SPACE, THIN_TIE, WIDE_SPACE = "\u00a0", "\u2009", "\u202f", "\u3000"
OPENING_QUOTES = ("「", "『")
_CLUSTER = regex.compile(r"\P{M}\p{M}*|\p{M}+", regex.S)
_UNENCODED = regex.compile(
    r"&([A-Za-z][\w-]*);|\[(?=[^\]]*[-+*/@])(?=[^\]]*\p{Han})[-+*/@?()\p{Han}\p{Bopomofo}]{3,40}\]"
)
_BLANK = regex.compile(r"[[\s\p{Cc}]--[\u00a0\u2009\u202f\u3000]]+", regex.V1)
_UNSEEN = regex.compile(r"[[\p{Default_Ignorable_Code_Point}\p{Cs}]--\p{M}]", regex.V1)
INVISIBLE = regex.compile(r"\p{Default_Ignorable_Code_Point}")  # such as variation selectors
_NEVER_FIRST = regex.compile(r"[\p{Pe}\p{Pf}、，。．；：？！,.;:?!·‧・…—々ー⸣´]")
_NEVER_LAST = regex.compile(r"[\p{Ps}\p{Pi}⸢`<]")


def runs_of(text: str, style: Style = Style.PLAIN) -> list[Run]:
    """Any text, on one line, and with its unencoded characters made legible."""
    if text.isalpha() and len(text) == 1:
        return [Run(text, style)]
    text, runs, done = _UNSEEN.sub("", _BLANK.sub(" ", text)), [], 0
    for match in _UNENCODED.finditer(text):
        code = f"[{match[1]}]" if match[1] else match[0]
        runs += [Run(text[done : match.start()], style), Run(code, style | Style.CODE)]
        done = match.end()
    return [run for run in [*runs, Run(text[done:], style)] if run.text]


def plain(runs: list[Run]) -> str:
    return "".join(run.text for run in runs)


def clusters(text: str) -> list[str]:
    """Characters, each with its combining marks."""
    return [text] if len(text) == 1 else _CLUSTER.findall(text)


def stand_in(cluster: str) -> str:
    return f"[{' '.join(f'U+{ord(char):04X}' for char in cluster)}]"


@cache
def is_wide(char: str) -> bool:
    """It fills a square, as Chinese characters and their punctuation do."""
    width = unicodedata.east_asian_width(char)
    if unicodedata.category(char) == "Cn":  # newer than this Python
        return 0x20000 <= ord(char) <= 0x3FFFD
    return width in "WF" or char in "□■○●◎◍⬤△▲※"


@cache
def _sides(char: str) -> tuple[bool, bool, bool]:
    """Whether a line may begin with it and end with it, and whether it needs no space for that."""
    alone = is_wide(char) or "\U00011580" <= char <= "\U000115ff"  # Siddham has no spaces either
    return not _NEVER_FIRST.match(char), not _NEVER_LAST.match(char), alone


def may_break(left: str, right: str) -> bool:
    """Between two characters that no space parts."""
    (_, ends, left_alone), (begins, _, right_alone) = _sides(left), _sides(right)
    return begins and ends and (left_alone or right_alone or (left in "-—/" and right.isalpha()))
