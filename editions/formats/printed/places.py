"""The source's pages and lines, as the margins show them."""

from editions.formats.frozen import Frozen
from editions.formats.printed.book import Block, Label
from editions.text.citation import citation, page_and_line
from editions.text.passage import Passage
from editions.text.tokens import Kind

EVERY = 5  # lines are numbered
_LONGEST_LABEL = 18


def labels_of(frozen: Frozen, blocks: list[Block], *, keeps_lines: bool) -> dict[int, Label]:
    """By token: each page, and each fifth line unless lines are kept and have their numbers."""
    text, labels = frozen.text, {}
    for mark in text.marks if not keeps_lines else ():
        if mark.kind == Kind.LINE and mark.at < text.end:
            page, line = page_and_line(text, mark.at)
            if page and line.isdecimal() and int(line[-9:]) % EVERY == 0:
                labels[mark.at] = Label(_short(f"{page}.{line}"), page=False)
    pages = {mark.at: mark.value for mark in text.marks if mark.kind == Kind.PAGE and mark.value}
    labels |= {at: Label(_short(page), page=True) for at, page in pages.items()}
    # Where the text begins, or goes on from another place, the page that is open is named.
    end = -1
    for block in blocks:
        start = block.span.start
        if start != end and start not in pages and (page := text.label_at(start, Kind.PAGE)):
            labels[start] = Label(_short(page if keeps_lines else citation(text, start)), page=True)
        end = block.span.end
    named = (leaf for leaf in frozen.leaves if leaf.name)
    return labels | {leaf.span.start: Label(_short(leaf.name), page=True) for leaf in named}


def number_lines(text: Passage, blocks: list[Block]) -> None:
    """A line's number is shown if it is a fifth, or cannot be told by counting."""
    several = len({text.label_at(block.span.start, Kind.PAGE) for block in blocks}) > 1
    previous, counted = "", 0
    for block in blocks:
        page, line = page_and_line(text, block.span.start)
        if not text.mark_at(block.span.start, Kind.LINE) and previous:
            line = ""
        counted += 1
        line = _short(line) or str(counted)
        block.key = f"{_short(page)}.{line}" if several and page else line
        follows = line.isdecimal() and previous.isdecimal() and int(line) == int(previous) + 1
        if line != previous and (not follows or int(line) % EVERY == 0):
            block.number = line
        previous = line


def _short(label: str) -> str:
    """Its end tells most."""
    return label if len(label) <= _LONGEST_LABEL else f"…{label[1 - _LONGEST_LABEL :]}"
