"""CBETA's footnotes. One that an entry was made from goes to that; the others become notes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from editions.formats.source_layers import FOOTNOTES, SourceLayers, SourceMark
from editions.formats.xml import Element, name_of
from editions.text.layers.kinds.note import LONGEST_NOTE
from editions.text.layers.operations import LONGEST_REACH
from editions.text.layers.points import Side
from editions.text.span import Span

# A page and a count, or for one of CBETA's own a line and a count; a letter marks a part.
_NUMBER = re.compile(r"([0-9a-z][0-9]{3}(?:[a-z][0-9]{4}|[0-9]{3}))[a-zA-Z]?$")
_ON_A_VARIANT = re.compile("[＝－＋∞].*【")
_PRINTED, _REWRITTEN, _ADDED = "orig", "mod", "add"


def number_of(element: Element) -> str:
    """Stand-off, it is at the end of the anchor's id."""
    if number := element.get("n"):
        return number
    found = _NUMBER.search(element.get("from") or element.get("target") or "")
    return found[0] if found else ""


@dataclass
class _Footnote:
    span: Span
    line: int | None
    texts: dict[str, str] = field(default_factory=dict)  # by type
    taken: bool = False


class Footnotes:
    def __init__(self) -> None:
        self._numbered: dict[str, _Footnote] = {}

    def add(self, element: Element, text: str, start: int, end: int | None = None) -> None:
        span = Span(start, start if end is None else min(end, start + LONGEST_REACH))
        number = _whole(number_of(element)) or f"unnumbered {len(self._numbered)}"
        note = self._numbered.setdefault(number, _Footnote(span, element.sourceline))
        note.span = span or note.span
        sort = element.get("type", "") if name_of(element) == "note" else ""
        if sort not in (_PRINTED, _REWRITTEN, _ADDED):
            sort = f"other {len(note.texts)}"
        note.texts.setdefault(sort, text[:LONGEST_NOTE].strip())

    def take(self, number: str) -> tuple[str, str]:
        """For the entry of that number: the note as it was printed, and as CBETA added it."""
        if (note := self._numbered.get(_whole(number))) is None:
            return "", ""
        note.taken = True
        return note.texts.get(_PRINTED, ""), note.texts.get(_ADDED, "")

    def without_entry(self) -> Iterator[tuple[int | None, str]]:
        """The lines and texts of printed notes on variants that the file has made no entry of."""
        for note in self._numbered.values():
            if not note.taken and _ON_A_VARIANT.search(text := note.texts.get(_PRINTED, "")):
                yield note.line, text

    def enter(self, layers: SourceLayers, length: int) -> None:
        for note in self._numbered.values():
            main = [note.texts.get(sort) for sort in (_PRINTED, _ADDED, _REWRITTEN)]
            said = next(filter(None, main), "")
            shown = [] if note.taken else [said]
            for sort, text in note.texts.items():
                if sort.startswith("other") and _letters(text) not in _letters(said):
                    shown.append(text)
                    said += text
            # The number of a note is printed before the word that it is on.
            side = Side.RIGHT if note.span.start < length else Side.LEFT
            if text := " ".join(filter(None, shown))[:LONGEST_NOTE].strip():
                layers.add(FOOTNOTES, SourceMark("note", note.span, {"text": text}, side=side))


def _whole(number: str) -> str:
    found = _NUMBER.fullmatch(number)
    return found[1] if found else number


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))
