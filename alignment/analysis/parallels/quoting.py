"""The words at the ends of parallels, as they now read."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from alignment.analysis.models import Place
from editions.layers.reading import Texts
from editions.library.models import BaseText
from editions.text.citation import citation
from editions.text.excerpts import Excerpts
from editions.text.span import Span
from editions.text.tokens import Kind, Role, Script

_CONTEXT = {Script.HAN: 10, Script.ALPHABETIC: 30}


class Quotation(NamedTuple):
    place: Place
    before: str
    words: str  # without the notes that interrupt them
    after: str
    whole: str  # with them
    citation: str
    phrase: str
    in_note: bool

    def as_json(self) -> dict[str, object]:
        text, span = self.place
        where = {"work": text.work.key, "edition": text.edition_key, "version": text.version}
        return where | span.extent | {"text": self.whole, "citation": self.citation}


def quote(places: Iterable[Place], *, context: bool = True) -> dict[Place, Quotation]:
    """In two queries."""
    wanted: dict[BaseText, list[Span]] = defaultdict(list)
    for text, span in (places := set(places)):
        wanted[text].append(span.widened(2 * _CONTEXT[Script(text.script)]))
    read = Texts().excerpts(wanted)
    return {place: _quotation(place, read[place.text], context) for place in places}


def _quotation(place: Place, excerpts: Excerpts, context: bool) -> Quotation:
    span = excerpts.numbering.span(place.span)
    passage = excerpts.at(span.start)
    if not (span := span.within(passage.span)):  # corrections have deleted it
        return Quotation(place, "", "", "", "", "", "", False)
    in_note = passage.role(span.start) == Role.NOTE
    around = _around(span, excerpts, Script(place.text.script)) if context else span
    whole = passage.text(span)

    def text(part: Span) -> str:
        if not part:
            return ""
        parts = [part] if in_note else excerpts.without(part, Role.NOTE)
        return whole if parts == [span] else "".join(map(passage.text, parts))

    opening, closing = passage.before.get(span.start, ""), passage.after.get(span.end - 1, "")
    return Quotation(
        place,
        text(Span(around.start, span.start)) + opening,
        text(span).removeprefix(opening).removesuffix(closing),
        closing + text(Span(span.end, around.end)),
        whole.removeprefix(opening).removesuffix(closing),
        citation(passage, span.start).removeprefix(f"{place.text.edition_key}_"),
        passage.label_at(span.start, Kind.PHRASE),
        in_note,
    )


def _around(span: Span, excerpts: Excerpts, script: Script) -> Span:
    around = span.widened(_CONTEXT[script]).within(excerpts.at(span.start).span)
    if script == Script.HAN:
        return around
    return Span(excerpts.word_at(around.start).start, excerpts.word_at(around.end - 1).end)
