"""What every report is made from, and what it is made of."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np
from django.urls import reverse

from alignment.analysis.models import Study
from alignment.analysis.studies.running import result_of
from alignment.analysis.tools.corpus import Arrays, Corpus
from editions.text.layers.problems import Invalid
from editions.text.slots import Spot
from krxsite.reader.address import lit_url
from krxsite.shapes import Figure


class Cell(NamedTuple):
    value: str | int | float
    url: str = ""
    style: str = ""

    @property
    def shown(self) -> str:
        if isinstance(self.value, float):
            return f"{self.value:,.{3 if self.style == 'fine' else 1}f}".replace("-", "−")
        return f"{self.value:,}" if isinstance(self.value, int) else self.value

    @property
    def classes(self) -> str:
        return self.style if isinstance(self.value, str) else "number-cell"


Row = list[Cell]


@dataclass
class Report:
    """Its rows are made as they are asked for, and its picture from those of one page."""

    title: str
    caption: str
    columns: list[str]
    length: int
    row: Callable[[int], Row]
    figure: Callable[[list[Row]], Figure]
    template: str = "tools/table.html"
    page_size: int = 50
    page: int = 1  # unless another is asked for
    links: list[tuple[str, str]] = field(default_factory=list)  # to reports on the same thing
    parts: list[tuple[str, str]] = field(default_factory=list)  # of a picture too large for one
    extra: Callable[[range], object] = lambda rows: None  # for its template

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, part: slice) -> list[Row]:
        return [self.row(n) for n in range(self.length)[part]]


@dataclass
class Desk:
    """Chapters count from 0 here, and from 1 in addresses."""

    study: Study
    corpus: Corpus

    @cached_property
    def home(self) -> str:
        return reverse("study", args=[self.study.key])

    def url(self, tool: str, **parameters: Any) -> str:
        given = {name: value for name, value in parameters.items() if value not in (None, "")}
        for name in given.keys() & {"chapter", "a", "b"}:
            given[name] += 1
        return f"{self.home}{tool}/?{urlencode(given)}".removesuffix("?")

    def result(self, tool: str, **options: Any) -> Arrays:
        return result_of(self.study, tool, **options)

    def ids_of(self, typed: str) -> list[int]:
        if not (ids := self.corpus.terms.find(typed)):
            raise Invalid("That has no character or word. A regular expression finds punctuation.")
        return ids

    def label(self, first: int, n: int) -> str:
        return self.corpus.terms.label(self.corpus.terms.ids[first : first + n].tolist())

    def term(self, label: str) -> Cell:
        return Cell(label, self.url("term", q=label), "term")

    def count(self, count: Any, **of: Any) -> Cell:
        return Cell(int(count), self.url("passages", **of) if count else "")

    def chapter(self, number: int) -> Cell:
        return Cell(self.corpus.name(number), self.url("text", chapter=number))

    def chapter_at(self, offset: int) -> int:
        return int(self.corpus.chapters_at(np.array(offset)))

    def place_url(self, start: int, end: int) -> str:
        """In the reader, or for what was pasted in the working copy."""
        corpus, number = self.corpus, self.chapter_at(start)
        origin = corpus.origins[corpus.chapters[number].origin]
        if not origin.work:
            return self.url("text", chapter=number, start=start, end=end)
        first, last = (Spot(int(corpus.places[at])) for at in (start, end - 1))
        return lit_url(origin.work, origin.edition, origin.version, [(first, last)])

    def around(self, start: int, end: int, size: int) -> tuple[str, str, str]:
        """On one line."""
        chapter, text = self.corpus.chapters[self.chapter_at(start)], self.corpus.text
        size *= 1 if text[start] >= "\u2e80" else 3
        before = text[max(start - size, chapter.start) : start].replace("\n", " ")
        after = text[end : min(end + size, chapter.end - 1)].replace("\n", " ")
        return before, text[start:end].replace("\n", " "), after
