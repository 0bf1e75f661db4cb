"""Writes what was read on pages as Mandoku, which is then loaded like any other source."""

import re
from collections.abc import Iterable, Iterator, Sequence

from editions.formats.mandoku_writer.escaping import as_text_line, defused, escaped
from editions.formats.problems import Warnings
from editions.text.characters import script_of
from editions.text.pages.layout import notes_in
from editions.text.pages.regions import Part, Region, lines_of
from editions.text.tokens import Script

_UNFIT = re.compile(r"[<>¶\s]+")
_UNENCODED = re.compile(r"&[A-Za-z][\w-]*;")


def mark_of(label: str) -> str:
    """How a page's label stands in the text."""
    return _UNFIT.sub("-", label)


def as_mandoku(
    work: str, edition: str, title: str, pages: Sequence[tuple[str, Sequence[Region]]]
) -> str:
    script = script_of("".join(each.text for _, regions in pages for each in regions))
    stem = "_".join(each.replace("_", "-") for each in (work, edition))
    lines = [f"#+TITLE: {' '.join(title.split())}"]
    for label, regions in pages:
        lines.append(f"<pb:{stem}_{mark_of(label)}>¶")
        for column in columns_of(regions):
            if column[0].part is Part.MARGIN:
                lines.append("@fw" + re.sub("[<¶]", " ", " ".join(each.text for each in column)))
            elif line := column_text(column, script):
                lines.append(f"{as_text_line(line)}¶")
    return "\n".join([*lines, ""])


def columns_of(regions: Sequence[Region]) -> Iterator[list[Region]]:
    return ([regions[index] for index in line] for line in lines_of(regions))


def column_text(column: Sequence[Region], script: Script = Script.HAN) -> str:
    """With a note as (right/left)."""
    column = [each for each in column if each.text]
    if script is not Script.HAN:
        return _plain(column, script, " ")
    written = []
    for halves in notes_in(column):
        text = "/".join(_plain(half, script) for half in halves)
        written.append(f"({text})" if halves[0][0].part is Part.NOTE else text)
    return "".join(written)


def _plain(regions: Iterable[Region], script: Script, space: str = "") -> str:
    text = escaped(space.join(each.text for each in regions), script, True, "", Warnings())
    return defused(text, _UNENCODED.findall(text))
