"""Reads the Taishō's footnotes, CBETA's rewriting of them, and either typed with ASCII signs."""

from collections.abc import Iterator
from dataclasses import replace

import regex

from editions.text.apparatus.entries import LACUNA
from editions.text.apparatus.notation_clauses import (
    CONJECTURE,
    CORRECTION,
    DISPLACED,
    VARIANT,
    Action,
    Clause,
    Note,
    Piece,
    Source,
)
from editions.text.apparatus.sigla import parse_sigla
from editions.text.citation import number_in_title
from editions.text.scanning import Scanned

OTHERS = "諸本"  # as a siglum: every witness that the note does not name
DIVISION = "◎"  # a witness divides the text otherwise, which changes no character
REMARKS = {"ィ": VARIANT, "ヵ": CORRECTION, "？": CONJECTURE, "別處": DISPLACED}
_SIGNS = str.maketrans("=-—–−+*[]［］(),;；~〜?", "＝－－－－＋＊〔〕〔〕（），，，～～？")
_BRACKETS = {"〔": "〕", "（": "）", "【": "】"}
_NUMBER = "[一二三四五六七八九十百千廿卅]+"
_SMALL = "[夾細音割][註注]"
_SETTING = f"(?:{_SMALL}|本文|{'|'.join(REMARKS)})"
LABEL = regex.compile(f"{_NUMBER}[字句行偈頌]|重出|{_SETTING}")
_LABELS = rf"(?:\s*(?:{LABEL.pattern}))*"

_QUOTE = regex.compile(rf"\s*[〔（]+(?P<text>[^〔〕（）]*)[〕）]+(?P<labels>{_LABELS})\s*")
_PIECE = regex.compile(
    rf"\s*(?P<labels>{_SMALL}(?=（))?（+(?P<text>[^（）]*)）+(?P<labels>{_LABELS})\s*"
    rf"|(?P<text>[^（）〔〕]+?)(?:(?=（)|(?P<labels>{_SETTING}*)\s*$)"
)
# With ASCII signs a siglum stands in [ ], or after a space.
_SIGLUM = r"【(?P<siglum>[^】]*)】|(?<=[＝－＋∞闕缺].*)〔(?P<siglum>[^〕－]+)〕"
_LOOSE = r"(?<=[＝－＋∞闕缺）\p{Han}].*\s)(?P<siglum>[A-Za-z][A-Za-z0-9_]*)"
_ENDING = regex.compile(rf"(?r)(?:(?:{_SIGLUM}|{_LOOSE})(?:\s*(?P<star>＊|下同))*\s*)*[。.◎\s]*$")
_INNER = regex.compile(r"（(?P<sigla>(?:【[^】]*】)+)(?P<text>[^（）]+)）")
_OPERATOR = regex.compile(
    r"〔－〕|（(?:[^（）]|(?R))*）(*SKIP)(*F)|[＝＋∞－]|(?<=〕.*)[闕缺](?=\s*$)"
)
_PROSE = regex.compile(
    rf"(?P<text>\p{{Han}}+?)(?:(?:{_NUMBER})?字)?(?:(?P<siglum>[宋元明宮聖麗三甲乙丙丁原])本)+"
    rf"(?:[俱皆]?作(?P<setting>{_SMALL}|本文)|[缺闕無])[＊。]?"
)


def read_taisho(source: Source, *, lemma_is_empty: bool) -> Note:
    """Raises `NotationError`."""
    return _Reader(source, lemma_is_empty).read()


