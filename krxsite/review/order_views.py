"""Rearranging and renaming an edition's pages or divisions."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from editions.layers.keeping import write_new
from editions.layers.models import Layer, Proposal
from editions.layers.ordering import Unit, draft_ordering, units_of
from editions.layers.proposing import contribute
from editions.layers.reading import Texts
from editions.layers.revising import write
from editions.layers.stacks import Stack, parse_choice, stack_of
from editions.library.lookup import NotFound
from editions.library.models import Landmark
from editions.text.layers.problems import Invalid
from editions.text.span import Span
from krxsite.reader.address import Address, number_in
from krxsite.review.pages import attempt, find_edition, page_of

_UNITS_PER_PAGE = 300
_OPENING = {"han": 14, "alphabetic": 40}


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def order(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, found = find_edition(request, work, edition)
    try:
        choice = parse_choice(request.POST.get("seen") or request.GET.get("layers", ""))
        stack = stack_of(found, request.user, choice)
    except Invalid as error:
        raise BadRequest(str(error)) from None
    except NotFound as error:
        raise Http404(str(error)) from None
    has_pages = stack.text.landmarks.filter(kind=Landmark.Kind.PAGE).count() > 1
    by_pages = has_pages and request.GET.get("by") != "divisions"
    units = units_of(stack, pages=by_pages)
    own = list(found.layers.filter(owner=request.user.pk))
    context: dict[str, Any] = {"work": shelf.work, "edition": found, "stack": stack}
    if response := attempt(request, lambda: _save(request, stack, units, own), context):
        return response
    page = page_of(request, units, _UNITS_PER_PAGE)
    size = _OPENING[stack.text.script]
    openings = [Span(unit.span.start, unit.span.start + size).within(unit.span) for unit in page]
    text = Texts([stack]).excerpts({stack.text: openings})[stack.text]
    rows = [
        (
            unit,
            request.POST.get(f"place-{unit.span.start}", number),
            request.POST.get(f"name-{unit.span.start}", unit.name),
            text.text(text.numbering.span(opening)),
        )
        for number, (unit, opening) in enumerate(
            zip(page, openings, strict=True), page.start_index()
        )
    ]
    context |= {"page": page, "rows": rows, "has_pages": has_pages, "by_pages": by_pages}
    context |= {"own_layers": own, "into": next((e.pk for e in own if e.pk in choice), None)}
    return render(request, "review/order.html", context, status=context.get("status", 200))


def _save(request: HttpRequest, stack: Stack, units: list[Unit], own: list[Layer]) -> HttpResponse:
    form, user = request.POST, request.user
    if number_in(form, "version") != stack.text.version:
        raise Invalid(f"{stack.edition} was loaded from a changed source. Check the list again.")
    arranged = _arranged(units, form)
    draft, reason = draft_ordering(stack, arranged, user), form.get("reason", "")
    if form.get("into") == "propose":
        outcome = contribute(draft, user=user, reason=reason)
        if isinstance(outcome, Proposal):
            return redirect("proposal", outcome.pk)
    elif layer := next((each for each in own if str(each.pk) == form.get("into")), None):
        outcome = write(layer, draft, user=user, reason=reason)
    else:
        title = form.get("title", "").strip() or "My order"
        outcome = write_new(draft, title, user=user, reason=reason, shown=False)
    messages.success(request, f"{outcome.summary}.")
    address = Address(stack.edition.work.key, stack.edition)
    start = arranged[0].span.start
    return redirect(address.choosing({outcome.layer_id: None}).moved(start).url)


def _arranged(units: list[Unit], form: QueryDict) -> list[Unit]:
    """Those given a new place take it, and the others keep their order around them."""
    moved, kept = [], []
    for number, unit in enumerate(units, 1):
        named = unit._replace(name=form.get(f"name-{unit.span.start}", unit.name).strip())
        written = form.get(f"place-{unit.span.start}", "").strip() or str(number)
        if not (written.isascii() and written.isdigit() and len(written) < 9):
            raise Invalid(f"The place of {unit.label} must be a number, not “{written[:20]}”.")
        if int(written) == number:
            kept.append(named)
        else:
            moved.append((int(written), named))
    for place, unit in sorted(moved):
        kept.insert(max(place - 1, 0), unit)
    return kept
