"""An edition as plain text."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind

_AFTER_HEADING = re.compile("h(?=[^hn])")
_BREAKS = {Kind.LINE: "\n", Kind.HEADING: "\n", Kind.FILE: "\n", Kind.PARAGRAPH: "\n\n"}


def plain_text(passages: Iterable[Passage]) -> Iterator[str]:
    """Consecutive passages with their notes and line breaks, but no labels or footnotes."""
    line = last_role = ""
    first = None
    for passage in passages:
        first = passage.start if first is None else first
        ends = _AFTER_HEADING.finditer(last_role + passage.roles)
        breaks = {passage.start - len(last_role) + end.end(): "\n" for end in ends}
        last_role = passage.roles[-1:]
        for mark in passage.marks:
            if mark.kind in _BREAKS and first < mark.at < passage.end:
                breaks[mark.at] = max(breaks.get(mark.at, ""), _BREAKS[Kind(mark.kind)])
        for start, end in pairwise(sorted({passage.start, *breaks, passage.end})):
            if start in breaks:
                yield line.rstrip(" ") + breaks[start]
                line = ""
            line += passage.text(Span(start, end))
    yield line + "\n"
