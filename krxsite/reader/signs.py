"""Leiden signs as HTML. Each bracket and each touched token says what it means."""

from collections.abc import Callable, Collection, Sequence
from html import escape

from editions.layers.placing import Placed
from editions.text.layers.kinds import kind_of
from editions.text.leiden.dressing import Dressed, Piece, dress_signs
from editions.text.leiden.placing import Sign, signs_among
from editions.text.leiden.signs import KIND
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Script
from krxsite.reader.overlay import Tokens


class SignSetter:
    """For one edition."""

    def __init__(self, marks: Sequence[Placed], script: Script, hidden: Collection[str]) -> None:
        self.signs = signs_among(marks)
        self._script, self._hidden = script, hidden
        self._dressed: dict[int, dict[int, Dressed]] = {}  # by the start of their passage

    def dress(
        self, tokens: Tokens, passage: Passage, span: Span, punctuation: Callable[[str], str]
    ) -> None:
        if passage.start not in self._dressed:
            self._dressed[passage.start] = dress_signs(
                passage, self.signs, self._script, self._hidden
            )
        dressed = self._dressed[passage.start]
        for tp in dressed.keys() & range(span.start, span.end):
            index, token = tp - span.start, dressed[tp]
            if token.text != passage.token_text(tp):
                tokens.bodies[index] = escape(token.text)
            if token.signs:
                tokens.bodies[index] = _wrapped(tokens.bodies[index], token.signs)
            tokens.before[index] = _pieces(token.before, punctuation)
            tokens.after[index] = _pieces(token.after, punctuation)


def _pieces(pieces: list[Piece], punctuation: Callable[[str], str]) -> str:
    return "".join(
        _wrapped(escape(text), [sign], "bracket") if sign else punctuation(text)
        for text, sign in pieces
    )


def _wrapped(html: str, signs: list[Sign], more: str = "") -> str:
    names = " ".join([more, *(f"leiden-{sign.name}" for sign in signs)]).strip()
    return f'<span class="{names}" title="{escape("; ".join(map(_meaning, signs)))}">{html}</span>'


def _meaning(sign: Sign) -> str:
    author = sign.operation.author if sign.operation else ""
    return kind_of(KIND).body(sign.payload) + (f" ({author})" if author else "")
