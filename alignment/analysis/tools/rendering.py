"""Makes chapters of running text, from an edition's passages or from what someone pasted."""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import pairwise

import numpy as np

from alignment.analysis.tools.corpus import Part
from alignment.engine.arrays import Flags, Ints, stretches
from editions.text.codes import Codes, codes_of, text_of
from editions.text.passage import Passage
from editions.text.tokens import Kind, Role

MARKS_USED = frozenset([Kind.PARAGRAPH, Kind.HEADING])
_HEADING = re.compile(r"^[#*]+[ \t\u3000]*(\S.*)$\n?", re.M)
_LONGEST_TITLE = 100


class Commentary(StrEnum):
    """What becomes of the notes that stand in a source's text."""

    WITH = "with"
    WITHOUT = "without"
    ONLY = "only"


def parts_of_edition(
    passages: Iterable[Passage], headings: Sequence[tuple[int, str]], commentary: Commentary
) -> Iterator[Part]:
    """`headings` are the base tokens where chapters begin, from 0, with their titles."""
    if not (rendered := list(map(_rendered, passages))):
        return
    codes, places, notes = (np.concatenate(each) for each in zip(*rendered, strict=True))
    edges = [*places.searchsorted([tp for tp, _ in headings]).tolist(), len(places)]
    for (_, title), (start, end) in zip(headings, pairwise(edges), strict=True):
        start += end > start and codes[start] == ord("\n")
        if end > start:
            yield _part(title, codes[start:end], places[start:end], notes[start:end], commentary)


def _rendered(passage: Passage) -> tuple[Codes, Ints, Flags]:
    first, tokens = passage.start, list(passage.chars)
    for tp, written in passage.long.items():
        tokens[tp - first] = written
    for tp, before in passage.before.items():
        tokens[tp - first] = before + tokens[tp - first]
    for tp, after in passage.after.items():
        tokens[tp - first] += after
    roles = np.frombuffer(passage.roles.encode(), np.uint8)
    lines = {mark.at - first for mark in passage.marks if mark.kind in MARKS_USED}
    lines.update((np.flatnonzero(np.diff(roles == ord(Role.HEADING))) + 1).tolist())
    for index in lines - {len(tokens)}:
        tokens[index] = "\n" + tokens[index]
    base, numbering = passage.base_span, passage.numbering
    if numbering.changed_in(base):
        tps = np.array(list(map(numbering.tp, range(first, passage.end))), np.int32)
    else:
        tps = np.arange(base.start, base.end, dtype=np.int32)
    lengths, codes = np.fromiter(map(len, tokens), int), codes_of("".join(tokens))
    notes = np.repeat(roles == ord(Role.NOTE), lengths) & (codes != ord("\n"))
    return codes, np.repeat(tps, lengths), notes


def _part(title: str, codes: Codes, places: Ints, notes: Flags, commentary: Commentary) -> Part:
    starts, lengths = stretches(notes)
    ends = starts + lengths
    if commentary is not Commentary.WITHOUT and len(starts):
        at = np.column_stack([starts, ends]).ravel()
        signs = codes_of("（）" if commentary is Commentary.WITH else "\n\n")
        beside = places[np.column_stack([starts, ends - 1]).ravel()]
        codes = np.insert(codes, at, np.tile(signs, len(starts)))
        places, notes = np.insert(places, at, beside), np.insert(notes, at, True)
    if commentary is not Commentary.WITH:
        kept = notes if commentary is Commentary.ONLY else ~notes
        codes, places, notes = codes[kept], places[kept], notes[kept]
    return Part(title, text_of(codes), places, notes)


def parts_of_paste(pasted: str, title: str) -> list[Part]:
    """A line that begins with # or * names a chapter."""
    pieces = [title, *_HEADING.split(pasted)]
    texts = ((name, text.strip()) for name, text in zip(pieces[::2], pieces[1::2], strict=True))
    return [
        Part(name.strip()[:_LONGEST_TITLE], text, np.arange(len(text)), np.zeros(len(text), bool))
        for name, text in texts
        if text
    ]
