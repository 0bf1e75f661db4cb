"""A search's hits as CSV."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from editions.search.lines import lines_of
from krxsite.concordance.asking import Asked
from krxsite.concordance.linking import url_of

MOST_ROWS = 50_000
COLUMNS = "work title dynasty edition citation tp before match after where witnesses url"
_SECONDS = 300  # the client's own pace counts too
_PART = 1 << 16
# A spreadsheet would take it for a formula, a number, a date or a truth value.
_NO_TEXT = re.compile(
    r"""\s*[-=+@'＝＋－＠−] | [\t\r]
    | [\s$€£¥(]* [.,]?\d [-\d\s.,:/%)年月日]* (e[-+]?\d+ | [ap]m?)? \s*\Z
    | \s* (true | false) \s*\Z
    | (?=.*\d) [-\d\s.,/]* (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec) [a-z]*
      [-\d\s.,/]*\Z""",
    re.IGNORECASE | re.VERBOSE,
)


def as_text(cell: str) -> str:
    return f"'{cell}" if _NO_TEXT.match(cell) else cell


def begin_sheet(file: io.StringIO, columns: list[str]) -> Callable[[Iterable[object]], object]:
    """Writes its head, and gives what writes a row."""
    file.write("\ufeff")  # without it, Excel does not take the file for UTF-8
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(as_text, columns))
    return writer.writerow


def spreadsheet(asked: Asked, site: str) -> Iterator[str]:
    """A row for each hit, unfolded. Raises `BadQuery` at once, and not while it is read."""
    search = asked.search(_SECONDS)

    def parts() -> Iterator[str]:
        write_row = begin_sheet(file := io.StringIO(), COLUMNS.split())
        hits, sorted_only = asked.hits(search, MOST_ROWS)
        for line in lines_of(islice(hits, MOST_ROWS)):
            origin = line.hit.origin
            place = origin.work, origin.title, origin.dynasty, origin.edition, line.citation
            said = *line.snippet.plain(), line.where, " ".join(line.sigla), site + url_of(line.hit)
            write_row([*map(as_text, place), line.hit.spot.tp, *map(as_text, said)])
            if file.tell() > _PART:
                yield file.getvalue()
                file.seek(0)
                file.truncate()
        if sorted_only is not None or next(hits, None) or search.cut_short:
            write_row(["Incomplete: narrow the search, or use krx search for all its hits."])
        yield file.getvalue()

    return parts()
