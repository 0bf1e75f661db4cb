"""The reader's panel for a selected word: its senses, assigning one, and coining a new one."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods, require_safe

from editions.layers.appending import Superseded
from editions.layers.drafting import Selection
from editions.layers.permissions import may_contribute, require_account
from editions.layers.stacks import parse_choice, stack_of
from editions.lexicon.annotating import annotate
from editions.lexicon.coining import coin_sense, named
from editions.lexicon.lookup import find_article
from editions.lexicon.models import Article
from editions.lexicon.overview import senses_of
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import Kind
from editions.text.likeness import readings_of
from editions.text.slots import Spot
from krxsite.reader.address import number_in, spot_in
from krxsite.reader.errors import or_404
from krxsite.reader.lighting import Lit
from krxsite.reader.requests import locate, render_fragment
from krxsite.thesaurus.panel import Place, panel_for


class _Selected:
    """The tokens that a request names, with the reader's address that it comes from."""

    def __init__(self, request: HttpRequest, work: str, edition: str) -> None:
        self.request, query = request, request.GET
        self.shelf, self.address = locate(request, work, edition, every=True)
        self.edition = self.shelf.find(query.get("of") or edition)
        self.first = spot_in(query, "from") or Spot(0)
        self.last = spot_in(query, "to") or self.first
        if self.edition.witness or (
            self.edition.pk == self.address.lead.pk and self.address.lead.witness
        ):
            raise BadRequest("Senses are given in the edited text, and not in a witness.")
        self.seen = query.get("seen") or str(self.shelf.stacks[self.edition])
        self.version = number_in(query, "version") or self.edition.text.version

    def place(self) -> Place:
        if self.version != self.edition.text.version:
            raise Superseded(
                f"{self.edition} was loaded from a changed source. Select its text anew."
            )
        return Place.of(self.shelf, self.edition, self.first, self.last)

    def render(self, name: str, context: dict[str, Any]) -> HttpResponse:
        seen = {"of": self.edition.key, "seen": self.seen, "version": self.version}
        stem = f"{self.address.query}&{urlencode(seen, safe=',@')}"
        context |= {
            "edition": self.edition,
            "panel_url": f"{self.address.path}senses/",
            "stem": stem,
            "here": f"{stem}&from={self.first}&to={self.last}",
            "may_assign": may_contribute(self.request.user, self.shelf.work),
        }
        # htmx shows nothing of an answer with an error's status.
        status = 400 if "notice" in context and "HX-Request" not in self.request.headers else 200
        template = f"thesaurus/{name}.html"
        return render_fragment(self.request, template, self.shelf, self.address, context, status)

    def assign(self, article: Callable[[], Article], note: str = "") -> HttpResponse:
        """The reader comes back with the annotation under its line."""
        request, edition, address = self.request, self.edition, self.address
        require_account(request.user, self.shelf.work)
        self.place()
        stack = stack_of(edition, request.user, parse_choice(self.seen))
        selection = Selection(
            stack, self.first, Spot(self.last.tp, self.last.rank + 1), request.user
        )
        with transaction.atomic():
            found = article()
            made = annotate(selection, found, user=request.user, note=note)
        messages.success(request, f"{made.entry.operation.quote[:20]} is annotated: {found}.")
        address = address if edition == address.lead else address.led_by(edition)
        address = address.choosing(address.choice | {made.layer_id: None}).moved(self.first.tp)
        url = replace(address, lit=(Lit(self.first, self.last),)).url
        if "HX-Request" in request.headers:
            return HttpResponse(headers={"HX-Redirect": url})
        return redirect(url)


@require_http_methods(["GET", "HEAD", "POST"])
def panel(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    selected, form = _Selected(request, work, edition), request.POST
    context: dict[str, Any] = {"typed": form}
    try:
        context["place"] = selected.place()
        if request.method == "POST" and "device" in form:
            name = form["device"].strip()
            return selected.assign(
                lambda: named(Kind.DEVICE, name, request.user), form.get("note", "")
            )
        if request.method == "POST":
            with or_404():
                return selected.assign(lambda: find_article(form.get("sense", ""), Kind.SENSE))
    except Invalid as error:
        context["notice"] = str(error)
    if "place" in context:
        context["panel"] = panel_for(selected.shelf, context["place"], request.user)
    return selected.render("panel", context)


@require_safe
def word(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    selected = _Selected(request, work, edition)
    with or_404():
        found = find_article(request.GET.get("word", ""), Kind.WORD)
    return selected.render("panel_word", {"word": found, "senses": senses_of(found, request.user)})


@require_http_methods(["GET", "HEAD", "POST"])
def new_sense(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    selected = _Selected(request, work, edition)
    require_account(request.user, selected.shelf.work)
    context: dict[str, Any] = {"typed": request.POST}
    try:
        context["place"] = place = selected.place()
        if request.method == "POST":
            return selected.assign(lambda: coin_sense(request.POST.dict(), user=request.user))
        pinyin = " ".join(each for char in place.written for each in readings_of(char)[:1])
        context["typed"] = {
            "written": place.written,
            "pinyin": pinyin * (len(place.written) == len(pinyin.split())),
        }
        if key := request.GET.get("word"):
            with or_404():
                known = find_article(key, Kind.WORD)
            context["typed"] |= {"concept": known.concept or "", "pinyin": known.summary}
    except Invalid as error:
        context["notice"] = str(error)
    return selected.render("panel_new", context)
