"""Turns a token map into phrase links: what another edition has for each phrase of the lead."""

from bisect import bisect_left, bisect_right

import numpy as np

from alignment.engine.arrays import table
from alignment.engine.order import MOVED, SEAM_AFTER, SEAM_BEFORE
from alignment.engine.pieces import Counterpart, Fragment, Part
from alignment.engine.shares import LONGEST_EDGE, ROLE_RUNS, Shares, Side
from alignment.engine.token_map import Run, TokenMap
from editions.text.excerpts import Excerpts
from editions.text.span import Span, merged
from editions.text.tokens import NOTES

# How much of an unpaired stretch is read after a paired token, and before one.
FOLLOWING, PRECEDING = 1500, 40
# An edition that lacks more than this many tokens on end does not cover the passage.
LONGEST_OMISSION = 200


def spans_to_read(token_map: TokenMap, span: Span) -> list[Span]:
    """What `counterparts` will want of the other edition."""
    wanted = []
    for f in _fragments(token_map.runs(span), [span]):
        before, after = min(f.free_before, PRECEDING), min(f.free_after, FOLLOWING)
        wanted.append(Span(max(f.b - before - 1, 0), f.b + f.length + after + 1))
    return merged(wanted, bridge=256)


def within_reading(token_map: TokenMap, other: Excerpts) -> TokenMap:
    """With free stretches cut to what was read, of which deletions can leave less than planned."""
    rows = token_map.rows.copy()
    starts, ends = table([(each.start, each.end) for each in other.passages], 2).T
    index = (np.searchsorted(starts, rows[:, 1] + rows[:, 2]) - 1).clip(0)
    before, after = rows[:, 1] - starts[index], ends[index] - rows[:, 1] - rows[:, 2]
    # A run that reaches beyond the reading does so outside the rows, where nothing is wanted.
    for column, read, most in ((5, before, PRECEDING), (6, after, FOLLOWING)):
        short = (read >= 0) & (read < np.minimum(rows[:, column], most))
        rows[short, column] = read[short]
    return TokenMap(rows)


def paired_spans(rows: list[Span], token_map: TokenMap) -> list[list[Span]]:
    """For each of some consecutive rows, the tokens that are paired with its own."""
    found: list[list[Span]] = [[] for _ in rows]
    for f in _fragments(token_map.runs(Span(rows[0].start, rows[-1].end)), rows):
        found[f.row].append(Span(f.b, f.b + f.length))
    return found


def counterparts(
    rows: list[Span], token_map: TokenMap, lead: Excerpts, other: Excerpts
) -> list[Counterpart]:
    """One counterpart for each of some consecutive rows."""
    if not rows:
        return []
    runs = token_map.runs(Span(rows[0].start, rows[-1].end))
    fragments = sorted(_fragments(runs, rows))
    titles = [lead.roles(row.start, row.start + 1) == "h" for row in rows]
    shares = Shares(titles, other)
    roles = [lead.roles(f.a, f.a + f.length) for f in fragments]
    for index, fragment in enumerate(fragments):
        start, end = fragment.b, fragment.b + fragment.length
        last = fragments[index - 1] if index else None
        if fragment.free_before and not (last and _adjoin(last, fragment)):
            gap = Span(start - min(fragment.free_before, PRECEDING), start)
            if fragment.free_before == start > PRECEDING:
                gap = shares.fold_front_matter(gap, fragment.row)
            shares.divide(gap, None, Side(fragment.row, _part_of(roles[index][0])))
        # What is paired with the lead's commentary is commentary, marked or not.
        for stretch in ROLE_RUNS.findall(roles[index]):
            shares.give(fragment.row, start, start + len(stretch), _part_of(stretch[0]), "n")
            start += len(stretch)
        shares.result[fragment.row].fragments.append(fragment)
        if fragment.free_after:
            below = None
            if index + 1 < len(fragments) and _adjoin(fragment, fragments[index + 1]):
                below = Side(fragments[index + 1].row, _part_of(roles[index + 1][0]))
            gap = Span(end, end + min(fragment.free_after, FOLLOWING))
            shares.divide(gap, Side(fragment.row, _part_of(roles[index][-1])), below)
            if fragment.free_after > FOLLOWING:
                shares.fold(fragment.row, gap.end, end + fragment.free_after)
    starts = [run.a for run in runs]
    for row, counterpart in zip(rows, shares.result, strict=True):
        if not counterpart.fragments:
            counterpart.covered = _is_covered(row, runs, bisect_left(starts, row.start))
    return shares.result


def _part_of(role: str) -> Part:
    return Part.COMMENTARY if role in NOTES else Part.TEXT


def _adjoin(one: Fragment, other: Fragment) -> bool:
    return one.free_after <= FOLLOWING and one.b + one.length + one.free_after == other.b


def _is_covered(row: Span, runs: list[Run], index: int) -> bool:
    if index < len(runs) and runs[index].a - runs[index].free_before_a <= row.start:
        return runs[index].free_before_a <= LONGEST_OMISSION
    if index and (run := runs[index - 1]).a + run.length + run.free_after_a >= row.end:
        return run.free_after_a <= LONGEST_OMISSION
    return False


def _fragments(runs: list[Run], rows: list[Span]) -> list[Fragment]:
    starts = [row.start for row in rows]
    low, high = rows[0].start, rows[-1].end
    fragments = []
    for a, b, length, lead_before, lead_after, free_before, free_after, order in runs:
        moved = bool(order & MOVED)
        joined_before = not order & SEAM_BEFORE and lead_before <= LONGEST_EDGE
        joined_after = not order & SEAM_AFTER and lead_after <= LONGEST_EDGE
        start, end = max(a, low), min(a + length, high)
        row = bisect_right(starts, start) - 1
        while start < end:
            stop = min(end, rows[row].end)
            before, after = free_before * (start == a), free_after * (stop == a + length)
            place = moved, joined_before or start > a, joined_after or stop < a + length
            fragments.append(
                Fragment(b + start - a, start, stop - start, row, before, after, *place)
            )
            start, row = stop, row + 1
    return fragments
