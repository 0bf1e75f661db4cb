"""How much of each chapter a translation has done."""

from bisect import bisect_left
from typing import NamedTuple

from editions.layers.models import Layer
from editions.layers.reading import Texts
from editions.library.lookup import chapters_of
from editions.library.models import BaseText
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.span import Span, merged
from editions.text.tokens import NOTES

_AT_ONCE = 100_000  # tokens


class Chapter(NamedTuple):
    title: str
    span: Span
    translated: int
    phrases: int | None  # they are not counted in a chapter that is not begun
    next: int | None  # the first token of the first phrase that is left

    @property
    def percent(self) -> int:
        return 100 * self.translated // (self.phrases or 1)


def progress_of(layer: Layer) -> list[Chapter]:
    text = layer.edition.text
    entries = layer.entries.filter(text=text, is_mark=True, kind=TRANSLATION).standing()
    done = merged([Span(*each) for each in entries.values_list("first_gap", "last_gap")])
    return [_chapter(text, title, span, done) for title, span in _chapters(text)]


def percent_of(chapters: list[Chapter]) -> int:
    """Each chapter weighs by its length."""
    done = sum(len(e.span) * e.translated / e.phrases for e in chapters if e.phrases)
    return int(round(100 * done / sum(len(each.span) for each in chapters), 6))


def _chapters(text: BaseText) -> list[tuple[str, Span]]:
    chapters = [(each.title, each.span) for each in chapters_of(text) if each.span]
    return chapters or [("The whole text", text.span)]


def _chapter(text: BaseText, title: str, span: Span, done: list[Span]) -> Chapter:
    if not _touches(done, span):
        return Chapter(title, span, 0, None, span.start)
    phrases: list[Span] = []
    for start in range(span.start, span.end, _AT_ONCE):
        part = Span(start, start + _AT_ONCE).within(span)
        passage = Texts().rows(text, part)
        # A heading or a note that stands alone counts only if it is translated.
        rows = (
            (passage.numbering.base(row), passage.role(row.start) in f"{NOTES}h")
            for row, _ in passage.rows()
        )
        phrases += [r for r, spare in rows if r.start in part and (not spare or _touches(done, r))]
    left = [each for each in phrases if not _touches(done, each)]
    next_one = left[0].start if left else None
    return Chapter(title, span, len(phrases) - len(left), len(phrases), next_one)


def _touches(done: list[Span], span: Span) -> bool:
    index = bisect_left(done, span.end, key=lambda each: each.start)
    return bool(index) and done[index - 1].end > span.start
