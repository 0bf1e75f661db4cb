"""The reader, and the parts of it that are fetched on demand."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers

from alignment.nexus.maps import follow
from editions.library.lookup import NotFound, contents_of, resolve_citation, section_at
from editions.library.passages import read_passage
from editions.text.passage import Passage
from editions.text.tokens import Role
from krxsite.reader.address import MOST_COLUMNS, Address, listed_in, number_in
from krxsite.reader.controls import choices, switches
from krxsite.reader.pane import set_pane
from krxsite.reader.sheet import set_sheet
from krxsite.reader.shelf import Shelf

HEADINGS_PER_PAGE = 300


@require_safe
def read(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = _locate(request, work, edition, every=bool(request.GET.get("phrase")))
    text = address.lead.text
    context: dict[str, Any] = {}
    if cited := request.GET.get("go", "").strip():
        try:
            return redirect(address.selecting(resolve_citation(text, cited)).url)
        except NotFound as error:
            context = {"cited": cited, "notice": str(error)}
    version = number_in(request.GET, "v")
    if version not in (None, text.version):
        return redirect(_in_current_text(shelf, address, version).url)
    passage = _section(address)
    sheet = set_sheet(address, passage)
    # A section may open with several titles, and is named after the last.
    body = passage.end - len(passage.roles.lstrip(Role.HEADING))
    headings = contents_of(text).filter(start__lte=max(body - 1, passage.start)).reverse()
    context |= {
        "work": shelf.work,
        "address": address,
        "sheet": sheet,
        "heading": headings.values_list("label", flat=True).first(),
        "switches": switches(address, shelf, sheet),
        "previous": address.moved(passage.start - 1).url if passage.start else "",
        "next": address.moved(passage.end).url if passage.end < text.length else "",
        "share": round(100 * passage.end / text.length),
    }
    if address.phrase is not None:
        context["pane"] = set_pane(address, shelf.editions, passage, address.phrase)
    return render(request, "reader/read.html", context, status=404 if cited else 200)


@require_safe
def pane(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = _locate(request, work, edition, every=True)
    if number_in(request.GET, "v") not in (None, address.lead.text.version):
        # The edition was loaded anew while the page stood open.
        return HttpResponse(headers={"HX-Refresh": "true"})
    found = set_pane(address, shelf.editions, _section(address), address.at)
    return render(request, "reader/pane.html", {"pane": found, "address": address})


@require_safe
@vary_on_headers("HX-Request")
def contents(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = _locate(request, work, edition)
    headings = contents_of(address.lead.text)
    passed = headings.filter(start__lte=address.at).count()
    number = request.GET.get("page") or max(passed - 1, 0) // HEADINGS_PER_PAGE + 1
    page = Paginator(headings, HEADINGS_PER_PAGE).get_page(number)
    context = {"page": page, "stem": address.stem("at"), "current": passed - page.start_index() + 1}
    return _menu(request, "reader/contents.html", shelf, address, context)


@require_safe
@vary_on_headers("HX-Request")
def editions(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = _locate(request, work, edition, every=True)
    context = {"choices": choices(address, shelf), "most_columns": MOST_COLUMNS}
    return _menu(request, "reader/editions.html", shelf, address, context)


def _menu(
    request: HttpRequest, template: str, shelf: Shelf, address: Address, context: dict[str, Any]
) -> HttpResponse:
    """Without JavaScript a menu is a page of its own."""
    context |= {"work": shelf.work, "address": address, "menu": template}
    return render(
        request, template if "HX-Request" in request.headers else "reader/menu.html", context
    )


def _locate(
    request: HttpRequest, work: str, edition: str, *, every: bool = False
) -> tuple[Shelf, Address]:
    named = [edition, *listed_in(request.GET, "with")]
    shelf = Shelf.of(work, None if every or len(named) > 2 * MOST_COLUMNS else named)
    return shelf, Address.parse(shelf, shelf.find(edition), request.GET)


def _section(address: Address) -> Passage:
    text = address.lead.text
    if address.at >= text.length:
        raise Http404(f"{address.lead} ends at token {text.length - 1}.")
    return read_passage(text, section_at(text, address.at))


def _in_current_text(shelf: Shelf, address: Address, version: int | None) -> Address:
    lead = address.lead
    former = shelf.work.texts.filter(edition_key=lead.key, version=version or 0).first()
    if former is None:
        raise Http404(f"{lead} has no version {version}.")
    tp = follow(former, address.at, lead.text)
    if tp is None:
        raise Http404(
            f"This link is to version {version} of {lead}. "
            f"Version {lead.text.version} lacks the passage, or has not been aligned with it yet."
        )
    return address.moved(tp) if address.phrase is None else address.selecting(tp)
