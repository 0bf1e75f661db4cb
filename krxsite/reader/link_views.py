"""Where an editor corrects one link."""

from dataclasses import dataclass
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.exceptions import BadRequest, PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.safestring import SafeString
from django.views.decorators.http import require_http_methods

from alignment.engine.pieces import Part
from alignment.nexus.comparison import compare
from alignment.nexus.curation import InvalidLink, curate, withdraw
from alignment.nexus.models import CuratedLink
from editions.layers.reading import Texts
from editions.library.lookup import NotFound, find_words, resolve_citation
from editions.library.models import Edition
from editions.library.roles import may_edit
from editions.text.excerpts import Excerpts
from editions.text.span import Span
from editions.text.tokens import NOTES, Script
from krxsite.reader.address import Address, number_in
from krxsite.reader.markup import token_html
from krxsite.reader.requests import locate, render_fragment
from krxsite.reader.section import Section

_CONTEXT = {Script.HAN: 40, Script.ALPHABETIC: 160}


@dataclass
class Unit:
    span: Span
    before: str
    html: SafeString
    after: str
    is_note: bool


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def link(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=True)
    if not may_edit(request.user, shelf.work):
        raise PermissionDenied(f"Only an editor of {shelf.work.title} can correct its links.")
    others = [each for each in shelf.editions if each != address.lead]
    if not others:
        raise BadRequest(f"{shelf.work.title} has no other edition to link to.")
    other = (
        shelf.find(request.GET["to"]) if request.GET.get("to") else (address.columns or others)[0]
    )
    section = Section.of(shelf, address)
    passage, rows, index = section.passage, section.rows, section.row_at(address)
    body = Excerpts([passage]).without(rows[index], NOTES) or [rows[index]]
    words = Span(body[0].start, body[-1].end)
    phrase = passage.numbering.base(words)
    address = address.selecting(*passage.numbering.spot(rows[index].start))
    context: dict[str, Any] = {"others": others, "other": other, "phrase": passage.text(words)}
    if request.method == "POST":
        try:
            _act(request, address, phrase, other)
        except InvalidLink as error:
            context |= {"notice": str(error), "typed": request.POST}
        else:
            return redirect(address.url)
    (column,) = compare(address.lead, passage, rows, [other], shelf.texts)
    nearest = column.nearest_text(index)
    around = Span(nearest[0].start, nearest[-1].end) if nearest else Span(0, 0)
    around = column.text.numbering.base(around)
    chosen = around if column.counterparts[index].spans(Part.TEXT) else None
    if sought := request.GET.get("find", "").strip():
        try:
            chosen = around = _find(other, sought, number_in(request.GET, "after") or 0)
        except NotFound as error:
            context["notice"] = str(error)
    history = CuratedLink.objects.of_work(shelf.work).between(address.lead.text_id, other.text_id)
    context |= {
        "sought": sought,
        "chosen": chosen,
        "units": _units(other, around, shelf.texts),
        "history": history.touching(address.lead.text_id, phrase)[:10],
    }
    return render_fragment(
        request, "reader/link.html", shelf, address, context, 400 if "typed" in context else 200
    )


def _act(request: HttpRequest, address: Address, phrase: Span, other: Edition) -> None:
    form, lead = request.POST, address.lead
    if (withdrawn := number_in(form, "withdraw")) is not None:
        withdraw(
            get_object_or_404(CuratedLink.objects.of_work(lead.work), pk=withdrawn),
            user=request.user,
        )
        return
    if form.get("versions") != f"{lead.text.version} {other.text.version}":
        raise InvalidLink("One of the editions was loaded anew meanwhile. Choose the words again.")
    there = None
    if "omitted" not in form:
        first, last = number_in(form, "first"), number_in(form, "last")
        if first is None or last is None or last < first:
            raise InvalidLink("Click the first and then the last character of the counterpart.")
        there = Span(first, last + 1)
    curate(lead, phrase, other, there, note=form.get("note", ""), user=request.user)


def _find(edition: Edition, sought: str, after: int) -> Span:
    if found := find_words(edition.text, sought, after) or find_words(edition.text, sought, 0):
        return found
    try:
        tp = resolve_citation(edition.text, sought)
    except NotFound:
        raise NotFound(f"{edition} has no words, page or heading “{sought}”.") from None
    return Span(tp, tp + 1)


def _units(edition: Edition, around: Span, texts: Texts) -> list[Unit]:
    script = Script(edition.text.script)
    around = around.within(Span(around.start, around.start + 20 * _CONTEXT[script]))
    passage = texts.passage(edition.text, around.widened(_CONTEXT[script]))
    return [
        Unit(
            passage.numbering.base(span),
            passage.before.get(span.start, ""),
            SafeString(token_html(passage.text(span, punctuation=False))),
            passage.after.get(span.end - 1, ""),
            passage.role(span.start) in NOTES,
        )
        for span in Excerpts([passage]).units(passage.span, script)
    ]
