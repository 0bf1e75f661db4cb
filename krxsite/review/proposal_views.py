"""The review queue, one proposal with its discussion, and what a user is told."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from editions.layers import reviewing
from editions.layers.discussion import comment, mark_read
from editions.layers.entries import state_of
from editions.layers.models import Notification, Proposal, Stranded, Translation
from editions.layers.permissions import may_approve, may_decide, require
from editions.layers.proposing import retract
from editions.layers.stacks import as_made, current_stack
from editions.lexicon.changing import changes_awaiting
from editions.library.models import Work
from editions.library.roles import is_editor
from editions.text.layers.grouping import grouped
from editions.text.layers.problems import Invalid
from krxsite.reader.address import number_in
from krxsite.review.amending import amendment_url
from krxsite.review.pages import Shown, address_of, attempt, page_of, shown

_PROPOSALS_PER_PAGE, _CHANGES_PER_PAGE, _PREVIEWED = 20, 50, 3


@dataclass
class Preview:
    proposal: Proposal
    changes: list[Shown]
    more: int
    may_approve: bool


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def queue(request: HttpRequest) -> HttpResponse:
    proposals = Proposal.objects.visible_to(request.user).for_decision_of(request.user)
    allowed = is_editor(request.user) or proposals.exists()
    require(allowed, "Only editors and translators with suggestions have a review queue.")
    works = Work.objects.visible_to(request.user)
    if request.method == "POST":
        _decide_many(request, proposals)
        return redirect(request.get_full_path())
    state = request.GET.get("state") or Proposal.State.OPEN
    if state == "decided":
        proposals = proposals.exclude(state__in=Proposal.UNDECIDED).order_by("-pk")
    elif state in Proposal.State.values:
        proposals = proposals.filter(state=state)
    else:
        raise BadRequest(f"state must be decided, or one of {', '.join(Proposal.State.values)}.")
    waiting = works.filter(editions__layers__proposal__in=proposals).distinct()[:30]
    if key := request.GET.get("work"):
        proposals = proposals.filter(layer__edition__work__in=works.called(key))
    page = page_of(request, proposals, _PROPOSALS_PER_PAGE)
    context = {
        "page": page,
        "previews": [_preview(request, each) for each in page],
        "state": state,
        "works": waiting,
        "lexicon_changes": changes_awaiting(request.user),
    }
    return render(request, "review/queue.html", context)


def _preview(request: HttpRequest, proposal: Proposal) -> Preview:
    if not proposal.is_undecided:
        return Preview(proposal, [], 0, False)
    current = current_stack(proposal.layer.edition)
    pending = reviewing.pending_of(proposal, current)
    groups = reviewing.changes_in(proposal, current, pending, request.user)
    changes = shown(current, groups[:_PREVIEWED], address_of(current, pinned=False), groups)
    allowed = may_approve(request.user, proposal)
    return Preview(proposal, changes, len(groups) - len(changes), allowed)


def _decide_many(request: HttpRequest, proposals: QuerySet[Proposal]) -> None:
    """Each is named as ID@REVISION: by its own button, or by a tick."""
    form = request.POST
    approving = "approve" in form
    single = form.get("approve" if approving else "reject")
    names = [single] if single else form.getlist("proposal")[: reviewing.MOST_AT_ONCE]
    seen = dict(map(_named, names))
    chosen = [(each, seen[each.pk]) for each in proposals.filter(pk__in=seen)]
    text = form.get("text", "")
    refusals = reviewing.decide_all(chosen, approving=approving, user=request.user, text=text)
    if done := len(chosen) - len(refusals):
        verb = "approved" if approving else "rejected"
        messages.success(request, f"{done} proposal{'s were' if done > 1 else ' was'} {verb}.")
    elif not chosen:
        messages.warning(request, "Tick the proposals first.")
    for proposal, cause in refusals.items():
        messages.error(request, f"Proposal {proposal.pk}: {cause}")


def _named(name: str) -> tuple[int, int]:
    pk, _, seen = name.partition("@")
    if not all(part.isascii() and part.isdigit() and len(part) < 10 for part in (pk, seen)):
        raise BadRequest("A proposal is named by its id and revision, such as 12@1.")
    return int(pk), int(seen)


@login_required
@require_safe
def own(request: HttpRequest) -> HttpResponse:
    proposals = Proposal.objects.visible_to(request.user).filter(author=request.user.pk)
    page = page_of(request, proposals.order_by("-pk"), 50)
    return render(request, "review/own_proposals.html", {"page": page})


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def proposal(request: HttpRequest, pk: int) -> HttpResponse:
    found = Proposal.objects.visible_to(request.user).filter(pk=min(pk, 2**31)).first()
    if found is None:
        raise Http404(f"There is no proposal {pk}, or you may not see it.")
    context: dict[str, Any] = {}
    if response := attempt(request, lambda: _act(request, found), context):
        return response
    found.refresh_from_db(fields=["state"])
    mark_read(request.user, found)
    layer = found.layer
    if found.is_undecided:
        stack = current_stack(layer.edition)
        operations = reviewing.pending_of(found, stack)
        groups = reviewing.changes_in(found, stack, operations, request.user)
    else:  # as its author saw it
        stack = as_made(layer, request.user).with_layer(layer, 0)
        operations = list(state_of(layer, stack.text).standing.values())
        groups = grouped(operations)
    address = address_of(current_stack(layer.edition), pinned=False)
    translation = Translation.objects.open_to(request.user).filter(layer=found.target_id).first()
    address = address.translating(translation.pk) if translation else address
    page = page_of(request, groups, _CHANGES_PER_PAGE)
    is_own = found.author_id == request.user.pk
    context |= {
        "proposal": found,
        "edition": layer.edition,
        "translation": translation,
        "page": page,
        "changes": shown(stack, page, address, groups),
        "remarks": found.remarks.select_related("author"),
        "revisions": found.revisions.order_by("number"),
        "stranded": Stranded.objects.filter(entry__layer=layer).waiting().count(),
        "is_own": is_own,
        "may_decide": found.is_undecided and may_decide(request.user, found),
        "may_approve": found.is_undecided and may_approve(request.user, found),
        "amend_url": is_own and found.is_undecided and amendment_url(found, stack, operations),
    }
    return render(request, "review/proposal.html", context, status=context.get("status", 200))


def _act(request: HttpRequest, found: Proposal) -> HttpResponse:
    form, user = request.POST, request.user
    action, text = form.get("action"), form.get("text", "")
    if action in ("approve", "approve-ticked"):
        ticked = [id for group in form.getlist("change") for id in group.split()]
        if action == "approve-ticked" and not ticked:
            raise Invalid("Tick the changes to approve.")
        only = ticked if action == "approve-ticked" else None
        made = reviewing.approve(
            found, user=user, only=only, seen=number_in(form, "seen"), text=text
        )
        what = "translation" if found.target_id else "text"
        messages.success(request, f"The {what} is changed: {made.summary}.")
    elif action == "reject":
        reviewing.reject(found, user=user, text=text)
    elif action == "request-changes":
        reviewing.request_changes(found, user=user, text=text)
    elif action == "withdraw":
        retract(found, user=user, text=text)
    elif action == "comment":
        comment(found, text, user=user)
    else:
        raise BadRequest("That is nothing that can be done with a proposal.")
    return redirect("proposal", found.pk)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def notifications(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        mark_read(request.user)
        return redirect("notifications")
    page = page_of(request, Notification.objects.of(request.user), 50)
    return render(request, "review/notifications.html", {"page": page})
