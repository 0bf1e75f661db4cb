"""Turns the difference between some signs and retyped Leiden text into operations."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from editions.text.layers.cells import Letter
from editions.text.layers.chain import living
from editions.text.layers.editing import Editor, Opening
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.points import Side
from editions.text.leiden.notation import PLACEHOLDERS, body_of, brackets_of, looks_marked
from editions.text.leiden.placing import Sign, gap_at
from editions.text.leiden.signs import HIDDEN, KIND, SIGNS
from editions.text.passage import Passage
from editions.text.scanning import Scanned
from editions.text.span import Span

# Neighbours of these sorts look like one sign, so they are compared letter by letter.
_BY_LETTER = ("restored", "unclear", "earlier")
# Their notation shows where they end, but not where they begin.
_BY_END = ("number", "unresolved")
_NOT_COPIED = ("replaces", "lead", "trail", "depth")


def scanned(text: Passage) -> Scanned:
    gaps = ["".join(gap_at(text, tp)) for tp in range(text.start, text.end + 1)]
    return Scanned([text.token_text(tp) for tp in range(text.start, text.end)], gaps)


class Speller(Editor):
    def respell(self, letters: Sequence[Letter], old: Scanned, new: Scanned) -> list[Letter]:
        """As `retype`, for a text whose tokens are known. Returns the letters that they become."""
        lead = Opening.preceding(letters[0]).shares[0]
        trail = Opening.following(letters[-1]).shares[1]
        made = self._correct(letters, old, new)
        self.punctuate(Opening.preceding(made[0]), lead + new.gaps[0])
        for (letter, following), wanted in zip(pairwise(made), new.gaps[1:-1], strict=True):
            host = letter.origin * (letter.origin == following.origin)
            self.punctuate(Opening.following(letter)._replace(host=host), wanted)
        self.punctuate(Opening.following(made[-1]), new.gaps[-1] + trail)
        return made


class _Standing(NamedTuple):
    operation: Operation
    letters: list[Letter]  # all of them, also those beyond what was retyped
    span: Span  # among the retyped letters

    @property
    def name(self) -> str:
        return str(self.operation.payload["sign"])


class Signer:
    """Its editor's weave has the signs that stand, and the letters as they were retyped."""

    def __init__(self, editor: Editor, letters: list[Letter]) -> None:
        self.editor, self.letters = editor, letters
        self.index = {letter: index for index, letter in enumerate(letters)}

    def resign(self, standing: list[Operation], typed: list[Sign]) -> None:
        found = [each for operation in standing if (each := self._locate(operation))]
        for name in _BY_LETTER:
            self._by_letter(
                [each for each in found if each.name == name and each.span],
                [sign for sign in typed if sign.name == name and sign.span],
            )
        self._whole(
            [each for each in found if each.name not in _BY_LETTER or not each.span],
            [sign for sign in typed if sign.name not in _BY_LETTER or not sign.span],
        )

    def _locate(self, operation: Operation) -> _Standing | None:
        weave = self.editor.weave
        laid = weave.laid[operation.id]
        letters = living(weave.between(laid.opening, laid.closing))
        inside = [self.index[letter] for letter in letters if letter in self.index]
        if inside and not _is_point(operation):
            return _Standing(operation, letters, Span(inside[0], inside[-1] + 1))
        if not _is_point(operation):
            return None
        cells = (cell for cell in laid.closing.backward() if isinstance(cell, Letter))
        before = next((cell for cell in cells if not cell.struck), None)
        at = self.index[before] + 1 if before in self.index else 0
        return _Standing(operation, [], Span(at, at))

    def _by_letter(self, standing: list[_Standing], typed: list[Sign]) -> None:
        wanted = {letter for sign in typed for letter in self._under(sign.span)}
        had_doubts = {each.span.end for each in standing if _shows_doubt(each.operation.payload)}
        doubts = [sign for sign in typed if _shows_doubt(sign.payload)]
        doubted = {a for s in doubts if s.span.end not in had_doubts for a in self._under(s.span)}
        covered: set[Letter] = set()
        for each in standing:
            payload = _copied(each.operation.payload)
            bearing = (a for a in self._under(each.span) if _bears(a, each.name))
            gone = {letter for letter in bearing if letter not in wanted or letter in doubted}
            sure = _shows_doubt(payload) and all(s.span.end != each.span.end for s in doubts)
            covered.update(set(each.letters) - gone)
            if gone or sure:
                self._remove(each.operation)
                for run in _runs(each.letters, set(each.letters) - gone):
                    self._add(run, {k: v for k, v in payload.items() if k != "cert" or not sure})
        for sign in typed:
            letters = self._under(sign.span)
            for run in _runs(letters, set(letters) - covered):
                inner = {"lead": run[0] is not letters[0], "trail": run[-1] is not letters[-1]}
                self._add(run, {k: v for k, v in sign.payload.items() if not inner.get(k)})

    def _whole(self, standing: list[_Standing], typed: list[Sign]) -> None:
        looks = {_look(each.operation.payload, each.span) for each in standing}
        new, wanted = [], set()
        for sign in typed:
            look = _look(sign.payload, sign.span)
            if look not in looks:
                new.append(sign)
            wanted.add(look)
        standing = [e for e in standing if _look(e.operation.payload, e.span) not in wanted]
        for each in standing:
            self._remove(each.operation)
        for sign in new:
            moved = (e for e in standing if e.name == sign.name and e.span.overlaps(sign.span))
            former = next(moved, None)
            # Moving a bracket does not lose what the sign hides.
            hidden = former.operation.payload if former else {}
            self._place(sign, {k: v for k, v in hidden.items() if k in HIDDEN} | dict(sign.payload))
        for each in standing:
            for run in _runs(each.letters, set(each.letters).difference(self.letters)):
                self._add(run, _copied(each.operation.payload))

    def _under(self, span: Span) -> list[Letter]:
        return self.letters[span.start : span.end]

    def _place(self, sign: Sign, payload: Payload) -> None:
        at = sign.span.start
        if sign.span:
            self._add(self._under(sign.span), payload)
            return
        right = not at or (sign.side is Side.RIGHT and at < len(self.letters))
        point = self.letters[at].start if right else self.letters[at - 1].end
        self.editor.add(KIND, point, point, payload)

    def _add(self, letters: list[Letter], payload: Payload) -> None:
        self.editor.add(KIND, letters[0].start, letters[-1].end, payload)

    def _remove(self, operation: Operation) -> None:
        self.editor.add(KIND, operation.start, operation.end, {"replaces": operation.id})


def _is_point(operation: Operation) -> bool:
    return not operation.size or bool(SIGNS[operation.payload["sign"]].point)


def _bears(letter: Letter, name: str) -> bool:
    """The notation shows whether this token has the sign."""
    return letter.text not in PLACEHOLDERS and (name == "restored" or not looks_marked(letter.text))


def _shows_doubt(payload: Payload) -> bool:
    name = payload["sign"]
    marked = name == "unresolved" or (brackets_of(payload)[1] and name != "symbol")
    return bool(marked) and payload.get("cert") == "low"


def _look(payload: Payload, span: Span) -> tuple[object, ...]:
    """All that the notation says of a sign."""
    start = None if payload["sign"] in _BY_END else span.start
    written = brackets_of(payload), body_of(payload), _shows_doubt(payload)
    return payload["sign"], start, span.end, written


def _copied(payload: Payload) -> dict[str, Any]:
    return {name: value for name, value in payload.items() if name not in _NOT_COPIED}


def _runs(letters: list[Letter], chosen: set[Letter]) -> list[list[Letter]]:
    return [list(run) for inside, run in groupby(letters, chosen.__contains__) if inside]
