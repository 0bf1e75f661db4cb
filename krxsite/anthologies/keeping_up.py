"""Moves what users have on an anthology's text to the text that replaces it."""

from django.utils import timezone

from editions.library.models import BaseText
from krxsite.publishing.models import Publication


def keep_publications(former: BaseText, text: BaseText) -> None:
    publications = Publication.objects.filter(text=former)
    cause = "The anthology has changed since. Ask once more."
    publications.unfinished().update(error=cause, finished_at=timezone.now())
    publications.update(text=text)
