"""Counts n-grams and collocations. No n-gram runs across punctuation or the edge of a note."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alignment.analysis.tools.corpus import Arrays, Corpus, Progress
from alignment.engine.arrays import Flags, Ints
from editions.text.terms import Terms

MOST_LISTED = 50_000
LONGEST_GRAM = 10


class Grams(NamedTuple):
    at: Ints  # the first term of each occurrence
    ranks: Ints  # which n-gram each is, from the commonest
    counts: Ints  # by rank
    firsts: Ints  # by rank, where it first stands


def grams_in(terms: Terms, n: int, progress: Progress, within: slice = slice(None)) -> Grams:
    """Those that are equally common keep the order in which the text first has them."""
    at = np.arange(len(terms))[within]
    ids = terms.ids[at].astype(np.int64)
    for offset in range(1, n):
        whole = ~np.append(terms.breaks, True)[at + offset]
        at = at[whole]
        longer = ids[whole] * len(terms.vocabulary) + terms.ids[at + offset]
        ids = np.unique(longer, return_inverse=True)[1]
        progress(offset, n)
    counts, firsts = np.bincount(ids), np.full(int(ids.max(initial=-1)) + 1, len(terms))
    np.minimum.at(firsts, ids, at)
    order = np.lexsort((firsts, -counts))[: np.count_nonzero(counts)]
    ranks = np.zeros(len(counts), np.int64)
    ranks[order] = np.arange(len(order))
    return Grams(at, ranks[ids], counts[order], firsts[order])


def frequencies(corpus: Corpus, progress: Progress, *, n: int, chapter: int | None) -> Arrays:
    within = slice(None) if chapter is None else slice(*corpus.edges[chapter : chapter + 2])
    grams, count = grams_in(corpus.terms, n, progress, within), len(corpus.chapters)
    listed = grams.ranks < MOST_LISTED
    chapters = corpus.chapters_at(corpus.terms.starts[grams.at[listed]])
    return {
        "firsts": grams.firsts[:MOST_LISTED],
        "counts": grams.counts[:MOST_LISTED],
        "chapters": np.bincount(np.unique(grams.ranks[listed] * count + chapters) // count),
        "totals": np.array([len(grams.at), len(grams.counts)]),
    }


def by_chapter(corpus: Corpus, n: int, most: int, progress: Progress) -> tuple[Ints, Ints]:
    """The counts of the commonest, with a row for each chapter, and where each first stands."""
    grams = grams_in(corpus.terms, n, progress)
    kept, shape = grams.ranks < most, (len(corpus.chapters), min(most, len(grams.counts)))
    chapters = corpus.chapters_at(corpus.terms.starts[grams.at[kept]])
    cells = np.bincount(chapters * shape[1] + grams.ranks[kept], minlength=shape[0] * shape[1])
    return cells.reshape(shape).astype(np.int32), grams.firsts[:most]


def occurrences(terms: Terms, ids: Sequence[int]) -> Ints:
    at = np.flatnonzero(terms.ids[: max(len(terms) - len(ids) + 1, 0)] == ids[0])
    for offset, each in enumerate(ids[1:], 1):
        at = at[(terms.ids[at + offset] == each) & ~terms.breaks[at + offset]]
    return at


def surroundings(corpus: Corpus, ids: Sequence[int], before: int, after: int) -> Flags:
    """Which terms stand near an n-gram in its chapter, without being part of it."""
    at, size = occurrences(corpus.terms, ids), len(corpus.terms)
    chapters = corpus.edges.searchsorted(at, "right") - 1
    starts = np.maximum(at - before, corpus.edges[chapters])
    ends = np.minimum(at + len(ids) + after, corpus.edges[chapters + 1])
    return np.asarray((depths(starts, ends, size) > 0) & (depths(at, at + len(ids), size) == 0))


def depths(starts: Ints, ends: Ints, size: int) -> Ints:
    """How many of some stretches each place lies in."""
    steps = np.bincount(starts, minlength=size + 1) - np.bincount(ends, minlength=size + 1)
    return np.cumsum(steps[:size])


class Collocates(NamedTuple):
    ids: Ints
    near: Ints
    everywhere: Ints
    expected: NDArray[np.float64]
    likelihood: NDArray[np.float64]


def collocates(corpus: Corpus, ids: Sequence[int], before: int, after: int) -> Collocates:
    """Those that stand near it twice or more, and oftener than chance has it; by Dunning's G²."""
    terms, window = corpus.terms, surroundings(corpus, ids, before, after)
    everywhere = np.bincount(terms.ids)
    near = np.bincount(terms.ids[window], minlength=len(everywhere))
    share = np.count_nonzero(window) / max(len(terms), 1)
    kept = np.flatnonzero((near > 1) & (near > everywhere * share))
    near, everywhere = near[kept], everywhere[kept]
    others = np.count_nonzero(window) - near
    seen = np.array([near, everywhere - near, others, len(terms) - everywhere - others], float)
    totals = everywhere, len(terms) - everywhere
    expected = np.array([total * part for total in totals for part in (share, 1 - share)])
    ratios = np.divide(seen, expected, out=np.ones_like(seen), where=seen > 0)
    likelihood = 2 * (seen * np.log(ratios)).sum(axis=0)
    order = np.argsort(-likelihood, kind="stable")
    return Collocates._make(e[order] for e in (kept, near, everywhere, expected[0], likelihood))
