"""Illustrations by their captions, and the register of unencoded characters."""

from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.db.models import Count, Q, Sum
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_http_methods, require_safe

from editions.facsimiles.illustrating import Figure, captioned, figures_in
from editions.facsimiles.models import Glyph, Illustration
from editions.facsimiles.register import describe, find_glyph, glyphs_with, may_describe
from editions.library import storage
from editions.library.models import Edition, Work
from editions.text.glyphs import Likeness
from editions.text.slots import Spot
from krxsite.reader.address import listed_in, lit_url
from krxsite.reader.errors import or_404
from krxsite.review.pages import attempt, page_of

_FIGURES, _CAPTIONS, _MOST_COLUMNS, _GLYPHS = 36, 20, 12, 120


def _asked(request: HttpRequest) -> tuple[str, list[str]]:
    works = [each.replace("\0", "") for each in listed_in(request.GET, "work")[:_MOST_COLUMNS]]
    return request.GET.get("q", "").replace("\0", "").strip()[:200], works


@require_safe
def illustrations(request: HttpRequest) -> HttpResponse:
    words, works = _asked(request)
    page = page_of(request, captioned(request.user, words, works), _FIGURES)
    context = {"page": page, "figures": figures_in(page), "typed": words, "works": works}
    return render(request, "facsimiles/illustrations.html", context)


@require_safe
def table(request: HttpRequest) -> HttpResponse:
    """Captions by editions. Those that most editions share come first."""
    words, works = _asked(request)
    found = captioned(request.user, words, works)
    shared = found.order_by().values("keys").annotate(n=Count("layer__edition", distinct=True))
    page = page_of(request, shared.order_by("-n", "keys"), _CAPTIONS)
    some: list[Illustration] = list(found.filter(keys__in=[each["keys"] for each in page])[:1000])
    cells: dict[str, dict[Edition, list[Figure]]] = defaultdict(lambda: defaultdict(list))
    for each, figure in zip(some, figures_in(some), strict=True):
        cells[each.keys][figure.edition].append(figure)
    editions = sorted({e for row in cells.values() for e in row}, key=lambda e: (e.work.key, e.key))
    rows = [
        (next(iter(row.values()))[0].caption, [row[each] for each in editions])
        for row in (cells[each["keys"]] for each in page)
        if row
    ]
    context = {"page": page, "rows": rows, "editions": editions, "typed": words, "works": works}
    return render(request, "facsimiles/table.html", context)


@require_safe
def glyphs(request: HttpRequest) -> HttpResponse:
    words, works = _asked(request)[0], Work.objects.visible_to(request.user)
    counted = Q(occurrences__text__work__in=works, occurrences__text__current_in__isnull=False)
    found = glyphs_with(words, request.user).annotate(
        count=Sum("occurrences__count", filter=counted, default=0)
    )
    page = page_of(request, found.order_by("-described", "-count", "name"), _GLYPHS)
    return render(request, "facsimiles/glyphs.html", {"page": page, "typed": words})


@require_http_methods(["GET", "HEAD", "POST"])
def glyph(request: HttpRequest, name: str) -> HttpResponse:
    with or_404():
        found = find_glyph(name, request.user)

    def save() -> HttpResponse:
        typed = Likeness._make(request.POST.get(name, "") for name in Likeness._fields)
        describe(found, typed, user=request.user)
        messages.success(request, "The description is saved.")
        return redirect(found)

    context: dict[str, Any] = {"glyph": found, "typed": found}
    if done := attempt(request, save, context):
        return done
    seen = found.occurrences.filter(text__work__in=Work.objects.visible_to(request.user))
    seen = seen.exclude(text__current_in=None).select_related("text__work").order_by("-count")
    context["places"] = [
        (each, lit_url(text.work.key, text.edition_key, text.version, [(Spot(each.first),) * 2]))
        for each in seen[:50]
        for text in [each.text]
    ]
    context["may_describe"] = may_describe(request.user, found)
    return render(request, "facsimiles/glyph.html", context, status=context.get("status", 200))


@require_safe
def glyph_image(request: HttpRequest, name: str) -> HttpResponse:
    with or_404():
        found = find_glyph(name, request.user)
    if not found.image:
        raise Http404(f"{found} has no image yet.")
    response = HttpResponse(storage.fetch(found.image), "image/png")
    patch_cache_control(response, private=True, max_age=3600)
    return response


@require_safe
def glyph_images(request: HttpRequest) -> HttpResponse:
    """For the reader: which of some tokens have an image, and where."""
    tokens = [each.replace("\0", "") for each in request.GET.getlist("token")[:200]]
    found = Glyph.objects.visible_to(request.user).filter(token__in=tokens).exclude(image="")
    return JsonResponse({each.token: each.image_url for each in found})
