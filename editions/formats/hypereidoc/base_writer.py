"""Writes a base text as TEI in which the characters of a line can be counted without our rules."""

from collections.abc import Iterable, Iterator

from editions.formats.hypereidoc.grid import Grid
from editions.formats.hypereidoc.markup import OPENING, escaped, leaf, tag
from editions.formats.hypereidoc.records import BaseRecord
from editions.text.passage import Passage

_COUNTING = (
    "Pointers count characters from a milestone on. Each code point is one character and so is "
    "each g; white space and pc are not counted."
)


def write_base(
    title: str, edition: str, base: BaseRecord, grid: Grid, chunks: Iterable[Passage]
) -> Iterator[str]:
    ids = leaf("idno", edition, type="edition") + leaf("idno", base.digest, type="digest")
    yield (
        f"{OPENING}<teiHeader>\n<fileDesc>\n"
        f"<titleStmt>{tag('title', escaped(title))}</titleStmt>\n"
        "<publicationStmt><p>The base text of some annotation layers.</p></publicationStmt>\n"
        f"<sourceDesc>{tag('bibl', ids, type='base', n=base.version)}</sourceDesc>\n"
        f"</fileDesc>\n<encodingDesc><p>{_COUNTING}</p></encodingDesc>\n</teiHeader>\n"
        "<text><body><ab>"
    )
    milestones = grid.milestones()
    coming = next(milestones, None)
    for chunk in chunks:
        parts = []
        for tp, char in enumerate(chunk.chars, chunk.start):
            if coming and coming[0] <= tp:
                parts.append("\n")
                while coming and coming[0] <= tp:
                    parts.append(_milestone(grid, *coming[1:]))
                    coming = next(milestones, None)
            if tp in chunk.before:
                parts.append(_punctuation(chunk.before[tp]))
            if tp in chunk.long or char.isspace():
                parts.append(leaf("g", chunk.token_text(tp)))
            else:
                parts.append(char if char.isalnum() else escaped(char))
            if tp in chunk.after:
                parts.append(_punctuation(chunk.after[tp]))
        yield "".join(parts)
    while coming:
        yield _milestone(grid, *coming[1:])
        coming = next(milestones, None)
    yield "\n</ab></body></text>\n</TEI>\n"


def _milestone(grid: Grid, name: str, label: str) -> str:
    return tag(name, n=label, type="phrase" if name == "lb" and grid.by_phrases else "")


def _punctuation(marks: str) -> str:
    return marks if marks == " " else leaf("pc", marks)
