"""Reads Mandoku, the Org-based text format of the Kanseki Repository."""

from pathlib import PurePosixPath

import regex

from editions.formats.files import File
from editions.formats.mandoku_layout import Layout, body_sample, layout_of
from editions.formats.reading import Reading, ReadText
from editions.formats.records import Description
from editions.formats.tokenmap import TokenMap
from editions.text.builder import TextBuilder
from editions.text.characters import script_of
from editions.text.tokens import Kind, Role, Script

_PART = r"(?:[^\x00-\x7f]|[?]|&[\w-]+;)"
MARKUP = regex.compile(
    r"(?P<pilcrow>¶)"
    r"|<(?P<marker>pb|md):(?P<page>[^<>]*)>[ ]*¶?"
    r"|(?P<footnote>\[fn:[\w-]*:(?P<remark>(?:[^\[\]]++|(?P<inner>\[(?:[^\[\]]++|(?&inner))*+\]))*+)\])"
    # Compositions hold the same / ( ) as notes do, so they are taken first.
    rf"|(?P<token>&[A-Za-z][\w-]*;|\[\(*{_PART}\)*(?:[-+*/@]\(*{_PART}+\)*)+\])"
    r"|<img:(?P<picture>[^<>]*)>"
    r"|(?P<leftover><[^<>\s]+ \w+=\"[^<>]*/>|＃[A-Z]+[0-9]+＃)"
    r"|@fw(?P<running>[^¶<]*)"
    r"|(?<=\p{Han})@(?P<gloss>[\p{Latin}\p{M}]+)"
    r"|(?P<sign>[()/▸◂])"
)
_HEADING = regex.compile(r"(\*+) ")
_HEADER = regex.compile(r"#\+(\w+):?\s*(.*?)\s*$")
_PASSAGE_NUMBER = regex.compile(r"[0-9]+(?:[.．][0-9]+)+(?=[^\x00-\x7fＡ-Ｚ．])")
_DRAWER_LINE = regex.compile(r"\s*:(PROPERTIES|END):\s*¶?\s*$")
_SIGNS = regex.compile(r"^#\s*-\*-.*mandoku|^#\+\w+|<(?:pb|md):|¶$", regex.M)


def is_mandoku(file: File) -> bool:
    return bool(_SIGNS.search(file.text()))


def header_of(file: File) -> dict[str, str]:
    """`TITLE` and the properties. The first of repeated ones counts."""
    header: dict[str, str] = {}
    for line in file.text().split("\n"):
        if match := _HEADER.match(line):
            key, value = match[1].upper(), match[2]
            if key == "PROPERTY":
                key, value = [*value.split(None, 1), "", ""][:2]
            header.setdefault(key, value)
    return header


def opens_as_markup(line: str) -> bool:
    """Text that begins so would be taken for a comment, drawer, heading or passage number."""
    patterns = (_DRAWER_LINE, _HEADING, _PASSAGE_NUMBER)
    return line.startswith("#") or any(pattern.match(line) for pattern in patterns)


def read_mandoku(reading: Reading) -> ReadText:
    files = reading.edition.files
    script = script_of(body_sample(files), reading.edition.language)
    reader = MandokuReader(reading, script)
    for file in files:
        reader.read_file(file)
        reading.on_file(file)
    header = header_of(files[0])
    about = Description(title=header.pop("TITLE", ""))
    for key in ("JUAN", "LASTPB", "BEGIN_VERSE", "END_VERSE"):
        header.pop(key, None)
    return ReadText(reader.out.finish(), script, about, properties=header)


