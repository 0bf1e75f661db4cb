"""The headings of a text, also where its source does not mark them."""

from itertools import pairwise
from typing import NamedTuple

from editions.formats.frozen import Frozen
from editions.text.characters import ends_clause
from editions.text.outline import Heading, contents
from editions.text.span import Span
from editions.text.tokens import Kind, Role, Script

_AROUND_TITLE = 9  # tokens, such as 佛說 and 卷第二十二


class Headings(NamedTuple):
    roles: str  # the text's, in which all that is printed as a heading is one
    entries: dict[int, Heading]  # of the contents, by their tokens


def headings_of(frozen: Frozen) -> Headings:
    text, roles = frozen.text, list(frozen.text.roles)
    entries = {heading.at: heading for heading in reversed(contents(text))}
    if frozen.script is not Script.HAN:
        return Headings(text.roles, entries)
    marked = {mark.at for mark in text.marks if mark.kind == Kind.HEADING}
    found = [
        Span(at, at + len(heading.title))
        for at, heading in entries.items()
        if at not in marked and text.chars.startswith(heading.title, at)
    ]
    # Each scroll opens and closes with the work's title, in a paragraph of its own.
    edges = sorted({m.at for m in text.marks if m.kind == Kind.PARAGRAPH} | {0, text.end})
    title = frozen.work_title or frozen.title
    for span in (Span(*pair) for pair in pairwise(edges)):
        short = 1 < len(title) <= len(span) <= len(title) + _AROUND_TITLE
        if short and title in (line := text.text(span)) and not ends_clause(line):
            found.append(span)
            if Role.HEADING not in text.roles[span.start : span.end]:
                entries.setdefault(span.start, Heading(span.start, line.strip(), 0))
    for span in found:
        for tp in range(span.start, span.end):
            roles[tp] = Role.HEADING if roles[tp] != Role.NOTE else Role.NOTE
    return Headings("".join(roles), entries)
