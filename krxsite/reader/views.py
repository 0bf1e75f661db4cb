"""The reader, and the parts of it that are fetched on demand."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from alignment.engine.collation import MOST_WITNESSES, TooLong
from alignment.nexus.collation import collate_passage
from alignment.nexus.maps import follow
from editions.library.lookup import NotFound, contents_of, resolve_citation
from editions.library.roles import may_edit
from editions.text.passage import Passage
from editions.text.tokens import Role
from krxsite.reader.address import MOST_COLUMNS, Address, number_in
from krxsite.reader.controls import choices, switches
from krxsite.reader.pane import set_pane
from krxsite.reader.requests import locate, render_fragment, section_of
from krxsite.reader.score import set_staves
from krxsite.reader.sheet import set_sheet
from krxsite.reader.shelf import Shelf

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
        return redirect(_in_current_text(shelf, address, version).url)
    passage = section_of(address)
    sheet = set_sheet(address, passage)
    context |= {
        "work": shelf.work,
        "address": address,
        "sheet": sheet,
        "heading": _heading_of(address, passage),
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
def collation(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=True)
    text, context = address.lead.text, dict[str, Any]()
    if (version := number_in(request.GET, "v")) not in (None, text.version):
        address = _in_current_text(shelf, address, version)
    try:
        if cited := request.GET.get("go", "").strip():
            address = address.moved(resolve_citation(text, cited))
    except NotFound as error:
        context["notice"] = str(error)
    passage = section_of(address)
    others = [
        each for each in dict.fromkeys([*address.columns, *shelf.editions]) if each != address.lead
    ]
    try:
        witnesses = collate_passage(address.lead, passage, others[: MOST_WITNESSES - 1])
        context["staves"] = set_staves(
            address, witnesses, [row.span.start for row in passage.rows()]
        )
        context["count"] = len(witnesses)
    except TooLong as error:
        context["notice"] = str(error)
    context |= {
        "work": shelf.work,
        "address": address,
        "heading": _heading_of(address, passage),
        "span": passage.span,
        "previous": address.moved(passage.start - 1) if passage.start else None,
        "next": address.moved(passage.end) if passage.end < text.length else None,
    }
    return render(request, "reader/collation.html", context)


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


def _heading_of(address: Address, passage: Passage) -> str | None:
    # A section may open with several titles, and is named after the last.
    body = passage.end - len(passage.roles.lstrip(Role.HEADING))
    headings = contents_of(address.lead.text).filter(start__lte=max(body - 1, passage.start))
    return headings.reverse().values_list("label", flat=True).first()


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
