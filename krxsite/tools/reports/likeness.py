"""How alike chapters are, by cosine and by principal components, and which terms make them so."""

from typing import Any

import numpy as np

from alignment.analysis.tools import vectors
from alignment.analysis.tools.corpus import Arrays
from editions.text.layers.problems import Invalid
from krxsite.shapes import Figure
from krxsite.tools import charts, graphs
from krxsite.tools.desk import Cell, Desk, Report, Row
from krxsite.tools.graphs import SIDE, Tie
from krxsite.tools.reports.counts import bars_of
from krxsite.tools.reports.reuse import windows


def similarity(desk: Desk, *, n: int, weights: str, rows: int, columns: int) -> Report:
    cosines, settings = (
        desk.result("similarity", n=n, tfidf=weights == "tfidf")["cosines"],
        {"n": n, "weights": weights},
    )
    above = np.triu_indices(len(cosines), 1)
    order = np.argsort(-cosines[above], kind="stable")
    low, high = np.percentile(cosines[above], [1, 99.5]).tolist()
    every, title = range(len(cosines)), "Cosine similarity of the chapters"

    def cell(a: int, b: int) -> Cell:
        return Cell(float(cosines[a, b]), desk.url("likeness", **settings, a=a, b=b), "fine")

    def row(rank: int) -> Row:
        a, b = (int(side[order[rank]]) for side in above)
        return [desk.chapter(a), desk.chapter(b), cell(a, b)]

    def figure(_: list[Row]) -> Figure:
        down, across = every[rows : rows + SIDE], every[columns : columns + SIDE]
        shades = np.clip((cosines - low) / (high - low), 0, 1) if high > low else cosines
        cells = ((a, b, cell(a, b)) for a in down for b in across if a != b)
        ties = [Tie(a, b, float(shades[a, b]), each.shown, each.url) for a, b, each in cells]
        return graphs.matrix(title, desk.corpus, down, across, ties, lambda e: desk.chapter(e).url)

    caption = f"From the palest cells at {low:.3f} to the darkest at {high:.3f}. "
    caption += "Click one for the terms that make two chapters alike."
    report = Report(title, caption, ["Chapter", "Other chapter", "Cosine"], len(order), row, figure)
    report.parts = windows(
        desk, "similarity", settings, rows=(every, rows), columns=(every, columns)
    )
    return report


def likeness(desk: Desk, *, n: int, weights: str, a: int, b: int) -> Report:
    found = desk.result("similarity", n=n, tfidf=weights == "tfidf")
    shares = vectors.unit_vectors(found["counts"], weights == "tfidf")[[a, b]].prod(axis=0)
    order = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]

    def row(rank: int) -> Row:
        term = desk.term(label := desk.label(int(found["firsts"][order[rank]]), n))
        counts = (desk.count(found["counts"][e, order[rank]], q=label, chapter=e) for e in (a, b))
        return [term, Cell(float(100 * shares[order[rank]] / shares.sum()), term.url), *counts]

    title = " and ".join(map(desk.corpus.name, (a, b)))
    caption = (
        f"Their cosine is {shares.sum():.3f}. These terms make it up, and each leads to its chart."
    )
    columns = ["Term", "Share in %", *(desk.corpus.chapters[each].title for each in (a, b))]
    return Report(title, caption, columns, len(order), row, lambda rows: bars_of(title, rows, 1))


def _components(
    desk: Desk, *, n: int, terms: int, scale: str, x: int, y: int
) -> tuple[Arrays, list[int]]:
    found = desk.result("components", n=n, terms=terms, standardise=scale == "standard")
    if max(x, y) > len(found["shares"]):
        raise Invalid(f"These chapters have only {len(found['shares'])} components.")
    return found, [x - 1, y - 1]


def components(desk: Desk, *, by: str, **settings: Any) -> Report:
    found, axes = _components(desk, **settings)
    loadings, points = found["loadings"][axes].T, found["scores"][:, axes]
    urls = [desk.url("point", **settings, chapter=each) for each in range(len(points))]
    order = np.argsort(-np.abs(loadings).max(axis=1), kind="stable")

    def term(rank: int) -> Row:
        cell = desk.term(desk.label(int(found["firsts"][order[rank]]), settings["n"]))
        return [cell, *(Cell(each, cell.url, "fine") for each in loadings[order[rank]].tolist())]

    def chapter(n: int) -> Row:
        return [desk.chapter(n), *(Cell(each, urls[n], "fine") for each in points[n].tolist())]

    def figure(_: list[Row]) -> Figure:
        names = [f"component {each + 1} ({found['shares'][each]:.1%})" for each in axes]
        return charts.scatter(desk.corpus, points, names, urls)

    caption = f"The chapters by their use of the {len(order):,} commonest terms. Those that lie "
    caption += "together are alike. Click one for the terms that put it there."
    caption += " The table has the terms that weigh most." * (by == "term")
    columns = [by.capitalize(), *(f"Component {each + 1}" for each in axes)]
    length, row = (len(order), term) if by == "term" else (len(points), chapter)
    return Report("Principal components", caption, columns, length, row, figure)


def point(desk: Desk, *, chapter: int, **settings: Any) -> Report:
    found, axes = _components(desk, **settings)
    own = vectors.centred(found["counts"], desk.corpus.sizes, settings["scale"] == "standard")[
        chapter
    ]
    pulls = (own * found["loadings"][axes]).T
    order = np.argsort(-np.hypot(*pulls.T), kind="stable")

    def row(rank: int) -> Row:
        term = desk.term(label := desk.label(int(found["firsts"][order[rank]]), settings["n"]))
        count = desk.count(found["counts"][chapter, order[rank]], q=label, chapter=chapter)
        return [
            term,
            count,
            *(Cell(each, term.url, "fine") for each in pulls[order[rank]].tolist()),
        ]

    title, (x, y) = f"What places {desk.corpus.name(chapter)}", pulls.sum(axis=0)
    caption = f"It lies at {x:.3f} across and {y:.3f} up, which are the sums of these pulls. "
    caption += (
        "A term pulls by being commoner or rarer here than usual. The bars show the pull across."
    )
    columns = ["Term", "Count", *(f"Component {each + 1}" for each in axes)]
    report = Report(title, caption, columns, len(order), row, lambda rows: bars_of(title, rows, 2))
    report.links = [
        ("All chapters", desk.url("components", **settings)),
        ("Its text", desk.chapter(chapter).url),
    ]
    return report