class _Reader:
    def __init__(self, source: Source, lemma_is_empty: bool) -> None:
        self.lemma_is_empty = lemma_is_empty
        self.source, self.plain = source, source.plain.translate(_SIGNS)
        self.note = Note([], [])

    def read(self) -> Note:
        for start, end in self.parts():
            if (gloss := self.plain.find("～", start, end)) >= 0:
                self.note.remarks.append(self.source.written(gloss, end))
                end = gloss
            if self.plain[start:end].strip():
                self.part(start, end)
        return self.note

    def parts(self) -> Iterator[tuple[int, int]]:
        opened: list[int] = []
        start = 0
        for index, char in enumerate(self.plain):
            due = _BRACKETS[self.plain[opened[-1]]] if opened else ""
            if char == due:
                opened.pop()
            elif due == "】" and char != "【":
                continue
            elif char in _BRACKETS:
                opened.append(index)
            elif char in _BRACKETS.values():
                if opened:
                    break
                raise self.source.error(index, "this bracket closes none")
            elif char == "，" and not opened:
                yield start, index
                start = index + 1
        if opened:
            raise self.source.error(opened[-1], "this bracket is not closed")
        yield start, len(self.plain)

    def part(self, start: int, end: int) -> None:
        ending = _ENDING.match(self.plain[start:end])
        assert ending is not None  # it can be empty
        star = max(ending.starts("star"), default=0)
        named = [
            (siglum, at < star)
            for at, to in sorted(ending.spans("siglum"))
            for siglum in parse_sigla(f"【{self.source.written(start + at, start + to)}】")
        ]
        stop = start + ending.start()
        operators = list(_OPERATOR.finditer(self.plain[start:stop]))
        if self.plain[start:stop].strip() == DIVISION or (
            not named and not (operators and self.is_terse(start, stop))
        ):
            self.prose(start, end)
            return
        self.note.remarks.extend(DIVISION * (DIVISION in ending[0]))
        if operators[1:]:
            cause = "a clause has one sign, and a comma before the next clause"
            raise self.source.error(start + operators[1].start(), cause)
        if operators:
            clause = self.signed(start, start + operators[0].start(), operators[0][0], stop)
        else:
            clause = self.unsigned(start, stop)
        witnesses = tuple(dict.fromkeys(siglum for siglum, _ in named if siglum != OTHERS))
        starred = tuple(siglum for siglum, again in named if again)
        others = any(siglum == OTHERS for siglum, _ in named)
        self.add(replace(clause, witnesses=witnesses, starred=starred, others=others), start, stop)

    def is_terse(self, start: int, end: int) -> bool:
        """Not a gloss with a hyphen in it."""
        part = self.plain[start:end]
        return bool(regex.search("[＝＋∞〔]", part)) and not regex.search(r"\p{Latin}", part)

    def prose(self, start: int, end: int) -> None:
        """Two set phrases are understood, as in 入字宮本作本文 and 而字元本缺."""
        if not (said := _PROSE.fullmatch(self.plain, start, end)):
            self.note.remarks.append(self.source.written(start, end))
            return
        clause = Clause(self.source.offset(start), Action.REPLACE, None)
        if setting := said["setting"]:
            piece = Piece(Scanned([], [""]), setting != "本文")
            clause = replace(clause, action=Action.RESET, pieces=(piece,))
        text = self.plain[slice(*said.span("text"))].replace("乃至", "……")
        target = self.source.quote(*said.span("text"))
        if (cut := text.find("……")) > 0:
            target = target._replace(head=target.head[:cut], tail=target.head[cut + 2 :])
        witnesses = parse_sigla(" ".join(said.captures("siglum")))
        self.note.clauses.append(replace(clause, target=target, witnesses=witnesses))

    def signed(self, start: int, at: int, sign: str, end: int) -> Clause:
        after, previous = at + len(sign), self.note.clauses[-1:]
        if sign == "＋" and "（" in self.plain[start:at] and "（" not in self.plain[after:end]:
            prepended = self.quoting(start, Action.PREPEND, after, end)
            return self.reading(prepended, start, at)
        action = {"＋": Action.APPEND, "∞": Action.EXCHANGE}.get(sign, Action.REPLACE)
        clause = self.quoting(start, action, start, at)
        if clause.target is None and previous:
            clause = replace(clause, target=previous[0].target)
        if sign == "∞":
            partner = self.quoting(start, action, after, end).target
            if clause.target is None or partner is None:
                raise self.source.error(at, "∞ stands between the words that change places")
            return replace(clause, partner=partner)
        if sign in "＝＋":
            return self.reading(clause, after, end)
        if not regex.fullmatch(rf"{_LABELS}\s*", self.plain[after:end]):
            raise self.source.error(after, "only sigla can follow an omission")
        if sign == "〔－〕" and not previous and self.lemma_is_empty:
            return replace(clause, action=Action.AGREE)
        return replace(clause, type=LACUNA if sign in "闕缺" else _remark(self.plain[after:end]))

    def unsigned(self, start: int, end: int) -> Clause:
        """It goes on from the clause before it or, in CBETA's form, gives the lemma."""
        if not self.note.clauses:
            return self.quoting(start, Action.AGREE, start, end)
        last = replace(self.note.clauses[-1], at=self.source.offset(start))
        if not (part := self.plain[start:end].strip()):
            return last
        adds = last.action in (Action.APPEND, Action.PREPEND) and part.startswith("（")
        action = last.action if adds else Action.REPLACE
        return self.reading(Clause(last.at, action, last.target), start, end)

    def quoting(self, at: int, action: Action, start: int, end: int) -> Clause:
        size = 0
        if bracketed := _QUOTE.fullmatch(self.plain, start, end):
            start, end = bracketed.span("text")
            count = regex.search(f"({_NUMBER})字", bracketed["labels"])
            size = number_in_title(f"第{count[1]}") or 0 if count else 0
        elif stray := regex.compile("[〔（【]").search(self.plain, start, end):
            raise self.source.error(stray.start(), "a bracket must hold all of the lemma")
        quote = self.source.quote(start, end, size)
        if not (quote.head or quote.tail) and (written := self.source.written(start, end)):
            raise self.source.error(start, f"“{written[:20]}” has no character of this text")
        return Clause(self.source.offset(at), action, quote if quote.head or quote.tail else None)

    def reading(self, clause: Clause, start: int, end: int) -> Clause:
        pieces, labels, at = [], "", start
        # What single witnesses have within it is for `add`.
        plain = _INNER.sub(lambda inner: "\0" * len(inner[0]), self.plain[:end])
        while plain[at:end].strip():
            if not (found := _PIECE.match(plain, at)) or "【" in found["text"]:
                raise self.source.error(at, "this is no reading, or a comma is missing")
            said = "".join(found.captures("labels"))
            small = True if regex.search(_SMALL, said) else False if "本文" in said else None
            kept = (n for n in range(*found.span("text")) if plain[n] != "\0")
            pieces.append(Piece(self.source.only(kept), small))
            labels, at = labels + said, found.end()
        if not any(piece.text.tokens for piece in pieces):
            raise self.source.error(start, "the reading has no character of this text")
        return replace(clause, pieces=tuple(pieces), type=_remark(labels))

    def add(self, clause: Clause, start: int, end: int) -> None:
        """In 妓（【宋】伎）【三】, one of the three has another character than the rest."""
        apart: list[Clause] = []
        for inner in _INNER.finditer(self.plain, start, end):
            if len(clause.pieces) != 1 or apart:
                raise self.source.error(inner.start(), "give this reading a clause of its own")
            (tokens, gaps), small = clause.pieces[0]
            own = self.source.scanned(*inner.span("text")).tokens
            opening = max(self.plain.rfind(sign, start, inner.start()) for sign in "＝＋")
            cut = len(self.source.scanned(max(opening, start), inner.start()).tokens)
            if not 0 < len(own) <= cut:
                raise self.source.error(inner.start(), "too few characters stand before it")
            text = Scanned([*tokens[: cut - len(own)], *own, *tokens[cut:]], gaps)
            sigla = parse_sigla(self.source.written(*inner.span("sigla")))
            apart.append(replace(clause, pieces=(Piece(text, small),), witnesses=sigla))
            clause = replace(clause, witnesses=tuple(w for w in clause.witnesses if w not in sigla))
        self.note.clauses.extend([clause, *apart])


def _remark(labels: str) -> str:
    return next((kind for sign, kind in REMARKS.items() if sign in labels), "")
