"""Tokens, and the marks that stand between them."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple


class Role(StrEnum):
    """What a token is part of. The letters are KanripoX's."""

    TEXT = "p"
    HEADING = "h"
    NOTE = "n"
    QUOTATION = "q"
    VERSE = "v"
    SENTENCE = "s"
    OTHER = "o"


# No source has this role. It is laid over a text whose commentary has no marks.
INFERRED_NOTE = "c"
NOTES = Role.NOTE + INFERRED_NOTE


class Script(StrEnum):
    """Whether letters and digits are tokens, and words are set apart by spaces."""

    HAN = "han"
    ALPHABETIC = "alphabetic"


class Kind(StrEnum):
    """What a mark records. These values are stored: add to them, never rename them."""

    FILE = "file"  # value: the juan or the file's stem; ref: its name
    PAGE = "page"  # value: label; ref: id; ed: the edition that is paginated
    PAGE_COLUMN = "page-column"  # value: label
    BASE_PAGE = "base-page"  # a page of the edition that a Kanripo branch follows
    LINE = "line"  # value: number; ref: in a canon, its citation, as T08n0251_p0848c06
    BASE_LINE = "base-line"
    PHRASE = "phrase"  # value: id; ref: the ids of the phrases that it translates
    PARAGRAPH = "paragraph"
    HEADING = "heading"  # value: title; size: level, from 1
    COLUMN = "column"  # size: 1 or 2, the half of a two-column note that begins
    LABEL = "label"  # value: a passage number
    FOOTNOTE = "footnote"  # stands before the last token it covers; size: how many it covers
    ASIDE = "aside"  # value: a comment, running title, gloss, picture or variant; ref: which


class Mark(NamedTuple):
    """Something that is not text, in the gap before token `at`."""

    at: int
    kind: str
    value: str = ""
    ref: str = ""
    size: int = 0
    ed: str = ""


class Token(NamedTuple):
    tp: int
    text: str
    role: str
    before: str
    after: str
    extras: Mapping[str, str]  # KanripoX's ruby, kundokuten, position and cp
