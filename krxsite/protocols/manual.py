"""The page that documents the APIs, with examples from the site's own library."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from editions.library.models import Work
from editions.text.span import Span
from krxsite.protocols import limits
from krxsite.protocols.ctext.functions import BOOKS_PER_PAGE
from krxsite.protocols.current import LONGEST_PART, CurrentText
from krxsite.protocols.dts.views import UNITS_PER_PAGE, WORKS_PER_PAGE
from krxsite.protocols.kanripo.files import Files
from krxsite.protocols.kanripo.views import MOST_LINES
from krxsite.protocols.reference import reference
from krxsite.protocols.serving import MOST_TITLES, library_of
from krxsite.protocols.units import Unit, division_headings, divisions_from
from krxsite.protocols.urns import Named, edition_urn, passage_urn, unit_urn, work_urn


@require_safe
def manual(request: HttpRequest) -> HttpResponse:
    work = library_of(request.user).filter(editions__isnull=False).first()
    context = {
        "reference": reference(),
        "base": request.build_absolute_uri("/"),
        "example": work and _examples(work),
        "limit": settings.KRX_RATE_LIMIT,
        "seconds": settings.KRX_RATE_SECONDS,
        "search_costs": limits.SEARCH,
        "longest_part": LONGEST_PART,
        "books_per_page": BOOKS_PER_PAGE,
        "most_titles": MOST_TITLES,
        "most_lines": MOST_LINES,
        "works_per_page": WORKS_PER_PAGE,
        "units_per_page": UNITS_PER_PAGE,
    }
    return render(request, "protocols/manual.html", context)


def _examples(work: Work) -> dict[str, str]:
    edition = Named(work).edition_or_base()
    opening = Span(0, 3).within(edition.text.span)
    divisions = divisions_from(division_headings(edition.text)[:1])
    return {
        "title": work.title,
        "work": work_urn(work),
        "edition": edition_urn(edition),
        "division": unit_urn(edition, divisions[0]) if divisions else "",
        "passage": passage_urn(edition, opening),
        "part": unit_urn(edition, divisions[0] if divisions else Unit(opening)),
        "words": CurrentText(edition).passage(opening).text(punctuation=False),
        "file": f"{work.key}_{Files(edition.text).number_at(0)}.txt",
    }
