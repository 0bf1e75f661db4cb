"""Resolves absolute references in a stored text, reading only the pages that they name."""

from editions.library.models import BaseText, Landmark
from editions.library.passages import read_passage
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.layers.references import Reference
from editions.text.passage import Passage
from editions.text.span import Span

LONGEST_PAGE = 50_000  # tokens
MOST_PAGES = 500


class Resolver:
    """Make one for each request, for it keeps the pages that it has read."""

    def __init__(self, text: BaseText) -> None:
        self.text = text
        self._spans: dict[tuple[str, str], Span] = {}
        self._passages: dict[Span, Passage] = {}

    def point(self, reference: Reference) -> Point:
        place = reference.page, reference.column
        if place not in self._spans:
            self._spans[place] = self._page(*place) if reference.page else self.text.span
        span = self._spans[place]
        if len(span) > LONGEST_PAGE:
            raise Invalid(f"Name a page, of at most {LONGEST_PAGE:,} tokens, or give a point.")
        if span not in self._passages:
            if len(self._passages) == MOST_PAGES:
                raise Invalid(f"One request can refer to at most {MOST_PAGES} pages.")
            self._passages[span] = read_passage(self.text, span)
        return reference.resolve(self._passages[span])

    def _page(self, page: str, column: str) -> Span:
        pages = self.text.landmarks.filter(kind=Landmark.Kind.PAGE)
        # CBETA writes the column into the page's label.
        for label in dict.fromkeys([page + column, page]):
            spans = [each.span for each in pages.filter(label=label) if each.span]
            if spans[1:]:
                raise Invalid(f"There is more than one page {label} in the text.")
            if spans:
                return spans[0]
        raise Invalid(f"There is no page {page} in the text.")
