"""A passage with its signs as Leiden text."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import regex

from editions.text.apparatus.placing import Marked
from editions.text.leiden import notation
from editions.text.leiden.dressing import Dressed, Piece, dress_signs
from editions.text.leiden.notation import ESCAPE, UNKNOWN_TRACES
from editions.text.leiden.placing import Sign, gap_at, signs_among
from editions.text.leiden.structure import is_part, is_plain_paragraph
from editions.text.passage import Passage
from editions.text.tokens import Kind, Script

_SPECIAL = regex.compile(r"[\[\]［］(){}｛｝<>⟨⟩\u2329\u232a⟦⟧〚〛⸢⸣⸌⸍«»`´΄+|¦^\\]")
_SPECIAL_IN_BRACKETS = regex.compile(r"[-–—….?/]")
_TYPED_REMARKS = ("sic", "!", "?")
_TYPED_POINTS = ("gap", "space", "remark", "block", "word-division")


class Line(NamedTuple):
    label: str
    text: str
    parts: tuple[str, ...] = ()  # the labels of the text parts that begin with it
    runs_on: bool = False  # its last word; the text has the hyphen


def runs_on(passage: Passage, tp: int, script: Script) -> bool:
    """A word goes on over a line break before this token."""
    after, before = gap_at(passage, tp)
    parted = after[-1:].isspace() or before[:1].isspace()
    return script is Script.ALPHABETIC and passage.start < tp < passage.end and not parted


def leiden_text(
    passage: Passage, marks: Iterable[Marked], script: Script, hidden: Collection[str] = ()
) -> Iterator[str]:
    """Lines of `label TAB TAB text`, with the label of each text part on a line of its own."""
    for line in lines_of(passage, signs_among(marks), script, hidden):
        yield from (f"{part}\n" for part in line.parts)
        # The stylesheets print nothing for traces of unknown length.
        yield f"{line.label}\t\t{line.text.replace(UNKNOWN_TRACES, '').strip(' ')}\n"


def lines_of(
    passage: Passage,
    signs: Iterable[Sign],
    script: Script,
    hidden: Collection[str] = (),
    *,
    exact: bool = False,
) -> list[Line]:
    """If `exact`, parsing gives the same tokens and punctuation, and no sign that is not here."""
    signs = [sign for sign in signs if not exact or can_be_typed(sign)]
    dressed = dress_signs(passage, signs, script, hidden)
    starts = _starts(passage)
    lines = []
    for (start, line), (end, _) in pairwise([*starts, (passage.end, Line("", ""))]):
        tokens = [dressed.get(tp) or _bare(passage, tp) for tp in range(start, end)]
        if exact:
            tokens = [
                _escaped(each, passage.token_text(tp)) for tp, each in enumerate(tokens, start)
            ]
        if broken := bool(tokens) and runs_on(passage, end, script):
            tokens[-1] = _hyphenated(tokens[-1])
        text = "".join(map(str, tokens)).strip(" ")
        if exact and not broken:
            text = regex.sub(r"(?<![-^])-$", f"{ESCAPE}-", text)
        lines.append(line._replace(text=text, runs_on=broken))
    return lines


def inline_text(passage: Passage, signs: Iterable[Sign], script: Script) -> str:
    """Exactly, and on one line as an apparatus quotes it: with `|` where a line ends."""
    *lines, last = lines_of(passage, (s for s in signs if s.name != "block"), script, exact=True)
    ended = (line.text + ("|" if line.runs_on else " | ") for line in lines)
    return ("".join(ended) + last.text).strip(" ")


def can_be_typed(sign: Sign) -> bool:
    """Its notation says that it is there."""
    if sign.name == "remark":
        return sign.payload["text"] in _TYPED_REMARKS
    if sign.name == "gap":
        return sign.payload.get("state") != "ellipsis"
    if not sign.span and not (sign.payload.get("lead") and sign.payload.get("trail")):
        return sign.name in _TYPED_POINTS
    return sign.name not in ("uninterpreted", "spelling", "markup", "hand", "abbreviation-mark")


def _starts(passage: Passage) -> list[tuple[int, Line]]:
    starts: list[tuple[int, Line]] = []
    parts: list[str] = []
    due: int | None = passage.start  # where a line begins, even if no mark numbers it
    for mark in passage.marks:
        if due is not None and mark.at > due:
            label = passage.label_at(due, Kind.LINE) if due == passage.start else ""
            starts.append((due, Line(label, "", tuple(parts))))
            parts, due = [], None
        if mark.kind == Kind.LINE:
            starts.append((mark.at, Line(mark.value, "", tuple(parts))))
            parts, due = [], None
        elif is_part(mark):
            parts, due = [*parts, *filter(None, [mark.value])], mark.at
        elif is_plain_paragraph(mark) and not (starts and starts[-1][0] == mark.at):
            due = mark.at
    if due is not None and (due < passage.end or not starts):
        starts.append((due, Line(passage.label_at(due, Kind.LINE) * (not starts), "", (*parts,))))
    return starts


def _bare(passage: Passage, tp: int) -> Dressed:
    before, after = passage.before.get(tp, ""), passage.after.get(tp, "")
    return Dressed(passage.token_text(tp), [Piece(before)], [Piece(after)])


def _hyphenated(token: Dressed) -> Dressed:
    after = list(token.after)
    text, sign = after[-1] if after else Piece("")
    lost = any(each.name == "gap" for each in token.signs)
    inside = text in ("]", "⟧") and sign is not None and not lost
    after.insert(len(after) - inside, Piece("-"))
    return replace(token, after=after)


def _escaped(token: Dressed, written: str) -> Dressed:
    def escaped(piece: Piece) -> Piece:
        if piece.sign:
            return Piece(notation.WORD_DIVISION) if piece.sign.name == "word-division" else piece
        text = _SPECIAL.sub(rf"{ESCAPE}\g<0>", piece.text)
        if token.signs:
            text = _SPECIAL_IN_BRACKETS.sub(rf"{ESCAPE}\g<0>", text)
        return Piece(text)

    symbol = any(sign.name == "symbol" for sign in token.signs)
    literal = notation.looks_marked(written) or _SPECIAL.fullmatch(written)
    text = ESCAPE + written if literal and not symbol else token.text
    if text == "." != written and not any(piece.text for piece in token.before):
        text = ". 1."  # right after a letter, the dot for a lost one would be a full stop
    return Dressed(text, [*map(escaped, token.before)], [*map(escaped, token.after)], token.signs)
