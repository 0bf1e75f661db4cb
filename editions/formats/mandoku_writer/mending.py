"""Carries corrections into a Mandoku source, and leaves every other byte as it is."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from rapidfuzz.distance import Levenshtein, Postfix, Prefix

from editions.formats.files import File
from editions.formats.frozen import Frozen
from editions.formats.mandoku import opens_as_markup
from editions.formats.mandoku_writer.escaping import as_text_line, defused, escaped
from editions.formats.mandoku_writer.splicing import Splice, spliced
from editions.formats.mandoku_writer.tracing import Trace, Unit
from editions.formats.problems import Warnings
from editions.formats.reading import Reading
from editions.formats.records import EditionRecord, Format
from editions.text.slots import Slot
from editions.text.tokens import Role, Script

_EMPTY_NOTE = re.compile(r"\(/?\)")


def mended_files(frozen: Frozen, warnings: Warnings) -> list[File]:
    files = frozen.source_files()
    trace = Trace(Reading(EditionRecord(frozen.id, Format.MANDOKU, files=files)), frozen.script)
    mender = _Mender(frozen, trace, warnings)
    for tp, slot in sorted(frozen.text.numbering.slots.items()):
        mender.mend(tp, slot)
    return [
        spliced(file, list(_by_lines(trace.texts[index], mender.splices[index], frozen.script)))
        for index, file in enumerate(files)
    ]


class _Mender:
    def __init__(self, frozen: Frozen, trace: Trace, warnings: Warnings) -> None:
        self.frozen, self.trace, self.warnings = frozen, trace, warnings
        self.splices: dict[int, list[Splice]] = defaultdict(list)  # by file
        self.unencoded = set(frozen.text.long.values())

    def mend(self, tp: int, slot: Slot) -> None:
        """Tokens go where the base token stood, and so keep its line, note and heading."""
        before, token, after = self.trace.slot(tp)
        note = self.trace.base.role(tp) == Role.NOTE
        gaps = [
            escaped("".join(gap), self.frozen.script, note, self.frozen.id, self.warnings)
            for gap in slot.gaps
        ]
        if not slot.tokens:
            # Of its punctuation, what stays need not move.
            self.change([*before, token, *after], gaps[0], token, token.start)
            return
        written = [each.text for each in slot.tokens]
        for index, role in enumerate(slot.roles if self.frozen.script is Script.HAN else ""):
            if role.strip() and (role == Role.NOTE) != note:
                written[index] = f"){written[index]}(" if note else f"({written[index]})"
        core = "".join(gap + each for gap, each in zip(["", *gaps[1:-1]], written, strict=True))
        self.change(before, gaps[0], token, token.start)
        if core != token.text:
            core = core.replace("()", "").replace(")(", "") if slot.roles else core
            self.put(token, token.start, token.end, core)
        self.change(after, gaps[-1], token, token.end)

    def change(self, old: list[Unit], new: str, token: Unit, place: int) -> None:
        """`place` is beside the token, for signs that have no others to stand by."""
        for step in Levenshtein.opcodes([unit.text for unit in old], list(new)):
            if step.tag == "equal":
                continue
            text = new[step.dest_start : step.dest_end]
            gone = [unit for unit in old[step.src_start : step.src_end] if unit.start >= 0]
            for index, unit in enumerate(gone):
                self.put(unit, unit.start, unit.end, "" if index else text)
            if gone:
                continue
            earlier = [unit for unit in old[: step.src_start] if unit.start >= 0]
            later = [unit for unit in old[step.src_end :] if unit.start >= 0]
            if place == token.start and later:
                self.put(later[0], later[0].start, later[0].start, text)
            elif earlier and (place == token.end or token in earlier):
                self.put(earlier[-1], earlier[-1].end, earlier[-1].end, text)
            else:
                self.put(token, place, place, text)

    def put(self, beside: Unit, start: int, end: int, text: str) -> None:
        self.splices[beside.file].append(Splice(start, end, defused(text, self.unencoded)))


def _by_lines(text: str, splices: list[Splice], script: Script) -> Iterator[Splice]:
    """The splices, with what each changed line needs so as to be read as before."""
    splices = sorted(splices, key=lambda splice: splice.start)
    joined = {end for start, end, _ in splices if "\n" in text[start:end]}

    def line_start(splice: Splice) -> int:
        start = text.rfind("\n", 0, splice.start) + 1
        while start in joined:
            start = text.rfind("\n", 0, start - 1) + 1
        return start

    for start, group in groupby(splices, line_start):
        new, done = "", start
        for splice in group:
            new, done = new + text[done : splice.start] + splice.text, splice.end
        end = (text.find("\n", done) + 1 or len(text) + 1) - 1
        old, new = text[start:end], new + text[done:end]
        if script is Script.HAN and not _EMPTY_NOTE.search(old):
            new = _EMPTY_NOTE.sub("", new)
        if not new.strip(" \t"):  # an empty line would begin a paragraph
            yield Splice(start, min(end + 1, len(text)), "")
            continue
        new = new if opens_as_markup(old) else as_text_line(new)
        head = Prefix.similarity(old, new)
        tail = Postfix.similarity(old[head:], new[head:])
        yield Splice(start + head, end - tail, new[head : len(new) - tail])
