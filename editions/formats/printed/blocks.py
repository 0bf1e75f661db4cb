"""Divides a text into headings, paragraphs, lines of verse, or the lines of its source."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from statistics import median, quantiles

from editions.formats.frozen import Frozen
from editions.formats.printed.book import Block, Shape
from editions.formats.printed.headings import headings_of
from editions.formats.records import Format
from editions.text.characters import ends_clause
from editions.text.leiden.signs import KIND as SIGN
from editions.text.leiden.structure import is_plain_paragraph
from editions.text.outline import set_off_lines
from editions.text.span import Span
from editions.text.tokens import Kind, Role, Script

# A note belongs to the heading or verse that it follows, if it is no longer than a gloss.
_SHAPED = re.compile("(h+(?:n{1,12}(?!n)h*)*)|v[vn]*")
_LONGEST_VERSE, _LONGEST_LINE = 45, 120  # tokens
_LONGEST_BLOCK = 5000  # tokens; TeX holds a whole paragraph in one box
_UNPUNCTUATED = 40  # tokens to a stop, at the least


def has_own_lines(frozen: Frozen) -> bool:
    """Whether its lines are an inscription's, a manuscript's or a poem's."""
    text = frozen.text
    starts = sorted({mark.at for mark in text.marks if mark.kind == Kind.LINE})
    if not starts or len(text) > len(starts) * _LONGEST_LINE:
        return False
    if frozen.script is Script.HAN:  # a stone or a slip has signs, and no pages
        return bool(frozen.of_kind(SIGN)) and all(mark.kind != Kind.PAGE for mark in text.marks)
    lengths = [end - start for start, end in pairwise([*starts, text.end])]
    typed = frozen.source_format in (Format.PLAIN, Format.MANDOKU) and not frozen.of_kind(SIGN)
    return not typed or median(lengths) < _LONGEST_VERSE


def blocks_of(frozen: Frozen, spans: list[Span], *, keeps_lines: bool) -> Iterator[Block]:
    """Without their cells."""
    text, (roles, headings) = frozen.text, headings_of(frozen)
    starts: dict[str, set[int]] = defaultdict(set)
    for mark in text.marks:
        # The blocks of an inscription can begin in the middle of a line.
        if not (keeps_lines and mark.kind == Kind.PARAGRAPH and not is_plain_paragraph(mark)):
            starts[mark.kind].add(mark.at)
    paragraphs = starts[Kind.PARAGRAPH] | starts[Kind.FILE] | headings.keys()
    if frozen.script is Script.HAN and not keeps_lines:
        paragraphs |= _implied_paragraphs(frozen)
    by_source = keeps_lines and bool(starts[Kind.LINE])
    for span in spans:
        for stretch, shape in _shaped(roles, span, verse=not by_source):
            inside = range(stretch.start + 1, stretch.end)
            cuts = {stretch.start, stretch.end, *filter(paragraphs.__contains__, inside)}
            lines = list(filter(starts[Kind.LINE].__contains__, inside))
            phrases = list(filter(starts[Kind.PHRASE].__contains__, inside))
            if shape is Shape.VERSE:
                cuts |= set(_verse_lines(frozen, lines, phrases))
            elif keeps_lines:
                cuts |= set(lines)
            for start, end in pairwise(_not_too_far(sorted(cuts), phrases)):
                opens = start in paragraphs or start == stretch.start
                kept = Shape.LINE if by_source and shape is not Shape.HEADING else shape
                _, title, level = headings.get(start, (start, "", 0))
                yield Block(kept, Span(start, end), opens, level, title)


def _shaped(roles: str, span: Span, *, verse: bool) -> Iterator[tuple[Span, Shape]]:
    done = span.start
    for match in _SHAPED.finditer(roles, span.start, span.end):
        if match[1] or verse:
            if done < match.start():
                yield Span(done, match.start()), Shape.PROSE
            yield Span(*match.span()), Shape.HEADING if match[1] else Shape.VERSE
            done = match.end()
    if done < span.end:
        yield Span(done, span.end), Shape.PROSE


def _verse_lines(frozen: Frozen, lines: list[int], phrases: list[int]) -> list[int]:
    """Chinese verse is printed some verses to a line, and a long verse runs over."""
    if frozen.script is not Script.HAN:
        return phrases + lines
    after = frozen.text.after
    punctuated = any(ends_clause(after.get(at - 1, "")) for at in phrases)
    whole = [at for at in lines if not punctuated or at - 1 in after]
    return whole if lines else phrases


def _not_too_far(cuts: list[int], phrases: list[int]) -> list[int]:
    given, found = set(cuts), cuts[:1]
    for at in sorted({*cuts[1:], *phrases}):
        if at in given or at - found[-1] > _LONGEST_BLOCK:
            found.append(at)
    return found


def _implied_paragraphs(frozen: Frozen) -> set[int]:
    """A block print has no sign for a paragraph but that its last line is left short."""
    text = frozen.text
    starts = sorted({mark.at for mark in text.marks if mark.kind == Kind.LINE})
    lines = list(pairwise([*starts, text.end]))
    if sum(map(ends_clause, text.after.values())) * _UNPUNCTUATED > len(text):
        # A file of plain text may have a whole paragraph in each line.
        plain = frozen.source_format is Format.PLAIN
        return {end for start, end in lines if plain and end - start > _LONGEST_VERSE}
    if len(lines) < 2:
        return set()

    def width(start: int, end: int) -> float:
        indent = text.before.get(start, "").count("　")
        return indent + end - start - text.roles.count(Role.NOTE, start, end) / 2

    widths = [width(*line) for line in lines]
    full = quantiles(widths, n=4, method="inclusive")[2]
    short = {end for (_, end), each in zip(lines, widths, strict=True) if each < full * 0.8}
    return short | {span.start for span in set_off_lines(text)}
