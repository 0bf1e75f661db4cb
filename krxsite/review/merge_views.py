"""Merging two layers, one conflict at a time. The form carries the choices made so far."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from editions.layers.keeping import merge_layers, merged
from editions.layers.stacks import Stack
from editions.text.layers.grouping import Group
from editions.text.layers.merging import Dispute
from editions.text.layers.operations import Operation, in_order
from editions.text.layers.problems import Invalid
from krxsite.reader.address import number_in
from krxsite.review.pages import Shown, address_of, attempt, find_layer, shown


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def merge(request: HttpRequest, pk: int) -> HttpResponse:
    form = request.POST
    layers = [find_layer(request, each) for each in (pk, number_in(request.GET, "with") or 0)]
    # Each choice is a word, drop or restore, and the ids that it applies to.
    choices = [each.split() for each in form.getlist("choice") if each.split()]
    choices = choices[:-1] if "back" in form else choices
    drop, restore = (
        [id for word, *ids in choices if word == wanted for id in ids]
        for wanted in ("drop", "restore")
    )

    def save() -> HttpResponse:
        title = form.get("title", "")
        made = merge_layers(layers, user=request.user, title=title, drop=drop, restore=restore)
        messages.success(request, "The merge is a new private layer of yours.")
        return redirect("layer", made.pk)

    context: dict[str, Any] = {"layers": layers, "edition": layers[0].edition}
    if "save" in form and (response := attempt(request, save, context)):
        return response
    try:
        found, below = merged(layers, user=request.user, drop=drop, restore=restore)
    except Invalid as error:
        raise BadRequest(str(error)) from None
    context |= {"merge": found, "choices": [" ".join(each) for each in choices]}
    if found.disputes:
        dispute = found.disputes[0]
        known = [*found.operations, *found.withdrawn]
        context |= {"dispute": dispute, "sides": _sides(dispute, below, known)}
    return render(request, "review/merge.html", context, status=context.get("status", 200))


def _sides(
    dispute: Dispute, below: Stack, known: list[Operation]
) -> list[tuple[str, str, str, list[Shown]]]:
    """For each way out: its title, its button, the choice that it makes, and how it would read."""

    def reading(operations: list[Operation]) -> list[Shown]:
        group = Group(in_order(operations, known)[::-1], [])
        return shown(below, [group], address_of(below, pinned=False))

    own, rivals = dispute.operation, dispute.rivals
    give_up = f"drop {own.id}"
    if dispute.restorable:
        restoring = f"restore {' '.join(each.id for each in dispute.restorable)}"
        return [
            ("Restore what it builds on", "Keep both", restoring, reading([own])),
            ("Let the withdrawal stand", "Drop it", give_up, []),
        ]
    if not dispute.can_win:
        title = "It cannot stand on the layers below"
        return [(title, "Drop it", give_up, reading(rivals) if rivals else [])]
    winning = f"drop {' '.join(rival.id for rival in rivals)}"
    return [
        (_by(rivals), "Keep this", give_up, reading(rivals)),
        (_by([own]), "Keep this", winning, reading([own])),
    ]


def _by(operations: list[Operation]) -> str:
    return ", ".join(dict.fromkeys(each.author or "the source" for each in operations))
