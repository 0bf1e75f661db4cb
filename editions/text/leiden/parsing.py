"""Reads Leiden text, in which brackets may overlap and run over lines."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import regex

from editions.text.characters import script_of
from editions.text.layers.problems import Invalid
from editions.text.leiden import notation
from editions.text.leiden.lexing import CLOSERS, OPENERS, Lexeme, extent_in, lexeme_at
from editions.text.leiden.structure import as_ref
from editions.text.leiden.transcript import Stretch, Transcribed, Transcript
from editions.text.tokens import Kind, Script

_LABELLED = regex.compile(r"([^\t]{0,20})\t+")
_NUMBERED = regex.compile(r" *([0-9]{1,4}[a-z]?)[.:]? +(?=\S)")
_PART = regex.compile(r"[\w.,'′+/-]{1,24}(?: [\w.]{1,4}){0,2}")
_LETTER_SIGNS = {notation.UNDERDOT: "unclear", notation.UNDERLINE: "earlier"}


class LeidenError(Invalid):
    def __init__(self, cause: str, line: int, column: int) -> None:
        super().__init__(f"Line {line}, column {column}: {cause}.")
        self.cause, self.line, self.column = cause, line, column


class _Opened(NamedTuple):
    stretch: Stretch
    written: str
    line: int
    column: int


def script_in(text: str, language: str = "") -> Script:
    """The letters of the notation do not count."""
    return script_of(regex.sub(r"\((?: ?vac|scil\.|sic|\()[^)]*\)|\bca?\.|□", "", text), language)


def parse_leiden(text: str, script: Script, known: Iterable[str] = ()) -> Transcribed:
    """Lines without labels, as a user types them. Raises `LeidenError`."""
    parser = Parser(Transcript(script, known=tuple(known)))
    for number, line in enumerate(text.split("\n"), 1):
        parser.read_line(line, number, str(number))
    parser.end()
    return parser.out.finish()


def parse_inline(text: str, script: Script) -> Transcribed:
    """One line, in which `|` is a line break. Raises `LeidenError`."""
    parser = Parser(Transcript(script))
    for index, line in enumerate(regex.split(r"(?<!\^)\|", text)):
        parser.read_line(line, 1, "" if index else None)
    parser.end()
    return parser.out.finish()


class Parser:
    def __init__(self, out: Transcript) -> None:
        self.out = out
        self.opened: dict[str, list[_Opened]] = defaultdict(list)  # by the bracket that closes
        self.runs: dict[str, Stretch] = {}  # the latest of each sign that is written on letters
        self.hyphen: int | None = None  # the atom, if one ended the last line
        self.tied = False
        self.first = 0  # the atom at which the open square bracket's content begins
        self.line = self.column = self.count = 0

    def read_document(self, text: str) -> None:
        """Lines may have labels, and then a short line without one names a text part."""
        lines = text.split("\n")
        filled = [line for line in lines if line.strip()]
        tabbed = any(map(_LABELLED.match, filled))
        numbered = not tabbed and len(filled) > 1 and all(map(_NUMBERED.match, filled))
        for number, line in enumerate(lines, 1):
            if found := (_NUMBERED if numbered else _LABELLED).match(line):
                if line.strip():
                    self.read_line(line, number, found[1].strip(), found.end())
            elif tabbed and _PART.fullmatch(label := line.strip()):
                self.out.part_words()
                self.out.mark(Kind.HEADING, label, as_ref("div", {"n": label}), 1)
            elif line.strip():
                self.count += 1
                self.read_line(line, number, "" if tabbed else str(self.count))
        self.end()

    def read_line(self, text: str, number: int, label: str | None, start: int = 0) -> None:
        if self.hyphen is not None:
            self.out.atoms[self.hyphen].text = ""
        if label is not None:
            self.out.line(label, runs_on=self.hyphen is not None)
        self.hyphen, self.line = None, number
        text, plain = text.replace("\t", " "), start
        while start < len(text):
            lexeme = lexeme_at(text, start, {shape for shape, each in self.opened.items() if each})
            if lexeme is None:
                start += 1
                continue
            self.write(text[plain:start])
            self.column = start + 1
            self.take(lexeme)
            plain = start = lexeme.end
        self.write(text[plain:])

    def end(self) -> None:
        if unclosed := [each for stack in self.opened.values() for each in stack]:
            first = min(unclosed, key=lambda each: (each.line, each.column))
            raise LeidenError(f"“{first.written}” is never closed", first.line, first.column)

    def take(self, lexeme: Lexeme) -> None:
        out, text = self.out, lexeme.text
        match lexeme.kind:
            case "literal" if regex.match(r"\w", text):
                out.token(text)
            case "unencoded":
                out.token(text)
            case "literal":
                out.punctuate(text)
            case "open":
                self.open(text)
            case "close":
                self.close(text, doubtful=lexeme.doubtful)
            case "doubt":
                self.doubt()
            case "hyphen":
                self.hyphen = len(out.atoms) if out.script is Script.ALPHABETIC else None
                out.punctuate("-")
            case "lost" | "lines":
                self.lose(lexeme)
            case "traces":
                out.stand_in({"sign": "gap", "state": "illegible", **extent_in(text)})
            case "space":
                out.stand_in({"sign": "space", **extent_in(text)})
            case "symbol":
                name, marks = _undressed(text)
                named = {} if regex.fullmatch(r"\X", name) else {"name": name or text}
                out.stand_in({"sign": "symbol", **named}, "" if named else name)
                self.mark_letter(len(out.atoms) - 1, marks)
            case "block":
                out.stand_in({"sign": "block", **({"name": text} if text else {})})
            case "remark":
                out.stand_in({"sign": "remark", "text": text})
            case "word-division":
                out.stand_in({"sign": lexeme.kind})
            case "number":
                self.mark_word({"sign": "number", "tick": True}, text)
            case "unresolved":
                self.mark_word({"sign": "unresolved", **_doubt(lexeme.doubtful)}, text)

    def write(self, text: str) -> None:
        out, first = self.out, len(self.out.atoms)
        out.write(regex.sub(f"(?<= )[{''.join(notation.LETTER_MARKS)}]+", "", text))
        for index in range(first, len(out.atoms)):
            if (atom := out.atoms[index]).is_token:
                atom.text, marks = _undressed(atom.text)
                self.mark_letter(index, marks)

    def mark_letter(self, index: int, marks: list[str]) -> None:
        for name in (_LETTER_SIGNS[mark] for mark in marks if mark in _LETTER_SIGNS):
            self.extend(name, index, joined=True)
        if self.tied or notation.TIE in marks:
            self.extend("ligature", index, joined=self.tied)
        self.tied = notation.TIE in marks

    def extend(self, name: str, index: int, *, joined: bool) -> None:
        run = self.runs.get(name)
        if not (run and joined and run.end == index):
            run = self.runs[name] = Stretch({"sign": name}, index, index, None)
            self.out.stretches.append(run)
        run.end = index + 1

    def mark_word(self, payload: dict[str, Any], written: str) -> None:
        """The sign follows the letters that it is on."""
        atoms = self.out.atoms
        start = len(atoms)
        while start and (atoms[start - 1].is_token or not atoms[start - 1].text):
            start -= 1
        if self.out.is_blank(start):
            self.out.punctuate(written)
            return
        if self.out.script is Script.HAN:
            start = len(atoms) - 1
        self.out.stretches.append(Stretch(payload, start, len(atoms), None))

    def open(self, written: str) -> None:
        closer, payload = OPENERS[written]
        if closer == "]":
            if self.opened[closer]:
                earlier = self.opened[closer][0]
                cause = "“[” is not closed before the next"
                raise LeidenError(cause, earlier.line, earlier.column)
            self.first = len(self.out.atoms)
        opened = _Opened(self.out.open(dict(payload)), written.strip(), self.line, self.column)
        self.opened[closer].append(opened)

    def close(self, written: str, *, doubtful: bool) -> None:
        closer = CLOSERS[written]
        if not self.opened[closer]:
            raise LeidenError(f"“{written}” closes nothing", self.line, self.column + doubtful)
        if closer == "]" and self.out.is_blank(self.first):
            self.lose(Lexeme("lost", "", 0))
        if closer == "]" and doubtful:
            self.doubt()
        stretch = self.opened[closer].pop().stretch
        stretch.payload |= _doubt(doubtful)
        self.out.close(stretch, unless_blank=closer in ("]", ">"))

    def doubt(self) -> None:
        """It is about all that was restored since the bracket, the last gap or the last doubt."""
        stretch = self.opened["]"][-1].stretch
        if self.out.is_blank(stretch.start) and (gap := self.runs.get("gap")):
            stretch = gap if gap.start >= self.first else stretch
        stretch.payload |= _doubt(True)
        self.interrupt("]")

    def lose(self, lexeme: Lexeme) -> None:
        payload = {"sign": "gap", **extent_in(lexeme.text)}
        closer = "]" if self.opened["]"] else ">" if lexeme.kind == "lost" else ""
        if lexeme.kind == "lines":
            payload = {"sign": "gap", "unit": "line", **({"quantity": 1} if closer else {})}
        self.interrupt(closer, payload | ({"state": "omitted"} if closer == ">" else {}))

    def interrupt(self, closer: str, gap: dict[str, Any] | None = None) -> None:
        """One pair of brackets can hold several restorations and gaps."""
        opened = self.opened[closer].pop() if closer else None
        if opened:
            self.out.close(opened.stretch, unless_blank=True)
        if gap:
            self.runs["gap"] = self.out.stand_in(gap)
        if opened:
            stretch = self.out.open({"sign": opened.stretch.payload["sign"]})
            self.opened[closer].append(opened._replace(stretch=stretch))


def _doubt(doubtful: bool) -> dict[str, str]:
    return {"cert": "low"} if doubtful else {}


def _undressed(token: str) -> tuple[str, list[str]]:
    """The token without the marks that are signs, and otherwise as it is written."""
    parts = unicodedata.normalize("NFD", token)
    marks = [mark for mark in notation.LETTER_MARKS if mark in parts]
    without = dict.fromkeys(map(ord, marks))
    bare = token.translate(without)
    if any(mark in unicodedata.normalize("NFD", bare) for mark in marks):
        bare = unicodedata.normalize("NFC", parts.translate(without))
    return bare, marks
