"""A search's hits in Kanripo's terms: a context without punctuation, and a place in a file."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice

from django.db.models import QuerySet

from editions.layers.reading import Texts
from editions.library.lookup import base_of
from editions.library.models import BaseText, Edition, Work
from editions.search.finding import Search
from editions.search.lines import Line, lines_of
from editions.search.scope import Origin, Scope, Where
from editions.search.tally import Tally
from editions.text.citation import page_and_line
from editions.text.excerpts import Excerpts
from editions.text.keys import scan_loose
from editions.text.span import Span
from editions.text.tokens import Kind, Script
from krxsite.protocols.kanripo.files import Files

_WHERE = frozenset([Where.TEXT, Where.COMMENTARY, Where.TRANSLATION])
_SECONDS = 10  # for counting


@dataclass
class Match:
    origin: Origin
    before: str
    onward: str  # the match, and what follows it
    location: dict[str, str]
    edition: str  # unless it is the base edition

    @property
    def place(self) -> str:
        return "{page}:{line}:{char}${position}".format_map(self.location)


@dataclass
class Results:
    matches: list[Match]
    total: int
    complete: bool  # or else the time ran out, and there are more than the total


@dataclass(frozen=True)
class _Only(Scope):
    strands: frozenset[int] = frozenset()

    def origins(self, strands: Collection[int]) -> Iterator[list[Origin]]:
        return super().origins(self.strands.intersection(strands))


def search(
    query: str, works: QuerySet[Work], wanted: range, *, exact: bool, all_editions: bool
) -> Results:
    """Raises `BadQuery`."""
    tally = Tally(Search(query, Scope(works, _WHERE), exact=exact, seconds=_SECONDS))
    counts = tally.by(lambda origin: origin)  # in the order of the hits
    bases = _base_texts(counts)
    if not all_editions:
        counts = _one_edition_each(counts, bases)
    # Only the editions in which the wanted hits lie are searched again.
    strands, reached, skipped = set(), 0, 0
    for origin, count in counts.items():
        if reached + count <= wanted.start:
            skipped += count
        elif reached < wanted.stop:
            strands.add(origin.strand)
        reached += count
    hits = Search(query, _Only(works, _WHERE, strands=frozenset(strands)), exact=exact).hits()
    lines = list(lines_of(islice(hits, wanted.start - skipped, wanted.stop - skipped)))
    files = cache(lambda origin: Files(origin.text))
    read = _read_around(lines)
    matches = [_match(e, read[e.hit.origin.text], files(e.hit.origin), bases) for e in lines]
    return Results(matches, counts.total(), tally.complete)


def _base_texts(origins: Collection[Origin]) -> set[int]:
    editions = defaultdict(list)
    found = Edition.objects.filter(work__in={origin.work_id for origin in origins})
    for edition in found.select_related("group").only(
        "work", "text", "role", "base", "group__type"
    ):
        editions[edition.work_id].append(edition)
    return {base_of(each).text_id for each in editions.values()}


def _one_edition_each(counts: Counter[Origin], bases: set[int]) -> Counter[Origin]:
    """Of each work the base edition, or if that has no hit, the first that has."""
    chosen: dict[int, Origin] = {}
    for origin in counts:
        if origin.work_id not in chosen or origin.text_id in bases:
            chosen[origin.work_id] = origin
    return Counter({origin: counts[origin] for origin in chosen.values()})


def _read_around(lines: list[Line]) -> dict[BaseText, Excerpts]:
    """A location counts characters from the start of its line, which a hit does not say."""
    wanted = defaultdict(list)
    for line in lines:
        wanted[line.hit.origin.text].append(Span(line.hit.spot.tp, line.hit.spot.tp + 1))
    return Texts().excerpts(wanted)


def _match(line: Line, text: Excerpts, files: Files, bases: set[int]) -> Match:
    origin, tp, position = (
        line.hit.origin,
        line.hit.spot.tp,
        text.numbering.position(*line.hit.spot),
    )
    passage = text.at(position)
    before, match, after = line.snippet.plain()
    page, number = page_and_line(passage, position)
    file = files.number_at(tp, page)
    # The line that is cited may be a phrase, as in TLS.
    by_line = number == passage.label_at(position, Kind.LINE).removeprefix(page).lstrip("0")
    opening = passage.mark_at(position, Kind.LINE if by_line else Kind.PHRASE)
    location = {
        "fn": f"{origin.work}_{file}",
        "juan": file if files.are_juan else "",
        "page": _field(page.removeprefix(f"{file}-")),
        "line": _field(number),
        "char": str(position - opening.at + 1) if opening else "",
        "position": str(tp),
    }
    edition = "" if origin.text_id in bases else origin.edition
    return Match(origin, _bare(before, origin), _bare(match + after, origin), location, edition)


def _bare(text: str, origin: Origin) -> str:
    """A comma or a tab would end the field."""
    if origin.script == Script.HAN:
        text = "".join(scan_loose(text).tokens)
    return text.translate({ord(","): "，", ord("\t"): " ", ord("\n"): " "})


def _field(label: str) -> str:
    return "-".join(label.replace(":", " ").split())
