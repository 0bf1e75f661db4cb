"""The pages on which editors upload sources and watch them load."""

from typing import Any

from django import forms
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import patch_vary_headers
from django.views.decorators.http import require_http_methods, require_safe

from editions.formats.problems import SourceError
from editions.jobs.presence import anyone_listening
from editions.library.models import LONGEST_ID, Work
from editions.library.roles import is_site_editor
from krxsite.accounts.authentication import signed_in
from krxsite.uploads import limits
from krxsite.uploads.models import Load
from krxsite.uploads.progress import progress_of
from krxsite.uploads.receiving import parts_of
from krxsite.uploads.starting import require_loader, start_load

_LOADS_PER_PAGE = 10


class LoadForm(forms.Form):
    work = forms.CharField(
        label="Work (optional)",
        required=False,
        max_length=LONGEST_ID,
        help_text="The id of a work, new or loaded, to make the sources its editions. "
        "Without one, each source is a work of its own.",
    )
    private = forms.BooleanField(
        required=False, help_text="Only editors see a new work, until you name its readers."
    )

    def clean(self) -> dict[str, Any]:
        if "files" not in self.files:
            raise forms.ValidationError("Choose at least one file.")
        return self.cleaned_data


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    require_loader(user)
    form = LoadForm(initial={"work": request.GET.get("work", "")})
    if request.method == "POST" and (form := LoadForm(request.POST, request.FILES)).is_valid():
        try:
            parts = parts_of(request.FILES.getlist("files"), request.POST.getlist("paths"))
            return redirect("one_load", start_load(parts, **form.cleaned_data, user=user).pk)
        except SourceError as error:
            form.add_error(None, str(error))
    loads = Paginator(Load.objects.visible_to(user), _LOADS_PER_PAGE)
    page = loads.get_page(request.GET.get("page"))
    context = {
        "form": form,
        "own_works": None if is_site_editor(user) else Work.objects.edited_by(user),
        "most": {
            "parts": limits.MOST_PARTS,
            "files": limits.MOST_FILES,
            "mb": limits.most_bytes() // 10**6,
        },
        "page": page,
        "loads": [(load, progress_of(load)) for load in page],
    }
    return render(request, "uploads/upload.html", context, status=400 if form.errors else 200)


@login_required
@require_safe
def one_load(request: HttpRequest, pk: int) -> HttpResponse:
    load = Load.objects.visible_to(request.user).filter(pk=pk).first()
    if load is None:
        raise Http404("You have no such load.")
    progress = progress_of(load)
    context = {
        "load": load,
        "progress": progress,
        "works": Work.objects.visible_to(request.user).filter(key__in=list(load.pairs)),
        "unattended": not (progress.is_over or anyone_listening()),
    }
    name = "progress" if "HX-Request" in request.headers else "load"
    response = render(request, f"uploads/{name}.html", context)
    patch_vary_headers(response, ["HX-Request"])
    return response
