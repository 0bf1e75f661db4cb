"""Tokens as HTML. A page has thousands, so this is done here and not in templates."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from itertools import pairwise

from alignment.engine.differences import Change, Difference
from alignment.engine.pieces import Part, Piece
from editions.text.characters import EDITORIAL, STAND_IN, is_unencoded
from editions.text.excerpts import Excerpts
from editions.text.glyphs import coined_name
from editions.text.leiden.printing import runs_on
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import INFERRED_NOTE, NOTES, Kind, Mark, Role, Script
from krxsite.reader.overlay import Overlay, Tokens
from krxsite.reader.signs import SignSetter

_NEEDS_ESCAPING = re.compile("[<>&]")
_NOTE = re.compile(f"[{NOTES}]")
_NO_NOTE = re.compile(f"[^{NOTES}]")
_ROLE_RUNS = re.compile(r"(.)\1*")
_ROLE_CLASSES = {"h": "heading", "q": "quotation"}
_NOTE_ATTRIBUTES = {
    Role.NOTE.value: 'class="note"',
    INFERRED_NOTE: 'class="note inferred" title="Inferred to be commentary"',
}
_SHOWN_MARKS = {Kind.PAGE, Kind.LINE, Kind.LABEL, Kind.COLUMN}
# A longer note runs on in small lines, as it would over several columns of a book.
_LONGEST_HALVED_NOTE = 44
_TITLES = {
    Change.OTHER: "For {}",
    Change.FORM: "Variant form of {}",
    Change.OMISSION: "Omits {}",
    Change.ADDITION: "Addition",
    Change.LACUNA: "Lacuna",
}


@dataclass
class Typesetter:
    """Sets the text of one edition."""

    text: Excerpts
    punctuation: bool = True
    commentary: bool = True
    vertical: bool = False
    beside: bool = False  # in a column, where the rows are not this edition's own lines
    page_labels: bool = False
    broken_words: bool = False  # a line that ends within a word does so here too
    stem: str = ""  # with a position after it, the address where this edition leads
    overlay: Overlay | None = None  # in the sheet, which shows all that is said of the text
    signs: SignSetter | None = None

    def pieces(
        self,
        pieces: Sequence[Piece],
        differences: Sequence[Difference] = (),
        lead: Excerpts | None = None,
    ) -> str:
        html: list[str] = []
        left = [each for each in differences if each.change is not Change.MOVE]
        end = None
        for span, part in pieces:
            if part is Part.FOLDED:
                tp = self.text.numbering.tp(span.start)
                html.append(
                    f'<a class="folded" lang="en" href="{escape(self.stem)}{tp}">'
                    f"{len(span):,} characters that the lead lacks</a>"
                )
                end = span.end
                continue
            if end is not None and span.start != end and part is not Part.COMMENTARY:
                html.append('<span class="leap" title="Continues elsewhere"></span>')
            end = span.end
            passage = self.text.at(span.start)
            tokens = self._tokens(passage, span)
            if self.overlay:
                self.overlay.dress(tokens, passage, span)
            if left and lead:
                left = _mark_differences(tokens, span, left, lead)
            roles = passage.roles[span.start - passage.start : span.end - passage.start]
            if part is Part.COMMENTARY:
                roles = _NO_NOTE.sub(INFERRED_NOTE if INFERRED_NOTE in roles else Role.NOTE, roles)
            elif self.beside:
                roles = roles.replace(INFERRED_NOTE, Role.TEXT)  # it is paired with the lead's text
            if self.overlay and self.overlay.marks:
                self.overlay.sign(tokens, span, roles if self.commentary else _NOTE.sub(" ", roles))
            html += self._runs(tokens, roles, span.start, passage.marks_in(span))
        return "".join(html)

    def _tokens(self, passage: Passage, span: Span) -> Tokens:
        positions = range(span.start, span.end)
        bodies = list(passage.chars[span.start - passage.start : span.end - passage.start])
        if _NEEDS_ESCAPING.search("".join(bodies)):
            bodies = list(map(escape, bodies))
        for tp in passage.long.keys() & positions if passage.long else ():
            bodies[tp - span.start] = _long(passage.long[tp])
        for tp in passage.extras.keys() & positions if passage.extras else ():
            bodies[tp - span.start] = _annotated(bodies[tp - span.start], passage.extras[tp])
        show = _punctuation if self.punctuation else _editorial_only
        before, after = passage.before, passage.after
        tokens = Tokens(
            [show(before[tp]) if tp in before else "" for tp in positions],
            bodies,
            [show(after[tp]) if tp in after else "" for tp in positions],
        )
        if self.signs and self.signs.signs:
            self.signs.dress(tokens, passage, span, show)
        return tokens

    def _runs(self, tokens: Tokens, roles: str, start: int, marks: list[Mark]) -> list[str]:
        halves: dict[int, int] = {}
        for mark in marks:
            index = mark.at - start
            if mark.kind in _SHOWN_MARKS and index < len(roles):
                if mark.kind == Kind.COLUMN:
                    halves |= {} if self.beside else {index: mark.size}
                elif self.commentary or roles[index] not in NOTES:
                    self._place(mark, tokens, index)
        html = []
        for run in _ROLE_RUNS.finditer(roles):
            first, last = run.span()
            if run[1] not in NOTES:
                text, name = tokens.join(first, last), _ROLE_CLASSES.get(run[1])
                html.append(f'<span class="{name}">{text}</span>' if name else text)
            elif self.commentary:
                note = _halved(tokens, first, last, halves) if self.vertical else None
                html.append(
                    f"<small {_NOTE_ATTRIBUTES[run[1]]}>{note or tokens.join(first, last)}</small>"
                )
        return html

    def _place(self, mark: Mark, tokens: Tokens, index: int) -> None:
        value = escape(mark.value)
        if mark.kind == Kind.LINE:
            passage = self.text.at(mark.at)
            if index and self.broken_words and runs_on(passage, mark.at, Script.ALPHABETIC):
                line = f'<span class="hyphen"></span><span class="line" data-line="{value}"></span>'
                tokens.before[index] = line + tokens.before[index]
        elif mark.kind == Kind.LABEL and self.overlay:
            tokens.before[index] = f'<span class="number">{value}</span>{tokens.before[index]}'
        elif mark.kind == Kind.PAGE and self.page_labels:
            label = f'<span class="turn" data-page="{value}" title="Page {value}"></span>'
            tokens.before[index] = label + tokens.before[index]


def _mark_differences(
    tokens: Tokens, span: Span, differences: list[Difference], lead: Excerpts
) -> list[Difference]:
    """Marks those that lie in the span, and returns the others."""
    left = []
    for difference in differences:
        change, ours, theirs = difference
        if not span.start <= theirs.start <= theirs.end <= span.end:
            left.append(difference)
            continue
        title = _TITLES[change].format(escape(lead.text(ours, punctuation=False)) if ours else "")
        first = theirs.start - span.start
        if change is Change.OMISSION:
            sign = f'<del class="omission" role="img" title="{title}"></del>'
            if first:
                tokens.after[first - 1] = sign + tokens.after[first - 1]
            else:
                tokens.before[0] += sign
            continue
        tag = "ins" if change is Change.ADDITION else "mark"
        last = first + len(theirs) - 1
        # A changed word is one element. An addition may be cut in two, so it has one to a token.
        whole = change in (Change.OTHER, Change.FORM)
        for start, end in [(first, last)] if whole else ((n, n) for n in range(first, last + 1)):
            tokens.bodies[start] = f'<{tag} class="{change}" title="{title}">{tokens.bodies[start]}'
            tokens.bodies[end] += f"</{tag}>"
    return left


def _halved(tokens: Tokens, first: int, last: int, halves: dict[int, int]) -> str | None:
    """A note in two half-columns: divided as its source divides it, or else in the middle."""
    starts = [first, *(at for at, half in halves.items() if half == 1 and first < at < last)]
    html = []
    for start, end in pairwise([*starts, last]):
        if end - start > _LONGEST_HALVED_NOTE:
            return None
        second = (at for at, half in halves.items() if half == 2 and start < at < end)
        middle = next(second, (start + end + 1) // 2)
        right, left = tokens.join(start, middle), tokens.join(middle, end)
        html.append(f'<span class="halves"><span>{right}</span><span>{left}</span></span>')
    return "".join(html)


def token_html(written: str) -> str:
    """One character or word, outside any running text."""
    return _long(written) if written[0] in "&[⿰⿱⿲⿳⿴⿵⿶⿷⿸⿹⿺⿻" else escape(written)


def _long(written: str) -> str:
    if not is_unencoded(written):
        return escape(written)
    shown = STAND_IN if written.startswith("&") else escape(written)
    if name := coined_name(written):
        shown = f'<img class="glyph" src="/glyphs/{name}/image.png" alt=""><span>{shown}</span>'
    return f'<span class="unencoded" title="Unencoded character {escape(written)}">{shown}</span>'


def _annotated(body: str, extras: dict[str, str]) -> str:
    if (ruby := extras.get("ruby")) and 'class="unencoded"' in body:
        body = body.replace(STAND_IN, f'<i lang="und-Latn">{escape(ruby)}</i>')  # as for Siddham
    elif ruby:
        body = f"<ruby>{body}<rt>{escape(ruby)}</rt></ruby>"
    if kundokuten := extras.get("kundokuten"):
        body += f'<sub class="kundokuten">{escape(kundokuten)}</sub>'
    return body


@lru_cache(maxsize=4096)
def _punctuation(text: str) -> str:
    return escape(text, quote=False)


@lru_cache(maxsize=4096)
def _editorial_only(text: str) -> str:
    return "".join(char for char in text if char in EDITORIAL or char.isspace() or char.isalnum())
