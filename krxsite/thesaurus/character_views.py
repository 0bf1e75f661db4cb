"""A character's page. What takes a search follows the rest."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from editions.lexicon.overview import attested
from editions.search.tally import Tally
from krxsite.concordance.asking import Asked
from krxsite.concordance.chart import chart_of
from krxsite.reader.errors import or_404
from krxsite.thesaurus.characters import Character
from krxsite.thesaurus.pages import render_part


def _find(request: HttpRequest, written: str) -> Character:
    with or_404():
        return Character.of(written, request.user)


@require_safe
def character(request: HttpRequest, character: str) -> HttpResponse:
    found = _find(request, character)
    senses = attested((key for entry in found.entries for key in entry.senses), request.user)
    groups = [(e, [s for s in senses if s.line.key in e.senses]) for e in found.entries]
    context = {
        "character": found,
        "groups": groups,
        "code": " ".join(f"U+{ord(c):04X}" for c in found.written),
    }
    return render(request, "thesaurus/character.html", context)


@require_safe
def periods(request: HttpRequest, character: str) -> HttpResponse:
    asked = Asked.of({"q": _find(request, character).written}, request.user)
    tally = Tally(asked.search())
    context = {"asked": asked, "tally": tally, **chart_of(asked, tally)}
    return render_part(request, "thesaurus/periods.html", f"{asked['q']} by period", context)


@require_safe
def examples(request: HttpRequest, character: str) -> HttpResponse:
    found = _find(request, character)
    context = {"examples": found.examples(request.user)}
    return render_part(
        request, "thesaurus/translated.html", f"{found.written} in translation", context
    )
