"""Some texts laid end to end, with each character's place in its edition."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from alignment.engine.arrays import Flags, Ints, ranges, table
from editions.text.codes import codes_of, text_of
from editions.text.layers.problems import Invalid
from editions.text.terms import Terms

Arrays = dict[str, NDArray[Any]]  # a result, as it is stored
Progress = Callable[[int, int], object]  # so much of so much
MOST_TOKENS = 6_000_000
MOST_CHAPTERS = 1000
_LONGEST_TEXT = 2 * MOST_TOKENS  # with punctuation


class Origin(NamedTuple):
    title: str
    work: str = ""  # nothing if it was pasted
    edition: str = ""
    version: int = 0
    revision: int = 0  # of its current text


class Chapter(NamedTuple):
    title: str
    origin: int
    start: int
    end: int


class Change(NamedTuple):
    start: int
    end: int
    text: str


@dataclass(eq=False)
class Corpus:
    """Every chapter ends with a line break, so nothing that is counted runs into the next."""

    text: str
    places: Ints  # for each character, the base token that it is or hangs on
    notes: Flags
    chapters: list[Chapter]
    origins: list[Origin]
    fold: bool = False
    segmented: bool = False

    @cached_property
    def terms(self) -> Terms:
        return Terms(self.text, segmented=self.segmented, fold=self.fold)

    @cached_property
    def starts(self) -> Ints:
        return np.array([each.start for each in self.chapters])

    @cached_property
    def edges(self) -> Ints:
        """Of the chapters, among the terms."""
        return np.append(self.terms.starts.searchsorted(self.starts), len(self.terms))

    @property
    def sizes(self) -> Ints:
        return np.diff(self.edges)

    def chapters_at(self, offsets: Ints) -> Ints:
        return self.starts.searchsorted(offsets, "right") - 1

    def tally(self, offsets: Ints) -> Ints:
        """How many of them each chapter has."""
        return np.bincount(self.chapters_at(offsets), minlength=len(self.chapters))

    def name(self, number: int) -> str:
        chapter = self.chapters[number]
        own = self.origins[chapter.origin].title
        return (
            chapter.title
            if own in chapter.title or not self.origins[1:]
            else f"{own} {chapter.title}"
        )

    def chapter_texts(self) -> list[str]:
        return [self.text[each.start : each.end - 1] for each in self.chapters]

    def changed(self, changes: Sequence[Change]) -> "Corpus":
        """They are in order, and each lies within a chapter. New text takes the old one's place."""
        old = table([each[:2] for each in changes], 2)
        added = np.array([len(each.text) for each in changes], np.int64)
        shifts = np.r_[0, np.cumsum(added - (old[:, 1] - old[:, 0]))]
        if len(self.text) + shifts[-1] > _LONGEST_TEXT:
            raise Invalid(
                f"A working copy can have {_LONGEST_TEXT:,} characters, with punctuation."
            )
        kept = np.ones(len(self.text), bool)
        kept[ranges(old[:, 0], old[:, 1] - old[:, 0])] = False
        is_new = np.zeros(len(self.text) + shifts[-1], bool)
        is_new[ranges(old[:, 0] + shifts[:-1], added)] = True
        sources = np.empty(len(is_new), np.int64)
        sources[~is_new] = np.flatnonzero(kept)
        lasts = np.repeat(np.maximum(old[:, 1] - 1, old[:, 0]), added)
        sources[is_new] = np.minimum(ranges(old[:, 0], added), lasts)
        codes = codes_of(self.text)[sources]
        codes[is_new] = codes_of("".join(each.text for each in changes))

        def moved(offset: int) -> int:
            return offset + int(shifts[old[:, 0].searchsorted(offset)])

        return replace(
            self,
            text=text_of(codes),
            places=self.places[sources],
            notes=self.notes[sources],
            chapters=[e._replace(start=moved(e.start), end=moved(e.end)) for e in self.chapters],
        )

    def packed(self) -> Arrays:
        about = [self.chapters, self.origins, self.fold, self.segmented]
        return {
            "text": np.frombuffer(self.text.encode(), np.uint8),
            "steps": np.diff(self.places, prepend=0).astype("<i4"),  # these compress to little
            "notes": self.notes,
            "about": np.frombuffer(json.dumps(about).encode(), np.uint8),
        }

    @classmethod
    def unpacked(cls, arrays: Arrays) -> "Corpus":
        chapters, origins, fold, segmented = json.loads(arrays["about"].tobytes())
        return cls(
            arrays["text"].tobytes().decode(),
            np.cumsum(arrays["steps"], dtype=np.int32),
            arrays["notes"],
            [Chapter(*each) for each in chapters],
            [Origin(*each) for each in origins],
            fold,
            segmented,
        )


class Part(NamedTuple):
    """A chapter, before it has its place."""

    title: str
    text: str
    places: Ints
    notes: Flags


def assembled(texts: Iterable[tuple[Origin, Iterable[Part]]], **options: bool) -> Corpus:
    """Chapters with nothing to count are left out. Raises `Invalid`."""
    origins, chapters, parts, end = [], [], [], 0
    for number, (origin, own) in enumerate(texts):
        origins.append(origin)
        for part in (each for each in own if any(map(str.isalnum, each.text))):
            chapters.append(Chapter(part.title, number, end, end := end + len(part.text) + 1))
            parts.append(part)
    if not parts:
        raise Invalid("There is no text in that selection.")
    return Corpus(
        "".join(f"{each.text}\n" for each in parts),
        np.concatenate([np.append(each.places, each.places[-1]) for each in parts], dtype=np.int32),
        np.concatenate([np.append(each.notes, False) for each in parts]),
        chapters,
        origins,
        **options,
    )
