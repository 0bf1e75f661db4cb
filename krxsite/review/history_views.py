"""Lists of revisions: the site's recent ones, an edition's, and a user's."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from editions.layers.keeping import create_layer
from editions.layers.models import Layer, Revision
from editions.layers.models.layers import RevisionQuerySet
from editions.library.models import User as Someone
from krxsite.accounts.models import User
from krxsite.reader.shelf import Shelf
from krxsite.review.pages import attempt, find_edition, page_of

REVISIONS_PER_PAGE = 50


def chosen_revisions(request: HttpRequest, reader: Someone) -> tuple[RevisionQuerySet, str]:
    """By the parameters `work`, `edition` and `user`, with a title for them."""
    found = Revision.objects.visible_to(reader).exclude(layer__role=Layer.Role.SOURCE)
    title, query = "Recent changes", request.GET
    if key := query.get("work"):
        shelf = Shelf.of(key, reader)
        found, title = (
            found.filter(layer__edition__work=shelf.work),
            f"Changes to {shelf.work.title}",
        )
        if query.get("edition"):
            edition = shelf.find(query["edition"])
            found, title = found.filter(layer__edition=edition), f"{title}, {edition}"
    if name := query.get("user"):
        found, title = found.filter(author=_person(name)), f"{title} by {name}"
    return found, title


def _person(name: str) -> User:
    if (person := User.objects.filter(username=name.replace("\0", "")).first()) is None:
        raise Http404(f"Nobody here is called {name}.")
    return person


@require_safe
def changes(request: HttpRequest) -> HttpResponse:
    revisions, title = chosen_revisions(request, request.user)
    context = {"title": title, "page": page_of(request, revisions, REVISIONS_PER_PAGE)}
    return render(request, "review/changes.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def edition_history(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, found = find_edition(request, work, edition)

    def create() -> HttpResponse:
        made = create_layer(found, request.POST.get("title", ""), user=request.user)
        messages.success(
            request, "The layer is made. Select characters in the reader to add to it."
        )
        return redirect("layer", made.pk)

    context: dict[str, Any] = {"work": shelf.work, "edition": found}
    if response := attempt(request, create, context):
        return response
    revisions = Revision.objects.visible_to(request.user).filter(layer__edition=found)
    context |= {
        "page": page_of(request, revisions, REVISIONS_PER_PAGE),
        "layers": found.layers.open_to(request.user)[:200],
    }
    return render(request, "review/history.html", context, status=context.get("status", 200))


@require_safe
def user_history(request: HttpRequest, name: str) -> HttpResponse:
    person = _person(name)
    revisions = Revision.objects.visible_to(request.user).filter(author=person)
    layers = Layer.objects.visible_to(request.user).filter(owner=person)
    context = {
        "person": person,
        "page": page_of(request, revisions, REVISIONS_PER_PAGE),
        "layers": layers.select_related("edition__work")[:200],
    }
    return render(request, "review/user.html", context)
