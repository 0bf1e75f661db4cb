"""Choosing texts, and a working copy's own page: what it has, and how to change it."""

from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header, urlencode
from django.views.decorators.http import require_http_methods, require_safe

from alignment.analysis.models import Study
from alignment.analysis.studies import starting
from alignment.analysis.studies.downloads import (
    WRITERS,
    Chapters,
    chapters_in_copy,
    chapters_in_library,
)
from alignment.analysis.studies.running import SMALL, Pending, corpus_of
from alignment.analysis.studies.services import discover
from alignment.analysis.tools.corpus import MOST_TOKENS
from editions.layers.permissions import require
from editions.text.layers.problems import Invalid
from krxsite.accounts.models import Collection
from krxsite.protocols.limits import charge
from krxsite.review.pages import attempt
from krxsite.tools.choosing import commentary_in, editions_in, offered
from krxsite.tools.forms import LONGEST_PATTERN
from krxsite.tools.waiting import PASTED_COPIES, find_study, framed, unfinished, waiting

MOST_DOWNLOADED = 50_000_000  # tokens
_COPY, _TOKENS_FOR_A_READ = 100, 10_000  # against the limit on reads
_TYPES = {"txt": "text/plain; charset=utf-8", "jsonl": "application/jsonl; charset=utf-8"}


@require_http_methods(["GET", "HEAD", "POST"])
def start(request: HttpRequest) -> HttpResponse:
    form, user = request.POST or request.GET, request.user
    context: dict[str, Any] = {"typed": form, "offered": offered(form, user)}
    if "HX-Request" in request.headers:
        return render(request, "tools/works.html", context)

    def act() -> HttpResponse:
        editions, commentary = editions_in(form, user), commentary_in(form)
        if (suffix := form.get("download")) in WRITERS:
            if not editions:
                raise Invalid("Choose the works to download.")
            chosen = {"work": form.getlist("work"), "collection": form.get("collection", "")}
            query = urlencode(chosen | {"commentary": commentary}, doseq=True)
            return redirect(f"{reverse('corpus', args=[suffix])}?{query}")
        charge(request, _COPY)
        ticked = {name: name in form for name in ("fold", "segmented", "whole_works")}
        pasted = form.get("pasted", "").replace("\0", "")
        study = starting.study_texts(
            editions, pasted=pasted, commentary=commentary, **ticked, user=user
        )
        if pasted.strip():
            _remember(request, study)
        return redirect("report", study.key, "frequencies")

    if "look" not in form and (done := attempt(request, act, context)):
        return done
    context |= {
        "collections": Collection.objects.visible_to(user).select_related("owner")[:200],
        "own": Study.objects.visible_to(user).filter(owner=user.pk) if user.pk else (),
        "most": MOST_TOKENS if user.pk else SMALL,
        "longest": starting.LONGEST_PASTE,
    }
    return render(request, "tools/start.html", context, status=context.get("status", 200))


@require_http_methods(["GET", "HEAD", "POST"])
def study(request: HttpRequest, key: UUID) -> HttpResponse:
    found, form, user = find_study(request, key), request.POST, request.user
    pasted = request.session.get(PASTED_COPIES, ())
    if "delete" in form:
        starting.delete_study(found, user=user, pasted=pasted)
        messages.success(request, f"The working copy of {found} is deleted.")
        return redirect("tools")
    try:
        corpus = corpus_of(found)
    except Pending as pending:
        return waiting(request, found, pending, "copy")

    def act() -> HttpResponse:
        charge(request, _COPY)
        if "service" in form:
            require(bool(user.pk), "Sign in to use an outside service.")
            known = {each.endpoint: each for each in discover(form.get("endpoint", ""))}
            if form["service"] not in known:
                raise Invalid("That endpoint no longer offers this service.")
            made = starting.transform_with(
                found, known[form["service"]], segments="segments" in form, user=user
            )
        else:
            pattern, replacement = form.get("pattern", ""), form.get("replacement", "")
            if (
                not pattern
                or max(len(pattern), len(replacement)) > LONGEST_PATTERN
                or "\0" in pattern + replacement
            ):
                raise Invalid(
                    f"Give an expression and a replacement of up to {LONGEST_PATTERN:,} characters."
                )
            made = starting.replace_in(found, pattern, replacement, user=user)
        if key.hex in pasted:
            _remember(request, made)
        return redirect("report", made.key, "text")

    context: dict[str, Any] = framed(request, found, "copy") | {
        "corpus": corpus,
        "typed": request.GET,
        "endpoints": settings.KRX_TRANSFORMERS,
    }
    if done := attempt(request, act, context):
        return done
    if user.pk and (endpoint := request.GET.get("endpoint")):
        try:
            context |= {"endpoint": endpoint, "services": discover(endpoint)}
        except Invalid as error:
            context["notice"] = str(error)
    return render(request, "tools/study.html", context, status=context.get("status", 200))


def _remember(request: HttpRequest, made: Study) -> None:
    if not made.owner_id:
        known = request.session.get(PASTED_COPIES, [])
        request.session[PASTED_COPIES] = [made.key.hex, *known][: starting.MOST_KEPT]


@require_safe
def corpus(request: HttpRequest, suffix: str, key: UUID | None = None) -> HttpResponseBase:
    """Of a working copy, or of the library as it now is."""
    if suffix not in WRITERS:
        raise Http404("A corpus is either corpus.txt or corpus.jsonl.")
    chapters: Chapters
    try:
        if key:
            size = (found := find_study(request, key)).size
            chapters = chapters_in_copy(corpus_of(found))
        else:
            editions = editions_in(request.GET, request.user)
            if not 0 < (size := sum(each.text.length for each in editions)) <= MOST_DOWNLOADED:
                raise Invalid(
                    f"Name a work or a collection, of up to {MOST_DOWNLOADED:,} characters in all."
                )
            chapters = chapters_in_library(editions, commentary_in(request.GET))
    except Pending:
        return unfinished()
    except Invalid as error:
        raise BadRequest(str(error)) from None
    charge(request, size // _TOKENS_FOR_A_READ)
    headers = {"Content-Disposition": content_disposition_header(True, f"corpus.{suffix}") or ""}
    return StreamingHttpResponse(WRITERS[suffix](chapters), _TYPES[suffix], headers=headers)
