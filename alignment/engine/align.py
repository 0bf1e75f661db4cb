"""Aligns two editions: their root texts first, then their notes."""

import numpy as np
from rapidfuzz.distance import Levenshtein

from alignment.engine.arrays import Ints, inverse, pairs_of, ranges, runs_of, table, where
from alignment.engine.catchwords import catchwords_of, may_quote, place_catchwords
from alignment.engine.pairing import pair_units
from alignment.engine.token_map import TokenMap
from alignment.engine.witness import Witness

_FEWEST_LEFT = 8
_NEIGHBOURS = 12


def align(a: Witness, b: Witness) -> TokenMap:
    """The result is the same, mirrored, whichever edition is given first."""
    # A chain runs along one text and may leap in the other; the shorter has fewer repeats.
    if _rank(a) > _rank(b):
        return align(b, a).mirrored()
    if a.fingerprint == b.fingerprint:
        return TokenMap.of(table([0, 0, a.length], 3), a.length, b.length)
    partner = np.full(len(a.units), -1, np.int32)
    roots = pair_units(a.root, b.root)
    partner[a.root_units[roots >= 0]] = b.root_units[roots[roots >= 0]]
    if (placed := _by_catchwords(a, b, partner)) is not None:
        partner = placed
    elif (placed := _by_catchwords(b, a, inverse(partner, len(b.units)))) is not None:
        partner = inverse(placed, len(a.units))
    elif a.is_note.any() or b.is_note.any():
        _pair_notes(a, b, partner)
    in_a = where(partner >= 0)
    in_a, in_b = _tokens_of(a, b, in_a, partner[in_a])
    return TokenMap.of(runs_of(in_a, in_b), a.length, b.length)


def _rank(witness: Witness) -> tuple[int, bytes]:
    return len(witness.root), witness.fingerprint


def _by_catchwords(commentary: Witness, text: Witness, partner: Ints) -> Ints | None:
    """Partners for a commentary that quotes catchwords, unless `partner` has found them."""
    catchwords = catchwords_of(commentary)
    if not may_quote(catchwords, text):
        return None
    quoted = ranges(*table([(span.start, len(span)) for span in catchwords], 2).T)
    had = (partner[quoted] >= 0) & (
        commentary.units.keys[quoted] == text.units.keys[partner[quoted]]
    )
    # Where much more than the catchwords is paired, or they run on, the edition has the whole text.
    running_on = (np.diff(partner[quoted])[np.diff(quoted) > 1] == 1).sum()
    if (
        had.mean() > 0.95
        or (partner >= 0).sum() > 1.5 * len(quoted)
        or 4 * running_on > len(catchwords)
    ):
        return None
    placed = place_catchwords(commentary, catchwords, text)
    return placed if placed is not None and (placed >= 0).sum() >= had.sum() else None


def _pair_notes(a: Witness, b: Witness, partner: Ints) -> None:
    """Pair what is left, so that a commentary meets itself whether it is marked or not."""
    paired = where(partner >= 0)
    free_b = np.ones(len(b.units), bool)
    free_b[partner[paired]] = False
    left_a, left_b = where(partner < 0), where(free_b)
    if min(len(left_a), len(left_b)) < _FEWEST_LEFT and len(left_a) != len(left_b):
        return
    found = pair_units(a.units.only(left_a), b.units.only(left_b))
    in_a, in_b = left_a[found >= 0], left_b[found[found >= 0]]
    kept = a.is_note[in_a] | b.is_note[in_b]
    if len(paired):
        # Two notes are the same note only if they stand at the same place in the root text.
        above = partner[paired[(np.searchsorted(paired, in_a) - 1).clip(0)]]
        taken = np.cumsum(~free_b, dtype=np.int32)
        kept &= np.abs(taken[in_b] - taken[above]) <= _NEIGHBOURS
    partner[in_a[kept]] = in_b[kept]


def _tokens_of(a: Witness, b: Witness, in_a: Ints, in_b: Ints) -> tuple[Ints, Ints]:
    """Pairs of words as pairs of their letters."""
    if a.word_starts is None or b.word_starts is None or a.letters is None or b.letters is None:
        return in_a, in_b
    start_a, start_b = a.word_starts[in_a], b.word_starts[in_b]
    size_a, size_b = a.word_starts[in_a + 1] - start_a, b.word_starts[in_b + 1] - start_b
    even = size_a == size_b
    runs = []
    for i, n, j, m in np.column_stack([start_a, size_a, start_b, size_b])[~even].tolist():
        steps = Levenshtein.opcodes(a.letters[i : i + n].tolist(), b.letters[j : j + m].tolist())
        for step in steps:
            if step.tag in ("equal", "replace"):
                runs.append(
                    (i + step.src_start, j + step.dest_start, step.src_end - step.src_start)
                )
    every = np.vstack([np.column_stack([start_a, start_b, size_a])[even], table(runs, 3)])
    return pairs_of(every[np.argsort(every[:, 0])])
