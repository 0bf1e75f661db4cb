"""One page of a concordance."""

from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from alignment.nexus.folding import Folded, fold
from editions.search.finding import Search
from editions.search.hits import Hit
from editions.search.lines import Line, lines_of
from editions.text.search.query import BadQuery
from krxsite.concordance.asking import DEEPEST_ROW, Asked


class Result(NamedTuple):
    line: Line
    twins: list[Hit]


@dataclass
class Page:
    search: Search
    results: list[Result]
    first: int  # the number of its first row, from 1
    more: bool
    sorted_only: int | None  # how many hits the sort covers, unless that is all

    @classmethod
    def of(cls, asked: Asked) -> "Page":
        size = asked["page_size"]
        if (skipped := (asked["page"] - 1) * size) >= DEEPEST_ROW:
            raise BadQuery(
                f"The pages end at row {DEEPEST_ROW:,}. Narrow the search, or download it as CSV."
            )
        search = asked.search()
        hits, sorted_only = asked.hits(search)
        wanted = skipped + size + 1
        folded = fold(search, hits, wanted) if asked["fold"] else (Folded(hit, []) for hit in hits)
        rows = list(islice(folded, skipped, wanted))
        lines = lines_of(row.hit for row in rows[:size])
        results = [Result(line, row.twins) for line, row in zip(lines, rows, strict=False)]
        return cls(search, results, skipped + 1, len(rows) > size, sorted_only)

    @property
    def last(self) -> int:
        return self.first + len(self.results) - 1
