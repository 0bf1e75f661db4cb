"""The witnesses that a stack's layers declare."""

from dataclasses import replace

from editions.layers.entries import held_in
from editions.layers.models.layers import EMENDATIONS, FOOTNOTES
from editions.layers.stacks import Stack
from editions.library.lookup import NotFound, choose_from
from editions.text.apparatus.placing import witnesses_among
from editions.text.apparatus.sigla import COLLECTIVE, Witness, bare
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
