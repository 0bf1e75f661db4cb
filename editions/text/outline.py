"""What a reader finds their way by: an edition's contents, and its sections."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import regex

from editions.text.characters import ends_clause
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Mark

# A section is what the reader shows at once. Sizes are in tokens of Chinese.
USUAL_SECTION, LONGEST_SECTION = 320, 480
_SHORTEST_SECTION = 16
_LONGEST_TITLE, _LONGEST_SET_OFF_LINE = 16, 13
_NUMBER = "[一二三四五六七八九十百廿卅]+"
_CHAPTER_TITLE = regex.compile(
    rf"(?!右)(?:.*(?:第{_NUMBER}[章篇]?|卷[之第]?(?:{_NUMBER}|[上中下]))|{_NUMBER}章)"
)


class Heading(NamedTuple):
    at: int
    title: str
    level: int


def contents(text: Passage) -> list[Heading]:
    """The marked headings; failing those, lines that read as titles; failing those, files."""
    marked = [Heading(m.at, m.value, m.size) for m in text.marks if m.kind == Kind.HEADING]
    if headings := [heading for heading in marked if heading.at < text.end]:
        return headings
    files = [m for m in text.marks if m.kind == Kind.FILE and m.at < text.end]
    titles = list(_title_lines(text))
    if len(titles) > 1 and 2 * len(titles) >= len(files):
        return titles
    by_start = {mark.at: Heading(mark.at, _file_title(mark), 1) for mark in files}
    return list(by_start.values()) if len(by_start) > 1 else []


def _file_title(mark: Mark) -> str:
    return f"卷{int(mark.value)}" if regex.fullmatch("[0-9]{1,4}", mark.value) else mark.value


def _title_lines(text: Passage) -> Iterator[Heading]:
    last = ""
    for span, _ in text.phrases():
        roles = text.roles[span.start : span.end].rstrip("n")
        end = span.start + len(roles)
        if len(roles) > _LONGEST_TITLE or "n" in roles or text.after.get(end - 1, "").strip():
            continue
        title = text.chars[span.start : end]
        # A book repeats its title at the end of a scroll.
        if title != last and _CHAPTER_TITLE.fullmatch(title):
            last = title
            yield Heading(span.start, text.text(Span(span.start, end), punctuation=False), 1)


def set_off_lines(passage: Passage) -> list[Span]:
    """Short indented lines, such as titles and bylines, but not the ends of indented blocks."""
    starts = [mark.at for mark in passage.marks if mark.kind == Kind.LINE]
    indented = {at for at in starts if passage.before.get(at, "").startswith("　")}
    found = []
    in_block = False
    for start, end in pairwise([*starts, passage.end]) if indented else ():
        roles = passage.roles[start - passage.start : end - passage.start].rstrip("n")
        if start in indented and roles and "n" not in roles:
            last = passage.after.get(start + len(roles) - 1, "")
            short = len(roles) <= _LONGEST_SET_OFF_LINE and not ends_clause(last)
            if short and not in_block:
                found.append(Span(start, start + len(roles)))
            in_block = not short
        elif start < end:
            in_block = False
    return found


def sections(text: Passage, headings: list[Heading], scale: int = 1) -> list[Span]:
    """Cuts at headings, and long chapters into equal parts. `scale` is tokens to a word."""
    starts = [0]
    for heading in headings:
        # A title that only stands above another stays with it.
        if heading.at - starts[-1] >= _SHORTEST_SECTION * scale:
            starts.append(heading.at)
    phrases = [mark.at for mark in text.marks if mark.kind == Kind.PHRASE]
    rows = [row.span.start for row in text.rows()]
    paragraphs = [mark.at for mark in text.marks if mark.kind == Kind.PARAGRAPH]
    usual, longest = USUAL_SECTION * scale, LONGEST_SECTION * scale
    cuts = []
    for start, end in pairwise([*starts, text.end]):
        cuts.append(start)
        while end - cuts[-1] > longest:
            left = end - cuts[-1]
            ideal = cuts[-1] + left // max(round(left / usual), 2)
            reaches = ((paragraphs, usual // 4), (rows, usual // 2), (phrases, usual // 2))
            found = (_nearest(edges, ideal, reach) for edges, reach in reaches)
            cuts.append(next((cut for cut in found if cut), ideal))
    return [Span(start, end) for start, end in pairwise([*cuts, text.end])]


def _nearest(edges: list[int], ideal: int, reach: int) -> int | None:
    index = bisect_right(edges, ideal)
    near = [edge for edge in edges[max(index - 1, 0) : index + 1] if abs(edge - ideal) < reach]
    return min(near, key=lambda edge: abs(edge - ideal), default=None)
