"""The pages on which users publish an edition, and fetch the file."""

from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import patch_vary_headers
from django.views.decorators.http import require_http_methods, require_safe

from editions.jobs.presence import anyone_listening
from editions.layers.models import Layer
from editions.layers.stacks import Pin, parse_choice, stacks_of
from editions.library.lookup import NotFound, find_edition, find_work
from editions.text.layers.problems import Invalid
from krxsite.accounts.authentication import signed_in
from krxsite.publishing.forms import PublishForm
from krxsite.publishing.keeping import download
from krxsite.publishing.models import PRINTED, Output, Publication
from krxsite.publishing.starting import TooMany, start_publication


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def publish(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    user, status = signed_in(request), 200
    try:
        found = find_edition(find_work(work, user), edition)
        choice = parse_choice(",".join(request.GET.getlist("layers")))
        stack = stacks_of([found], user, choice, own=True)[found]
    except NotFound as error:
        raise Http404(error) from None
    except Invalid as error:
        raise BadRequest(f"layers: {error}") from None
    posted = request.POST if request.method == "POST" else None
    form = PublishForm(posted, stack, request.GET.get("witness", ""), user)
    if form.is_valid():
        output = Output(form.cleaned_data["format"])
        try:
            publication = start_publication(
                found,
                output,
                choice=form.choice,
                witness=form.cleaned_data["witness"],
                part=form.cleaned_data["part"] * (output in PRINTED),  # the page hides it otherwise
                options=form.options,
                user=user,
            )
            return redirect("publication", publication.pk)
        except (NotFound, Invalid) as error:
            form.add_error(None, str(error))
            status = 429 if isinstance(error, TooMany) else 400
    elif form.errors:
        status = 400
    context = {
        "work": found.work,
        "edition": found,
        "form": form,
        "publications": Publication.objects.visible_to(user),
    }
    return render(request, "publishing/publish.html", context, status=status)


def _own(request: HttpRequest, pk: int) -> Publication:
    publication = Publication.objects.visible_to(request.user).filter(pk=pk).first()
    if publication is None:
        raise Http404("You have no such file, or it is no longer kept.")
    return publication


@login_required
@require_safe
def one_publication(request: HttpRequest, pk: int) -> HttpResponse:
    publication = _own(request, pk)
    choice = publication.choice
    layers = Layer.objects.open_to(request.user).filter(pk__in=choice)
    context = {
        "publication": publication,
        "pins": [Pin(layer, choice[layer.pk]) for layer in layers if choice[layer.pk]],
        "unattended": not (publication.is_over or anyone_listening()),
    }
    name = "progress" if "HX-Request" in request.headers else "publication"
    response = render(request, f"publishing/{name}.html", context)
    patch_vary_headers(response, ["HX-Request"])
    return response


@login_required
@require_safe
def publication_file(request: HttpRequest, pk: int) -> FileResponse:
    try:
        return download(_own(request, pk))
    except NotFound as error:
        raise Http404(error) from None
