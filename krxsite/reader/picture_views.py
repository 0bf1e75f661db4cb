"""The page that compares whole editions."""

from collections.abc import Callable

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from alignment.analysis.distances import Distances, distances_of
from alignment.nexus.models import CuratedLink
from alignment.nexus.planning import can_align, progress_of
from editions.library.models import Edition
from krxsite.reader.figures import density_figure, ribbon_figure, shade, tree_figure
from krxsite.reader.shelf import Shelf
from krxsite.shapes import Figure

MOST_EDITIONS = 40
_LINKS_PER_PAGE = 25


@require_safe
def compare(request: HttpRequest, work: str, figure: str = "") -> HttpResponse:
    shelf = Shelf.of(work, request.user)
    key, lead = shelf.work.key, shelf.find(request.GET.get("a") or shelf.base.key)
    if lead.is_translation:
        lead = shelf.base
    related = [each for each in shelf.editions if each != lead and can_align(lead, each)]
    shown = related[: MOST_EDITIONS - 1]
    distances = distances_of(shelf.work, [lead, *shown])
    named = shelf.find(request.GET["b"]) if request.GET.get("b") else None
    other = named if named in related else _furthest(lead, shown, distances)
    editions = {each.key: each for each in shelf.editions}
    makers: dict[str, Callable[[], Figure | None]] = {
        "ribbons": lambda: ribbon_figure(key, lead, other) if other else None,
        "density": lambda: density_figure(key, lead, shown),
        "tree": lambda: tree_figure(distances, editions, reverse("compare", args=[key])),
    }
    if figure:
        if figure not in makers or (made := makers[figure]()) is None:
            raise Http404(f"There is no such picture of {shelf.work.title}.")
        context = {"figure": made, "site": request.build_absolute_uri("/").rstrip("/")}
        return render(request, "compare/figure.svg", context, "image/svg+xml")
    links = Paginator(CuratedLink.objects.of_work(shelf.work), _LINKS_PER_PAGE)
    page = {
        "work": shelf.work,
        "lead": lead,
        "other": other,
        "refused": named if named and named != other else None,
        "choices": [each for each in shelf.editions if each == lead or each in related],
        "left_out": len(related) - len(shown),
        "table": _table(distances, editions),
        "progress": progress_of(shelf.work),
        "page": links.get_page(request.GET.get("page")),
        "current": {each.text_id for each in shelf.editions},
    }
    return render(
        request, "compare/page.html", page | {name: make() for name, make in makers.items()}
    )


def _furthest(lead: Edition, others: list[Edition], distances: Distances) -> Edition | None:
    """The edition that is likeliest to have another order."""
    apart = {each: distances.between.get(frozenset([lead.key, each.key]), -1) for each in others}
    return max(apart, key=apart.__getitem__, default=None)


def _table(
    distances: Distances, editions: dict[str, Edition]
) -> list[tuple[Edition, list[tuple[str, float | None, int]]]]:
    def cell(one: str, other: str) -> tuple[str, float | None, int]:
        share = distances.between.get(frozenset([one, other]))
        return other, share and 100 * share, round(6 * shade(share)) if share is not None else 0

    order = distances.order
    return [(editions[one], [cell(one, other) for other in order]) for one in order]
