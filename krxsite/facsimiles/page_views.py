"""The page view: an image beside its transcription, and what is done there."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from editions.facsimiles.access import may_arrange, page_at
from editions.facsimiles.arranging import remove_page, set_state
from editions.facsimiles.illustrating import figures_in
from editions.facsimiles.models import Illustration, Page
from editions.facsimiles.showing import Shown, shown
from editions.layers.pending import proposed_on
from editions.layers.permissions import may_contribute
from editions.layers.reading import Texts
from editions.layers.stacks import Stack, current_stack
from editions.library.models import User
from editions.text.layers.kinds import describe
from editions.text.pages.setting import Sort
from editions.text.slots import Spot
from krxsite.facsimiles import drawing
from krxsite.facsimiles.pages import facsimile_for, page_for
from krxsite.facsimiles.tasks import progress_of, queue_binding
from krxsite.reader.address import listed_in, lit_url, number_in, spot_in
from krxsite.reader.lighting import Lit, parse_lit, write_lit
from krxsite.reader.requests import in_current_text, locate
from krxsite.review.pages import attempt


@require_http_methods(["GET", "HEAD", "POST"])
def view(request: HttpRequest, work: str, edition: str, number: int) -> HttpResponse:
    page, user = page_for(request, work, edition, number), request.user
    facsimile = page.facsimile

    def act() -> HttpResponse:
        if "remove" in request.POST:
            remove_page(page, user=user)
            queue_binding(facsimile)
            messages.success(request, f"Page {page} is removed.")
            return redirect(facsimile)
        if (state := request.POST.get("state")) not in Page.State.values:
            raise BadRequest(f"state must be one of {', '.join(Page.State.values)}.")
        set_state(page, Page.State(state), user=user)
        return redirect(page)

    context: dict[str, Any] = {"facsimile": facsimile, "page": page}
    if done := attempt(request, act, context):
        return done
    stack = current_stack(facsimile.edition) if facsimile.edition else None
    texts, lit = Texts([stack] if stack else []), parse_lit(listed_in(request.GET, "lit"))
    set_page = shown(page, texts)
    dress = _dresser(set_page, lit, _pending(page, stack, texts, user))
    pages = facsimile.pages.values_list("number", flat=True)
    marked = Illustration.objects.filter(
        page_key=page.key, layer=stack.current.layer if stack else None
    )
    context |= {
        "shown": set_page,
        "stack": stack,
        "transcription": drawing.transcription(set_page, dress),
        "cells": drawing.cells(set_page, dress),
        "rest": [drawing.running(each, dress) for each in set_page.rest],
        "doubtful": sum("doubtful" in dress(each)[0] for each in set_page.sorts),
        "figures": figures_in(marked.select_related("entry", "layer__edition")),
        "previous": pages.filter(number__lt=page.number).last(),
        "next": pages.filter(number__gt=page.number).first(),
        "lit": write_lit(lit),
        "may_contribute": stack and may_contribute(user, stack.edition.work),
        "is_busy": bool(progress_of(facsimile).stage),
    }
    if stack and page.span:
        spots = lit or [Lit(Spot(page.start), Spot(page.start))]
        url = lit_url(facsimile.work_key, facsimile.edition_key, stack.text.version, spots)
        context["reader_url"] = url if lit else url.partition("&lit=")[0]
    if may_arrange(user, facsimile):
        context |= {"may_arrange": True, "regions": _regions(set_page)}
    return render(request, "facsimiles/page.html", context, status=context.get("status", 200))


def _pending(page: Page, stack: Stack | None, texts: Texts, user: User) -> dict[Spot, str]:
    if not (stack and user.is_authenticated and page.span and page.text_id == stack.text.pk):
        return {}
    passage = texts.passage(stack.text, page.span)
    marks = proposed_on(user, {stack: (passage.numbering, [passage.span])}).get(stack, [])
    return {
        passage.numbering.spot(position): f"Proposed: {describe(mark.operation)}"
        for mark in marks
        for position in range(min(mark.span.start, mark.token), mark.token + 1)
    }


def _dresser(page: Shown, lit: tuple[Lit, ...], pending: dict[Spot, str]) -> drawing.Dress:
    # The engine's doubt says nothing of a text that a person has typed or read.
    raw = page.page.state == Page.State.RAW and page.page.facsimile.makes_text

    def dress(sort: Sort) -> tuple[list[str], str]:
        doubtful = raw and sort.is_doubtful
        classes = {
            "lit": any(each.holds(sort.spot) for each in lit),
            "doubtful": doubtful,
            "corrected": sort.corrected,
            "proposed": sort.spot in pending,
        }
        tip = f"The engine was {sort.confidence:.0%} sure" if doubtful else ""
        return [name for name, on in classes.items() if on], pending.get(sort.spot, tip)

    return dress


def _regions(page: Shown) -> list[dict[str, Any]]:
    """For the editor of regions."""
    now = [line.text for line in page.lines] if page.on_image else []
    return [
        {"was": number, "box": each.box, "part": each.part, "opens": each.opens}
        | {"now": (now and now[number]) or each.text}
        for number, each in enumerate(page.page.read_regions())
    ]


@require_safe
def go(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    """To a page by its label or number."""
    facsimile = facsimile_for(request, work, edition)
    wanted = request.GET.get("page", "").replace("\0", "").strip()
    page = facsimile.pages.briefly().filter(label=wanted).first()
    if page is None and wanted.isascii() and wanted.isdecimal() and len(wanted) < 9:
        page = facsimile.pages.briefly().filter(number=int(wanted)).first()
    if page is None:
        raise Http404(f"{facsimile} has no page {wanted[:50]}.")
    return redirect(page)


@require_safe
def from_reader(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    """It takes the reader's address, or a selection in any of its columns."""
    shelf, address = locate(request, work, edition, every=True)
    if (version := number_in(request.GET, "v")) not in (None, address.lead.text.version):
        address = in_current_text(shelf, address, version)
    chosen, first = shelf.find(request.GET.get("of") or edition), spot_in(request.GET, "from")
    lit = (Lit(first, max(first, spot_in(request.GET, "to") or first)),) if first else address.lit
    page = page_at(chosen, lit[0].first.tp if lit else address.at)
    if page is None and not lit:  # a section can begin before the first page
        page = (
            Page.objects.filter(text=chosen.text_id, end__gt=address.at).order_by("start").first()
        )
    cause = f"{chosen} has no page image of this passage."
    if "HX-Request" in request.headers and page is None:
        return render(request, "facsimiles/lacking.html", {"cause": cause})
    if page is None:
        raise Http404(cause)
    url = page.get_absolute_url() + f"?{urlencode({'lit': write_lit(lit)}, safe=',')}" * bool(lit)
    return (
        HttpResponse(headers={"HX-Redirect": url})
        if "HX-Request" in request.headers
        else redirect(url)
    )
