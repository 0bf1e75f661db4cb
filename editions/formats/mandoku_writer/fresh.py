"""Writes a text that came from another format as a Mandoku file."""

import re
from itertools import groupby, pairwise

from editions.formats.files import File
from editions.formats.frozen import Frozen
from editions.formats.mandoku_writer.escaping import as_text_line, defused, escaped
from editions.formats.problems import Warnings
from editions.formats.source_layers import PROVENANCE
from editions.text.span import Span
from editions.text.tokens import Kind, Mark, Role, Script

_CUTS = (Kind.PAGE, Kind.LINE, Kind.PARAGRAPH, Kind.HEADING, Kind.FILE)
_NOT_IN_MARKER = re.compile(r"[<>\s]+")
_BLOCK_ROLES = re.compile("h+[hn]*|v+[vn]*")


def fresh_files(frozen: Frozen, warnings: Warnings) -> list[File]:
    writer = _Writer(frozen, warnings)
    for leaf in frozen.leaves:
        writer.write(leaf.span)
    writer.end_line()
    writer.set_verse(False)
    writer.turn_pages([mark for mark in frozen.text.marks if mark.at == frozen.text.end])
    header = [
        "# -*- mode: mandoku-view; -*-",
        f"#+TITLE: {' '.join(frozen.title.split())}",
        f"#+PROPERTY: ID {frozen.work or frozen.id}",
    ]
    name = f"{frozen.id}.txt"
    return [File(name, "\n".join([*header, *writer.lines, ""]).encode(), name)]


class _Writer:
    def __init__(self, frozen: Frozen, warnings: Warnings) -> None:
        self.frozen, self.text, self.warnings = frozen, frozen.text, warnings
        self.han = frozen.script is Script.HAN
        self.unencoded = set(self.text.long.values())
        self.lined = any(mark.kind == Kind.LINE for mark in self.text.marks)
        self.lines: list[str] = []
        self.stars = self.line = ""
        self.verse = False
        self.sources = {
            each.span.start: " ".join(each.operation.payload["text"].split())
            for each in frozen.of_kind("note")
            if each.layer == PROVENANCE
        }

    def write(self, leaf: Span) -> None:
        text, kinds = self.text, _CUTS if self.lined else (*_CUTS, Kind.PHRASE)
        cuts: dict[int, list[Mark]] = {leaf.start: []}
        for block in _BLOCK_ROLES.finditer(text.roles, leaf.start, leaf.end):
            cuts |= {block.start(): [], block.end(): []}
        for mark in text.marks_in(leaf):
            if mark.kind in kinds:
                cuts.setdefault(mark.at, []).append(mark)
        for start, end in pairwise(sorted({*cuts, leaf.end})):
            self.begin(start, cuts[start])
            self.line += self.written(Span(start, end))

    def begin(self, tp: int, marks: list[Mark]) -> None:
        kinds, role = {mark.kind: mark for mark in marks}, self.text.role(tp)
        continued = role == Role.NOTE or (role == Role.HEADING and Kind.HEADING not in kinds)
        in_heading = bool(self.stars and continued and Kind.PARAGRAPH not in kinds)
        # The end of a line parts words, so a line that ends inside one is only marked.
        parted = self.han or not self.line or self.line.endswith(" ")
        parted = parted or self.text.before.get(tp, "").startswith(" ")
        if self.line and (Kind.LINE in kinds or (Kind.PHRASE in kinds and not self.lined)):
            self.line = (self.line.rstrip(" ") if parted and not in_heading else self.line) + "¶"
        if (parted and not in_heading) or tp in self.sources:
            self.end_line()
            if role != Role.NOTE:
                self.set_verse(role == Role.VERSE)
            if Kind.PARAGRAPH in kinds and self.lines:
                self.lines.append("")
        self.turn_pages(marks)
        if tp in self.sources:
            self.lines.append(f"# {self.sources[tp]}")
        if role == Role.HEADING and not self.line:
            level = kinds[Kind.HEADING].size if Kind.HEADING in kinds else 1
            self.stars = "*" * max(level, 1) + " "

    def turn_pages(self, marks: list[Mark]) -> None:
        for page in (mark for mark in marks if mark.kind == Kind.PAGE):
            names = (self.frozen.work or self.frozen.id, page.ed or self.frozen.id)
            fields = [*(name.rpartition("_")[2] for name in names), page.value]
            marker = f"<pb:{_NOT_IN_MARKER.sub('-', '_'.join(fields))}>¶"
            if self.line:
                self.line += marker
            else:
                self.lines.append(marker)

    def written(self, span: Span) -> str:
        parts = []
        for note, tokens in groupby(self.text.tokens(span), lambda token: token.role == Role.NOTE):
            run = "".join(
                self.loose(token.before, note) + token.text + self.loose(token.after, note)
                for token in tokens
            )
            run = defused(run, self.unencoded)
            parts.append(f"({run})" if note and self.han else run)
        return "".join(parts)

    def loose(self, signs: str, note: bool) -> str:
        return signs and escaped(signs, self.frozen.script, note, self.frozen.id, self.warnings)

    def end_line(self) -> None:
        if self.line:
            self.lines.append(self.stars + self.line if self.stars else as_text_line(self.line))
        self.stars = self.line = ""

    def set_verse(self, verse: bool) -> None:
        if verse != self.verse:
            self.lines.append("#+BEGIN_VERSE" if verse else "#+END_VERSE")
        self.verse = verse
