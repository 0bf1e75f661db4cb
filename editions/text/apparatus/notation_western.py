"""Reads the notes of a Western apparatus: `lemma] reading A B; om. C`."""

from collections.abc import Collection
from dataclasses import replace

import regex

from editions.text.apparatus.entries import LACUNA
from editions.text.apparatus.notation_clauses import (
    CONJECTURE,
    CORRECTION,
    DISPLACED,
    VARIANT,
    Action,
    Clause,
    Note,
    Piece,
    Source,
)
from editions.text.apparatus.sigla import bare

OTHERS = "cett."
REMARKS = {"v.l.": VARIANT, "corr.": CORRECTION, "coni.": CONJECTURE, "al.loc.": DISPLACED}
ADDING = {"add.": Action.APPEND, "praem.": Action.PREPEND}
LACKING = {"om.": "", "lac.": LACUNA}
KEYWORDS = {OTHERS, *REMARKS, *ADDING, *LACKING}
# What passes for a siglum without being declared: A, P46, V², Pa.
SIGLUM = regex.compile(r"\p{Lu}(?:[\p{Lu}\p{N}*]*|\p{N}*[a-c])|【.+】")
_WORD = regex.compile(r"“[^“”]*”|\"[^\"]*\"|【[^【】]*】|[;\]]|(?<=\s):(?=\s)|[^\s;\]“”\"【】]+|\S")
_QUOTATION = '“"'

_Word = regex.Match[str]


def read_western(source: Source, sigla: Collection[str]) -> Note:
    """Raises `NotationError`."""
    words = list(_WORD.finditer(source.plain))
    if stray := next((word for word in words if word[0] in '“”"【】'), None):
        raise source.error(stray.start(), "this bracket or quotation mark has no partner")
    closing = next((n for n, word in enumerate(words) if word[0] == "]"), None)
    if closing is None:
        raise source.error(0, "a ] must follow the lemma, as in “lemma] reading A”")
    lemma, agreeing = _parted(source, words[:closing], sigla)
    quote = source.quote(*_extent(lemma))
    target = quote if quote.head or quote.tail else None
    clauses = [Clause(0, Action.AGREE, target, witnesses=agreeing)] if agreeing else []
    part: list[_Word] = []
    for word in [*words[closing + 1 :], None]:
        if word and word[0] == "]":
            raise source.error(word.start(), "a note has one ], after its lemma")
        if word and word[0] not in ";:":
            part.append(word)
        elif part:
            clauses.append(replace(_clause(source, part, sigla), target=target))
            part = []
    return Note(clauses, [])


def _clause(source: Source, words: list[_Word], sigla: Collection[str]) -> Clause:
    at, said = words[0].start(), []
    while words and _written(source, words[0]) in KEYWORDS - {OTHERS}:
        said.append(_written(source, words.pop(0)))
    lacking = next((word for word in said if word in LACKING), "")
    text, named = _parted(source, words, sigla, textless=bool(lacking))
    while text[1:] and _written(source, text[-1]) in (*ADDING, *REMARKS):  # as in “que add. A”
        said.append(_written(source, text.pop()))
    piece = Piece(source.scanned(*_extent(text)))
    if not lacking and not piece.text.tokens:
        raise source.error(at, "a reading needs words, or om.")
    if not named and not REMARKS.keys() & said:
        raise source.error(at, "no declared siglum follows this reading")
    return Clause(
        source.offset(at),
        next((ADDING[word] for word in said if word in ADDING), Action.REPLACE),
        None,
        () if lacking else (piece,),
        witnesses=tuple(siglum for siglum in named if siglum != OTHERS),
        others=OTHERS in named,
        type=next((REMARKS[word] for word in said if word in REMARKS), LACKING.get(lacking, "")),
    )


def _parted(
    source: Source, words: list[_Word], sigla: Collection[str], *, textless: bool = False
) -> tuple[list[_Word], tuple[str, ...]]:
    """The text, and the sigla after it. Quotation marks settle where it ends."""
    written = [_written(source, word).rstrip(",") for word in words]
    cut = len(words)
    if textless or (words and words[0][0][0] in _QUOTATION):
        cut = int(not textless)
    while cut > 1 and (written[cut - 1] in (*sigla, OTHERS) or SIGLUM.fullmatch(written[cut - 1])):
        cut -= 1
    return words[:cut], tuple(dict.fromkeys(filter(None, map(bare, written[cut:]))))


def _written(source: Source, word: _Word) -> str:
    return source.written(*word.span())


def _extent(words: list[_Word]) -> tuple[int, int]:
    if not words:
        return 0, 0
    quoted = len(words) == 1 and words[0][0][0] in _QUOTATION
    return words[0].start() + quoted, words[-1].end() - quoted
