"""The form in which a reader corrects or annotates a selection. It never loses what was typed."""

from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from editions.layers.appending import Superseded
from editions.layers.drafting import Draft
from editions.layers.keeping import write_new
from editions.layers.models import Layer, Proposal, Remark, Revision
from editions.layers.proposing import amend, contribute
from editions.layers.revising import write
from editions.library.lookup import NotFound
from editions.library.models import Edition
from editions.text.layers.kinds.tag import TYPES
from editions.text.layers.operations import with_dependants
from editions.text.layers.problems import Conflicts, Invalid
from krxsite.reader import entry_form, sign_form
from krxsite.reader.address import Address, number_in
from krxsite.reader.edits import ACTIONS, REPLY, SECTION, Edit
from krxsite.reader.requests import locate, render_fragment

_TYPED = ("text", "marks", "side", "type", "value", "reason", "into", "title")
_PASSED_ON = ("amend", "page")
_ANNOTATING = ("tag", "comment", "variant", "sign", REPLY)


@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=True)
    if not request.user.is_authenticated:
        if request.method == "POST":
            raise PermissionDenied("Sign in to correct or annotate a text.")
        return redirect_to_login(request.get_full_path())
    target, posted = shelf.find(request.GET.get("of") or edition), request.method == "POST"
    given = request.POST if posted else request.GET
    typed: dict[str, Any] = {name: given[name] for name in _TYPED if name in given}
    context: dict[str, Any] = {"edition": target, "amending": _amended(request)}
    if context["amending"]:
        context["request_made"] = (
            context["amending"].remarks.filter(event=Remark.Event.RETURNED).last()
        )
    status = 200
    try:
        wanted = Edit.parse(target, request.GET, request.user)
        if posted:
            typed |= (
                {"divides": "divides" in given} | entry_form.typed(given) | sign_form.typed(given)
            )
            try:
                outcome = _send(request, wanted, context["amending"])
                if wanted.warning:
                    messages.warning(request, wanted.warning)
                return _done(request, address, outcome)
            except Conflicts as error:
                wanted, status = _after_conflict(wanted, error, context), 409
            except Invalid as error:
                context["notice"], status = (
                    str(error),
                    409 if isinstance(error, Superseded) else 400,
                )
        context |= _form(request, address, target, wanted, typed)
    except (Invalid, NotFound) as error:
        if not posted and isinstance(error, NotFound):
            raise Http404(str(error)) from None
        context = {"notice": str(error), **context, "form": typed, "stranded": True}
        status = 409 if isinstance(error, Superseded) else 400
    return render_fragment(request, "reader/edit.html", shelf, address, context, status)


def _amended(request: HttpRequest) -> Proposal | None:
    pk = number_in(request.GET, "amend")
    own = Proposal.objects.visible_to(request.user).filter(author=request.user.pk)
    return None if pk is None else get_object_or_404(own, pk=pk)


def _send(request: HttpRequest, wanted: Edit, amending: Proposal | None) -> Proposal | Revision:
    draft = wanted.draft(request.POST)
    try:
        return _store(request, draft, amending)
    except Conflicts as error:
        if "rest" not in request.POST:
            raise
        refused = {id for each in error.conflicts for id in (each.operation, *each.others)}
        left_out = with_dependants(refused, draft.operations)
        rest = [operation for operation in draft.operations if operation.id not in left_out]
        return _store(request, replace(draft, operations=rest), amending)


def _store(request: HttpRequest, draft: Draft, amending: Proposal | None) -> Proposal | Revision:
    form, user = request.POST, request.user
    into, reason = form.get("into") or "propose", form.get("reason", "")
    if amending:
        return amend(amending, draft, user=user, reason=reason)
    if into == "propose":
        return contribute(draft, user=user, reason=reason)
    if into == "new":
        title = form.get("title", "").strip() or "My notes"
        return write_new(draft, title, user=user, reason=reason, shown=True)
    layer = draft.stack.edition.layers.filter(
        owner=user.pk, pk=number_in(form, "into") or 0
    ).first()
    if layer is None:
        raise BadRequest("into must be propose, new, or a layer of your own.")
    return write(layer, draft, user=user, reason=reason)


def _done(request: HttpRequest, address: Address, outcome: Proposal | Revision) -> HttpResponse:
    layer, url = outcome.layer, address.url
    if isinstance(outcome, Proposal):
        messages.success(request, f"Your proposal was sent to the editors: {outcome.summary}.")
        url = reverse("proposal", args=[outcome.pk]) if "amend" in request.GET else url
    else:
        where = "The text is changed" if layer.is_current else f"Saved in {layer.title}"
        messages.success(request, f"{where}: {outcome.summary}.")
        choice = {pk: number for pk, number in address.choice.items() if pk != layer.pk}
        url = address.choosing(choice if layer.shown else choice | {layer.pk: None}).url
    if (page := number_in(request.GET, "page")) and hasattr(address.lead, "facsimile"):
        url = f"{address.lead.facsimile.get_absolute_url()}{page}/"
    return (
        HttpResponse(headers={"HX-Redirect": url})
        if "HX-Request" in request.headers
        else redirect(url)
    )


def _after_conflict(wanted: Edit, error: Conflicts, context: dict[str, Any]) -> Edit:
    context["notice"] = f"Nothing was stored. {error}"
    renewed = wanted.renewed()
    if wanted.action == SECTION:
        # Sent against the new text, the rest of it would undo what others have done meanwhile.
        context["partly"] = True
        context["now"] = renewed and renewed.shown()["text"]
        return wanted
    context["now"] = renewed and renewed.shown().get("words")
    return renewed or wanted


def _form(
    request: HttpRequest, address: Address, edition: Edition, wanted: Edit, typed: dict[str, Any]
) -> dict[str, Any]:
    own = list(edition.layers.filter(owner=request.user.pk, translation=None))
    shown = wanted.shown()
    parameters = wanted.parameters | {k: request.GET[k] for k in _PASSED_ON if k in request.GET}
    return {
        "action": wanted.action,
        "actions": ACTIONS if wanted.action in ACTIONS and not wanted.replacing else (),
        "here": f"{address.path}edit/?{address.query}&{urlencode(parameters, safe=',@')}",
        "form": {"into": _usual_layer(own, address, wanted)} | shown | typed,
        "own_layers": own,
        "tag_types": TYPES,
    }


def _usual_layer(own: list[Layer], address: Address, wanted: Edit) -> str:
    """One that was turned on for this view or, for a note, one that is always on."""
    on = [
        layer
        for layer in own
        if wanted.stack.number_of(layer) or address.choice.get(layer.pk, 0) is None
    ]
    chosen = [layer for layer in on if layer.pk in address.choice or wanted.action in _ANNOTATING]
    return str(chosen[-1].pk) if chosen else "propose"
