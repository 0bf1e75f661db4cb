"""What the reader's views share: finding the place that an address names, and answering."""

from dataclasses import replace
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers

from alignment.nexus.anthologies.places import follow_place
from alignment.nexus.maps import follow
from editions.layers.stacks import current_layer
from editions.library.models import BaseText
from editions.text.slots import Spot
from krxsite.reader.address import MOST_COLUMNS, Address, listed_in
from krxsite.reader.lighting import Lit
from krxsite.reader.shelf import Shelf

_MOST_FOLLOWED = 10  # of the lit stretches, for each costs queries


def locate(
    request: HttpRequest, work: str, edition: str, *, every: bool = False
) -> tuple[Shelf, Address]:
    named = [edition, *listed_in(request.GET, "with")]
    few = not every and len(named) <= 2 * MOST_COLUMNS and not request.GET.get("translations")
    shelf = Shelf.of(work, request.user, named if few else None)
    address = Address.parse(shelf, shelf.find(edition), request.GET)
    _keep_version(shelf, address, request.GET.get("v", ""))
    shelf.open(request.user, address.choice, [address.lead, *address.columns])
    if not address.placed and (
        start := shelf.texts.leaves(shelf.stacks[address.lead])[0].span.start
    ):
        address = address.moved(start)
    return shelf, address


def _keep_version(shelf: Shelf, address: Address, version: str) -> None:
    """Revision 0 lies on every base text, so only `v` can say that a former one is meant."""
    lead = shelf.find(address.lead.key)
    if version == str(lead.text.version) or 0 not in address.choice.values():
        return
    if address.choice.get(current_layer(lead).pk) == 0:
        texts = shelf.work.texts.filter(edition_key=lead.key)
        lead.text = next((each for each in texts if str(each.version) == version), lead.text)


def render_fragment(
    request: HttpRequest,
    template: str,
    shelf: Shelf,
    address: Address,
    context: dict[str, Any],
    status: int = 200,
) -> HttpResponse:
    """Without JavaScript a part of the reader is a page of its own."""
    context |= {"work": shelf.work, "address": address, "fragment": template}
    name = template if "HX-Request" in request.headers else "reader/fragment.html"
    response = render(request, name, context, status=status)
    patch_vary_headers(response, ["HX-Request"])
    return response


def in_current_text(shelf: Shelf, address: Address, version: int | None) -> Address:
    lead = address.lead
    if shelf.work.is_anthology:
        return _in_current_anthology(shelf, address, version or 0)
    former = shelf.work.texts.filter(edition_key=lead.key, version=version or 0).first()
    if former is None:
        raise Http404(f"{lead} has no version {version}.")
    tp = follow(former, address.at, lead.text)
    if tp is None:
        raise Http404(
            f"This link is to version {version} of {lead}. "
            f"Version {lead.text.version} lacks the passage, or has not been aligned with it yet."
        )
    moved = address.moved(tp) if address.phrase is None else address.selecting(tp)
    lit = (_followed(each, former, lead.text) for each in address.lit[:_MOST_FOLLOWED])
    return replace(moved, lit=tuple(filter(None, lit)))


def _in_current_anthology(shelf: Shelf, address: Address, version: int) -> Address:
    tp = follow_place(shelf.work, version, address.at)
    if tp is None:
        raise Http404(
            f"This link is to version {version} of {shelf.work.title}, whose piece is gone."
        )
    return address.moved(tp) if address.phrase is None else address.selecting(tp)


def _followed(lit: Lit, former: BaseText, text: BaseText) -> Lit | None:
    if lit.last.tp >= former.length:
        return None
    first, last = (follow(former, spot.tp, text) for spot in lit)
    if first is None or last is None or last < first:
        return None
    return Lit(
        Spot(first, lit.first.rank), max(Spot(first, lit.first.rank), Spot(last, lit.last.rank))
    )
