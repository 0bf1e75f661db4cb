"""The reader's switches and its menu of editions. Each is a link to another address."""

from dataclasses import dataclass, replace

from editions.lexicon.annotating import annotations_layer
from editions.library.models import Edition, EditionGroup
from editions.text.apparatus.sigla import Witness
from editions.text.leiden.signs import SIGNS, SignType
from krxsite.reader.address import MOST_COLUMNS, Address
from krxsite.reader.sheet import Sheet
from krxsite.reader.shelf import Shelf


@dataclass
class Switch:
    name: str
    on: bool
    url: str


@dataclass
class Choice:
    edition: Edition
    on: bool
    url: str  # empty if it cannot be changed


@dataclass
class WitnessChoice:
    witness: Witness
    url: str  # at which it leads
    column: Choice


def switches(address: Address, shelf: Shelf, sheet: Sheet) -> list[Switch]:
    def hiding(name: str) -> Switch:
        return Switch(name, name not in address.hidden, address.switching(name).url)

    found = [hiding("punctuation")]
    if sheet.has_commentary or "commentary" in address.hidden:
        found.append(hiding("commentary"))
    translations = [e for e in shelf.editions if e.is_translation and e != address.lead]
    if address.translations or any(edition.is_translation for edition in address.columns):
        found.append(hiding("translation"))
    elif translations and len(address.columns) < MOST_COLUMNS:
        found.append(Switch("translation", False, address.adding(translations[0]).url))
    if sheet.has_differences:
        found.append(hiding("differences"))
    if sheet.has_entries:
        found.append(hiding("apparatus"))
    if common := annotations_layer(address.lead):
        on = address.choice.get(common, 0) != 0
        choice = {pk: n for pk, n in address.choice.items() if pk != common}
        found.append(
            Switch("senses", on, address.choosing(choice if on else choice | {common: None}).url)
        )
    turned = replace(address, vertical=not address.vertical)
    return [*found, Switch("vertical", address.vertical, turned.url)]


def sign_switches(address: Address, sheet: Sheet) -> list[tuple[SignType, Switch]]:
    """For the Leiden signs that are on the page, and those that would be but are hidden."""
    return [
        (sign, Switch(sign.label, name not in address.hidden, address.switching(name).url))
        for name, sign in SIGNS.items()
        if (name in sheet.signs and sign.offered and sign.example) or name in address.hidden
    ]


def choices(address: Address, shelf: Shelf) -> list[tuple[EditionGroup | None, list[Choice]]]:
    return [
        (group, [_choice(address, edition) for edition in members])
        for group, members in shelf.groups
    ]


def witness_choices(address: Address, shelf: Shelf) -> list[WitnessChoice]:
    """The lead's own text, and then each witness of its apparatus. Nothing if it has none."""
    witnesses = shelf.witnesses(address.lead)
    return [
        WitnessChoice(
            witness,
            address.as_witness(witness.siglum).url,
            _choice(address, address.lead.as_witness(witness.siglum)),
        )
        for witness in ([Witness("", "The edited text"), *witnesses] if witnesses else [])
    ]


def _choice(address: Address, edition: Edition) -> Choice:
    if edition in address.columns:
        return Choice(edition, True, address.dropping(edition).url)
    if edition == address.lead or len(address.columns) == MOST_COLUMNS:
        return Choice(edition, edition == address.lead, "")
    return Choice(edition, False, address.adding(edition).url)
