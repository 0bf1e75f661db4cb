"""Says how each token looks with its signs. Every output of Leiden text is made from this."""

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from editions.text.apparatus.placing import Marked
from editions.text.leiden import notation
from editions.text.leiden.notation import PLACEHOLDERS, SQUARE, body_of, brackets_of
from editions.text.leiden.placing import Edge, Sign, Step, edges_of, gap_at, shown_in, signs_among
from editions.text.leiden.signs import BLANK_TOKEN
from editions.text.passage import Passage
from editions.text.tokens import Kind, Script

_BELOW = {"unclear": notation.UNDERDOT, "earlier": notation.UNDERLINE}
_BREAKS = (Kind.LINE, Kind.PARAGRAPH, Kind.HEADING)


class Piece(NamedTuple):
    text: str
    sign: Sign | None = None  # with none, it is the text's own punctuation


@dataclass
class Dressed:
    """`before` and `after` include the token's punctuation, for brackets can stand within it."""

    text: str  # with its underdot, or the notation of its gap; empty if it is not to be shown
    before: list[Piece] = field(default_factory=list)
    after: list[Piece] = field(default_factory=list)
    signs: list[Sign] = field(default_factory=list)  # all that cover it and are not hidden

    def __str__(self) -> str:
        return "".join(piece.text for piece in [*self.before, Piece(self.text), *self.after])


def dress(
    passage: Passage, marks: Iterable[Marked], script: Script, hidden: Collection[str] = ()
) -> dict[int, Dressed]:
    """By position, the tokens that signs touch. Marks of other kinds are passed over.

    Over consecutive stretches of a text, each bracket is given once.
    """
    return dress_signs(passage, signs_among(marks), script, hidden)


def dress_signs(
    passage: Passage, signs: Iterable[Sign], script: Script, hidden: Collection[str] = ()
) -> dict[int, Dressed]:
    dresser = _Dresser(passage, script)
    shown = []
    for sign in signs:
        if not shown_in(passage, sign) or notation.is_silent(sign.payload):
            continue
        if sign.name not in hidden:
            shown.append(sign)
        elif sign.name == "space":
            dresser.hide_blank(sign)
    # Dots and lines go under whatever the other signs make of a token.
    for sign in sorted(shown, key=lambda sign: sign.name in (*_BELOW, "ligature")):
        dresser.cover(sign)
    for tp, edges in groupby(edges_of(passage, _distinct(shown)), key=lambda edge: edge.place.tp):
        dresser.fill_gap(tp, list(edges))
    return dresser.tokens


def _distinct(signs: list[Sign]) -> list[Sign]:
    """Where two people say the same of the same letters, one pair of brackets does."""
    found: dict[object, Sign] = {}
    for index, sign in enumerate(signs):
        key = (sign.name, brackets_of(sign.payload), sign.span) if sign.span else index
        if key not in found or sign.payload.get("cert") == "low":
            found[key] = sign
    return list(found.values())


