"""The source's pages and lines, as the margins show them."""

from bisect import bisect_right

from editions.formats.frozen import Frozen
from editions.formats.printed.book import Block, Label, Shape
from editions.text.citation import citation, page_and_line
from editions.text.leiden.structure import is_part
from editions.text.passage import Passage
from editions.text.tokens import Kind

EVERY = 5  # lines are numbered
_LONGEST_LABEL = 18
_BESIDE_NUMBER = 7
_APART = 36  # tokens; labels that stood closer would crowd the margin


def labels_of(frozen: Frozen, blocks: list[Block], *, keeps_lines: bool) -> dict[int, Label]:
    """By token: each page, and each fifth line unless lines are kept and have their numbers."""
    text, labels = frozen.text, {}
    pages = {mark.at: mark.value for mark in text.marks if mark.kind == Kind.PAGE and mark.value}
    last = -_APART
    for mark in text.marks if not keeps_lines else ():
        last = mark.at if mark.at in pages else last
        if mark.kind == Kind.LINE and last + _APART <= mark.at < text.end:
            page, line = page_and_line(text, mark.at)
            if page and line.isdecimal() and int(line[-9:]) % EVERY == 0:
                labels[last := mark.at] = Label(_short(f"{page}.{line}"), page=False)
    labels |= {at: Label(_short(page), page=True) for at, page in (_parts(text) | pages).items()}
    # Where the text begins, or goes on from another place, the page that is open is named.
    end = -1
    for block in blocks:
        start = block.span.start
        if start != end and start not in pages and (page := text.label_at(start, Kind.PAGE)):
            labels[start] = Label(_short(page if keeps_lines else citation(text, start)), page=True)
        end = block.span.end
    named = (leaf for leaf in frozen.leaves if leaf.name)
    return labels | {leaf.span.start: Label(_short(leaf.name), page=True) for leaf in named}


def _parts(text: Passage) -> dict[int, str]:
    """An inscription's faces, fragments and columns, each with those that it lies in."""
    parts, path = {}, dict[int, str]()
    for mark in filter(is_part, text.marks):
        path = {level: name for level, name in path.items() if level < mark.size}
        path[mark.size] = mark.value
        parts[mark.at] = ".".join(filter(None, path.values()))
    return {at: name for at, name in parts.items() if name}


def number_lines(text: Passage, blocks: list[Block], labels: dict[int, Label]) -> None:
    """A line's number is shown if it is a fifth, or cannot be told by counting.

    The short label of a page that begins with a line goes from `labels` to that line's number.
    """
    starts, previous, beside = sorted(labels), "", []
    for counted, block in enumerate(blocks, 1):
        tp = block.span.start
        mark = text.mark_at(tp, Kind.LINE)
        line = _short(page_and_line(text, tp)[1] if mark and mark.value else "")
        line = line or ("tit." if block.shape is Shape.HEADING else str(counted))
        # Numbers begin anew on each page or face of the source.
        opened = starts[: bisect_right(starts, tp)][-1:] if starts[1:] else []
        block.key = ".".join([*(labels[at].text for at in opened), line])
        follows = line.isdecimal() and previous.isdecimal() and int(line) == int(previous) + 1
        if line not in (previous, "tit.") and (not follows or int(line) % EVERY == 0):
            block.number = line
        if tp in labels and block.shape is Shape.LINE and len(labels[tp].text) <= _BESIDE_NUMBER:
            block.number = f"{labels[tp].text}, {line}"
            beside.append(tp)
        previous = line
    for tp in beside:
        del labels[tp]


def _short(label: str) -> str:
    """Its end tells most."""
    return label if len(label) <= _LONGEST_LABEL else f"…{label[1 - _LONGEST_LABEL :]}"
