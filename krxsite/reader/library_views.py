"""The list of works, and the page of one work."""

from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from alignment.nexus.planning import progress_of
from editions.layers.models import Translation
from editions.lexicon.models import Attestation
from editions.library.browsing import NONE, Selection
from editions.library.lookup import contents_of
from editions.library.models import Edition, Work
from editions.library.titles import title_called
from krxsite.catalogue.views import standing_of
from krxsite.reader.address import Address
from krxsite.reader.shelf import Shelf
from krxsite.reader.views import HEADINGS_PER_PAGE

_WORKS_PER_PAGE = 48


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    editions = Prefetch("editions", Edition.objects.with_text())
    works = Work.objects.visible_to(request.user).listed().prefetch_related(editions)
    page = Paginator(works, _WORKS_PER_PAGE).get_page(request.GET.get("page"))
    shelves = [Shelf(each, list(each.editions.all())) for each in page]
    entries = [(shelf, _opening(shelf, shelf.base)) for shelf in shelves]
    divisions = [each for each in Selection(request.user).divisions() if each.mark != NONE]
    context = {
        "page": page,
        "entries": entries,
        "divisions": divisions if any(each.count for each in divisions) else [],
    }
    return render(request, "home.html", context)


@require_safe
def work(request: HttpRequest, work: str) -> HttpResponse:
    shelf = Shelf.of(work, request.user)
    if shelf.work.is_anthology:
        return redirect("anthology", shelf.work.anthology.pk)
    opening = _opening(shelf, shelf.base)
    own = {"layer__edition__work": shelf.work}
    translations = list(Translation.objects.open_to(request.user).filter(**own)[:_WORKS_PER_PAGE])
    if translations and not any(each.is_translation for each in opening.columns):
        opening = opening.translating(translations[0].pk)
    context = {
        "translations": translations,
        "is_annotated": Attestation.objects.filter(**own).visible_to(request.user).exists(),
        "work": shelf.work,
        "shelf": shelf,
        "address": opening,
        "page": Paginator(contents_of(shelf.base.text), HEADINGS_PER_PAGE).get_page(1),
        "stem": opening.stem("at"),
        "progress": progress_of(shelf.work),
    }
    if title := title_called(shelf.work.key, request.user):
        context |= standing_of(title, request.user)
    return render(request, "work.html", context)


@require_safe
def progress(request: HttpRequest, work: str) -> HttpResponse:
    found = Shelf.of(work, request.user).work
    return render(request, "progress.html", {"work": found, "progress": progress_of(found)})


def _opening(shelf: Shelf, lead: Edition) -> Address:
    return Address(shelf.work.key, lead, tuple(shelf.companions(lead)))
