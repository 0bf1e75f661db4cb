"""Compares chapters as vectors of their n-grams: by cosine, and by principal components."""

import numpy as np
from numpy.typing import NDArray

from alignment.analysis.tools.corpus import Arrays, Corpus, Progress
from alignment.analysis.tools.counting import by_chapter
from alignment.engine.arrays import Ints
from editions.text.layers.problems import Invalid

Floats = NDArray[np.float64]
MOST_TERMS, MOST_VARIABLES = 10_000, 2000
COMPONENTS = 5


def unit_vectors(counts: Ints, tfidf: bool) -> Floats:
    """In `tfidf` one more chapter is counted, or two texts would have no weight in common."""
    weights = counts.astype(float)
    if tfidf:
        weights *= np.log((len(counts) + 1) / np.count_nonzero(counts, axis=0))
    lengths = np.linalg.norm(weights, axis=1, keepdims=True)
    return np.asarray(weights / np.where(lengths, lengths, 1))


def similarity(corpus: Corpus, progress: Progress, *, n: int, tfidf: bool) -> Arrays:
    counts, firsts = _counts(corpus, n, MOST_TERMS, 2, progress)
    vectors = unit_vectors(counts, tfidf)
    return {"counts": counts, "firsts": firsts, "cosines": vectors @ vectors.T}


def centred(counts: Ints, sizes: Ints, standardise: bool) -> Floats:
    """Relative frequencies, in percent or in standard deviations."""
    shares = 100 * counts / np.maximum(sizes, 1)[:, None]
    shares -= shares.mean(axis=0)
    deviations = shares.std(axis=0)
    return np.asarray(
        shares / np.where(deviations > 1e-12, deviations, 1) if standardise else shares
    )


def components(
    corpus: Corpus, progress: Progress, *, n: int, terms: int, standardise: bool
) -> Arrays:
    """A component's sign is arbitrary, so its heaviest term is made positive."""
    counts, firsts = _counts(corpus, n, terms, 3, progress)
    variables = centred(counts, corpus.sizes, standardise)
    _, values, loadings = np.linalg.svd(variables, full_matrices=False)
    if len(values) < 2 or values[0] < 1e-9:
        raise Invalid("These chapters do not differ enough to have principal components.")
    loadings = loadings[: min(COMPONENTS, len(counts) - 1)]
    heaviest = loadings[np.arange(len(loadings)), np.abs(loadings).argmax(axis=1)]
    loadings = loadings * np.sign(heaviest)[:, None]
    return {
        "counts": counts,
        "firsts": firsts,
        "loadings": loadings,
        "scores": variables @ loadings.T,
        "shares": (values**2 / (values**2).sum())[: len(loadings)],
    }


def _counts(corpus: Corpus, n: int, most: int, least: int, progress: Progress) -> tuple[Ints, Ints]:
    if len(corpus.chapters) < least:
        raise Invalid(
            f"This compares chapters, and needs {least} or more. Choose more works, or begin "
            "each chapter of a pasted text with a line such as “# Its title”."
        )
    counts, firsts = by_chapter(corpus, n, most, progress)
    if not len(firsts):
        raise Invalid(f"No {n} terms stand together here without punctuation between them.")
    return counts, firsts
