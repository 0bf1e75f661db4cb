"""The witnesses that a stack's layers declare."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from editions.layers.entries import held_in
from editions.layers.models.layers import EMENDATIONS, FOOTNOTES
from editions.layers.stacks import Stack
from editions.library.lookup import NotFound, choose_from
from editions.text.apparatus.entries import ApparatusEntry
from editions.text.apparatus.placing import ENTRY, witnesses_among
from editions.text.apparatus.sigla import COLLECTIVE, UNKNOWN, Witness, bare, write_sigla
from editions.text.layers.operations import Operation
from editions.text.layers.problems import Invalid
from editions.text.span import Span


def witnesses_of(stack: Stack) -> list[Witness]:
    # Most editions have no layers but these two, and so their pages are spared a query.
    pins = [pin for pin in stack.on if pin.layer.name not in (FOOTNOTES, EMENDATIONS)]
    held = held_in([(stack.text, pins, [Span(0, 0)])], marks=True)
    return witnesses_among(each.operation for each in held)


def find_witness(stack: Stack, siglum: str, among: list[Witness] | None = None) -> Witness:
    """By its siglum, with or without 【】, or by the edition that it was collated from.

    Raises `NotFound`.
    """
    witnesses = witnesses_of(stack) if among is None else among
    wanted, edition = bare(siglum), stack.edition.key
    found = [each for each in witnesses if each.siglum == wanted]
    if found := found or [each for each in witnesses if each.edition == wanted != ""]:
        return found[0]
    if not witnesses:
        raise NotFound(f"{edition} has no apparatus in these layers, so no witness {wanted}.")
    if wanted in COLLECTIVE:
        raise NotFound(f"【{wanted}】 is several witnesses. {choose_from([*COLLECTIVE[wanted]])}")
    choice = choose_from([witness.siglum for witness in witnesses])
    raise NotFound(f"{edition} has no witness {wanted}. {choice}")


def as_witness(stack: Stack, siglum: str) -> Stack:
    """The stack that reads as the witness does, or with no siglum as it is. Raises `NotFound`."""
    return replace(stack, witness=find_witness(stack, siglum).siglum) if siglum else stack


def check_sigla(stack: Stack, operations: Sequence[Operation]) -> None:
    """New entries name only declared witnesses, each once. Raises `Invalid`."""
    entries = [ApparatusEntry.of(each.payload) for each in operations if each.kind == ENTRY]
    declared = [*witnesses_of(stack), *witnesses_among(operations)] if entries else []
    sigla = list(dict.fromkeys(each.siglum for each in declared))
    for entry in entries:
        if unknown := [each for each in entry.sigla if each not in (*sigla, UNKNOWN)]:
            place = entry.notation.rfind(unknown[0]) + 1
            named = write_sigla(unknown[:1], stack.text.script)
            named += f", at character {place} of the note," * bool(place)
            known = f" {choose_from(sigla)}" if sigla else ""
            raise Invalid(f"{named} is no witness of {stack.edition}. Declare it as new.{known}")
        named_by = (each.witnesses for each in entry.readings if not each.is_remark)
        counts = Counter(siglum for each in (entry.witnesses, *named_by) for siglum in each)
        if twice := [siglum for siglum, count in counts.items() if count > 1]:
            raise Invalid(
                f"{write_sigla(twice[:1], stack.text.script)} has two readings in one entry."
            )
