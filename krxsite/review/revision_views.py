"""One revision, the difference between any two, and undoing."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods, require_safe

from editions.layers import revising
from editions.layers.changes import between_revisions
from editions.layers.entries import held_as
from editions.layers.models import Layer, Proposal, Revision
from editions.layers.permissions import may_revert, require
from editions.layers.stacks import as_made
from editions.text.layers.grouping import grouped
from editions.text.layers.problems import Invalid
from krxsite.reader.address import number_in
from krxsite.review.pages import address_of, attempt, find_layer, page_of, shown

_CHANGES_PER_PAGE = 50


def _compared(request: HttpRequest, layer: Layer, old: int, new: int) -> dict[str, Any]:
    try:
        stack, groups = between_revisions(layer, old, new, request.user)
    except Invalid as error:
        raise Http404(str(error)) from None
    page = page_of(request, groups, _CHANGES_PER_PAGE)
    address = address_of(stack.with_layer(layer, new))
    return {
        "layer": layer,
        "edition": layer.edition,
        "page": page,
        "changes": shown(stack, page, address, groups),
        "address": address,
    }


@require_safe
def diff(request: HttpRequest, pk: int) -> HttpResponse:
    layer = find_layer(request, pk)
    old, new = number_in(request.GET, "from") or 0, number_in(request.GET, "to")
    new = layer.head if new is None else new
    context = _compared(request, layer, old, new) | {"old": old, "new": new}
    versions = layer.revisions.filter(number__in=[max(old, 1), max(new, 1)]).values("text")
    context["across"] = versions.distinct().count() > 1
    return render(request, "review/diff.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def revision(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    layer = find_layer(request, pk)
    found = layer.revisions.filter(number=min(number, layer.head + 1)).first()
    if found is None:
        raise Http404(f"{layer.title} has no revision {number}.")
    context: dict[str, Any] = {}
    if response := attempt(request, lambda: _undo(request, found), context):
        return response
    proposals = Proposal.objects.visible_to(request.user)
    context |= _compared(request, layer, number - 1, number) | {
        "revision": found,
        "proposal": found.proposal_id and proposals.filter(pk=found.proposal_id).first(),
        "reverted_by": layer.revisions.filter(reverts=number).last(),
        "may_revert": may_revert(request.user, layer),
    }
    context["read_url"] = context["address"].selecting(found.tp).url
    return render(request, "review/revision.html", context, status=context.get("status", 200))


def _undo(request: HttpRequest, found: Revision) -> HttpResponse:
    action, reason = request.POST.get("action"), request.POST.get("reason", "")
    if action == "restore":
        made = revising.restore(found, user=request.user, reason=reason)
    elif action in ("revert", "cascade"):
        cascade = action == "cascade"
        made = revising.revert(found, user=request.user, reason=reason, cascade=cascade)
    else:
        raise BadRequest("A revision can be reverted or gone back to, and never changed.")
    messages.success(request, f"Revision {made.number}: {made.summary}.")
    return redirect("revision", made.layer_id, made.number)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def withdrawal(request: HttpRequest, pk: int, operation: str) -> HttpResponse:
    layer, user = find_layer(request, pk), request.user
    require(may_revert(user, layer), f"You cannot withdraw anything from {layer.title}.")
    stack = as_made(layer, user)
    held = [each for each in held_as(stack, [operation.replace("\0", "")]) if each.layer == layer]
    if not held:
        raise Http404(f"That operation is not, or no longer, in {layer.title}.")

    def withdraw() -> HttpResponse:
        reason, cascade = request.POST.get("reason", ""), request.POST.get("action") == "cascade"
        made = revising.withdraw(layer, [operation], user=user, reason=reason, cascade=cascade)
        messages.success(request, f"{made.summary}.")
        if url_has_allowed_host_and_scheme(back := request.GET.get("next", ""), None):
            return redirect(back) if back.startswith("/") else redirect("layer", pk)
        return redirect("revision", pk, made.number)

    context: dict[str, Any] = {"layer": layer, "edition": layer.edition}
    if response := attempt(request, withdraw, context):
        return response
    context["changes"] = shown(stack, grouped([], [held[0].operation]), address_of(stack))
    return render(request, "review/withdraw.html", context, status=context.get("status", 200))
