"""A text as Kanripo's numbered files, written from the current text."""

import re

from django.db.models import Max, Min

from editions.formats.frozen import Frozen
from editions.formats.mandoku_writer.fresh import fresh_files
from editions.formats.problems import Warnings
from editions.library.lookup import NotFound, section_at
from editions.library.models import BaseText, Edition, Landmark
from editions.text.layers.kinds.ordering import Leaf
from editions.text.span import Span
from editions.text.tokens import Script
from krxsite.protocols.current import CurrentText

_JUAN_PAGE = re.compile("([0-9]{3,4})-")  # as 001-2a
_LONGEST_JUAN = 200_000
_PART = 16_000  # tokens in a file of a text whose pages do not name their juan


class Files:
    """Each juan is a file. A text whose pages name none is cut into files of even length."""

    def __init__(self, text: BaseText) -> None:
        self.text = text
        self._pages = text.landmarks.filter(kind=Landmark.Kind.PAGE).order_by("start", "pk")
        self._opening = _juan(self._pages.values_list("label", flat=True).first() or "")
        self._edges: dict[int, int] = {}

    @property
    def are_juan(self) -> bool:
        return bool(self._opening)

    def number_at(self, tp: int, page: str = "") -> str:
        """The label of the token's page spares a query."""
        if not self.are_juan:
            number = tp // _PART + 1
            return f"{number + (tp >= self._edge(number * _PART)):03}"
        labels = self._pages.filter(start__lte=tp, label__regex=f"^{_JUAN_PAGE.pattern}")
        return (
            _juan(page)
            or _juan(labels.values_list("label", flat=True).last() or "")
            or self._opening
        )

    def span_of(self, number: str) -> Span:
        """Empty if there is no such file."""
        if not self.are_juan:
            first, last = (int(number) - 1) * _PART, int(number) * _PART
            return Span(self._edge(first), self._edge(last)) if first >= 0 else Span(0, 0)
        start = self._pages.filter(label__startswith=f"{number}-").aggregate(at=Min("start"))["at"]
        if start is None:
            return Span(0, 0)
        later = self._pages.filter(start__gte=start, label__regex=f"^{_JUAN_PAGE.pattern}")
        last = later.filter(label__startswith=f"{number}-").aggregate(at=Max("start"))["at"]
        following = later.filter(start__gte=last).exclude(label__startswith=f"{number}-").first()
        end = following.start if following else self.text.length
        return Span(0 if number == self._opening else start, end)

    def _edge(self, tp: int) -> int:
        if tp >= self.text.length:
            return self.text.length
        if tp not in self._edges:
            self._edges[tp] = section_at(self.text, tp).start
        return self._edges[tp]


def _juan(label: str) -> str:
    return found[1] if (found := _JUAN_PAGE.match(label)) else ""


def as_mandoku(edition: Edition, number: str) -> str:
    span = Files(edition.text).span_of(number)
    if not span:
        raise NotFound(f"{edition} has no file {number}.")
    if len(span) > _LONGEST_JUAN:
        raise NotFound(f"File {number} of {edition} is too long for one answer. Use /ctext/.")
    current = CurrentText(edition)
    passage = current.passage(span)
    pieces = filter(None, map(passage.numbering.span, current.pieces(span)))
    leaves = [Leaf(Span(each.start - passage.start, each.end - passage.start)) for each in pieces]
    text, script = passage.moved_to(0), Script(edition.text.script)
    if span.end < edition.text.length:
        text.marks = [mark for mark in text.marks if mark.at < text.end]
    frozen = Frozen(edition.key, edition.title, text, script, work=edition.work.key, leaves=leaves)
    (file,) = fresh_files(frozen, Warnings())
    return file.data.decode()
