"""What a reader finds their way by: an edition's contents, and its sections."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby, pairwise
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
_CHAPTER_TITLE = regex.compile(rf"(?!右|.*[卷巻]).*第{_NUMBER}[章篇]?|{_NUMBER}章")
_SCROLL_TITLE = regex.compile(rf".*[卷巻][之第]?({_NUMBER}|[上中下])")
_SHORTEST_CHAPTER = 12


class Heading(NamedTuple):
    at: int
    title: str
    level: int


def contents(text: Passage) -> list[Heading]:
    """The marked headings. Failing those, scrolls, and lines that read as chapters' titles."""
    marked = [Heading(m.at, m.value, m.size) for m in text.marks if m.kind == Kind.HEADING]
    if headings := [heading for heading in marked if heading.at < text.end]:
        return headings
    lines = list(_short_lines(text))
    files = {m.at: m for m in text.marks if m.kind == Kind.FILE and m.at < text.end}
    scrolls = [Heading(at, _file_title(mark), 1) for at, mark in files.items()]
    if len(scrolls) < 2:
        scrolls = _opening_titles(_with_text(lines, _SCROLL_TITLE, text.end))
    scrolls = scrolls if len(scrolls) > 1 else []
    chapters = _with_text(lines, _CHAPTER_TITLE, text.end)
    # A few such lines in a long book are accidents.
    if len(chapters) < 2 or 2 * len(chapters) < len(scrolls):
        return scrolls
    chapters = [chapter._replace(level=1 + bool(scrolls)) for chapter in chapters]
    return sorted(scrolls + chapters, key=lambda heading: (heading.at, heading.level))


def _file_title(mark: Mark) -> str:
    if not regex.fullmatch("[0-9]{1,4}", mark.value):
        return mark.value
    return f"卷{int(mark.value) or '首'}"


def _short_lines(text: Passage) -> Iterator[Heading]:
    for span, _ in text.phrases():
        roles = text.roles[span.start : span.end].rstrip("n")
        end = span.start + len(roles)
        if (
            len(roles) <= _LONGEST_TITLE
            and "n" not in roles
            and not text.after.get(end - 1, "").strip()
        ):
            yield Heading(span.start, text.text(Span(span.start, end), punctuation=False), 1)


def _with_text(lines: list[Heading], title: regex.Pattern[str], end: int) -> list[Heading]:
    """Titles with next to nothing below them close a part, or are a table of contents."""
    titles = [line for line in lines if title.fullmatch(line.title)]
    ends = [each.at for each in titles[1:]] + [end]
    bare = [e - t.at - len(t.title) < _SHORTEST_CHAPTER for t, e in zip(titles, ends, strict=False)]
    listed = [index > 1 and bare[index - 1] and bare[index - 2] for index in range(len(titles))]
    return [each for index, each in enumerate(titles) if not bare[index] and not listed[index]]


def _opening_titles(titles: list[Heading]) -> list[Heading]:
    """A scroll repeats its title at its end."""
    numbered = groupby(titles, key=lambda each: _SCROLL_TITLE.sub(r"\1", each.title))
    return [next(same) for _, same in numbered]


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
    rows = [start for start, _ in text.row_starts()]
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
