"""Sorts text that a user typed into tokens and the punctuation between them."""

from collections.abc import Iterable
from typing import NamedTuple

import regex

from editions.text.characters import CLAUSE_END, OPENING, SCANNERS
from editions.text.tokens import Script

UNENCODED = r"&[A-Za-z][\w-]*;|\[[\p{Han}()]+(?:[-+*/@][\p{Han}()]+)+\]"
_TRAILING = regex.compile(f"[^{regex.escape(OPENING)}]*")
_CLOSING = regex.compile(r"[[\p{Pe}\p{Pf}、…‧﹑]" + f"[{CLAUSE_END}]]*", regex.V1)


class Scanned(NamedTuple):
    tokens: list[str]
    gaps: list[str]  # one more than tokens


def scan(text: str, script: Script, known: Iterable[str] = ()) -> Scanned:
    """`known` tokens are kept whole, whatever a source made them of."""
    scanner = SCANNERS[script]
    odd = [t for t in set(known) if not (m := scanner.fullmatch(t)) or (m["run"] and t[1:])]
    whole = "|".join([*map(regex.escape, sorted(odd, key=len, reverse=True)), UNENCODED])
    tokens: list[str] = []
    gaps = [""]
    for index, part in enumerate(regex.split(f"({whole})", text)):
        if index % 2:
            tokens.append(part)
            gaps.append("")
            continue
        done = 0
        for match in scanner.finditer(part):
            found = list(match["run"] or [match["one"]])
            gaps[-1] += part[done : match.start()]
            tokens += found
            gaps += [""] * len(found)
            done = match.end()
        gaps[-1] += part[done:]
    return Scanned(tokens, gaps)


def trailing(loose: str, script: Script, line_break: int | None = None) -> int:
    """How much of the punctuation between two tokens follows the first."""
    if script is Script.ALPHABETIC:
        return loose.rfind(" ") + 1 or _length(_TRAILING, loose)
    if line_break is None:
        return _length(_TRAILING, loose)
    # A stop can be carried over to the next line, and a bracket can open on the last.
    ended = loose[:line_break]
    if len(kept := ended.rstrip(OPENING)) < len(ended):
        return len(kept)
    return line_break + _length(_CLOSING, loose[line_break:])


def _length(pattern: regex.Pattern[str], text: str) -> int:
    match = pattern.match(text)
    return match.end() if match else 0
