"""The reader, and the parts of it that are fetched on demand."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from editions.library.lookup import NotFound, contents_of, resolve_citation
from editions.library.roles import may_edit
from krxsite.reader.address import MOST_COLUMNS, number_in
from krxsite.reader.controls import choices, switches
from krxsite.reader.pane import set_pane
from krxsite.reader.requests import heading_of, in_current_text, locate, render_fragment, section_of
from krxsite.reader.sheet import set_sheet

HEADINGS_PER_PAGE = 300


@require_safe
def read(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=bool(request.GET.get("phrase")))
    text = address.lead.text
    context: dict[str, Any] = {}
    if cited := request.GET.get("go", "").strip():
        try:
            return redirect(address.selecting(resolve_citation(text, cited)).url)
        except NotFound as error:
            context = {"cited": cited, "notice": str(error)}
    version = number_in(request.GET, "v")
    if version not in (None, text.version):
        return redirect(in_current_text(shelf, address, version).url)
    passage = section_of(address)
    sheet = set_sheet(address, passage)
    context |= {
        "work": shelf.work,
        "address": address,
        "sheet": sheet,
        "heading": heading_of(address, passage),
        "switches": switches(address, shelf, sheet),
        "previous": address.moved(passage.start - 1).url if passage.start else "",
        "next": address.moved(passage.end).url if passage.end < text.length else "",
        "share": round(100 * passage.end / text.length),
    }
    if address.phrase is not None:
        context["pane"] = set_pane(address, shelf.editions, passage, address.phrase)
        context["may_edit"] = may_edit(request.user, shelf.work)
    return render(request, "reader/read.html", context, status=404 if cited else 200)


@require_safe
def pane(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=True)
    if number_in(request.GET, "v") not in (None, address.lead.text.version):
        # The edition was loaded anew while the page stood open.
        return HttpResponse(headers={"HX-Refresh": "true"})
    found = set_pane(address, shelf.editions, section_of(address), address.at)
    context = {"pane": found, "address": address, "may_edit": may_edit(request.user, shelf.work)}
    return render(request, "reader/pane.html", context)


@require_safe
def contents(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition)
    headings = contents_of(address.lead.text)
    passed = headings.filter(start__lte=address.at).count()
    number = request.GET.get("page") or max(passed - 1, 0) // HEADINGS_PER_PAGE + 1
    page = Paginator(headings, HEADINGS_PER_PAGE).get_page(number)
    context = {"page": page, "stem": address.stem("at"), "current": passed - page.start_index() + 1}
    return render_fragment(request, "reader/contents.html", shelf, address, context)


@require_safe
def editions(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=True)
    context = {"choices": choices(address, shelf), "most_columns": MOST_COLUMNS}
    return render_fragment(request, "reader/editions.html", shelf, address, context)
