"""The reader, and the parts of it that are fetched on demand."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe

from editions.library.lookup import NotFound, resolve_citation
from editions.library.roles import may_edit
from editions.text.slots import Spot
from krxsite.parallels.showing import in_pane
from krxsite.reader.address import MOST_COLUMNS, Address, number_in
from krxsite.reader.controls import choices, sign_switches, switches, witness_choices
from krxsite.reader.edits import ACTIONS, LAST
from krxsite.reader.glosses import words_in
from krxsite.reader.layer_views import has_notes_elsewhere, unusual_layers, usual_choice
from krxsite.reader.pane import set_pane
from krxsite.reader.pieces import in_source, piece_at
from krxsite.reader.requests import in_current_text, locate, render_fragment
from krxsite.reader.section import Section, headings_of
from krxsite.reader.sheet import set_sheet
from krxsite.reader.shelf import Shelf
from krxsite.reader.translated import translated_here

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
    section = Section.of(shelf, address)
    sheet = set_sheet(shelf, address, section, request.user)
    context |= {
        "work": shelf.work,
        "address": address,
        "section": section,
        "stacks": shelf.stacks,
        "last": Spot(section.span.end - 1, LAST),
        "actions": ACTIONS,
        "has_images": any(hasattr(e, "facsimile") for e in (address.lead, *address.columns)),
        "sheet": sheet,
        "heading": section.heading,
        "switches": switches(address, shelf, sheet),
        "witnesses": witness_choices(address, shelf),
        "signs": sign_switches(address, sheet),
        "previous": "" if section.previous is None else address.turned(section.previous).url,
        "next": "" if section.next is None else address.turned(section.next).url,
        "unusual": unusual_layers(shelf, address),
        "superseded": shelf.stacks[address.lead].current.layer.text_id != text.pk,
        "usual_url": address.choosing(usual_choice(shelf, address)).url,
        "conflicts": list(shelf.texts.conflicts.values()),
        "notes_elsewhere": has_notes_elsewhere(shelf, address, request.user),
    }
    if address.phrase is not None and section.rows:
        context |= _pane_context(request, shelf, address, section)
    return render(request, "reader/read.html", context, status=404 if cited else 200)


@require_safe
def pane(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=True)
    if number_in(request.GET, "v") not in (None, address.lead.text.version):
        # The edition was loaded anew while the page stood open.
        return HttpResponse(headers={"HX-Refresh": "true"})
    context = _pane_context(request, shelf, address, Section.of(shelf, address))
    return render(request, context["pane_template"], context | {"address": address})


def _pane_context(
    request: HttpRequest, shelf: Shelf, address: Address, section: Section
) -> dict[str, Any]:
    if section.in_pieces:
        return _source_pane_context(request, shelf, address, section)
    return {
        "pane_template": "reader/pane.html",
        "pane": (pane := set_pane(shelf, address, section)),
        "wordings": translated_here(shelf, address, section, request.user),
        "words": words_in(address, pane),
        "parallels": in_pane(shelf, address, section, request.user),
        "text_url": address.as_witness("").url,
        "may_edit": may_edit(request.user, shelf.work),
        "stacks": shelf.stacks,
    }


def _source_pane_context(
    request: HttpRequest, shelf: Shelf, address: Address, section: Section
) -> dict[str, Any]:
    """An anthology has no other editions, but the source of each piece may."""
    piece, offset = piece_at(shelf.work, address, section)
    context: dict[str, Any] = {"piece": piece, "close_url": address.moved(address.at).url}
    if piece and (source := in_source(piece, offset, request.user)):
        theirs = _pane_context(request, *source, Section.of(*source)) | {"address": source[1]}
        context["source_pane"] = render_to_string("reader/pane.html", theirs, request)
    return context | {"pane_template": "anthologies/pane.html"}


@require_safe
def readings(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    """The first part of the pane alone, for those who review a change."""
    shelf, address = locate(request, work, edition, every=True)
    context = {"pane": set_pane(shelf, address, Section.of(shelf, address)), "brief": True}
    return render_fragment(request, "reader/readings.html", shelf, address, context)


@require_safe
def contents(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition)
    headings, passed = headings_of(shelf, address)
    number = request.GET.get("page") or max(passed - 1, 0) // HEADINGS_PER_PAGE + 1
    page = Paginator(headings, HEADINGS_PER_PAGE).get_page(number)
    context = {"page": page, "stem": address.stem("at"), "current": passed - page.start_index() + 1}
    return render_fragment(request, "reader/contents.html", shelf, address, context)


@require_safe
def editions(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=True)
    context = {"choices": choices(address, shelf), "most_columns": MOST_COLUMNS}
    return render_fragment(request, "reader/editions.html", shelf, address, context)
