"""The passages that the texts or the chapters of a corpus share."""

from itertools import count, pairwise

import numpy as np

from alignment.analysis.tools.corpus import Arrays, Corpus, Progress
from alignment.engine.arrays import table
from alignment.engine.reuse.finding import among
from alignment.engine.reuse.streams import Stream
from editions.text.terms import Terms


def reuse(corpus: Corpus, progress: Progress, *, within: bool) -> Arrays:
    """Rows of (start, end, their start, their end, characters that match), the earlier first.

    Different texts are compared and, `within` them, their different chapters too.
    """
    terms = Terms(corpus.text, fold=True)  # by characters, however the words are parted
    opening = {each.origin: each.start for each in reversed(corpus.chapters)}
    starts = corpus.starts if within else sorted(opening.values())
    edges = [*terms.starts.searchsorted(starts).tolist(), len(terms)]
    keys, notes, done = (terms.ids + 1).astype(np.uint32), corpus.notes[terms.starts], count(1)
    chapters = terms.starts.searchsorted(corpus.starts)  # each passage counts for one of them
    streams = [
        Stream.of(keys[start:end], notes[start:end], () if within else (chapters - start).tolist())
        for start, end in pairwise(edges)
    ]
    found = among(streams, lambda: progress(next(done), len(streams)))
    rows = table([(edges[e.a] + e.ours.start, edges[e.a] + e.ours.end - 1) for e in found], 2)
    other = table([(edges[e.b] + e.theirs.start, edges[e.b] + e.theirs.end - 1) for e in found], 2)
    ends = [
        each
        for side in (rows, other)
        for each in (terms.starts[side[:, 0]], terms.ends[side[:, 1]])
    ]
    passages = np.column_stack([*ends, np.array([each.matched for each in found], int)])
    order = np.lexsort((passages[:, 2], passages[:, 0]))
    return {"passages": passages[order], "stock": np.array([e.stock for e in found], bool)[order]}
