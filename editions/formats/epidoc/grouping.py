"""Adds to an edition's signs the ranges that EpiDoc wants elements for."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from editions.formats.epidoc.elements import TAGS
from editions.formats.frozen import Frozen
from editions.text.apparatus.placing import PlacedEntry
from editions.text.layers.operations import Operation
from editions.text.layers.points import Side
from editions.text.leiden.notation import PLACEHOLDERS
from editions.text.leiden.placing import Sign, gap_at, signs_among
from editions.text.leiden.signs import name_of
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Role, Script

_TAGGED_BY = {kind: element for element, kind in TAGS.items()}
# The abbreviated letters of an expansion. Many can follow each other without being one's parts.
ABBREVIATED = {"sign": "unresolved", "depth": -1}


def markup(element: str, span: Span, operation: Operation | None = None, **given: str) -> Sign:
    payload = {"sign": "markup", "element": element, "attributes": given}
    side = Side.RIGHT if operation and operation.start.side is Side.RIGHT else Side.LEFT
    return Sign(span, payload, side, operation)


def ranges_of(frozen: Frozen) -> tuple[list[Sign], dict[str, PlacedEntry]]:
    """All as signs, with the entries by the ids of their operations.

    An entry or a tag takes the place of the markup that its source had for it.
    """
    signs = signs_among(frozen.annotations)
    kept: dict[tuple[str, Span], list[Sign]] = defaultdict(list)
    for sign in signs:
        kept[name_of(sign.payload), sign.span].append(sign)
    ranges = [sign for sign in signs if name_of(sign.payload) != "app"]
    for span, _, operation in frozen.entries:
        lemma = kept["app", span].pop(0) if kept["app", span] else markup("app", span, operation)
        ranges.append(lemma._replace(operation=operation))
    for span, operation, _ in frozen.of_kind("tag"):
        element, value = _TAGGED_BY[operation.payload["type"]], operation.payload["value"]
        if span and (operation.author or not kept[element, span]):
            ranges.append(markup(element, span, operation, key=value))
    for span, operation, _ in frozen.of_kind("note"):
        ranges.append(markup("seg" if span else "anchor", span, operation, type="noted"))
    entries = {each.operation.id: each for each in frozen.entries}
    return [*_roles(frozen.text), *with_expansions(frozen.text, ranges, frozen.script)], entries


def _roles(text: Passage) -> Iterator[Sign]:
    start = text.start
    for role, run in groupby(text.roles):
        span = Span(start, start := start + len(list(run)))
        if role != Role.TEXT and role in tuple(Role):
            yield markup("seg", span, type="role", subtype=Role(role).name.lower())


def with_expansions(text: Passage, signs: list[Sign], script: Script) -> list[Sign]:
    """Each `ex` in an `expan`, whose other letters are in `abbr`."""
    added = [sign for sign in signs if sign.name == "abbreviation" and sign.span]
    inserted = {tp for sign in added for tp in range(sign.span.start, sign.span.end)}
    words = [sign for sign in signs if name_of(sign.payload) == "expan"]
    covered = {tp for sign in words for tp in range(sign.span.start, sign.span.end)}
    new: dict[Span, Sign] = {}
    for sign in added:
        if sign.span.start not in covered:
            span = _word_around(text, sign.span) if script is Script.ALPHABETIC else sign.span
            payload = dict(new.get(span, markup("expan", span)).payload)
            for edge, own in (("lead", span.start), ("trail", span.end)):
                if edge in sign.payload and own in (sign.span.start, sign.span.end):
                    payload[edge] = sign.payload[edge]
            new[span] = Sign(span, payload)
    abbreviated = []
    for word in [*words, *new.values()]:
        positions = range(word.span.start, word.span.end)
        runs = [(is_ex, list(run)) for is_ex, run in groupby(positions, inserted.__contains__)]
        if runs[1:]:
            spans = (Span(run[0], run[-1] + 1) for is_ex, run in runs if not is_ex)
            abbreviated += [Sign(span, ABBREVIATED) for span in spans]
    return [*signs, *new.values(), *abbreviated]


def _word_around(text: Passage, span: Span) -> Span:
    def joins(gap: int, tp: int) -> bool:
        letter = tp in text.span and text.token_text(tp)[0].isalnum()
        return letter and text.token_text(tp) not in PLACEHOLDERS and not any(gap_at(text, gap))

    start, end = span.start, span.end
    while joins(start, start - 1):
        start -= 1
    while joins(end, end):
        end += 1
    return Span(start, end)
