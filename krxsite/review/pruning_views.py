"""A layer's apparatus entries in their context, to be sifted and withdrawn in bulk."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from alignment.nexus.apparatus.pruning import Apparatus, Difference, Sieve, prune
from editions.layers.permissions import may_keep
from editions.layers.stacks import as_made
from editions.text.layers.problems import Invalid
from krxsite.reader.address import Address, number_in
from krxsite.review.pages import attempt, find_layer, page_of, shown

_ENTRIES_PER_PAGE = 100


@require_http_methods(["GET", "HEAD", "POST"])
def apparatus(request: HttpRequest, pk: int) -> HttpResponse:
    layer, user, query = find_layer(request, pk), request.user, request.GET
    sieve = Sieve(query.get("witness", ""), query.getlist("kind"), bool(query.get("singular")))
    if not set(sieve.differences) <= set(Difference.values):
        raise BadRequest(f"kind must be one of {', '.join(Difference.values)}.")

    def withdraw() -> HttpResponse:
        form = request.POST
        only = None if form.get("action") == "all" else set(form.getlist("entry"))
        if only is not None and not only:
            raise Invalid("Tick the entries first.")
        seen, reason = number_in(form, "seen"), form.get("reason", "")
        made = prune(layer, sieve, user=user, only=only, seen=seen, reason=reason)
        messages.success(request, f"Revision {made.number}: {made.summary}.")
        return redirect(request.path if only is None else request.get_full_path())

    context: dict[str, Any] = {}
    if response := attempt(request, withdraw, context):
        return response
    found, edition = Apparatus(layer), layer.edition
    page, counts = page_of(request, found.sifted(sieve), _ENTRIES_PER_PAGE), found.counts(sieve)
    address = Address(edition.work.key, edition).choosing({} if layer.is_current else {pk: None})
    items = shown(as_made(layer, user), [each.group for each in page], address)
    context |= {
        "layer": layer,
        "edition": edition,
        "total": len(found.entries),
        "witnesses": found.witnesses,
        "account": layer.revisions.filter(number=1).values_list("reason", flat=True).first(),
        "sieve": sieve,
        "sifting": bool(sieve.witness or sieve.differences or sieve.singular),
        "kinds": [(kind, counts[kind]) for kind in Difference],
        "page": page,
        "rows": [(item, sieve.caught(each)) for item, each in zip(items, page, strict=True)],
        "read_url": items[0].address.url if items else address.url,
        "keeps": may_keep(user, layer),
    }
    return render(request, "review/apparatus.html", context, status=context.get("status", 200))
