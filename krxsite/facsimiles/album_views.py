"""The list of facsimiles, the form that adds pages, and the overview of an edition's pages."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import patch_vary_headers
from django.views.decorators.http import require_http_methods, require_safe

from editions.facsimiles.access import may_arrange
from editions.facsimiles.arranging import remove_facsimile
from editions.facsimiles.models import Facsimile, Page
from editions.facsimiles.transcribing import has_ocr
from editions.formats.problems import SourceError
from editions.jobs.presence import anyone_listening
from editions.layers.permissions import require
from editions.library.models import Work
from editions.library.roles import is_editor, is_site_editor
from editions.text.layers.problems import Invalid
from krxsite.facsimiles.pages import facsimile_for
from krxsite.facsimiles.starting import start_intake, start_pages
from krxsite.facsimiles.tasks import progress_of
from krxsite.review.pages import attempt, page_of
from krxsite.uploads import limits
from krxsite.uploads.receiving import parts_of

_LISTED, _THUMBNAILS = 50, 48
_TYPED = ("work", "edition", "title", "url")


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    found = Facsimile.objects.visible_to(request.user).select_related("work", "edition")
    counts = {state: Count("pages", filter=Q(pages__state=state)) for state in Page.State.values}
    page = page_of(request, found, _LISTED)
    listed = found.filter(pk__in=[each.pk for each in page]).annotate(size=Count("pages"), **counts)
    context = {"page": page, "listed": listed.order_by("work_key", "edition_key")}
    return render(request, "facsimiles/index.html", context)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def add(request: HttpRequest) -> HttpResponse:
    user, form = request.user, request.POST
    require(is_editor(user), "Only editors can add page images.")

    def send() -> HttpResponse:
        try:
            parts = parts_of(request.FILES.getlist("files"), form.getlist("paths"))
        except SourceError as error:
            raise Invalid(str(error)) from None
        typed = {name: form.get(name, "").strip() for name in _TYPED}
        ticked = {"ocr": "ocr" in form, "private": "private" in form}
        return redirect(start_intake(parts, **typed, **ticked, user=user))  # type: ignore[arg-type]

    context: dict[str, Any] = {
        "typed": {**request.GET.dict(), "ocr": True},
        "own_works": None if is_site_editor(user) else Work.objects.edited_by(user),
        "has_ocr": has_ocr(),
        "most": {"parts": limits.MOST_PARTS, "mb": limits.most_bytes() // 10**6},
    }
    return attempt(request, send, context) or render(
        request, "facsimiles/add.html", context, status=context.get("status", 200)
    )


@require_http_methods(["GET", "HEAD", "POST"])
def album(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    facsimile = facsimile_for(request, work, edition)

    def act() -> HttpResponse:
        action = request.POST.get("action")
        if action == "remove":
            remove_facsimile(facsimile, user=request.user)
            messages.success(request, f"The page images of {facsimile} are removed.")
            return redirect("facsimiles")
        if action not in ("ocr", "copy"):
            raise BadRequest("action must be ocr, copy or remove.")
        start_pages(facsimile, action, user=request.user)
        return redirect(facsimile)

    context: dict[str, Any] = {"facsimile": facsimile}
    if done := attempt(request, act, context):
        return done
    progress, pages = progress_of(facsimile), facsimile.pages
    context |= {"progress": progress, "unattended": progress.stage and not anyone_listening()}
    if "HX-Request" in request.headers:
        response = render(request, "facsimiles/progress.html", context)
        goes_on = progress.stage and request.GET.get("stage", progress.stage) == progress.stage
        response["HX-Refresh"] = "false" if goes_on else "true"
    else:
        state = request.GET.get("state", "")
        chosen = pages.filter(state=state) if state in Page.State.values else pages.all()
        states = dict(pages.order_by().values_list("state").annotate(Count("pk")))
        context |= {
            "page": page_of(request, chosen.briefly(), _THUMBNAILS),
            "states": [(each, states.get(each, 0), each == state) for each in Page.State.values],
            "may_arrange": may_arrange(request.user, facsimile),
            "has_ocr": has_ocr(),
            "unread": pages.unread().count(),
            "elsewhere": pages.pictured().filter(digest="").count(),
            "faults": pages.exclude(fault="").values_list("fault", flat=True)[:5],
            "compared": facsimile.edition and facsimile.edition.work.editions.count() > 2,
        }
        response = render(
            request, "facsimiles/album.html", context, status=context.get("status", 200)
        )
    patch_vary_headers(response, ["HX-Request"])
    return response
