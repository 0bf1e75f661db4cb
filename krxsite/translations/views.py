"""Choosing translations in the reader, starting one, and a translation's own page."""

import re
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from editions.layers.models import Layer, Proposal, Translation
from editions.layers.permissions import may_keep, require_account
from editions.layers.progress import percent_of, progress_of
from editions.layers.translating import change_translation, start_translation
from editions.text.layers.kinds.colophon import GENRES, LANGUAGES, RIGHTS
from krxsite.reader.address import MOST_COLUMNS, MOST_TRANSLATIONS, Address, number_in
from krxsite.reader.requests import locate, render_fragment
from krxsite.review.pages import attempt, page_of

_COLOPHON = ("language", "genre", "translator", "rights", "source")
_CHOICES = {
    "languages": {code: name for code, name in LANGUAGES.items() if code != "und"},
    "genres": GENRES,
    "rights": RIGHTS,
    "visibilities": {"private": "Only I", "shared": "The people that I name", "public": "Everyone"},
}
_MOST_LISTED = 100


@require_safe
def menu(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    """With `instead`, a choice takes the place of that translation's column."""
    shelf, address = locate(request, work, edition, every=True)
    instead, shown = number_in(request.GET, "instead"), dict(address.translations)
    found = Translation.objects.open_to(request.user).filter(layer__edition__work=shelf.work)
    layers = []
    for each in found[:_MOST_LISTED]:
        if instead:
            on, url = each.pk == instead, address.translating(each.pk, instead).url
            url = "" if each.pk in shown else url
        elif on := each.pk in shown:
            url = address.translating(None, each.pk).url
        else:
            url = address.translating(each.pk).url if len(shown) < MOST_TRANSLATIONS else ""
        layers.append((each, on, url))
    editions = []
    for other in (e for e in shelf.editions if e.is_translation and e != address.lead):
        if other in address.columns:
            editions.append((other, not instead, "" if instead else address.dropping(other).url))
        else:
            url = address.translating(None, instead).adding(other).url
            editions.append((other, False, url if len(address.columns) < MOST_COLUMNS else ""))
    context = {"layers": layers, "editions": editions, "instead": instead}
    return render_fragment(request, "translations/menu.html", shelf, address, context)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition)
    require_account(request.user, shelf.work)
    lead = shelf.find(edition)

    def act() -> HttpResponse:
        colophon, settings = _typed(request.POST)
        made = start_translation(lead, colophon=colophon, user=request.user, **settings)
        return redirect(f"{address.as_witness('').translating(made.pk).url}#translate-{made.pk}")

    name = request.user.get_username()
    usual = {"title": f"{shelf.work.title}, by {name}", "translator": name, "language": "en"}
    context: dict[str, Any] = {"edition": lead, "typed": usual, **_CHOICES}
    return attempt(request, act, context) or render(
        request, "translations/start.html", context, status=context.get("status", 200)
    )


def _typed(form: QueryDict) -> tuple[dict[str, str], dict[str, Any]]:
    settings: dict[str, Any] = {"title": form.get("title", "")}
    if "visibility" in form:
        settings["visibility"] = form["visibility"]
        settings["shared_with"] = re.findall(r"[^\s,，、;]+", form.get("shared_with", ""))
    return {name: form.get(name, "") for name in _COLOPHON if name in form}, settings


@require_safe
def every(request: HttpRequest) -> HttpResponse:
    found = Translation.objects.visible_to(request.user)
    if work := request.GET.get("work", "").replace("\0", ""):
        found = found.filter(layer__edition__work__key=work)
    found = found.order_by("layer__edition__work__key", "layer")
    return render(request, "translations/list.html", {"page": page_of(request, found, 100)})


@require_http_methods(["GET", "HEAD", "POST"])
def one(request: HttpRequest, pk: int) -> HttpResponse:
    def find() -> Translation:
        if found := Translation.objects.visible_to(request.user).filter(pk=min(pk, 2**31)).first():
            return found
        raise Http404(f"There is no translation {pk}, or you may not see it.")

    def act() -> HttpResponse:
        colophon, settings = _typed(request.POST)
        change_translation(find(), colophon, user=request.user, **settings)
        messages.success(request, "Saved.")
        return redirect("translation", pk)

    translation = find()
    layer: Layer = translation.layer
    keeps, chapters = may_keep(request.user, layer), progress_of(layer)
    names = ", ".join(map(str, layer.shared_with.all())) if keeps else ""
    own = {"title": layer.title, "visibility": layer.visibility, "shared_with": names}
    address = Address(layer.edition.work.key, layer.edition).translating(pk)
    context: dict[str, Any] = {
        "translation": translation,
        "layer": layer,
        "edition": layer.edition,
        "keeps": keeps,
        "typed": translation.colophon | own,
        "page": page_of(request, chapters, 300),
        "percent": percent_of(chapters),
        "address": address,
        "stem": address.stem("at"),
        "suggestions": Proposal.objects.visible_to(request.user).undecided().filter(target=layer),
        **_CHOICES,
    }
    return attempt(request, act, context) or render(
        request, "translations/translation.html", context, status=context.get("status", 200)
    )
