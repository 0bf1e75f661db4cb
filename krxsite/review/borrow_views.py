"""Borrowing another edition's punctuation."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from alignment.nexus.borrowing import LONGEST_LOAN, borrow_punctuation
from alignment.nexus.planning import can_align
from editions.layers.models import Proposal
from editions.library.lookup import chapters_of, section_at
from editions.library.models import Edition
from editions.text.layers.problems import Invalid
from editions.text.span import Span
from krxsite.reader.address import Address, number_in
from krxsite.review.pages import attempt, find_edition


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def borrow(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, found = find_edition(request, work, edition)
    stretches = _stretches(found, min(number_in(request.GET, "at") or 0, found.text.length - 1))

    def lend() -> HttpResponse:
        form = request.POST
        if form.get("stretch") not in stretches:
            raise Invalid("Choose how much to punctuate.")
        span, lender = stretches[form["stretch"]][1], shelf.find(form.get("lender", ""))
        layer, outcome = borrow_punctuation(
            found, lender, span, user=request.user, propose="propose" in form
        )
        if isinstance(outcome, Proposal):
            messages.success(request, "The punctuation is a layer of yours, and is proposed.")
            return redirect("proposal", outcome.pk)
        choice = {} if outcome else {layer.pk: None}
        return redirect(Address(shelf.work.key, found).choosing(choice).moved(span.start).url)

    lenders = [each for each in shelf.editions if each != found and can_align(found, each)]
    context: dict[str, Any] = {
        "work": shelf.work,
        "edition": found,
        # Reading texts are likelier to have any than transcriptions are.
        "lenders": sorted(
            lenders, key=lambda e: (e.type != "interpretative", e.group != found.group)
        ),
        "stretches": stretches,
    }
    response = attempt(request, lend, context)
    return response or render(
        request, "review/borrow.html", context, status=context.get("status", 200)
    )


def _stretches(edition: Edition, at: int) -> dict[str, tuple[str, Span]]:
    text = edition.text
    found = {"section": ("The section that you were reading", section_at(text, at))}
    for chapter in chapters_of(text):
        if at in chapter.span:
            found["chapter"] = chapter.label, chapter.span
    found["whole"] = "The whole edition", text.span
    return {key: each for key, each in found.items() if len(each[1]) <= LONGEST_LOAN}
