"""Reports that count: n-grams, one term or pattern by chapter, and collocations."""

from collections import Counter
from typing import Any

import numpy as np

from alignment.analysis.tools import counting
from alignment.engine.arrays import Ints
from krxsite.shapes import Figure
from krxsite.tools import charts
from krxsite.tools.charts import Bar
from krxsite.tools.desk import Cell, Desk, Report, Row
from krxsite.wording import counted


def bars_of(title: str, rows: list[Row], column: int, link: int | None = None) -> Figure:
    """Of one column of a table whose rows begin with their names."""
    cells = ((row[0], row[column], row[link or column].url or row[0].url) for row in rows)
    return charts.bars(
        title, [Bar(name.shown, float(e.value), e.shown, url, name.url) for name, e, url in cells]
    )


def frequencies(desk: Desk, *, n: int, chapter: int | None) -> Report:
    found = desk.result("frequencies", n=n, chapter=chapter)
    total, distinct = found["totals"].tolist()

    def row(rank: int) -> Row:
        label, count = desk.label(int(found["firsts"][rank]), n), int(found["counts"][rank])
        passages = desk.count(count, q=label, chapter=chapter)
        rate, term = Cell(10_000 * count / total, passages.url), desk.term(label)
        return [term, passages, rate, Cell(int(found["chapters"][rank]), term.url)]

    title = "The commonest terms" if n == 1 else f"The commonest {n}-grams"
    title += "" if chapter is None else f" in {desk.corpus.name(chapter)}"
    caption = f"There are {total:,} in all, and {distinct:,} different ones."
    caption += f" The first {counting.MOST_LISTED:,} are listed." * (
        distinct > counting.MOST_LISTED
    )
    caption += " A term leads to its chart by chapter, and a number to its passages."
    columns = ["Term", "Count", "Per 10,000", "Chapters"]
    return Report(
        title, caption, columns, len(found["counts"]), row, lambda rows: bars_of(title, rows, 1)
    )


def by_chapter(desk: Desk, what: str, starts: Ints, **of: Any) -> Report:
    corpus = desk.corpus
    counts = corpus.tally(starts)
    rates = 10_000 * counts / np.maximum(corpus.sizes, 1)

    def row(n: int) -> Row:
        count = desk.count(counts[n], chapter=n, **of)
        size = Cell(int(corpus.sizes[n]), desk.url("frequencies", chapter=n))
        return [desk.chapter(n), count, Cell(float(rates[n]), count.url), size]

    def figure(_: list[Row]) -> Figure:
        rows = map(row, range(len(counts)))
        each = [
            Bar(
                name.shown,
                float(rate.value),
                f"{count.shown}, or {rate.shown} per 10,000",
                count.url,
            )
            for name, count, rate, _ in rows
        ]
        return charts.by_chapter(f"{charts.fitted(what, 40)} per 10,000 terms", corpus, each)

    caption = f"{counted(len(starts), 'occurrence')} in {np.count_nonzero(counts):,} "
    caption += f"of {counted(len(counts), 'chapter')}."
    columns = ["Chapter", "Count", "Per 10,000", "Terms in all"]
    links = [("All the passages", desk.url("passages", **of))] * bool(len(starts))
    return Report(f"{what} by chapter", caption, columns, len(counts), row, figure, links=links)


def term(desk: Desk, *, q: str) -> Report | None:
    if not (q := q.strip()):
        return None
    terms = desk.corpus.terms
    report = by_chapter(desk, q, terms.starts[counting.occurrences(terms, desk.ids_of(q))], q=q)
    if report.links:
        report.links.append(("Its collocations", desk.url("collocations", q=q)))
    else:
        report.caption += " No term runs across punctuation."
        report.caption += " Variant forms count apart in this copy." * (not desk.corpus.fold)
        loosely = r"\W*".join(filter(str.isalnum, q))
        report.links = [("Look across punctuation", desk.url("pattern", pattern=loosely))]
    return report


def pattern(desk: Desk, *, pattern: str, by: str) -> Report | None:
    if not pattern:
        return None
    spans = desk.result("matches", pattern=pattern)["spans"]
    forms = " A regular expression tells variant forms apart: [為爲] finds both." * desk.corpus.fold
    if by == "chapter":
        report = by_chapter(desk, pattern, spans[:, 0], pattern=pattern)
        report.caption += forms
        return report
    said = [desk.corpus.text[start:end] for start, end in spans.tolist()]
    ranked, example = Counter(said).most_common(), {each: n for n, each in enumerate(said)}

    def row(rank: int) -> Row:
        words, count = ranked[rank]
        passages = desk.count(count, pattern=pattern, like=example[words])
        return [Cell(words, passages.url, "term"), passages]

    title = f"What {pattern} matches"
    caption = f"{len(said):,} in all, and {len(ranked):,} different ones.{forms}"
    return Report(
        title, caption, ["Match", "Count"], len(ranked), row, lambda rows: bars_of(title, rows, 1)
    )


def collocations(desk: Desk, *, q: str, before: int, after: int) -> Report | None:
    if not (q := q.strip()):
        return None
    found = counting.collocates(desk.corpus, desk.ids_of(q), before, after)

    def row(rank: int) -> Row:
        label = desk.corpus.terms.labels[found.ids[rank]]
        near = desk.count(found.near[rank], q=label, near=q, before=before, after=after)
        information = np.log2(found.near[rank] / found.expected[rank])
        scores = (Cell(float(each), near.url) for each in (found.likelihood[rank], information))
        return [desk.term(label), near, desk.count(found.everywhere[rank], q=label), *scores]

    title = f"What stands near {q}"
    caption = "By log-likelihood (G²), which above 10.8 is seldom chance. "
    caption += "Mutual information (MI) says by how many powers of two a term is commoner there."
    columns, links = ["Term", "Near", "In all", "G²", "MI"], [(f"{q} itself", desk.term(q).url)]
    return Report(
        title,
        caption,
        columns,
        len(found.ids),
        row,
        lambda rows: bars_of(title, rows, 3),
        links=links,
    )
