"""The concordance's pages. The totals follow the first page, for they take every hit to find."""

from typing import Any

from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import patch_vary_headers
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from editions.facsimiles.illustrating import captioned
from editions.facsimiles.models import Glyph
from editions.library.cataloguing import class_names
from editions.library.lookup import NotFound, find_edition, find_work
from editions.search.indexing import unindexed
from editions.search.scope import Where
from editions.search.tally import Tally
from editions.text.search.query import LONGEST_PHRASE, BadQuery
from krxsite.concordance.asking import FILTERS, MOST_SORTED, NONE, SORTS, Asked
from krxsite.concordance.chart import chart_of
from krxsite.concordance.facets import NO_DYNASTY, PARTS, facets_of
from krxsite.concordance.hints import hint_for
from krxsite.concordance.linking import url_in_witness
from krxsite.concordance.markup import table_rows
from krxsite.concordance.results import Page
from krxsite.concordance.spreadsheet import spreadsheet
from krxsite.reader.address import number_in

_MOST_FORMS_SHOWN = 8


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {"typed": request.GET.get("q", "").replace("\0", "")}
    try:
        asked = Asked.of(request.GET, request.user)
        context |= {"asked": asked, "filters": _filters(asked)}
        if "q" in request.GET:
            context |= _results(asked, Page.of(asked))
    except BadQuery as error:
        return render(request, "concordance/search.html", context | {"fault": error}, status=400)
    return render(request, "concordance/search.html", context)


def _filters(asked: Asked) -> list[dict[str, str]]:
    """Those in force, each with the search without it."""
    marks = [mark for mark in (asked["division"], asked["class"]) if mark]
    classes = (class_names(marks) if marks else {}) | {NONE: "Unclassed"}
    names = {
        "collection": asked.collection and asked.collection.title,
        "work": asked.work and asked.work.title,
        "dynasty": NO_DYNASTY if asked["dynasty"] == NONE else asked["dynasty"],
        "division": classes.get(asked["division"]),
        "class": classes.get(asked["class"]),
        "where": asked["where"] and PARTS[Where(asked["where"])],
    }
    typed = {} if asked["q"] else {"q": None}
    return [
        {
            "key": key,
            "value": asked[key],
            "name": name,
            "without": asked.query(**typed, **{key: None}),
        }
        for key in FILTERS
        if (name := names[key])
    ]


def _results(asked: Asked, page: Page) -> dict[str, Any]:
    number, forms = asked["page"], page.search.forms
    hint = hint_for(asked["q"], found=bool(page.results) or number > 1)
    return {
        "page": page,
        "rows": table_rows(page.results, page.search.query.companions()),
        "forms": [(each[0], each[1:]) for each in forms.values() if each[1:]][:_MOST_FORMS_SHOWN],
        "sorts": [
            (name, asked.query(sort=key), key == asked["sort"]) for key, name in SORTS.items()
        ],
        "here": asked.query(),
        "refolded": asked.query(fold=not asked["fold"]),
        "sorted_further": not asked["sort_all"] and asked.query(sort_all=True),
        "most_sorted": MOST_SORTED,
        "previous": number > 1 and asked.query(page=number - 1),
        "next": page.more and asked.query(page=number + 1),
        "hint": hint,
        "as_hinted": hint and asked.query(q=hint.query),
        **({} if page.results else _in_images(asked)),  # or else with the totals
    }


def _in_images(asked: Asked) -> dict[str, int]:
    words = asked["q"]
    figures = captioned(asked.user, words).filter(layer__edition__work__in=asked.works)
    standing_for = Glyph.objects.visible_to(asked.user).filter(standard=words).exclude(token=words)
    return {"figures_found": figures.count(), "glyphs_found": standing_for.count()}


@require_safe
def totals(request: HttpRequest) -> HttpResponse:
    try:
        asked = Asked.of(request.GET, request.user)
        tally = Tally(asked.search())
    except BadQuery as error:
        raise BadRequest(str(error)) from None
    facets = {
        key: [
            (each, asked.query(**{key: each.value}), str(asked[key]) == each.value)
            for each in values
        ]
        for key, values in facets_of(asked, tally).items()
    }
    context = {
        "asked": asked,
        "here": asked.query(),
        "tally": tally,
        "works": len(tally.by(lambda origin: origin.work_id)),
        "facets": facets,
        **chart_of(asked, tally),
        **_in_images(asked),
        "unindexed": unindexed().filter(work__in=asked.works).count(),
    }
    name = "totals" if "HX-Request" in request.headers else "totals_page"
    response = render(request, f"concordance/{name}.html", context)
    patch_vary_headers(response, ["HX-Request"])
    return response


@require_safe
def download(request: HttpRequest) -> StreamingHttpResponse:
    try:
        asked = Asked.of(request.GET, request.user)
        parts = spreadsheet(asked, request.build_absolute_uri("/").removesuffix("/"))
    except BadQuery as error:
        raise BadRequest(str(error)) from None
    name = "".join(char if char.isalnum() else " " for char in asked["q"][:40])
    disposition = content_disposition_header(True, "-".join(["search", *name.split()]) + ".csv")
    headers = {"Content-Type": "text/csv; charset=utf-8", "Content-Disposition": disposition}
    return StreamingHttpResponse(parts, headers=headers)


@require_safe
def reading(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    keys, tp = request.GET.get("match", "")[:LONGEST_PHRASE], number_in(request.GET, "at") or 0
    try:
        found = find_edition(find_work(work, request.user), edition)
        return redirect(url_in_witness(found, request.GET.get("witness", ""), tp, keys))
    except NotFound as error:
        raise Http404(str(error)) from None
