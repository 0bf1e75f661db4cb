"""Writes an edition as one EpiDoc document."""

from collections.abc import Iterable

from editions.formats.epidoc.edition_writer import EditionWriter
from editions.formats.epidoc.frame import Frame
from editions.formats.epidoc.grouping import ranges_of
from editions.formats.epidoc.making import ElementMaker
from editions.formats.frozen import Frozen
from editions.formats.problems import Warnings

_PROLOGUE = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<?xml-model href="https://epidoc.stoa.org/schema/latest/tei-epidoc.rng"'
    ' schematypens="http://relaxng.org/ns/structure/1.0"?>\n'
)


def write_epidoc(frozen: Frozen, warnings: Warnings) -> Iterable[str]:
    if frozen.leaves != sorted(frozen.leaves):
        warnings.add(frozen.id, "EpiDoc is written in the order of the source, not of an ordering")
    frame = Frame(frozen, warnings)
    signs, entries = ranges_of(frozen)
    maker = ElementMaker(frame, entries, frozen.text.marks, frozen.script)
    EditionWriter(frame.edition, frozen.text, signs, frozen.script, maker).write()
    return [_PROLOGUE, frame.finish(), "\n"]
