"""Sets each token with its punctuation and its Leiden signs."""

from collections.abc import Mapping

from editions.formats.frozen import Frozen
from editions.formats.printed.book import Block, Cell, Label, Run, Shape, Style
from editions.formats.printed.quoting import in_print
from editions.formats.printed.writing import plain, runs_of
from editions.text.characters import is_unencoded
from editions.text.glyphs import Likeness
from editions.text.leiden.dressing import dress
from editions.text.leiden.printing import runs_on
from editions.text.leiden.signs import SIGNS
from editions.text.passage import Passage
from editions.text.tokens import Kind, Role

_LONGEST_NUMBER = 8  # a longer label is a catalogue's, and no part of the work


def described(glyphs: Mapping[str, Likeness]) -> dict[str, Run]:
    """By their printed codes, those that the register can say more of than an id."""
    said = {name: each.standard or each.composition for name, each in glyphs.items()}
    return {f"[{name}]": Run(f"[{words}]", Style.CODE) for name, words in said.items() if words}


def romanized(text: Passage) -> dict[str, Run]:
    """By their printed codes, the unencoded characters that have a reading, as Siddham's do."""
    read = ((text.token_text(tp), extras.get("ruby", "")) for tp, extras in text.extras.items())
    return {
        plain(runs_of(token)): Run(plain(runs_of(ruby)), Style.ITALIC)
        for token, ruby in read
        if token.startswith("&") and ruby.strip()
    }


def fill_blocks(
    frozen: Frozen, blocks: list[Block], labels: dict[int, Label], *, leiden: bool
) -> None:
    text = frozen.text
    dressed = dress(text, frozen.annotations, frozen.script, () if leiden else SIGNS)
    numbers = {
        mark.at: mark.value
        for mark in text.marks
        if mark.kind == Kind.LABEL and len(mark.value) <= _LONGEST_NUMBER
    }
    for block in blocks:
        for tp, token, role, before, after, _ in text.tokens(block.span):
            style = Style.SMALL if role == Role.NOTE else Style.PLAIN
            shown = token
            if signed := dressed.get(tp):
                before, shown, after = in_print(signed.before), signed.text, in_print(signed.after)
            if tp == block.span.start:
                before = before.lstrip()
            if tp == block.span.end - 1:
                broken = block.shape is not Shape.PROSE and runs_on(text, tp + 1, frozen.script)
                after = after.rstrip() + "-" * (broken and not after.endswith("-"))
            runs = runs_of(shown, style)
            if len(token) > 1 and shown == token and is_unencoded(token):
                runs = [Run(run.text, run.style | Style.CODE) for run in runs]
            if before:
                runs = runs_of(before, style) + runs
            if after:
                runs += runs_of(after, style)
            if tp in numbers and role != Role.HEADING:
                runs = runs_of(f"{numbers[tp].replace('．', '.')} ", Style.SMALL) + runs
            block.cells.append(Cell(tp, runs, labels.get(tp)))
