"""The pages of collections."""

from collections.abc import Callable

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest, ValidationError
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from editions.library.lookup import NotFound, find_work
from editions.library.models import User, Work
from editions.library.titles import find_titles
from krxsite.accounts.authentication import signed_in
from krxsite.accounts.keeping import collecting
from krxsite.accounts.keeping.exporting import archive_of, manifest_of
from krxsite.accounts.keeping.forms import CollectionForm
from krxsite.accounts.models import Collection

PER_PAGE = 100
MOST_FOUND = 20


@require_safe
def collections(request: HttpRequest) -> HttpResponse:
    user, every = request.user.pk, collecting.counted(request.user)
    shared = Paginator(every.exclude(owner=user), PER_PAGE).get_page(request.GET.get("page"))
    context = {"own": every.filter(owner=user), "page": shared}
    return render(request, "keeping/collections.html", context)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def new_collection(request: HttpRequest) -> HttpResponse:
    works = [_work(request, key)] if (key := request.GET.get("work")) else []
    form = CollectionForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            user = signed_in(request)
            made = collecting.make_collection(user=user, works=works, **form.cleaned_data)
            return redirect("collection", made.pk)
        except ValidationError as error:
            form.add_error(None, error)
    context = {"form": form, "works": works}
    return render(request, "keeping/describe.html", context, status=400 if form.errors else 200)


@require_safe
def one_collection(request: HttpRequest, pk: int) -> HttpResponse:
    collection, user = _collection(request, pk), request.user
    works, own = collecting.works_in(collection, user), collection.owner_id == user.pk
    wanted = request.GET.get("find", "").strip() if own else ""
    titled = [w for title in find_titles(wanted, user, loaded=True) for w in title.works]
    had = set(works.filter(pk__in=[work.pk for work in titled]))
    found = [work for work in titled if work not in had]
    context = {
        "collection": collection,
        "own": own,
        "page": Paginator(works, PER_PAGE).get_page(request.GET.get("page")),
        "wanted": wanted,
        "found": Paginator(found, MOST_FOUND).page(1),
    }
    return render(request, "keeping/collection.html", context)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def edit_collection(request: HttpRequest, pk: int) -> HttpResponse:
    collection, user = _collection(request, pk), signed_in(request)
    collecting.require_owner(collection, user)
    if "delete" in request.POST:
        collecting.delete_collection(collection, user=user)
        messages.success(request, f"The collection “{collection}” is deleted.")
        return redirect("collections")
    posted = request.POST if request.method == "POST" else None
    form = CollectionForm(posted, initial=vars(collection))
    if form.is_valid():
        collecting.change_collection(collection, user=user, **form.cleaned_data)
        return redirect("collection", pk)
    context = {"form": form, "collection": collection}
    return render(request, "keeping/describe.html", context, status=400 if form.errors else 200)


@login_required
@require_POST
def change_works(request: HttpRequest, pk: int) -> HttpResponse:
    """It leads back to the work's page if it came from there."""
    collection, user = _collection(request, pk), signed_in(request)
    if len(keys := request.POST.getlist("add")) > MOST_FOUND:
        raise BadRequest(f"Add at most {MOST_FOUND} works at a time.")
    try:
        collecting.add_works(collection, [_work(request, key) for key in keys], user=user)
    except ValidationError as error:
        messages.error(request, error.message)
    if key := request.POST.get("remove"):
        collecting.remove_work(collection, _work(request, key), user=user)
    if key := request.GET.get("work"):
        return redirect("work", _work(request, key).key)
    return redirect(f"{reverse('collection', args=[pk])}?{request.GET.urlencode()}".rstrip("?"))


@require_safe
def manifest(request: HttpRequest, pk: int) -> FileResponse:
    return _download(request, pk, manifest_of)


@login_required
@require_safe
def archive(request: HttpRequest, pk: int) -> FileResponse:
    return _download(request, pk, archive_of)


def _download(
    request: HttpRequest, pk: int, write: Callable[[Collection, User], FileResponse]
) -> FileResponse:
    try:
        return write(_collection(request, pk), request.user)
    except ValidationError as error:
        raise BadRequest(error.message) from None


def _collection(request: HttpRequest, pk: int) -> Collection:
    collection = Collection.objects.visible_to(request.user).filter(pk=pk).first()
    if collection is None:
        raise Http404("There is no such collection, or its owner does not share it.")
    return collection


def _work(request: HttpRequest, key: str) -> Work:
    try:
        return find_work(key, request.user)
    except NotFound as error:
        raise Http404(error) from None
