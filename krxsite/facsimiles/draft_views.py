"""Drafted corrections, each with its crop, to be decided many at a time."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from alignment.nexus.repairs import STRETCH, Drafted, decide, drafts_in
from editions.facsimiles.access import page_at
from editions.facsimiles.showing import Shown, shown
from editions.layers.models import Proposal
from editions.layers.permissions import require_account
from editions.layers.reading import Texts
from editions.layers.stacks import Stack, current_stack
from editions.library.roles import may_edit
from editions.text.span import Span
from krxsite.facsimiles.drawing import crop
from krxsite.reader.address import lit_url, number_in
from krxsite.review.pages import attempt, find_edition

_AT_ONCE, _LONGEST_LOOK = 60, 10 * STRETCH


@require_http_methods(["GET", "HEAD", "POST"])
def drafts(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, own = find_edition(request, work, edition)
    stack, start = current_stack(own), number_in(request.GET, "from") or 0

    def send() -> HttpResponse:
        require_account(request.user, shelf.work)
        said = {id[1:]: verdict for id, verdict in request.POST.items() if id.startswith("@")}
        accepted, upheld = (
            [id for id in said if said[id] == each] for each in ("accept", "uphold")
        )
        made = decide(stack, accepted, upheld, user=request.user)
        done = "proposed to the editors" if isinstance(made, Proposal) else "applied"
        messages.success(request, f"{len(accepted)} {done}, and {len(upheld)} upheld as they are.")
        return redirect(request.get_full_path())

    context: dict[str, Any] = {"edition": own, "may_edit": may_edit(request.user, shelf.work)}
    if done := attempt(request, send, context):
        return done
    found: list[Drafted] = []
    reached = start + _LONGEST_LOOK
    for each in drafts_in(stack, Span(start, reached)):
        if len(found) >= _AT_ONCE and each.spot.tp > found[-1].spot.tp:
            reached = each.spot.tp
            break
        found.append(each)
    context |= {
        "rows": _with_crops(stack, found, request),
        "start": start,
        "next": reached < own.text.length and reached,
        "share": (100 * start // own.text.length, min(100 * reached // own.text.length, 100)),
    }
    return render(request, "facsimiles/drafts.html", context, status=context.get("status", 200))


def _with_crops(stack: Stack, found: list[Drafted], request: HttpRequest) -> list[dict[str, Any]]:
    edition, texts, rows = stack.edition, Texts([stack]), []
    page: Shown | None = None
    for each in found:
        if hasattr(edition, "facsimile") and not (page and each.spot.tp in page.page.span):
            page = shown(at, texts) if (at := page_at(edition, each.spot.tp)) else None
        url = lit_url(edition.work.key, edition.key, stack.text.version, [(each.spot, each.spot)])
        row = {"draft": each, "url": url, "verdict": request.POST.get(f"@{each.id}", "")}
        if page:
            row["url"] = f"{page.page.get_absolute_url()}?lit={each.spot}-{each.spot}"
            for box in page.around(each.spot, each.spot, context=1):
                row["crop"] = crop(page.page, box, f"The image around {each.token}", side=240)
        rows.append(row)
    return rows
