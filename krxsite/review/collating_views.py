"""Choosing witnesses to collate with an edition, and waiting for the apparatus."""

from typing import Any, NamedTuple

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from alignment.nexus.apparatus.choosing import comparable_with
from alignment.nexus.apparatus.tasks import Order, progress_of, start_collation
from editions.jobs.presence import anyone_listening
from editions.layers.stacks import stacks_of
from editions.layers.witnesses import witnesses_of
from editions.library.lookup import NotFound, chapters_of
from editions.library.models import Edition, User
from editions.text.layers.problems import Invalid
from krxsite.review.pages import attempt, find_edition


class Candidate(NamedTuple):
    name: str  # as `plan_collation` takes it
    title: str
    id: str
    siglum: str  # that it brings along
    recorded: bool  # it is a witness of an edition's apparatus
    ticked: bool
    typed: str


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def collate(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    base, form = find_edition(request, work, edition)[1], request.POST
    candidates = _candidates(base, request.user, form)
    chapters = {f"{c.start}-{c.end}": c for c in chapters_of(base.text) if c.span}

    def start() -> HttpResponse:
        names = [f"{c.typed}={c.name}" if c.typed else c.name for c in candidates if c.ticked]
        if not names:
            raise Invalid("Tick the witnesses to collate.")
        if (chapter := chapters.get(form.get("extent", ""))) is None and form.get("extent"):
            raise Invalid("Choose the whole text, or one of its chapters.")
        title, extent = form.get("title", "").strip(), None
        if chapter:
            title = title or f"Collation of {chapter.label}"[:200]
            extent = [chapter.start, chapter.end]
        order = Order(names, extent, "forms" in form, "every_token" in form, title)
        job = start_collation(base, order, user=request.user)
        return redirect("collation-progress", work, edition, job.pk)

    context: dict[str, Any] = {"edition": base, "candidates": candidates, "chapters": chapters}
    response = attempt(request, start, context)
    return response or render(
        request, "review/collate.html", context, status=context.get("status", 200)
    )


def _candidates(base: Edition, user: User, form: QueryDict) -> list[Candidate]:
    editions = list(dict.fromkeys([base, *comparable_with(base)]))
    found = []
    for edition, stack in stacks_of(editions, user, {}).items():
        if edition != base:
            found.append((edition.key, edition.title, edition.key, edition.sigle, False))
        # One that was collated from an edition is on the list as that edition.
        found += [
            (f"{edition.key}:{siglum}", name or siglum, edition.key, siglum, True)
            for siglum, name, collated_from in witnesses_of(stack)
            if not collated_from
        ]
    ticked = form.getlist("witness")
    return [
        Candidate(*each, each[0] in ticked, form.get(f"siglum-{each[0]}", "").strip())
        for each in found
    ]


@login_required
@require_safe
@never_cache
def progress(request: HttpRequest, work: str, edition: str, pk: int) -> HttpResponse:
    base = find_edition(request, work, edition)[1]
    try:
        found = progress_of(base, pk, user=request.user)
    except NotFound as error:
        raise Http404(str(error)) from None
    if found.layer and "HX-Request" in request.headers:
        return HttpResponse(headers={"HX-Redirect": reverse("layer-apparatus", args=[found.layer])})
    if found.layer:
        return redirect("layer-apparatus", found.layer)
    unattended = not (found.is_over or anyone_listening())
    context = {"edition": base, "progress": found, "unattended": unattended}
    return render(request, "review/collating.html", context)
