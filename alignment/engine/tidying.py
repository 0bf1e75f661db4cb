"""Chooses between alignments that match equally well, as a reader would."""

from functools import cache

import numpy as np

from alignment.engine.arrays import Flags, Ints, free_around, inverse, runs_of, where
from alignment.engine.witness import CLOSES, Sequence
from editions.text.span import Span
from editions.text.variants import folded

_LEAP = 4  # a shift of this many units is no mere variant
_SHORTEST_COMMENT = 6
_PROBE = 3
_USUAL_CLAUSE, _LONGEST_CLAUSE = 6, 16


def prefer_first_mention(a: Sequence, b: Sequence, partner: Ints) -> None:
    """A commentary repeats its text after it, so of two occurrences the first is the text."""
    _move_forward(a, b, partner)
    owner = inverse(partner, len(b))
    _move_forward(b, a, owner)
    partner[:] = inverse(owner, len(a))


def _move_forward(a: Sequence, b: Sequence, partner: Ints) -> None:
    in_a = where(partner >= 0)
    runs = runs_of(in_a, partner[in_a])
    free_before, _ = free_around(runs[:, 1], runs[:, 2], len(b))
    # What opens a book is a preface, which may well mention the text before it comes.
    after_a_comment = (free_before >= _LEAP) & (free_before < runs[:, 1])
    for i, j, _, free in np.column_stack([runs, free_before])[after_a_comment].tolist():
        gap = Span(j - free, j)
        while i < len(a) and (found := _earlier(a, b, partner, i, gap)):
            end, pairs = found
            partner[i:end] = -1
            partner[list(pairs)] = list(pairs.values())
            i, gap = end, Span(max(pairs.values()) + 1, gap.end)


def _earlier(
    a: Sequence, b: Sequence, partner: Ints, start: int, gap: Span
) -> tuple[int, dict[int, int]] | None:
    """The end of the clause at `start`, and its pairs in the gap, if it is there as well."""
    ours, theirs = a.text, b.text
    shifts = set()
    for i in (start, start + 1, start + 2):
        if (at := theirs.find(ours[i : i + _PROBE], gap.start, gap.end)) >= 0:
            shifts.add(at - i)
    if not shifts:
        return None
    clause = _clause_at(a, partner, start)
    now = dict(enumerate(partner[start : start + clause].tolist(), start))
    had = sum(j >= 0 and ours[i] == theirs[j] for i, j in now.items())
    for shift in sorted(shifts):
        there = {i: i + shift for i in now if i + shift in gap}
        equal = [i for i, j in there.items() if ours[i] == theirs[j]]
        # Right after the last clause it is the text even if the quotation is a particle nearer.
        adjoins = start + shift <= gap.start + 1
        spared = adjoins and all(ours[i] in _particles() for i in now.keys() - equal)
        if len(equal) >= max(had - spared, 2 * len(now) / 3, _PROBE + (not adjoins)):
            kept = (
                i
                for i, j in there.items()
                if equal[0] <= i <= equal[-1] or theirs[j] == theirs[now[i]]
            )
            return start + len(now), {i: there[i] for i in kept}
    return None


def _clause_at(a: Sequence, partner: Ints, start: int) -> int:
    """Without punctuation, a short run counts as a clause."""
    if a.punctuated:
        edges = a.breaks[start + _PROBE : start + _LONGEST_CLAUSE + 1]
        return _PROBE + int(edges.argmax()) if edges.any() else _USUAL_CLAUSE
    ends = np.diff(partner[start : start + _LONGEST_CLAUSE + 1]) != 1
    return 1 + int(ends.argmax()) if ends.any() else _USUAL_CLAUSE


@cache
def _particles() -> set[str]:
    return set(folded("也矣焉乎哉者之而則故夫"))


def keep_clauses_whole(a: Sequence, b: Sequence, partner: Ints) -> None:
    """Slide a leap that falls inside a clause to the clause's edge, if no match is lost by it."""
    owner = inverse(partner, len(b))
    if a.punctuated:
        _slide(a, b, partner, owner)
    if b.punctuated:
        _slide(b, a, owner, partner)


