"""A user's layers, and one layer with its history and what can be done with it."""

import re
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from editions.layers.keeping import change_layer, fork
from editions.layers.models import Layer, Proposal, Revision, Translation
from editions.layers.permissions import may_keep
from editions.layers.proposing import submit
from editions.layers.stacks import as_made
from editions.text.apparatus.placing import ENTRY
from krxsite.reader.address import Address
from krxsite.review.history_views import REVISIONS_PER_PAGE
from krxsite.review.pages import address_of, attempt, find_layer, page_of


@login_required
@require_safe
def own_layers(request: HttpRequest) -> HttpResponse:
    layers = Layer.objects.visible_to(request.user).select_related("edition__work")
    layers = layers.filter(Q(owner=request.user.pk) | Q(visibility=Layer.Visibility.SHARED))
    return render(request, "review/layers.html", {"page": page_of(request, layers.reverse(), 100)})


@require_http_methods(["GET", "HEAD", "POST"])
def layer(request: HttpRequest, pk: int) -> HttpResponse:
    found, user = find_layer(request, pk), request.user
    context: dict[str, Any] = {}
    if response := attempt(request, lambda: _act(request, found), context):
        return response
    found = find_layer(request, pk)  # a refused change has touched the other
    edition, keeps = found.edition, may_keep(user, found)
    made, address = as_made(found, user), Address(edition.work.key, edition)
    revisions = Revision.objects.visible_to(user).filter(layer=found).order_by("-number")
    tp = revisions.filter(text=edition.text).values_list("tp", flat=True).first() or 0
    standing = found.entries.filter(text=found.text_id).standing()
    with_it = address.choosing({} if found.is_current else {pk: None})
    context |= {
        "layer": found,
        "is_translation": (is_translation := Translation.objects.filter(layer=found).exists()),
        "edition": edition,
        "page": page_of(request, revisions, REVISIONS_PER_PAGE),
        "count": standing.count(),
        "has_apparatus": standing.filter(kind=ENTRY).exists(),
        "read_url": (address.translating(pk) if is_translation else with_it).moved(tp).url,
        "below": [pin for pin in made.pins if pin.layer != found and pin.layer.head],
        "as_made_url": address_of(made).moved(tp).url,
        "keeps": keeps,
        "shared_with": ", ".join(map(str, found.shared_with.all())) if keeps else "",
        "visibilities": Layer.Visibility.values,
        "others": edition.layers.open_to(user).exclude(pk=pk).filter(head__gt=0)[:200],
        "submission": Proposal.objects.visible_to(user).filter(submitted=found).last(),
    }
    return render(request, "review/layer.html", context, status=context.get("status", 200))


def _act(request: HttpRequest, found: Layer) -> HttpResponse:
    form, user = request.POST, request.user
    if form.get("action") == "fork":
        copy = fork(found, user=user)
        messages.success(request, "You have a private copy.")
        return redirect("layer", copy.pk)
    if form.get("action") == "submit":
        outcome = submit(found, user=user, reason=form.get("reason", ""))
        if isinstance(outcome, Proposal):
            messages.success(request, "The layer was sent to the editors, as it now stands.")
            return redirect("proposal", outcome.pk)
        return redirect("revision", outcome.layer_id, outcome.number)
    if form.get("action") != "change":
        raise BadRequest("That is nothing that can be done with a layer.")
    change_layer(
        found,
        user=user,
        title=form.get("title", ""),
        visibility=form.get("visibility"),
        shared_with=re.findall(r"[^\s,，、;]+", form.get("shared_with", "")),
        shown="shown" in form,
    )
    messages.success(request, "Saved.")
    return redirect("layer", found.pk)
