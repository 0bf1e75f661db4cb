"""An edition as the aligner sees it: a key for each character or word."""

import hashlib
import zlib
from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from alignment.engine.arrays import Flags, Ints, where
from editions.text.characters import LOST, ends_clause, is_unencoded
from editions.text.codes import codes_of, text_of
from editions.text.likeness import skeleton
from editions.text.outline import set_off_lines
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Kind, Role, Script
from editions.text.variants import families, plain_form

Keys = NDArray[np.uint32]
LOST_KEY = 0
CLOSES = ord("右")  # begins a title that ends its chapter: 右第一章
MARKS_USED = frozenset([Kind.PARAGRAPH, Kind.HEADING, Kind.LINE])
UNICODE = 0x110000
STEM_SHIFT = 16  # the upper half of a word's key stands for its skeleton
_ENDS_LEMMA = "：:」』】〕］]"


@dataclass
class Sequence:
    keys: Keys
    breaks: Flags  # one more than keys: whether a clause ends before each
    titles: Flags
    punctuated: bool = False
    of_words: bool = False
    grams: dict[tuple[int, int], tuple[Ints, Ints]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.keys)

    @cached_property
    def text(self) -> str:
        """A character for each key, so that strings can do the searching."""
        return text_of(self.keys % UNICODE)

    def part(self, start: int, end: int) -> "Sequence":
        return self._of(slice(start, end), self.breaks[start : end + 1])

    def only(self, kept: Ints) -> "Sequence":
        """Some of the units. Where others were left out, a clause ends."""
        if len(kept) == len(self):
            return self
        breaks = np.append(self.breaks[kept], True)
        breaks[1:-1] |= np.diff(kept) > 1
        breaks[0] = True
        return self._of(kept, breaks)

    def _of(self, units: Ints | slice, breaks: Flags) -> "Sequence":
        return Sequence(
            self.keys[units], breaks, self.titles[units], self.punctuated, self.of_words
        )


@dataclass
class Witness:
    """Its units are tokens in Chinese, and words in a script with spaces."""

    units: Sequence
    is_note: Flags
    length: int  # in tokens
    word_starts: Ints | None = None  # one more than units
    letters: Keys | None = None
    lemmas: list[Span] = field(default_factory=list)  # what punctuation sets off as quoted

    @cached_property
    def fingerprint(self) -> bytes:
        """Equal for editions that align alike, such as two prints from the same blocks."""
        units, digest = self.units, hashlib.sha256(bytes([self.units.punctuated]))
        for part in (self.token_keys, units.keys, units.breaks, units.titles, self.is_note):
            digest.update(part.data)
        digest.update(array("q", [end for span in self.lemmas for end in (span.start, span.end)]))
        return digest.digest()

    @property
    def token_keys(self) -> Keys:
        return self.units.keys if self.letters is None else self.letters

    @cached_property
    def root_units(self) -> Ints:
        return where(~self.is_note)

    @cached_property
    def root(self) -> Sequence:
        return self.units.only(self.root_units)

    def per_token(self, flags: Flags) -> Flags:
        """From a flag for each unit."""
        return flags if self.word_starts is None else np.repeat(flags, np.diff(self.word_starts))

    def token_breaks(self) -> Ints:
        breaks = where(self.units.breaks)
        return breaks if self.word_starts is None else self.word_starts[breaks]


def prepare(passages: Iterable[Passage], script: Script) -> Witness:
    """Read a whole edition, a chunk at a time."""
    keys, roles = [np.empty(0, np.uint32)], []
    breaks, spaces = array("q", [0]), array("q", [0])
    set_off: list[Span] = []
    lemma_ends: list[int] = []
    stops = 0
    for passage in passages:
        keys.append(_keys(passage, script))
        roles.append(passage.roles)
        breaks.extend(clause_breaks(passage))
        set_off += set_off_lines(passage)
        lemma_ends += [tp + 1 for tp, after in passage.after.items() if after[0] in _ENDS_LEMMA]
        stops += len(passage.after)
        if script is Script.ALPHABETIC:
            spaces.extend(passage.word_edges())
    letters, role = np.concatenate(keys), np.frombuffer("".join(roles).encode(), np.uint8)
    is_note, is_title = role == ord(Role.NOTE), role == ord(Role.HEADING)
    breaks.append(len(letters))
    is_break = np.zeros(len(letters) + 1, bool)
    is_break[breaks] = True
    for line in set_off:
        is_title[line.start : line.end] = is_break[line.end] = True
    if script is Script.HAN:
        units = Sequence(letters, is_break, is_title, punctuated=stops * 20 > len(letters))
        return Witness(units, is_note, len(letters), lemmas=_lemmas(lemma_ends, breaks))
    starts = np.unique(spaces + breaks)
    words = [_word_key(letters[start:end]) for start, end in pairwise(starts.tolist())]
    units = Sequence(
        np.array(words, np.uint32), is_break[starts], is_title[starts[:-1]], True, True
    )
    return Witness(units, is_note[starts[:-1]], len(letters), starts, letters)


def _lemmas(ends: list[int], breaks: "array[int]") -> list[Span]:
    if not ends:
        return []
    edges = np.union1d(breaks, ends)
    starts = (int(edges[index - 1]) for index in np.searchsorted(edges, ends))
    return [Span(start, end) for start, end in zip(starts, ends, strict=True)]


def _word_key(letters: Keys) -> int:
    word = (letters % UNICODE).tobytes().decode("utf-32-le", "replace")
    stem = zlib.crc32(skeleton(word).encode()) >> STEM_SHIFT << STEM_SHIFT
    return stem | zlib.crc32(letters.data) % (1 << STEM_SHIFT) or 1


def clause_breaks(passage: Passage) -> list[int]:
    """The gaps where punctuation, indentation or a change of role shows a clause's edge."""
    breaks = [tp + 1 for tp, after in passage.after.items() if ends_clause(after)]
    breaks += [m.at for m in passage.marks if m.kind in (Kind.PARAGRAPH, Kind.HEADING)]
    roles = np.frombuffer(passage.roles.encode(), np.uint8)
    breaks += (np.flatnonzero(np.diff(roles)) + 1 + passage.start).tolist()
    for tp, before in passage.before.items():
        if before[0] == "　" and passage.role(tp) != Role.NOTE:
            breaks.append(tp)
    return breaks


def _keys(passage: Passage, script: Script) -> Keys:
    table = _folding()
    points = codes_of(passage.chars)
    keys = table[points]
    if script is Script.ALPHABETIC:
        distinct, inverse = np.unique(keys, return_inverse=True)
        plain = [ord(plain_form(chr(point))[0]) for point in distinct.tolist()]
        keys = np.array(plain, np.uint32)[inverse]
    for tp, written in passage.long.items():
        if is_unencoded(written):
            keys[tp - passage.start] = UNICODE + zlib.crc32(written.encode()) % 2**30
    return keys


@cache
def _folding() -> Keys:
    table = np.arange(UNICODE, dtype=np.uint32)
    family = families()
    table[list(map(ord, family))] = list(map(ord, family.values()))
    for point in (*range(0xF900, 0xFB00), *range(0x2F800, 0x2FA20), *range(0x2F00, 0x2FD6)):
        table[point] = table[ord(plain_form(chr(point))[0])]
    table[list(map(ord, LOST))] = LOST_KEY
    return table
