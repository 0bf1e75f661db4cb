"""The stretch of the lead that one page shows, and its neighbours in the order of reading."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from django.db.models import QuerySet
from django.http import Http404

from alignment.nexus.inference import lay_over
from editions.library.lookup import contents_of, section_at
from editions.library.models import BaseText, Landmark
from editions.text.layers.kinds.ordering import Leaf, rank_in
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Role
from krxsite.reader.address import Address
from krxsite.reader.shelf import Shelf


@dataclass
class Section:
    text: BaseText
    span: Span  # in the base
    passage: Passage  # empty if corrections have deleted it all
    leaves: list[Leaf]
    leaf: int
    name: str = ""  # that an ordering gives its division
    in_pieces: bool = False  # it is of an anthology

    @classmethod
    def of(cls, shelf: Shelf, address: Address) -> "Section":
        text = address.lead.text
        if address.at >= text.length:
            raise Http404(f"{address.lead} ends at token {text.length - 1}.")
        leaves = shelf.texts.leaves(shelf.stacks[address.lead])
        index = next(n for n, leaf in enumerate(leaves) if address.at in leaf.span)
        span = section_at(text, address.at).within(leaves[index].span)
        if any(each.first.tp in span and each.last.tp >= span.end for each in address.lit):
            span = _with_next(text, span, leaves[index])  # so that a match is seen whole
        section = cls(text, span, shelf.texts.passage(text, span), leaves, index)
        section.in_pieces = shelf.work.is_anthology
        lay_over([(text.pk, section.passage)])
        if leaves[index].name:
            section._rename(leaves[index])
        return section

    def _rename(self, leaf: Leaf) -> None:
        pages = self.text.landmarks.filter(kind=Landmark.Kind.PAGE, start=leaf.span.start)
        if not pages.filter(end=leaf.span.end).exists():
            self.name = leaf.name
            return
        for marks in (self.passage.marks, self.passage.context):
            marks[:] = [m._replace(value=leaf.name) if m.kind == Kind.PAGE else m for m in marks]

    @cached_property
    def rows(self) -> list[Span]:
        rows = [row.span for row in self.passage.rows()]
        if not (self.in_pieces and rows):
            return rows
        # A note that opens a piece is not on the phrase before it.
        starts = (mark.at for mark in self.passage.marks if mark.kind == Kind.PARAGRAPH)
        edges = sorted({*(row.start for row in rows), *starts, self.passage.end})
        return [Span(*each) for each in pairwise(edges)]

    def row_at(self, address: Address) -> int:
        """In the place of a deleted token, the next row."""
        if not self.rows:
            raise Http404("This passage has been deleted, or the witness does not have it.")
        position = self.passage.numbering.position(address.at, address.rank)
        return next(
            (n for n, row in enumerate(self.rows) if position < row.end), len(self.rows) - 1
        )

    @property
    def previous(self) -> int | None:
        """A token of the section before."""
        if self.span.start > self.leaves[self.leaf].span.start:
            return self.span.start - 1
        return self.leaves[self.leaf - 1].span.end - 1 if self.leaf else None

    @property
    def next(self) -> int | None:
        if self.span.end < self.leaves[self.leaf].span.end:
            return self.span.end
        return next((leaf.span.start for leaf in self.leaves[self.leaf + 1 :]), None)

    @property
    def share(self) -> int:
        """How much of the text has been read at its end, in percent."""
        passed = sum(len(leaf.span) for leaf in self.leaves[: self.leaf])
        passed += self.span.end - self.leaves[self.leaf].span.start
        return round(100 * passed / self.text.length)

    @cached_property
    def heading(self) -> str | None:
        if self.in_pieces:  # short ones share a section, and none of them names it
            return None
        # A section may open with several titles, and is named after the last.
        passage = self.passage
        body = passage.numbering.tp(passage.end - len(passage.roles.lstrip(Role.HEADING)))
        titles = [h.title for h in self.headings if h.start <= max(body - 1, self.span.start)]
        return self.name or (titles[-1] if titles else None)

    @cached_property
    def headings(self) -> list[Landmark]:
        """Of the divisions that it has any part of."""
        return list(contents_of(self.text).filter(start__lt=self.span.end, end__gt=self.span.start))


def _with_next(text: BaseText, span: Span, leaf: Leaf) -> Span:
    if span.end == leaf.span.end:
        return span
    return Span(span.start, section_at(text, span.end).end).within(leaf.span)


def headings_of(shelf: Shelf, address: Address) -> tuple[QuerySet[Landmark] | list[Landmark], int]:
    """The lead's contents in the order of reading, and how many of them begin by the address."""
    headings = contents_of(address.lead.text)
    leaves = shelf.texts.leaves(shelf.stacks[address.lead])
    if len(leaves) == 1 and not leaves[0].name:
        return headings, headings.filter(start__lte=address.at).count()
    rank, names = rank_in(leaves), {leaf.span: leaf.name for leaf in leaves}
    ordered = sorted(headings, key=lambda heading: rank(heading.start))
    for heading in ordered:
        heading.revised = names.get(heading.span) or heading.revised
    return ordered, sum(rank(heading.start) <= rank(address.at) for heading in ordered)
