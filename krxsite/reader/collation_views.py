"""The page with a section's collation table."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from alignment.engine.collation import MOST_WITNESSES, TooLong
from alignment.nexus.collation import collate_passage
from editions.library.lookup import NotFound, resolve_citation
from krxsite.reader.address import number_in
from krxsite.reader.requests import heading_of, in_current_text, locate, section_of
from krxsite.reader.score import set_staves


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
    passage = section_of(address)
    others = [
        each for each in dict.fromkeys([*address.columns, *shelf.editions]) if each != address.lead
    ]
    try:
        witnesses = collate_passage(address.lead, passage, others[: MOST_WITNESSES - 1])
        context["staves"] = set_staves(
            address, witnesses, [row.span.start for row in passage.rows()]
        )
        context["count"] = len(witnesses)
    except TooLong as error:
        context["notice"] = str(error)
    context |= {
        "work": shelf.work,
        "address": address,
        "heading": heading_of(address, passage),
        "span": passage.span,
        "previous": address.moved(passage.start - 1) if passage.start else None,
        "next": address.moved(passage.end) if passage.end < text.length else None,
    }
    return render(request, "reader/collation.html", context)
