"""Finds the notes, tags and other marks on passages that have been read."""

from collections.abc import Mapping, Sequence

from editions.layers.entries import Held, held_in
from editions.layers.placing import Placed, place
from editions.layers.reading import Texts
from editions.layers.stacks import Pin, Stack
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.passage import Passage
from editions.text.slots import Numbering
from editions.text.span import Span
from editions.text.tokens import Kind


def marks_on(
    texts: Texts, wanted: Mapping[Stack, tuple[Numbering, list[Span]]]
) -> dict[Stack, list[Placed]]:
    """The spans are counted by their numbering, and lie within what was read with it."""
    queries = [
        (stack.text, stack.on, [_with_deleted(numbering, span) for span in spans])
        for stack, (numbering, spans) in wanted.items()
    ]
    held = held_in(queries, marks=True)
    found = {}
    for stack, (numbering, spans) in wanted.items():
        own = [each for each in held if each.layer.edition_id == stack.edition.pk]
        placed = place(stack, numbering, own, texts.note)
        found[stack] = [each for each in placed if any(map(each.touches, spans))]
    return found


def translated_in(pin: Pin, stack: Stack, numbering: Numbering, spans: list[Span]) -> list[Placed]:
    wanted = stack.text, [pin], [_with_deleted(numbering, span) for span in spans]
    held = [each for each in held_in([wanted], marks=True) if each.operation.kind == TRANSLATION]
    return [each for each in place_all(stack, numbering, held) if any(map(each.touches, spans))]


def place_all(stack: Stack, numbering: Numbering, held: Sequence[Held]) -> list[Placed]:
    """A mark that ended in text since reverted is put on the base's tokens."""
    placed = place(stack, numbering, held, lambda conflicts: None)
    laid = {each.operation.id for each in placed}
    placed += [
        Placed(numbering.span(Span(each.operation.first, each.operation.last)), *each)
        for each in held
        if each.operation.id not in laid
    ]
    return sorted(placed, key=lambda each: each.span)


def is_corrected(mark: Placed, passage: Passage, translated: set[int]) -> bool:
    """Since it was translated. `translated` are the tokens that any translation is on."""
    span = mark.span
    if span.within(passage.span) != span:
        return False
    if passage.text(span, punctuation=False) != mark.operation.quote.replace(" ", ""):
        return True
    # A mark does not take in what is inserted at its ends, though its phrase does.
    return bool(passage.numbering.uneven) and any(
        tp in passage.span
        and tp not in translated
        and passage.numbering.is_inserted(tp)
        and not ((phrase := passage.mark_at(gap, Kind.PHRASE)) and phrase.at == gap)
        for tp, gap in ((span.start - 1, span.start), (span.end, span.end))
    )


def _with_deleted(numbering: Numbering, span: Span) -> Span:
    """In the base, with the deleted tokens at its ends, for those keep their marks."""
    base, slots = numbering.base(span), numbering.slots
    start, end = base.start, base.end
    while start - 1 in slots and not slots[start - 1].tokens:
        start -= 1
    while end in slots and not slots[end].tokens:
        end += 1
    return Span(start, end)
