"""Works out where each page, and each region on it, is in its edition's base text."""

from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Mapping
from functools import cached_property

from django.db import transaction

from editions.facsimiles.adding import add_listed
from editions.facsimiles.models import Facsimile, Page
from editions.formats.facsimiles.records import PageRecord
from editions.formats.facsimiles.transcript import mark_of
from editions.library.models import BaseText, Landmark, Work
from editions.library.passages import read_passage, read_whole
from editions.text.keys import keys_in
from editions.text.pages.matching import Finder, place_regions
from editions.text.span import Span, hull
from editions.text.tokens import Kind, Script
from editions.text.variants import folded

_LONGEST_PAGE = 20_000  # tokens; a text may mark its first page and no other
_SAME = 0.7  # of a page that was found and one that the text marks


def follow_load(work: Work, listed: Mapping[str, list[PageRecord]]) -> None:
    """Facsimiles meet their editions, and follow those whose text has changed."""
    facsimiles = {each.edition_key: each for each in Facsimile.objects.filter(work_key=work.key)}
    if not (facsimiles or listed):
        return
    Facsimile.objects.filter(work_key=work.key).update(work=work)
    for edition in work.editions.with_text().filter(key__in=[*facsimiles, *listed]):
        facsimile = facsimiles.get(edition.key) or Facsimile.objects.create(
            work=work, work_key=work.key, edition_key=edition.key
        )
        met = facsimile.edition_id == edition.pk
        facsimile.work, facsimile.edition = work, edition
        facsimile.save(update_fields=["edition"])
        grown = add_listed(facsimile, listed.get(edition.key, []))
        if grown or not met or not facsimile.pages.filter(text=edition.text).exists():
            place_pages(facsimile)


def place_pages(facsimile: Facsimile) -> None:
    if facsimile.edition is None:
        return
    text, pages = facsimile.edition.text, list(facsimile.pages.all())
    placer, reached = _Placer(text), 0
    labelled = placer.by_label(pages)
    changed = []
    for page, span in zip(pages, labelled, strict=True):
        if facsimile.makes_text:
            span = span or Span(reached, reached)
        elif any(each.text for each in page.read_regions()):
            span = placer.by_content(page, span, reached)
        if _place(page, text, span):
            changed.append(page)
        reached = span.end if span else reached
    _save(changed)


def place_again(page: Page) -> None:
    """Its regions, within the stretch that it has."""
    if page.text:
        _place(page, page.text, page.span)
        _save([page])


def _place(page: Page, text: BaseText, span: Span | None) -> bool:
    before = page.text_id, page.start, page.end, page.places
    page.text, page.start, page.end, page.places = None, 0, 0, []
    if span is not None and len(span) <= _LONGEST_PAGE:
        page.text, page.start, page.end = text, span.start, span.end
        if span and (regions := page.read_regions()):
            base = read_passage(text, span)
            lines = [mark.at for mark in base.marks if mark.kind in (Kind.LINE, Kind.COLUMN)]
            keys, script = folded(keys_in(base)), Script(text.script)
            places = place_regions(regions, keys, span.start, script, lines)
            page.places = [each and list(each) for each in places]
    return before != (page.text_id, page.start, page.end, page.places)


@transaction.atomic
def _save(pages: list[Page]) -> None:
    for page in pages:
        # If its regions have changed meanwhile, whoever changed them places it.
        Page.objects.filter(pk=page.pk, version=page.version).update(
            text=page.text, start=page.start, end=page.end, places=page.places
        )


class _Placer:
    def __init__(self, text: BaseText) -> None:
        self.text = text
        marks = text.landmarks.filter(kind=Landmark.Kind.PAGE).order_by("start", "pk")
        self.marked = [(each.label, each.span) for each in marks]

    @cached_property
    def finder(self) -> Finder:
        keys = "".join(folded(keys_in(chunk)) for chunk in read_whole(self.text, ()))
        return Finder(keys, Script(self.text.script))

    def by_label(self, pages: list[Page]) -> list[Span | None]:
        """Failing all labels, in order, if there are just as many."""
        spans: dict[str, deque[Span]] = defaultdict(deque)
        for label, span in self.marked:
            spans[label].append(span)
        found = []
        for page in pages:
            names = map(mark_of, [page.label, *page.aliases])
            own = [spans[name].popleft() for name in dict.fromkeys(names) if spans[name]]
            found.append(hull(own) if own else None)
        if not any(found) and len(pages) == len(self.marked):
            return [span for _, span in self.marked]
        return found

    def by_content(self, page: Page, labelled: Span | None, after: int) -> Span | None:
        found = self.finder.find(page.read_regions(), labelled.start if labelled else after)
        if found is None or (labelled and len(found.within(labelled)) > _SAME * len(found)):
            return labelled
        middle = (found.start + found.end) // 2
        index = bisect_right(self.marked, middle, key=lambda each: each[1].start) - 1
        marked = self.marked[index][1] if index >= 0 else found
        return marked if len(found.within(marked)) > _SAME * max(len(found), len(marked)) else found
