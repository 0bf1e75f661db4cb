"""The reader's layer panel, and the notes that other editions have on its passage."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from alignment.nexus.comparison import compare
from alignment.nexus.projection import annotated, project_marks
from editions.layers.models import Layer
from editions.layers.stacks import Pin, annotated_editions
from editions.library.models import Edition, User
from krxsite.reader.address import Address, number_in
from krxsite.reader.requests import locate, render_fragment
from krxsite.reader.section import Section
from krxsite.reader.shelf import Shelf

_MOST_LISTED = 40


@dataclass
class Switch:
    layer: Layer
    number: int  # the revision that is shown; 0 while it is off
    url: str


@require_safe
def layers(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    shelf, address = locate(request, work, edition)
    pk, number = number_in(request.GET, "layer"), number_in(request.GET, "revision")
    if pk is not None:  # from the form beside a layer
        return redirect(address.choosing(address.choice | {pk: number}).url)
    editions = _editions_in_view(shelf, address)
    pins = _pins_in_view(shelf, address)
    pinned = {layer.pk: number for layer, number in pins}
    # The link holds for anyone, so it leaves out what is off without being asked for.
    fixed = {layer.pk: n for layer, n in pins if n or (layer.shown and layer.owner_id is None)}
    context = {
        "groups": [(each, _switches(each, address, pinned, request.user)) for each in editions],
        "permanent_url": address.choosing(fixed).url,
        "unpublished": [layer for layer, number in pins if number and not layer.is_public],
    }
    return render_fragment(request, "reader/layers.html", shelf, address, context)


def _editions_in_view(shelf: Shelf, address: Address) -> list[Edition]:
    """Each once, however many of its witnesses are shown."""
    return list(dict.fromkeys(shelf.find(each.key) for each in (address.lead, *address.shown)))


def _pins_in_view(shelf: Shelf, address: Address) -> list[Pin]:
    return [pin for each in _editions_in_view(shelf, address) for pin in shelf.stacks[each].pins]


def _switches(
    edition: Edition, address: Address, pinned: dict[int, int], user: User
) -> list[Switch]:
    found = list(edition.layers.open_to(user))
    found.sort(key=lambda layer: (layer.pk not in pinned, layer.owner_id not in (None, user.pk)))
    switches = []
    for layer in found[:_MOST_LISTED]:
        unasked = layer.shown and layer.owner_id in (None, user.pk)
        choice = {pk: n for pk, n in address.choice.items() if pk != layer.pk}
        on = bool(pinned.get(layer.pk))
        if on and (unasked or layer.pk not in address.choice):
            choice[layer.pk] = 0
        elif not on and not unasked:
            choice[layer.pk] = None
        switches.append(Switch(layer, pinned.get(layer.pk, 0), address.choosing(choice).url))
    return switches


def unusual_layers(shelf: Shelf, address: Address) -> list[Pin]:
    return [pin for each in _editions_in_view(shelf, address) for pin in shelf.stacks[each].unusual]


def usual_choice(shelf: Shelf, address: Address) -> dict[int, int | None]:
    """What leads back to the current text. The user's own layers may have to be turned off."""
    unusual = [pin.layer for pin in unusual_layers(shelf, address)]
    return {layer.pk: 0 for layer in unusual if layer.shown and not layer.is_current}


def has_notes_elsewhere(shelf: Shelf, address: Address, user: User) -> bool:
    """Whether it is worth another request to look for them."""
    in_view = {edition.pk for edition in (address.lead, *address.shown)}
    here = {pin.layer.pk for pin in _pins_in_view(shelf, address)}
    return bool(address.choice.keys() - here or annotated_editions(shelf.work, user) - in_view)


@require_safe
def elsewhere(request: HttpRequest, work: str, edition: str) -> HttpResponse:
    """Apart from the page, for every edition with notes costs as much as a column."""
    shelf, address = locate(request, work, edition, every=True)
    section, in_view = Section.of(shelf, address), _editions_in_view(shelf, address)
    others = [e for e in shelf.editions if e not in in_view and annotated(shelf.stacks[e]).on]
    columns = compare(address.lead, section.passage, section.rows, others, shelf.texts)
    passage, notes = section.passage, {}
    for each in project_marks(columns, shelf.texts):
        if each.mark.operation.kind == "note":
            row = passage.numbering.spot(section.rows[each.row].start)
            notes[each.mark.operation.id] = each, row, passage.text(each.span, punctuation=False)
    context = {"notes": list(notes.values())}
    return render_fragment(request, "reader/elsewhere.html", shelf, address, context)
