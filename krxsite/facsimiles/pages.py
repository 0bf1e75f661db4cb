"""What the views of facsimiles share."""

from django.http import HttpRequest

from editions.facsimiles.access import find_facsimile, find_page
from editions.facsimiles.models import Facsimile, Page
from krxsite.reader.errors import or_404


def facsimile_for(request: HttpRequest, work: str, edition: str) -> Facsimile:
    with or_404():
        return find_facsimile(work, edition, request.user)


def page_for(request: HttpRequest, work: str, edition: str, number: int) -> Page:
    with or_404():
        return find_page(find_facsimile(work, edition, request.user), number)