class MandokuReader:
    def __init__(self, reading: Reading, script: Script) -> None:
        self.out = TextBuilder(script)
        self.edition_id = reading.edition.id
        self.warnings = reading.warnings
        self.tokenmap = TokenMap(reading.edition)
        self.lasting_role: str = Role.TEXT  # as the tokenmap last switched it
        self.page = ""

    def read_file(self, file: File) -> None:
        text = file.text()
        self.origin, self.number = file.origin, 0
        self.layout: Layout = layout_of(text, self.out.script)
        self.out.cut_at_punctuation = self.layout.running
        self.verse = False
        self.line_role: str = self.lasting_role
        self.open_notes: list[int] = []  # the lines where they opened
        self.open_spans: list[int] = []  # the tokens where ▸ stood
        self.closed_span: int | None = None
        stem = PurePosixPath(file.name).stem
        juan = stem.rpartition("_")[2]
        self.out.mark(Kind.FILE, juan if juan.isdecimal() else stem, file.name)
        self.out.space()
        self.out.phrase()
        self.page, self.line, self.line_open = f"{self.edition_id}_{juan}", 0, False
        self.last_page = ""
        lines = text.split("\n")
        drawer_end = 0
        for self.number, line in enumerate(lines, 1):
            if self.number <= drawer_end:
                continue
            if (drawer := _DRAWER_LINE.match(line)) and drawer[1] == "PROPERTIES":
                drawer_end = self.read_drawer(lines)
            elif line.startswith("#"):
                self.read_comment(line)
            else:
                self.read_line(line)
        self.close_notes()

    def warn(self, cause: str, line: int | None = None) -> None:
        self.warnings.add(self.origin, cause, line or self.number)

    def read_drawer(self, lines: list[str]) -> int:
        for index in range(self.number, min(len(lines), self.number + 50)):
            if (edge := _DRAWER_LINE.match(lines[index])) and edge[1] == "END":
                content = "".join(lines[self.number : index])
                self.out.mark(Kind.ASIDE, content.replace("¶", ""), "properties")
                # The printed lines that a heading took up are counted inside its drawer.
                self.line += content.count("¶")
                return index + 1
        self.warn(":PROPERTIES: has no :END:, so what follows is read as text")
        return self.number

    def read_comment(self, line: str) -> None:
        if header := _HEADER.match(line):
            key = header[1].upper()
            if key in ("BEGIN_VERSE", "END_VERSE"):
                self.verse = key == "BEGIN_VERSE"
                self.out.phrase()
            elif last := regex.match(r"LASTPB\s*<pb:([^<>]+)>", header[2]):
                self.last_page = last[1]
        elif "-*-" not in line and (comment := line[1:].strip()):
            self.out.mark(Kind.ASIDE, comment, "comment")
        self.line += self.layout.lines_by_pilcrow and line.endswith("¶")

    def read_line(self, line: str) -> None:
        out, layout = self.out, self.layout
        if not line.strip(" \t"):
            if layout.punctuated and not self.open_notes:
                out.paragraph()
                out.phrase()
            return
        mapped = self.tokenmap.role_of_line(line.replace("¶", "").rstrip(" \t"))
        stars = _HEADING.match(line)
        heading = bool(stars) or mapped == Role.HEADING
        if mapped and not heading:
            self.lasting_role = mapped
        if heading:
            self.close_notes()
        if heading or mapped:
            out.phrase()
        plain = Role.VERSE if self.verse and self.lasting_role == Role.TEXT else self.lasting_role
        self.line_role = Role.HEADING if heading else plain
        out.role = Role.NOTE if self.open_notes else self.line_role
        start = out.count
        margin = stars.end() if stars else 0
        if not stars and out.script is Script.HAN and (number := _PASSAGE_NUMBER.match(line)):
            out.mark(Kind.LABEL, number[0])
            margin = number.end()
        self.read_inline(line[margin:].rstrip(" \t"), margin)
        if heading:
            out.heading(start, out.written_since(start), len(stars[1]) if stars else 1)
        out.space()
        if heading or mapped:
            out.phrase()
        if not layout.lines_by_pilcrow:
            self.end_line()

    def read_inline(self, line: str, margin: int) -> None:
        done, self.column = 0, margin
        for match in MARKUP.finditer(line):
            self.write(line[done : match.start()])
            done, self.column = match.end(), margin + match.start()
            if match["pilcrow"]:
                self.read_pilcrow()
            elif sign := match["sign"]:
                self.read_sign(sign)
            elif match["marker"]:
                self.read_page(match["marker"], match["page"])
            elif match["token"]:
                self.write_token(match["token"])
            elif match["footnote"]:
                self.out.footnote(match["remark"], self.closed_span)
                self.closed_span = None
            else:
                sort = match.lastgroup or ""
                self.out.mark(Kind.ASIDE, match[sort], {"running": "running title"}.get(sort, sort))
            self.column = margin + done
        self.write(line[done:])

    def write_token(self, text: str) -> None:
        self.begin_line()
        self.out.token(text)

    def write(self, text: str) -> None:
        if text:
            if "[fn:" in text:
                self.warn("a footnote is not closed on its line, so it is read as text")
            self.begin_line()
            self.closed_span = None
            self.out.write(text)

    def begin_line(self) -> None:
        if self.line_open:
            return
        if self.last_page:
            # In the Buddhist canon the header can be the only record of the first page.
            line = self.line
            self.read_page("pb", self.last_page)
            self.line = line
        self.line_open = True
        self.out.mark(Kind.LINE, str(self.line + 1))
        name = f"{self.page}.{self.line + 1}"
        if self.layout.running:
            self.out.name_phrases(name)
        else:
            self.out.phrase(name)

    def end_line(self) -> None:
        self.line += 1
        self.line_open = False

    def read_pilcrow(self) -> None:
        if not self.layout.lines_by_pilcrow:
            self.out.mark(Kind.BASE_LINE)
            return
        if not self.line_open and self.layout.printed_lines:
            self.out.phrase()
        self.end_line()

    def read_page(self, marker: str, name: str) -> None:
        fields = name.strip().split("_", 2)
        edition, label = fields[1:] if len(fields) == 3 else ("", name.strip())
        if marker == "md":
            self.out.mark(Kind.BASE_PAGE, label, name, ed=edition)
            return
        self.out.mark(Kind.PAGE, label, name, ed=edition)
        self.page, self.last_page, self.line, self.line_open = name, "", 0, False

    def read_sign(self, sign: str) -> None:
        out = self.out
        if sign == "▸":
            self.open_spans.append(out.count)
        elif sign == "◂":
            if not self.open_spans:
                self.warn("◂ closes no ▸")
            self.closed_span = self.open_spans.pop() if self.open_spans else None
        elif out.script is not Script.HAN or (sign == "/" and not self.open_notes):
            self.write(sign)
        elif sign == "/":
            out.mark(Kind.COLUMN, size=2)
        elif sign == "(":
            self.begin_line()
            if self.open_notes:
                self.warn("a note opens inside another, and is read as part of it")
            self.open_notes.append(self.number)
            out.mark(Kind.COLUMN, size=1)
            out.role = Role.NOTE
        elif self.open_notes:
            # A nested note ends on its own line; otherwise the outer one was never closed.
            if self.open_notes.pop() != (self.open_notes or [0])[-1] and self.open_notes:
                self.close_notes()
            out.role = Role.NOTE if self.open_notes else self.line_role
        else:
            self.warn("a ) closes no note, and is kept as punctuation")
            self.write(sign)

    def close_notes(self) -> None:
        if self.open_notes:
            self.warn("a note opened with ( is never closed", self.open_notes[0])
            self.open_notes.clear()