def _slide(a: Sequence, b: Sequence, partner: Ints, owner: Ints) -> None:
    in_a = where(partner >= 0)
    shift = partner[in_a] - in_a
    leaps = np.flatnonzero(abs(np.diff(shift)) >= _LEAP)
    edges = where(a.breaks)
    clause = np.searchsorted(edges, in_a[leaps], "right")
    start, end = edges[clause - 1], edges[clause]
    inside = (in_a[leaps + 1] < end) & (end - start <= _LONGEST_CLAUSE)
    cases = np.column_stack([start, end, in_a[leaps], in_a[leaps + 1]])[inside]
    # Swapped clauses that end alike have each other's endings, and may take their own back.
    torn = np.zeros(len(a), bool)
    for first, last, above, below in cases.tolist():
        shorter = min((first, above + 1), (below, last), key=lambda side: side[1] - side[0])
        torn[slice(*shorter)] = shorter[1] - shorter[0] < _LEAP
    for first, last, above, below in cases.tolist():
        options = []
        for kept, part in ((above, np.arange(above + 1, last)), (below, np.arange(first, below))):
            there = part + (partner[kept] - kept)
            if partner[kept] >= 0 and there[0] >= 0 and there[-1] < len(b):
                free = (
                    (owner[there] < 0)
                    | torn[owner[there]]
                    | ((owner[there] >= part[0]) & (owner[there] <= part[-1]))
                )
                equal = free & (a.keys[part] == b.keys[there])
                had = ((partner[part] >= 0) & (a.keys[part] == b.keys[partner[part]])).sum()
                # One unit on its own, far from its clause, matched by chance.
                stray = had == 1 and abs(partner[below] - partner[above]) > 2 * _LEAP
                options.append((equal.sum() - had + stray, -len(part), part, there, equal))
        if options and (best := max(options, key=lambda option: option[:2]))[0] >= 0:
            _, _, part, there, equal = best
            owner[partner[part][partner[part] >= 0]] = -1
            partner[part] = -1
            robbed = owner[there[equal]]
            partner[robbed[robbed >= 0]] = -1
            torn[first:last] = False
            partner[part[equal]], owner[there[equal]] = there[equal], part[equal]


def complete_runs(a: Sequence, b: Sequence, partner: Ints) -> None:
    """Within a clause, carry each run on over equal units that a move has left free."""
    free = inverse(partner, len(b)) < 0
    for step in (1, -1):
        loose = where(partner < 0)
        i = loose[(loose - step >= 0) & (loose - step < len(a))]
        i = i[partner[i - step] >= 0]
        while len(i):
            j = partner[i - step] + step
            i, j = (each[(j >= 0) & (j < len(b))] for each in (i, j))
            edge = step < 0
            fits = free[j] & (a.keys[i] == b.keys[j]) & ~a.breaks[i + edge] & ~b.breaks[j + edge]
            partner[i[fits]], free[j[fits]] = j[fits], False
            i = i[fits] + step
            i = i[(i >= 0) & (i < len(a))]
            i = i[partner[i] < 0]


def drop_strays(a: Sequence, b: Sequence, partner: Ints) -> None:
    """A clause that only touches the edge of a comment with a unit or two is not there."""
    if not a.punctuated:
        return
    edges = where(a.breaks)
    paired = partner >= 0
    equal = paired & (a.keys == b.keys[partner])
    count, matched = (np.add.reduceat(each, edges[:-1], dtype=np.int32) for each in (paired, equal))
    size = np.diff(edges)
    doubtful = np.flatnonzero((count > 0) & (size >= 5) & (4 * matched <= size))
    if not len(doubtful):
        return
    free = inverse(partner, len(b)) < 0
    for clause in doubtful.tolist():
        part = partner[edges[clause] : edges[clause + 1]]
        first = part[part >= 0][0]
        if first >= _SHORTEST_COMMENT and free[first - _SHORTEST_COMMENT : first].all():
            part[:] = -1


def drop_other_titles(a: Sequence, b: Sequence, partner: Ints) -> None:
    """右第一章 and 第二章 stand at one place and look alike, but are not the same title."""
    ours = where(a.titles & (partner >= 0))
    ours = ours[b.titles[partner[ours]]]
    if len(ours):
        theirs = partner[ours]
        equal, opens = a.keys[ours] == b.keys[theirs], np.diff(ours, prepend=-_LEAP - 1) > _LEAP
        title = np.cumsum(opens) - 1
        begin_alike = (equal & a.breaks[ours] & b.breaks[theirs])[opens]
        one_closes = _closes(a, ours[opens]) != _closes(b, theirs[opens])
        differing = np.isin(title, title[~equal]) & ~begin_alike[title]
        partner[ours[differing | one_closes[title]]] = -1


def _closes(sequence: Sequence, at: Ints) -> Flags:
    edges = where(sequence.breaks)
    return np.asarray(sequence.keys[edges[np.searchsorted(edges, at, "right") - 1]] == CLOSES)
