"""Sets each token with what hangs on it."""

from editions.formats.frozen import Frozen
from editions.formats.printed.book import Block, Cell, Label, Run, Style
from editions.formats.printed.writing import runs_of
from editions.text.characters import is_unencoded
from editions.text.tokens import Kind, Role

_LONGEST_NUMBER = 8  # a longer label is a catalogue's, and no part of the work


def fill_blocks(
    frozen: Frozen, blocks: list[Block], labels: dict[int, Label], *, leiden: bool
) -> None:
    text = frozen.text
    numbers = {
        mark.at: mark.value
        for mark in text.marks
        if mark.kind == Kind.LABEL and len(mark.value) <= _LONGEST_NUMBER
    }
    for block in blocks:
        for tp, token, role, before, after, _ in text.tokens(block.span):
            style = Style.SMALL if role == Role.NOTE else Style.PLAIN
            if tp == block.span.start:
                before = before.lstrip()
            if tp == block.span.end - 1:
                after = after.rstrip()
            runs = runs_of(token, style)
            if len(token) > 1 and is_unencoded(token):
                runs = [Run(run.text, run.style | Style.CODE) for run in runs]
            if before:
                runs = runs_of(before, style) + runs
            if after:
                runs += runs_of(after, style)
            if tp in numbers and role != Role.HEADING:
                runs = runs_of(f"{numbers[tp]} ", Style.SMALL | Style.BOLD) + runs
            block.cells.append(Cell(tp, runs, labels.get(tp)))
