"""Puts runs of text in the order of reading, and tells notes and the margin strip from the text.

Distances are shares of a column's width. The halves of a note stand half of that apart.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import mean, median

import regex

from editions.text.pages.regions import Direction, Part, Region, beside

_SAME_TRACK, _SAME_COLUMN, _HALVES_APART, _SMALL = 0.22, 0.42, 0.64, 0.8
_NUMBER = "[一二三四五六七八九十廿卅百〇]+"
_SHEET_NUMBER = regex.compile(f"第{_NUMBER}[張丈紙幅]")
_LEAF_NUMBER = regex.compile(_NUMBER)


@dataclass(eq=False)
class _Run:
    region: Region
    x: float  # of its middle, on the page set upright
    note: bool = False

    @property
    def width(self) -> int:
        return self.region.box.width


@dataclass(eq=False)
class _Column:
    runs: list[_Run] = field(default_factory=list)
    lone: bool = False  # small characters, with no second half
    margin: bool = False

    @property
    def x(self) -> float:
        return mean(run.x for run in [r for r in self.runs if not r.note] or self.runs)


def arranged(regions: Sequence[Region], width: int, rules: Sequence[float] = ()) -> list[Region]:
    """`rules` are the heights of the lines that part a page into registers."""
    across = sum(len(each.text) for each in regions if each.direction is not Direction.DOWN)
    if 2 * across > sum(len(each.text) for each in regions):
        return _in_lines(regions)
    found: list[Region] = []
    for top, bottom in pairwise([float("-inf"), *sorted(rules), float("inf")]):
        if register := [each for each in regions if top <= each.box.middle[1] < bottom]:
            found += _in_columns(register, width)
    return found


def _in_lines(regions: Sequence[Region]) -> list[Region]:
    lines: list[list[Region]] = []
    for region in sorted(regions, key=lambda each: each.box.middle[1]):
        if not lines or region.box.middle[1] > lines[-1][0].box.bottom:
            lines.append([])
        lines[-1].append(region)
    return [
        replace(region, opens=not index)
        for line in lines
        for index, region in enumerate(sorted(line, key=lambda each: each.box.x))
    ]


def _in_columns(regions: Sequence[Region], width: int) -> list[Region]:
    runs, unit = _upright(regions), column_width(regions)
    cut = [run for run in runs if _is_cut_off(run, width, unit)]
    runs = [run for run in runs if run not in cut]
    _find_notes(runs, unit)
    columns = _tracks([run for run in runs if not run.note], _SAME_COLUMN * unit)
    loose: list[_Run] = []
    for run in (each for each in runs if each.note):
        nearest = min(columns, key=lambda each: abs(each.x - run.x), default=None)
        near = nearest and abs(nearest.x - run.x) < _SAME_COLUMN * unit
        (nearest.runs if nearest and near else loose).append(run)
    for column in _paired(_tracks(loose, _SAME_TRACK * unit), columns, unit):
        # Where a page is warped, one half can stray from the column that has the other.
        hosts = [each for each in columns if column.lone and _lacks(each, column, unit)]
        if hosts:
            hosts[0].runs += column.runs
        else:
            columns.append(column)
    columns.sort(key=lambda each: -each.x)
    _find_margins(columns, unit, width)
    columns += [_Column(each.runs, margin=True) for each in _tracks(cut, _SAME_COLUMN * unit)]
    return [
        replace(run.region, part=_part(column, run), opens=not index)
        for column in sorted(columns, key=lambda each: -each.x)
        for index, run in enumerate(_downwards(column.runs))
    ]


def _part(column: _Column, run: _Run) -> Part:
    return Part.MARGIN if column.margin else Part.NOTE if run.note else Part.TEXT


def column_width(regions: Sequence[Region]) -> float:
    """From the usual distance between neighbours, which on a page of notes is half of it."""
    runs = _upright(regions)
    long = [run for run in runs if run.region.box.height > 2.5 * run.width] or runs
    usual = median(run.width for run in long for _ in run.region.text or " ")
    distances = [
        min(near)
        for run in long
        if (near := [abs(run.x - o.x) for o in long if _are_neighbours(run, o)])
        for _ in run.region.text or " "
    ]
    if not distances:
        return usual
    apart = median(distances)
    wide = [r for r in long if r.width > 1.6 * apart and min(r.region.confidences, default=1) > 0.8]
    # One run twice as wide may be a title, unless it stands in line with a pair.
    astride = any(sum(0.3 < abs(each.x - r.x) / apart < 0.7 for each in long) > 1 for r in wide)
    if usual > 1.33 * apart or wide[1:] or astride:
        return 2 * apart
    return max(apart, 0.8 * usual)


def _upright(regions: Sequence[Region]) -> list[_Run]:
    long = [each for each in regions if each.box.height > 4 * each.box.width] or regions
    slant = median(each.lean / each.box.height for each in long)
    return [_Run(each, each.box.middle[0] - slant * each.box.middle[1]) for each in regions]


def _are_neighbours(one: _Run, other: _Run) -> bool:
    width = min(one.width, other.width)
    return 0.4 * width < abs(one.x - other.x) < 1.7 * width and beside(one.region, other.region)


def _has_half(run: _Run, others: list[_Run], unit: float) -> bool:
    return any(
        0.3 * unit < abs(run.x - other.x) < _HALVES_APART * unit
        and beside(run.region, other.region)
        for other in others
    )


def _is_cut_off(run: _Run, width: int, unit: float) -> bool:
    """A half-leaf ends in the middle of the strip."""
    box = run.region.bounds
    return min(box.x, width - box.right) < 0.08 * unit and run.width < 0.6 * unit


def _find_notes(runs: list[_Run], unit: float) -> None:
    single = [run for run in runs if not _has_half(run, runs, unit)]
    full = [run.width for run in single if run.width > 0.78 * unit for _ in run.region.text[2:]]
    width = median(full) if full else unit
    large = [run for run in single if run.width >= _SMALL * width]
    for run in runs:
        if run not in single:
            run.note = run.width < 0.95 * width
        elif run not in large:
            # A short run has a narrow box, and is large text if it keeps to the middle.
            run.note = len(run.region.text) > 2 or any(
                0.15 * unit < abs(run.x - other.x) < _SAME_COLUMN * unit for other in large
            )


def _tracks(runs: list[_Run], reach: float) -> list[_Column]:
    """From the right: the runs that stand below each other."""
    tracks: list[_Column] = []
    for run in sorted(runs, key=lambda each: -each.x):
        if not tracks or tracks[-1].x - run.x > reach:
            tracks.append(_Column())
        tracks[-1].runs.append(run)
    return tracks


def _paired(tracks: list[_Column], columns: list[_Column], unit: float) -> list[_Column]:
    """Columns of nothing but notes, counted off from the large text outwards."""
    first = max((each.x for each in columns), default=float("inf"))
    found = []
    for side in [t for t in tracks if t.x > first][::-1], [t for t in tracks if t.x <= first]:
        while side:
            track = side.pop(0)
            if side and abs(side[0].x - track.x) < _HALVES_APART * unit:
                track.runs += side.pop(0).runs
            else:
                track.lone = True
            found.append(track)
    return found


def _lacks(column: _Column, half: _Column, unit: float) -> bool:
    single = [run for run in column.runs if not _has_half(run, column.runs, unit)]
    return all(_has_half(run, single, unit) for run in half.runs)


def _find_margins(columns: list[_Column], unit: float, width: int) -> None:
    """The strip is at one side of a half-leaf, and in the middle of a whole one."""
    if len(columns) < 3:
        return
    top = median(min(run.region.box.y for run in each.runs) for each in columns)
    middle = min(columns, key=lambda each: abs(each.x - width / 2))
    for column in {columns[0], columns[-1], *[middle] * (len(columns) > 12)}:
        regions = [run.region for run in _downwards(column.runs)]
        gaps = [below.box.y - above.box.bottom for above, below in pairwise(regions)]
        spaced = bool(gaps) and max(gaps) > 0.6 * unit
        lowered = regions[0].box.y > top + 1.5 * unit
        numbered = _LEAF_NUMBER.fullmatch(regions[-1].text) and spaced and gaps[-1] > unit
        column.margin = bool(
            numbered
            or (lowered and _SHEET_NUMBER.search("".join(each.text for each in regions)))
            or (column.lone and (spaced or (lowered and column is not middle)))
        )


def _downwards(runs: list[_Run]) -> list[_Run]:
    """Of a note, all of the right half comes before the left."""
    ordered: list[_Run] = []
    note: list[_Run] = []
    for run in [*sorted(runs, key=lambda each: each.region.box.middle[1]), None]:
        if run and run.note:
            note.append(run)
            continue
        for stretch in _stretches(note):
            reach = 0.4 * median(each.width for each in stretch)
            for half in _tracks(stretch, reach):
                ordered += sorted(half.runs, key=lambda each: each.region.box.y)
        note = []
        ordered += [run] if run else []
    return ordered


def _stretches(runs: list[_Run]) -> list[list[_Run]]:
    """Notes with a space across both halves between them are read one after the other."""
    stretches: list[list[_Run]] = []
    for run in sorted(runs, key=lambda each: each.region.box.y):
        if not stretches or run.region.box.y > max(r.region.box.bottom for r in stretches[-1]):
            stretches.append([])
        stretches[-1].append(run)
    return stretches


def joined(regions: Sequence[Region]) -> list[Region]:
    """In the order given, with those that go on in the same column marked so."""
    found: list[Region] = []
    column: list[Region] = []
    for region in regions:
        if not (column and region.direction is Direction.DOWN and _goes_on(column, region)):
            column = []
        column.append(region)
        found.append(replace(region, opens=not column[1:]))
    return found


def _goes_on(column: list[Region], region: Region) -> bool:
    last, box = column[-1], region.box
    if last.part is region.part is Part.NOTE and beside(last, region):
        is_second = len(column) > 1 and column[-2].part is Part.NOTE and beside(column[-2], last)
        return not is_second and 0 < last.box.middle[0] - box.middle[0] < 1.2 * box.width
    near = abs(last.box.middle[0] - box.middle[0]) < 0.5 * max(last.box.width, box.width)
    return near and box.middle[1] > last.box.bottom - box.width / 2


def notes_in(column: Sequence[Region]) -> list[list[list[Region]]]:
    """A column's stretches, each as its halves: large text has one, and a note one or two."""
    stretches: list[list[list[Region]]] = []
    for last, region in zip([None, *column], column, strict=False):
        if last is None or not (last.part is region.part is Part.NOTE):
            stretches.append([[region]])
            continue
        step = (region.box.middle[0] - last.box.middle[0]) / max(region.box.width, last.box.width)
        if abs(step) < 0.35:
            stretches[-1][-1].append(region)
        elif step < 0 and len(stretches[-1]) == 1:
            stretches[-1].append([region])
        else:
            stretches.append([[region]])
    return stretches
