"""Writes a text as Mandoku: by mending its source if that is Mandoku, and afresh if not."""

from itertools import pairwise

from rapidfuzz.distance import Prefix

from editions.formats.files import File
from editions.formats.frozen import Frozen
from editions.formats.mandoku import read_mandoku
from editions.formats.mandoku_writer.escaping import STAND_INS
from editions.formats.mandoku_writer.fresh import fresh_files
from editions.formats.mandoku_writer.mending import mended_files
from editions.formats.problems import Warnings
from editions.formats.reading import Reading
from editions.formats.records import EditionRecord, Format
from editions.text.tokens import Script

_QUOTED = 12


def write_mandoku(frozen: Frozen, warnings: Warnings) -> list[File]:
    in_order = all(one.span.end <= other.span.start for one, other in pairwise(frozen.leaves))
    if frozen.source_format is not Format.MANDOKU:
        files = fresh_files(frozen, warnings)
    elif not in_order:
        warnings.add(frozen.id, "its pages are reordered, so it is written afresh")
        files = fresh_files(frozen, warnings)
    elif frozen.text.numbering.slots:
        files = mended_files(frozen, warnings)
    else:
        return frozen.source_files()
    _proofread(frozen, files, warnings)
    return files


def _proofread(frozen: Frozen, files: list[File], warnings: Warnings) -> None:
    """Mandoku has no escapes, so some texts cannot be said in it. None may be lost in silence."""
    record = EditionRecord(frozen.id, Format.MANDOKU, language=frozen.language, files=files)
    wanted = "".join(frozen.text.text(leaf.span) for leaf in frozen.leaves)
    found = read_mandoku(Reading(record)).text.text()
    space = "" if frozen.script is Script.HAN else " "
    wanted, found = (space.join(each.translate(STAND_INS).split()) for each in (wanted, found))
    if wanted != found:
        at = max(Prefix.similarity(wanted, found) - _QUOTED // 2, 0)
        place = slice(at, at + _QUOTED)
        detail = f"“{wanted[place]}” will be read as “{found[place]}”"
        warnings.add(frozen.id, "Mandoku cannot hold all of this text", detail=detail)
