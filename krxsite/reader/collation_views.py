"""The page with a section's collation table."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from alignment.engine.collation import MOST_WITNESSES, TooLong
from alignment.nexus.collation import collate_passage
from editions.library.lookup import NotFound, resolve_citation
from krxsite.reader.address import number_in
from krxsite.reader.requests import in_current_text, locate
from krxsite.reader.score import set_staves
from krxsite.reader.section import Section


@require_safe
def collation(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition, every=True)
    text, context = address.lead.text, dict[str, Any]()
    if (version := number_in(request.GET, "v")) not in (None, text.version):
        address = in_current_text(shelf, address, version)
    try:
        if cited := request.GET.get("go", "").strip():
            address = address.moved(resolve_citation(text, cited))
    except NotFound as error:
        context["notice"] = str(error)
    section = Section.of(shelf, address)
    siblings = (address.lead.as_witness(each.siglum) for each in shelf.witnesses(address.lead))
    every = dict.fromkeys([*address.columns, *siblings, *shelf.editions])
    others = [each for each in every if each != address.lead]
    try:
        witnesses = collate_passage(
            address.lead, section.passage, others[: MOST_WITNESSES - 1], shelf.texts
        )
        context["staves"] = set_staves(address, witnesses, [row.start for row in section.rows])
        context["count"] = len(witnesses)
    except TooLong as error:
        context["notice"] = str(error)
    context |= {
        "work": shelf.work,
        "address": address,
        "heading": section.heading,
        "span": section.span,
        "previous": None if section.previous is None else address.moved(section.previous),
        "next": None if section.next is None else address.moved(section.next),
    }
    return render(request, "reader/collation.html", context)
