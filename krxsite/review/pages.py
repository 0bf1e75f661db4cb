"""What the pages of review and history share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse

from editions.layers.changes import Change, in_context
from editions.layers.models import Layer
from editions.layers.revising import BuiltOn
from editions.layers.stacks import Stack
from editions.library.models import Edition
from editions.text.layers.grouping import Group
from editions.text.layers.problems import Conflicts, Invalid
from krxsite.reader.address import Address
from krxsite.reader.shelf import Shelf

_LARGEST_ID = 2**31


@dataclass
class Shown:
    change: Change
    address: Address  # of its phrase


def attempt(
    request: HttpRequest, act: Callable[[], HttpResponse], context: dict[str, Any]
) -> HttpResponse | None:
    """Carry out a POST. If it is refused, the context gets the cause and what was typed."""
    if request.method != "POST":
        return None
    try:
        return act()
    except Invalid as error:
        clash = isinstance(error, Conflicts | BuiltOn)
        context |= {"notice": str(error), "typed": request.POST, "status": 409 if clash else 400}
        context["dependants"] = error.dependants if isinstance(error, BuiltOn) else ()
        return None


def page_of(request: HttpRequest, items: Any, size: int) -> "Page[Any]":
    return Paginator(items, size).get_page(request.GET.get("page"))


def find_layer(request: HttpRequest, pk: int) -> Layer:
    layers = Layer.objects.visible_to(request.user).select_related("edition__work", "edition__text")
    if (layer := layers.filter(pk=min(pk, _LARGEST_ID)).first()) is None:
        raise Http404(f"There is no layer {pk}, or you may not see it.")
    return layer


def find_edition(request: HttpRequest, work: str, edition: str) -> tuple[Shelf, Edition]:
    shelf = Shelf.of(work, request.user)
    return shelf, shelf.find(edition)


def address_of(stack: Stack, *, pinned: bool = True) -> Address:
    """The reader with this very text or, unpinned, with the current one."""
    address = Address(stack.edition.work.key, stack.edition)
    if not pinned:
        return address
    stack.edition.text = stack.text
    return address.choosing({pin.layer.pk: pin.number for pin in stack.pins})


def shown(
    stack: Stack, groups: Sequence[Group], address: Address, among: Sequence[Group] = ()
) -> list[Shown]:
    changes = in_context(stack, groups, among)
    return [Shown(change, address.selecting(change.tp)) for change in changes]
