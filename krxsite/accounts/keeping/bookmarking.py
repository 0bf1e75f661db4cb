"""Sets bookmarks, and finds where each stands in its edition's current text."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q

from alignment.nexus.maps import follow
from editions.layers.reading import Texts
from editions.library.models import BaseText, Edition
from editions.text.citation import citation
from editions.text.excerpts import Excerpts
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import NOTES, Script
from krxsite.accounts.limits import require_room, take_turn
from krxsite.accounts.models import Bookmark, User
from krxsite.reader.address import Address

MOST_BOOKMARKS = 5000
MOST_IN_READER = 50
# A quotation takes whole phrases until it has the first number of tokens, but at most the second.
_QUOTED = {Script.HAN: (10, 32), Script.ALPHABETIC: (40, 120)}
_READ = 600  # tokens, so as to get past a commentary


@dataclass
class Place:
    bookmark: Bookmark
    spot: Spot | None  # None if the current text lacks it, or is not yet aligned with its own
    quotation: str
    citation: str = ""

    @property
    def url(self) -> str:
        edition = self.bookmark.edition
        address = Address(edition.work.key, edition)
        return (address.selecting(*self.spot) if self.spot else address).url

    @property
    def formerly(self) -> str:
        return "" if self.quotation == self.bookmark.quotation else self.bookmark.quotation


@transaction.atomic
def set_bookmark(
    edition: Edition, spot: Spot, label: str, *, version: int | None = None, user: User
) -> Bookmark:
    """The user may read the work. A place has one, so a second only gives it a new label."""
    text: BaseText | None = edition.text
    if version is not None:
        text = edition.work.texts.filter(edition_key=edition.key, version=version).first()
    if text is None:
        raise ValidationError(f"{edition} has no version {version}.")
    if spot.tp >= text.length:
        raise ValidationError(f"{edition} ends at token {text.length - 1}.")
    take_turn(user)
    bookmark = user.bookmarks.filter(text=text, tp=spot.tp, rank=spot.rank).first()
    if bookmark is None and text == edition.text:
        followed = bookmarks_in(edition, Span(spot.tp, spot.tp + 1), user)
        bookmark = next((each for there, each in followed if there == spot), None)
    if bookmark is not None:
        relabel(bookmark, label or bookmark.label)
        return bookmark
    require_room(user, user.bookmarks.all(), MOST_BOOKMARKS)
    quotation, _ = _quote(text, Texts().excerpts({text: [_reach(spot)]})[text], spot)
    return user.bookmarks.create(
        edition=edition, text=text, tp=spot.tp, rank=spot.rank, label=label, quotation=quotation
    )


def relabel(bookmark: Bookmark, label: str) -> None:
    bookmark.label = label
    bookmark.save(update_fields=["label"])


def spot_of(bookmark: Bookmark) -> Spot | None:
    current = bookmark.edition.text
    if bookmark.text == current:
        return Spot(bookmark.tp, bookmark.rank)
    tp = follow(bookmark.text, bookmark.tp, current)
    return None if tp is None else Spot(tp)


def places_of(bookmarks: Iterable[Bookmark]) -> list[Place]:
    """For a page of them."""
    places = [Place(each, spot_of(each), each.quotation) for each in bookmarks]
    wanted: dict[BaseText, list[Span]] = {}
    for place in places:
        if place.spot:
            wanted.setdefault(place.bookmark.edition.text, []).append(_reach(place.spot))
    excerpts = Texts().excerpts(wanted)
    for place in places:
        if place.spot:
            text = place.bookmark.edition.text
            place.quotation, place.citation = _quote(text, excerpts[text], place.spot)
    return places


def bookmarks_in(edition: Edition, span: Span, user: User) -> list[tuple[Spot, Bookmark]]:
    """In a stretch of the current base text."""
    here = Q(tp__gte=span.start, tp__lt=span.end) | ~Q(text=edition.text)
    near = Bookmark.objects.visible_to(user).filter(here, edition=edition.pk)
    # Each one of a former text costs queries, so those of the current text come first.
    found = ((spot_of(each), each) for each in near.order_by("-text", "-pk")[:MOST_IN_READER])
    return [(spot, bookmark) for spot, bookmark in found if spot and spot.tp in span]


def _reach(spot: Spot) -> Span:
    return Span(spot.tp, spot.tp + _READ)


def _quote(text: BaseText, excerpts: Excerpts, spot: Spot) -> tuple[str, str]:
    """The words from the spot on, and their citation. Notes are skipped, unless it is in one."""
    around = excerpts.numbering.span(_reach(spot).within(text.span))
    if not around:
        return "", ""
    # The correction that inserted its token may have been withdrawn.
    slot = excerpts.numbering.slots.get(spot.tp)
    start = around.start + (spot.rank if slot and spot.rank < len(slot.tokens) else 0)
    passage = excerpts.at(start).slice(Span(start, around.end))
    skipped = "" if passage.role(start) in NOTES else NOTES
    least, most = _QUOTED[Script(text.script)]
    words, count = "", 0
    for phrase in passage.phrases():
        for part in excerpts.without(phrase.span, skipped) if skipped else [phrase.span]:
            if count + len(part) > most:
                words += passage.text(Span(part.start, part.start + most - count)) + "…"
                return words.strip(), citation(passage, start)
            words, count = words + passage.text(part), count + len(part)
        if count >= least:
            break
    return words.strip(), citation(passage, start)
