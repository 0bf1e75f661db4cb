"""What the pages of a working copy share, and the page of an analysis that needs a job."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from alignment.analysis.models import Study
from alignment.analysis.studies.running import Pending, cancel, start
from alignment.analysis.studies.starting import may_delete
from editions.jobs.presence import anyone_listening
from krxsite.review.pages import attempt
from krxsite.tools.reports import TABS

PASTED_COPIES = "pasted copies"  # in a visitor's session


def find_study(request: HttpRequest, key: UUID) -> Study:
    if found := Study.objects.visible_to(request.user).filter(key=key).first():
        return found
    raise Http404("There is no such working copy, or you may not read all its works.")


def framed(request: HttpRequest, study: Study, tab: str) -> dict[str, Any]:
    own = may_delete(study, request.user, request.session.get(PASTED_COPIES, ()))
    return {"study": study, "tabs": TABS, "tab": tab, "may_delete": own}


def unfinished() -> HttpResponse:
    """For a download, which a program would save whatever it holds."""
    cause = "This needs a job that has not finished. Its page starts that, and shows its progress."
    return HttpResponse(cause, "text/plain; charset=utf-8", status=409)


def waiting(
    request: HttpRequest, study: Study, pending: Pending, tab: str, form: object = None
) -> HttpResponse:
    """A GET starts nothing: the page of someone who is signed in posts by itself."""
    run, user = pending.run, request.user

    def act() -> HttpResponse:
        if "cancel" not in request.POST:
            start(study, pending.tool, pending.options, user=user)
        elif run:
            cancel(run, user=user)
        return redirect(request.get_full_path())

    context: dict[str, Any] = framed(request, study, tab) | {"run": run, "form": form}
    if done := attempt(request, act, context):
        return done
    context["unattended"] = run and not run.cause and not anyone_listening()
    if "HX-Request" in request.headers:
        return render(request, "tools/progress.html", context)
    return render(request, "tools/waiting.html", context, status=context.get("status", 202))
