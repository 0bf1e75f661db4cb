"""The pages of the catalogue."""

from typing import Any

from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from editions.library.browsing import NONE, Selection
from editions.library.cataloguing import class_names
from editions.library.entries import plain_title
from editions.library.models import User
from editions.library.related import related_to
from editions.library.titles import LONGEST_QUERY, Title, title_called, titles_of
from krxsite.catalogue.choosing import CatalogueQuery, PersonQuery

_PER_PAGE = 50
_PERSONS_PER_PAGE = 150
_PERSONS_BESIDE = 10
_MOST_CONTENTS = 500


@require_safe
def catalogue(request: HttpRequest) -> HttpResponse:
    selection = _selection(CatalogueQuery(data=request.GET), request)
    context = _facets(selection)
    if selection == Selection(request.user, loaded=selection.loaded) and "page" not in request.GET:
        context["total"] = sum(division.count for division in context["divisions"])
        context["persons"] = selection.persons()[: 3 * _PERSONS_BESIDE]
        return render(request, "catalogue/overview.html", context)
    entries = selection.entries().defer("details")
    page = Paginator(entries, _PER_PAGE).get_page(request.GET.get("page"))
    context |= {"page": page, "titles": titles_of(page, request.user)}
    context["persons"] = selection.persons()[:_PERSONS_BESIDE]
    if selection.person:
        credits = (each for title in context["titles"] for each in title.credits)
        own = (each for each in credits if each.name == selection.person)
        context["person"] = max(own, key=lambda c: (len(c.other_names), c.dates), default=None)
    return render(request, "catalogue/list.html", context)


@require_safe
def persons(request: HttpRequest) -> HttpResponse:
    query = PersonQuery(data=request.GET)
    selection = _selection(query, request)
    name = query.validated_data.get("name", "")
    page = Paginator(selection.persons(name), _PERSONS_PER_PAGE).get_page(request.GET.get("page"))
    context = _facets(selection) | {"page": page, "name": name}
    return render(request, "catalogue/persons.html", context)


@require_safe
def entry(request: HttpRequest, work: str) -> HttpResponse:
    title = title_called(work, request.user)
    if title is None:
        raise Http404(f"The catalogue has no work {work}.")
    if title.id != work:
        return redirect("catalogue_entry", title.id)
    contents = title.entry.details["contents"]
    context = standing_of(title, request.user) | {
        "contents": contents[:_MOST_CONTENTS],
        "more_contents": len(contents[_MOST_CONTENTS:]),
    }
    return render(request, "catalogue/entry.html", context)


def standing_of(title: Title, user: User) -> dict[str, Any]:
    """What catalogue/place.html and catalogue/related.html show."""
    mark = title.entry.classmark
    return {
        "title": title,
        "place": list(class_names([mark[:3], mark] if mark else []).items()),
        "related": related_to(title, user),
        "plain_title": plain_title(title.title)[:LONGEST_QUERY],
    }


def _selection(query: CatalogueQuery, request: HttpRequest) -> Selection:
    if not query.is_valid():
        raise BadRequest(" ".join(f"{name}: {said[0]}" for name, said in query.errors.items()))
    return query.selection(request.user)


def _facets(selection: Selection) -> dict[str, Any]:
    dynasties = selection.dynasties()
    division = selection.classmark[:3] or selection.division
    marks = filter(None, [division, selection.classmark])
    return {
        "selection": selection,
        "division": division,
        "place": [(m, "Unclassed" if m == NONE else n) for m, n in class_names(marks).items()],
        "divisions": selection.divisions(),
        "dynasties": dynasties,
        "most": max((count for dynasty, count in dynasties if dynasty), default=1),
    }
