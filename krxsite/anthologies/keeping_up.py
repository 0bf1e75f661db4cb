"""Moves what users have on an anthology's text to the text that replaces it."""

from django.utils import timezone

from alignment.nexus.anthologies.places import follow_place
from editions.library.models import BaseText
from krxsite.accounts.models import Bookmark
from krxsite.publishing.models import Publication


def move_bookmarks(former: BaseText, text: BaseText) -> None:
    """One whose piece is gone keeps its label and quotation, and leads to the beginning."""
    taken = set()
    for bookmark in Bookmark.objects.filter(text=former):
        tp, rank = follow_place(text.work, former.version, bookmark.tp) or 0, 0
        while (bookmark.owner_id, tp, rank) in taken:
            rank += 1
        taken.add((bookmark.owner_id, tp, rank))
        bookmark.text, bookmark.tp, bookmark.rank = text, tp, rank
        bookmark.save()


def keep_publications(former: BaseText, text: BaseText) -> None:
    publications = Publication.objects.filter(text=former)
    cause = "The anthology has changed since. Ask once more."
    publications.unfinished().update(error=cause, finished_at=timezone.now())
    publications.update(text=text)
