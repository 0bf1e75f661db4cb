"""Finds anchors, first in the whole texts and then again inside the holes that stay large."""

import numpy as np
from rapidfuzz.distance import Levenshtein

from alignment.engine.arrays import Ints, table
from alignment.engine.chain import chain
from alignment.engine.seeds import sampled_runs, shared_runs
from alignment.engine.witness import Sequence

# A hole of more cells than this is searched for anchors rather than filled.
LARGEST_HOLE = 20_000
_LONG = 5000
_DEEPEST = 3
_MOST_EDITS = 2000


def find_anchors(a: Sequence, b: Sequence, depth: int = 0) -> Ints:
    """Equal stretches as rows of (a, b, length), sorted by `a`."""
    cells = len(a) * len(b)
    k, pairings = (8, 2) if cells > 10**12 else (6, 4) if cells > 10**10 else (4, 12)
    find_runs = sampled_runs if cells > 10**10 and min(len(a), len(b)) > _LONG else shared_runs
    anchors = chain(find_runs(a, b, k, pairings), len(a), len(b))
    found = [anchors]
    holes, _ = holes_between(anchors, len(a), len(b))
    sizes = holes[:, [1, 3]] - holes[:, [0, 2]]
    large = (sizes.prod(axis=1) > LARGEST_HOLE) & (sizes.min(axis=1) >= 2 * k)
    for a_start, a_end, b_start, b_end in holes[large].tolist():
        part_a, part_b = a.part(a_start, a_end), b.part(b_start, b_end)
        if depth < _DEEPEST and len(part_a) * len(part_b) < cells // 2:
            inner = find_anchors(part_a, part_b, depth + 1)
        else:
            inner = _by_edit_distance(part_a, part_b)
        found.append(inner + np.array([a_start, b_start, 0]))
    anchors = np.concatenate(found)
    return anchors[np.argsort(anchors[:, 0])]


def holes_between(anchors: Ints, length_a: int, length_b: int) -> tuple[Ints, Ints]:
    """The holes whose two anchors are neighbours in both texts, and each one's next anchor.

    Rows are (a start, a end, b start, b end). The ends of the texts count as anchors.
    """
    a, b, length = np.vstack([[0, 0, 0], anchors, [length_a, length_b, 0]]).T
    rank = np.argsort(np.argsort(b, kind="stable"))
    i = np.flatnonzero(np.diff(rank) == 1)
    return np.column_stack([(a + length)[i], a[i + 1], (b + length)[i], b[i + 1]]), i


def _by_edit_distance(a: Sequence, b: Sequence) -> Ints:
    """For texts too repetitive to have rare k-grams, which only helps if they are much alike."""
    limit = min(_MOST_EDITS, min(len(a), len(b)) // 4)
    if abs(len(a) - len(b)) > limit:
        return table([], 3)
    one, other = a.text, b.text
    hint = max(abs(len(a) - len(b)), 64)
    distance = Levenshtein.distance(one, other, score_cutoff=limit, score_hint=hint)
    if distance > limit:
        return table([], 3)
    blocks = Levenshtein.editops(one, other, score_hint=distance).as_matching_blocks()
    return table([(each.a, each.b, each.size) for each in blocks if each.size >= 4], 3)
