"""Parallels as the pages show them: each end quoted, with its differences marked."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.urls import reverse

from alignment.analysis.models import Parallel
from alignment.analysis.parallels.lookup import by_date, edited_among, recurrences
from alignment.analysis.parallels.quoting import Quotation, quote
from alignment.analysis.parallels.reviewing import may_decide
from alignment.engine.reuse.marking import Run, marked
from editions.library.models import User, Work
from editions.text.slots import Spot
from editions.text.span import Span
from krxsite.reader.address import Address, lit_url
from krxsite.reader.section import Section
from krxsite.reader.shelf import Shelf

_IN_PANE, _FOLDED = 15, 5


@dataclass
class Side:
    title: str
    place: str
    url: str
    before: str
    runs: list[Run]
    after: str
    script: str
    dynasty: str = ""
    in_note: bool = False

    @classmethod
    def of(cls, quoted: Quotation, against: str, focus: tuple[float, float] = (0, 1)) -> "Side":
        text, span = quoted.place
        lit = [(Spot(span.start), Spot(span.end - 1))]
        url = lit_url(text.work.key, text.edition_key, text.version, lit)
        runs = marked(against, quoted.words, focus)
        before, after = (
            "" if runs and runs[end].kind == "leap" else words
            for end, words in ((0, quoted.before), (-1, quoted.after))
        )
        said = before, runs, after, text.script, text.work.dynasty, quoted.in_note
        work = text.work  # titles alone do not tell works apart
        place = f"{work.key} {quoted.citation}" if work.key != work.title else quoted.citation
        return cls(work.title, place, url, *said)


@dataclass
class Pair:
    ours: Side
    theirs: Side
    parallel: Parallel | None = None
    may_decide: bool = False


def pairs_of(
    parallels: Sequence[Parallel], work: Work, user: User, foci: Sequence[tuple[float, float]] = ()
) -> list[Pair]:
    ends = [each.seen_from(work.pk) for each in parallels]
    quoted, edited = quote(e for both in ends for e in both), edited_among(parallels, user)
    return [
        Pair(
            Side.of(quoted[own], quoted[other].words, focus),
            Side.of(quoted[other], quoted[own].words, focus),
            each,
            may_decide(each, edited),
        )
        for each, (own, other), focus in zip(
            parallels, ends, foci or [(0, 1)] * len(ends), strict=True
        )
    ]


@dataclass
class InPane:
    total: int = 0
    shown: list[Pair] = field(default_factory=list)
    formulas: list[Pair] = field(default_factory=list)
    rejected: list[Pair] = field(default_factory=list)  # for those who can take that back
    url: str = ""  # of them all, if there are more


def in_pane(shelf: Shelf, address: Address, section: Section, user: User) -> InPane:
    row = section.passage.numbering.base(section.rows[section.row_at(address)])
    if not (found := recurrences(section.text, row, shelf.base.text, user)):
        return InPane()
    spans = {each.parallel: each.span for each in found}
    refused = [each for each in spans if each.state == Parallel.State.REJECTED]
    edited = edited_among(refused, user)
    standing = [each for each in spans if each.state != Parallel.State.REJECTED]
    standing.sort(key=lambda each: each.state != Parallel.State.CONFIRMED)
    groups = [
        [each for each in standing if not each.is_formula][:_IN_PANE],
        [each for each in standing if each.is_formula][:_FOLDED],
        [each for each in refused if may_decide(each, edited)][:_FOLDED],
    ]
    chosen = sorted((e for group in groups for e in group), key=lambda e: _order(e, shelf.work))
    pairs = pairs_of(chosen, shelf.work, user, [_focus(row, spans[each]) for each in chosen])
    shown, formulas, rejected = ([e for e in pairs if e.parallel in group] for group in groups)
    query = urlencode({"edition": address.lead.key, "from": row.start, "to": row.end})
    url = f"{reverse('parallels', args=[shelf.work.key])}?{query}&state=any"
    more = len(standing) > len(shown) + len(formulas)
    return InPane(len(standing) + len(rejected), shown, formulas, rejected, url * more)


def _order(parallel: Parallel, work: Work) -> tuple[object, ...]:
    text, span = parallel.seen_from(work.pk)[1]
    return by_date(text.work), span


def _focus(row: Span, span: Span) -> tuple[float, float]:
    shared = row.within(span)
    return (shared.start - span.start) / len(span), (shared.end - span.start) / len(span)
