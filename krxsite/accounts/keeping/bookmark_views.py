"""The list of one's bookmarks, and the reader's panel that sets them."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from editions.text.slots import Spot
from krxsite.accounts.authentication import signed_in
from krxsite.accounts.keeping.bookmarking import MOST_IN_READER, places_of, relabel, set_bookmark
from krxsite.accounts.keeping.forms import LabelForm
from krxsite.accounts.models import Bookmark
from krxsite.reader.address import number_in
from krxsite.reader.requests import locate, render_fragment

PER_PAGE = 30


@login_required
@require_safe
def bookmarks(request: HttpRequest) -> HttpResponse:
    own = Bookmark.objects.visible_to(request.user)
    if key := request.GET.get("work"):
        own = own.of_work(key)
    page = Paginator(own, PER_PAGE).get_page(request.GET.get("page"))
    context = {"page": page, "places": places_of(page), "only": key}
    return render(request, "keeping/bookmarks.html", context)


@login_required
@require_POST
def change_bookmark(request: HttpRequest, pk: int) -> HttpResponse:
    bookmark = Bookmark.objects.visible_to(request.user).filter(pk=pk).first()
    if bookmark is None:
        raise Http404("You have no such bookmark.")
    form = LabelForm(request.POST)
    if "delete" in request.POST:
        bookmark.delete()
        messages.success(request, f"The bookmark “{bookmark}” is deleted.")
    elif form.is_valid():
        relabel(bookmark, form.cleaned_data["label"])
    else:
        return render(request, "keeping/label.html", {"form": form}, status=400)
    return redirect(f"{reverse('bookmarks')}?{request.GET.urlencode()}".removesuffix("?"))


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def in_reader(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    user, (shelf, address) = signed_in(request), locate(request, work, edition)
    form = LabelForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        lead, version = address.lead, number_in(request.GET, "v")
        # A witness has tokens of its own, which the edited text does not count.
        spot = Spot(address.at) if lead.witness else address.spot
        try:
            made = set_bookmark(lead, spot, form.cleaned_data["label"], version=version, user=user)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, f"Bookmarked: {made}")
            return redirect(f"{address.path}?{request.GET.urlencode(safe=',@:')}")
    if form.errors:
        return render(request, "keeping/label.html", {"form": form}, status=400)
    own = Bookmark.objects.visible_to(user).of_work(shelf.work.key)
    context = {"places": places_of(own[:MOST_IN_READER])}
    return render_fragment(request, "keeping/panel.html", shelf, address, context)
