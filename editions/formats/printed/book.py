"""What is printed, before any line or page is broken. It holds text, and never markup."""

from dataclasses import dataclass, field
from enum import IntFlag, StrEnum
from typing import NamedTuple

from editions.text.span import Span
from editions.text.tokens import Script

_SHORT_TEXT, _SHORT_LIST = {Script.HAN: 4000, Script.ALPHABETIC: 12_000}, 16


class Lineation(StrEnum):
    AUTO = "auto"
    SOURCE = "source"  # each line of the source is a line, under its own number
    FLOWING = "flowing"  # paragraphs are filled, and the printed lines are numbered


@dataclass(frozen=True)
class PrintOptions:
    apparatus: bool = True
    notes: bool = True
    leiden: bool = True
    taisho: bool = False  # entries are in the Taishō's notation
    lines: Lineation = Lineation.AUTO
    part: Span | None = None  # as the frozen text counts; without one, all of it


class Style(IntFlag):
    PLAIN = 0
    SMALL = 1  # a small-type note of the source
    ITALIC = 2  # the editor's words in an entry
    BOLD = 4
    RAISED = 8
    SIGLUM = 16
    CODE = 32  # it stands for one character that has no glyph


class Run(NamedTuple):
    text: str
    style: Style = Style.PLAIN


class Label(NamedTuple):
    """A place in the source, for the margin."""

    text: str
    page: bool  # otherwise a line


class Cell(NamedTuple):
    """A token with its punctuation and signs."""

    tp: int
    runs: list[Run]
    label: Label | None = None  # of the page or line that begins with it


class Shape(StrEnum):
    HEADING = "heading"
    PROSE = "prose"
    VERSE = "verse"  # one line of it
    LINE = "line"  # one line of the source


@dataclass
class Block:
    shape: Shape
    span: Span
    opens: bool = True  # a paragraph or a stanza; otherwise it goes on with one
    level: int = 0  # of its entry in the contents; 0 if only running heads name it
    title: str = ""  # that entry
    cells: list[Cell] = field(default_factory=list)
    # Where the source's lines are kept: how this one is cited, and what its margin shows.
    key: str = ""
    number: str = ""

    @property
    def may_overhang(self) -> bool:
        """Into a free margin, rather than turn a line of the source over."""
        return self.shape is Shape.LINE and not any(cell.label for cell in self.cells)


class Series(StrEnum):
    """In their order at the foot of the page."""

    NOTES = "notes"
    APPARATUS = "apparatus"


class Footnote(NamedTuple):
    series: Series
    first: int  # the tokens of its lemma, all of which are printed
    last: int
    lemma: list[Run]
    body: list[Run]
    rivals: tuple[int, ...] = ()  # where the lemma's words also begin, near enough to share a line
    key: str = ""  # its source lines, if those are kept
    separated: bool = True  # from its lemma; if not, the body names its own


class Siglum(NamedTuple):
    printed: str
    name: str


@dataclass
class Book:
    id: str
    title: str
    script: Script
    language: str
    keeps_lines: bool
    subtitles: list[str]
    sigla: list[Siglum]
    remarks: list[str]  # on how to read the apparatus
    colophon: str  # what the text is made of
    separator: str  # behind a lemma
    blocks: list[Block]
    footnotes: list[Footnote]  # in the order of reading

    @property
    def has_title_page(self) -> bool:
        """A short text begins right under its title."""
        tokens = sum(len(block.span) for block in self.blocks)
        return tokens > _SHORT_TEXT[self.script] or len(self.sigla) > _SHORT_LIST
