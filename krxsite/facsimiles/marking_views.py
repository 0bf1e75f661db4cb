"""The forms for a box that is drawn on a page: an illustration, or an unencoded character."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from editions.facsimiles.illustrating import illustrate
from editions.facsimiles.models import Page
from editions.facsimiles.register import find_glyph, matches, write_glyph
from editions.facsimiles.showing import shown
from editions.layers.api.places import selection_in
from editions.layers.models import Proposal, Revision
from editions.text.glyphs import Likeness
from editions.text.layers.problems import Invalid
from editions.text.pages.regions import Box, box_on
from krxsite.facsimiles.drawing import crop
from krxsite.facsimiles.pages import page_for
from krxsite.reader.address import number_in, spot_in
from krxsite.reader.errors import or_404
from krxsite.review.pages import attempt


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def illustration(request: HttpRequest, work: str, edition: str, number: int) -> HttpResponse:
    page, query = page_for(request, work, edition, number), request.GET
    box, size = _box(request, page), query.get("size")

    def send() -> HttpResponse:
        caption = request.POST.get("caption", "")
        return _done(
            request, page, illustrate(page, list(box), caption, size=size, user=request.user)
        )

    sides = [int(each) for each in (size or "").split(",") if each.isdecimal() and len(each) < 7]
    preview = crop(
        page, box, "The illustration", size=(sides[0], sides[1]) if sides[1:] else (0, 0)
    )
    return _form(request, "illustration_form", page, send, {"preview": preview})


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def glyph(request: HttpRequest, work: str, edition: str, number: int) -> HttpResponse:
    page, form, user = page_for(request, work, edition, number), request.POST, request.user
    box, own = _box(request, page), page.facsimile.edition
    nearest = shown(page).nearest(box)
    spot = spot_in(request.GET, "at") or (nearest and nearest.spot)
    likeness = Likeness._make(form.get(name, "") for name in Likeness._fields)
    context: dict[str, Any] = {"preview": crop(page, box, "The character", side=200), "typed": form}
    context["token"] = token = next((e for e in shown(page).sorts if e.spot == spot), None)

    def send() -> HttpResponse:
        if own is None or spot is None:
            raise Invalid("First click the character of the transcription that it belongs at.")
        if not (choice := form.get("glyph")):
            # What is known is offered before anything new is made.
            context["matches"] = matches(likeness, user, token.text if token else "")
            if context["matches"]:
                return _render(request, "glyph_form", page, context)
        with or_404():
            known = find_glyph(choice, user) if choice not in (None, "", "new") else None
        place = {"first": str(spot), "layers": request.GET.get("seen", "")}
        version = {"version": number_in(request.GET, "version") or own.text.version}
        selection, after = selection_in(place | version, own, user), form.get("side") == "after"
        written, made = write_glyph(
            page, list(box), selection, likeness, known=known, after=after, user=user
        )
        messages.success(request, f"The character is {written} in the register.")
        return _done(request, page, made)

    return _form(request, "glyph_form", page, send, context)


def _box(request: HttpRequest, page: Page) -> Box:
    try:
        return box_on(request.GET.get("box", ""), page.whole if page.width else None)
    except Invalid as error:
        raise BadRequest(str(error)) from None


def _form(
    request: HttpRequest,
    name: str,
    page: Page,
    send: Callable[[], HttpResponse],
    context: dict[str, Any],
) -> HttpResponse:
    return attempt(request, send, context) or _render(request, name, page, context)


def _render(request: HttpRequest, name: str, page: Page, context: dict[str, Any]) -> HttpResponse:
    # htmx shows nothing of an answer with an error's status.
    status = 200 if "HX-Request" in request.headers else context.get("status", 200)
    return render(request, f"facsimiles/{name}.html", context | {"page": page}, status=status)


def _done(request: HttpRequest, page: Page, made: Proposal | Revision | None) -> HttpResponse:
    if isinstance(made, Proposal):
        messages.success(request, f"Your proposal was sent to the editors: {made.summary}.")
    elif made:
        messages.success(request, f"The text is changed: {made.summary}.")
    if "HX-Request" in request.headers:
        return HttpResponse(headers={"HX-Redirect": page.get_absolute_url()})
    return redirect(page)
