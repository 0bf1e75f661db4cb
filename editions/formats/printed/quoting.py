"""Words of the text as a footnote quotes them, with their Leiden signs."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from editions.text.leiden.dressing import Piece, dress_signs
from editions.text.leiden.placing import Sign
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Script

_ANGLES = {"<": "⟨", ">": "⟩"}  # print has what a keyboard has not
_ELISION = ("’", "'", "᾽", "ʼ")


def in_print(pieces: list[Piece]) -> str:
    return "".join(_ANGLES.get(text, text) if sign else text for text, sign in pieces)


class Quoter:
    def __init__(self, text: Passage, script: Script, signs: list[Sign]) -> None:
        self.text, self.script = text, script
        self.signs = sorted((sign for sign in signs if sign.span), key=lambda sign: sign.span)
        self._starts = [sign.span.start for sign in self.signs]
        self._reached = list(accumulate((sign.span.end for sign in self.signs), max))

    def quote(self, span: Span) -> str:
        """Without the punctuation around it or, in Chinese, within it. All brackets are closed."""
        text, han = self.text, self.script is Script.HAN
        first, last = bisect_right(self._reached, span.start), bisect_left(self._starts, span.end)
        signs = [
            sign._replace(span=sign.span.within(span))
            for sign in self.signs[first:last]
            if span and sign.span.overlaps(span)
        ]
        if not span or (han and not signs):
            return text.text(span, punctuation=False)
        words = text.slice(span)
        words.before.pop(span.start, "")
        elision = words.after.pop(span.end - 1, "")[:1]
        if han:
            words.before, words.after = {}, {}
        dressed, parts = dress_signs(words, signs, self.script), []
        lines = {mark.at for mark in words.marks if mark.kind == Kind.LINE} - {span.start}
        for token in words.tokens():
            parts += ["|"] * (token.tp in lines and bool(signs))
            if each := dressed.get(token.tp):
                parts += [in_print(each.before), each.text, in_print(each.after)]
            else:
                parts += [token.before, token.text, token.after]
        return "".join(parts) + elision * (elision in _ELISION)
