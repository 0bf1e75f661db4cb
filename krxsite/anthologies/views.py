"""The list of anthologies, and the page on which one is arranged."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe

from alignment.nexus.anthologies import compiling
from alignment.nexus.anthologies.models import Anthology, Piece
from editions.library.lookup import NotFound, find_work
from editions.text.layers.problems import Invalid
from krxsite.anthologies.exporting import download
from krxsite.anthologies.showing import anthologies_for, pieces_for, reader_url, show
from krxsite.reader.address import number_in

PER_PAGE = 50
_FORMS = require_http_methods(["GET", "HEAD", "POST"])


@_FORMS
def anthologies(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {}
    if request.method == "POST":
        try:
            made = compiling.start_anthology(request.POST.get("title", ""), user=request.user)
            return redirect("anthology", made.pk)
        except Invalid as error:
            context = {"notice": str(error), "typed": request.POST}
    found = anthologies_for(request.user)
    if key := request.GET.get("work"):
        try:
            context["work"] = find_work(key, request.user)
        except NotFound as error:
            raise Http404(str(error)) from None
        found = found.filter(pk__in=Anthology.objects.quoting(context["work"], request.user))
    others = found.exclude(owner=request.user.pk or 0)
    context["own"] = found.filter(owner=request.user.pk or 0)
    context["page"] = Paginator(others, PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "anthologies/list.html", context, status=_status(context))


@_FORMS
def anthology(request: HttpRequest, pk: int) -> HttpResponse:
    found, form = _find(request, pk), request.POST
    if request.method != "POST":
        return _page(request, found, {})
    try:
        if form.get("action") == "delete":
            compiling.delete_anthology(found, user=request.user)
            messages.success(request, f"{found.title} is deleted.")
            return redirect("anthologies")
        compiling.change_anthology(
            found,
            title=form.get("title"),
            description=form.get("description"),
            published={"publish": True, "withdraw": False}.get(form.get("action", "")),
            user=request.user,
        )
    except (Invalid, NotFound) as error:
        return _page(request, found, {"notice": str(error), "typed": form})
    return redirect("anthology", pk)


@_FORMS
def piece(request: HttpRequest, pk: int, piece: int) -> HttpResponse:
    """Its address is its permanent link."""
    whole, form = _find(request, pk), request.POST
    if (found := pieces_for(whole, request.user).filter(pk=piece).first()) is None:
        raise Http404(f"{whole.title} has no such piece.")
    if request.method != "POST":
        if found.at is None:
            return redirect(_place_of(request, found))
        return redirect(f"{reader_url(whole)}?at={found.at}#t{found.at}")
    try:
        if form.get("action") == "remove":
            compiling.remove_piece(found, user=request.user)
            messages.success(request, "The piece is removed.")
            after = whole.pieces.filter(rank__lte=found.rank).last()
            return redirect(_place_of(request, after) if after else reverse("anthology", args=[pk]))
        heading, note, position = form.get("heading"), form.get("note"), number_in(form, "position")
        found = compiling.change_piece(
            found, heading=heading, note=note, position=position, user=request.user
        )
    except (Invalid, NotFound, BadRequest) as error:
        refused = {"notice": str(error), "typed": form, "refused": found.pk}
        return _page(request, whole, refused, _page_of(request, found))
    return redirect(_place_of(request, found))


@login_required
@require_safe
def export(request: HttpRequest, pk: int) -> FileResponse:
    try:
        return download(_find(request, pk), request.GET.get("format", "krx"))
    except Invalid as error:
        raise BadRequest(str(error)) from None


def _find(request: HttpRequest, pk: int) -> Anthology:
    if (found := anthologies_for(request.user).filter(pk=pk).first()) is None:
        raise Http404("There is no such anthology, or it is not published.")
    return found


def _page(
    request: HttpRequest, found: Anthology, context: dict[str, Any], number: int | None = None
) -> HttpResponse:
    pages = Paginator(pieces_for(found, request.user), PER_PAGE)
    page = pages.get_page(number or request.GET.get("page"))
    context |= {
        "anthology": found,
        "own": found.owner_id == request.user.pk,
        "read_url": reader_url(found),
        "page": page,
        "pieces": show(found, page, request.user),
    }
    return render(request, "anthologies/anthology.html", context, status=_status(context))


def _page_of(request: HttpRequest, found: Piece) -> int:
    earlier = pieces_for(found.anthology, request.user).filter(rank__lt=found.rank)
    return earlier.count() // PER_PAGE + 1


def _place_of(request: HttpRequest, found: Piece) -> str:
    page = _page_of(request, found)
    query = f"?page={page}" * (page > 1)
    return f"{reverse('anthology', args=[found.anthology_id])}{query}#piece{found.pk}"


def _status(context: dict[str, Any]) -> int:
    return 400 if "notice" in context else 200