class _Dresser:
    def __init__(self, passage: Passage, script: Script) -> None:
        self.passage, self.script = passage, script
        self.tokens: dict[int, Dressed] = {}
        self.breaks = {mark.at for mark in passage.marks if mark.kind in _BREAKS}
        self.open: dict[tuple[str, str], int] = defaultdict(int)  # by the shape of the brackets

    def at(self, tp: int) -> Dressed:
        if tp not in self.tokens:
            before, after = self.passage.before.get(tp), self.passage.after.get(tp)
            left, right = ([Piece(marks)] if marks else [] for marks in (before, after))
            self.tokens[tp] = Dressed(self.passage.token_text(tp), left, right)
        return self.tokens[tp]

    def positions(self, sign: Sign) -> range:
        span = sign.span.within(self.passage.span)
        return range(span.start, span.end)

    def hide_blank(self, sign: Sign) -> None:
        for tp in self.positions(sign):
            if self.passage.token_text(tp) == BLANK_TOKEN:
                self.at(tp).text = "　" if self.script is Script.HAN else " "

    def cover(self, sign: Sign) -> None:
        for tp in self.positions(sign):
            token, written = self.at(tp), self.passage.token_text(tp)
            token.signs.append(sign)
            if sign.name in ("gap", "space") or "name" in sign.payload:
                body = body_of(sign.payload) * (tp == sign.span.start)
                # A letter that has been read there since must not vanish.
                stands_for = written in PLACEHOLDERS or written == notation.symbol_token(body)
                token.text = body if stands_for else body + token.text
            elif written in PLACEHOLDERS:
                continue
            elif sign.name == "uninterpreted":
                token.text = _capital(token.text)
            elif sign.name == "ligature" and tp + 1 in sign.span:
                token.text += notation.TIE
            elif (below := _BELOW.get(sign.name, "")) not in token.text:
                token.text += below

    def fill_gap(self, tp: int, edges: list[Edge]) -> None:
        passage = self.passage
        after, before = gap_at(passage, tp)
        marks, done = after + before, 0
        shares: tuple[list[Piece], list[Piece]] = [], []
        for edge in edges:
            offset = edge.place.offset
            shares[0].append(Piece(after[done:offset]))
            shares[1].append(Piece(marks[max(done, len(after)) : offset]))
            done = offset
            late = (offset, edge.place.late) > (len(after), False)
            shares[tp == passage.start or (late and tp != passage.end)].extend(self.pieces(edge))
        shares[0].append(Piece(after[done:]))
        shares[1].append(Piece(marks[max(done, len(after)) :]))
        left, right = ([piece for piece in share if piece.text] for share in shares)
        if tp not in self.breaks:
            left, right = _joined(left, right)
        if tp - 1 in passage.span:
            self.at(tp - 1).after = left
        if tp in passage.span:
            self.at(tp).before = right

    def pieces(self, edge: Edge) -> list[Piece]:
        sign, texts = edge.sign, []
        shape = brackets_of(sign.payload)
        if edge.step is not Step.CLOSE:
            # What is lost within what is lost needs no brackets of its own.
            texts.append("" if shape == SQUARE and self.open[shape] else shape[0])
            self.open[shape] += 1
        if edge.step is Step.POINT:
            apart = sign.name == "remark" and edge.place.late and self.script is Script.ALPHABETIC
            texts.append(body_of(sign.payload) + " " * apart)
        if edge.step is not Step.OPEN:
            self.open[shape] -= 1
            texts.append(self.ending(sign, bracketed=bool(shape[1])))
            texts.append("" if shape == SQUARE and self.open[shape] else shape[1])
        return [Piece(text, sign) for text in texts]

    def ending(self, sign: Sign, *, bracketed: bool) -> str:
        doubtful = sign.payload.get("cert") == "low"
        if sign.name == "unresolved":
            return f"(- - -{'?' * doubtful})"
        if sign.name == "markup":
            return "(?)"
        if sign.name == "number":
            letters = self.passage.text(sign.span, punctuation=False)
            added = self.open[notation.BRACKETS["added"]]
            mark = notation.INNER_NUMERAL if added else notation.NUMERAL
            return mark * notation.has_numeral_mark(sign.payload, letters)
        return "?" * (doubtful and bracketed and sign.name != "symbol")


def _joined(left: list[Piece], right: list[Piece]) -> tuple[list[Piece], list[Piece]]:
    """Neighbouring restorations and gaps of one line share a pair of brackets."""
    pieces, dropped = left + right, set[int]()
    closed: tuple[int, Sign] | None = None
    for index, (text, sign) in enumerate(pieces):
        # The dots or dashes of two gaps would look like those of one.
        if sign and text == "[" and closed and not sign.name == closed[1].name == "gap":
            dropped |= {closed[0], index}
        if sign or text.strip(" "):
            closed = (index, sign) if sign and text == "]" else None
    kept = [(index < len(left), each) for index, each in enumerate(pieces) if index not in dropped]
    return [each for early, each in kept if early], [each for early, each in kept if not early]


def _capital(token: str) -> str:
    """Without accents, which would be an interpretation."""
    return unicodedata.normalize("NFD", token)[0].upper() if token[0].islower() else token
