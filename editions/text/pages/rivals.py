"""Chooses among readings of the same ink, and suspects notes in what was read as one run."""

from collections.abc import Callable, Iterator, Sequence
from math import copysign
from typing import NamedTuple

from editions.text.pages.regions import Box, Region, beside

LEGIBLE = 0.5
_SUSPECT, _CONVINCING = 0.7, 0.72


class Parting(NamedTuple):
    """Another way to read a run: with a stretch of it as the two halves of a note."""

    halves: list[Region]
    rest: list[Region]
    needs: float  # this much confidence, for half of a large character can read as a small one


def partings(
    run: Region, seen: Sequence[Region], unit: float, is_blank: Callable[[Box], bool]
) -> Iterator[Parting]:
    """Where half of a note was seen in one side of it, or else where it reads badly."""
    box = run.box
    done: list[Region] = []
    for half in sorted(seen, key=lambda each: -_worth([each])):
        aside = half.box.middle[0] - _x_at(run, half.box.middle[1])
        shared = min(box.bottom, half.box.bottom) - max(box.y, half.box.y)
        if (
            half.box.width < 0.9 * min(box.width, unit)
            and 0.12 * unit < abs(aside) < 0.55 * unit
            and shared > 1.2 * unit
            and not any(beside(half, each) for each in done)
        ):
            done.append(half)
            x, top, width, _ = half.box
            top, bottom = top + width // 5, half.box.bottom - width // 5
            below = Box(x + width // 4, bottom + width // 4, width // 2, width // 2)
            if aside < 0 and is_blank(below):  # the right half can have one more character
                bottom += half.box.height // len(half.text)
            shift = aside - copysign(unit / 4, aside)
            yield _parted(run, top, bottom, shift, unit, LEGIBLE)
    weak = [index for index, sure in enumerate(run.confidences) if sure < _SUSPECT]
    if weak and not done and box.width > 0.9 * unit:
        places = [box.y + middle * box.height for middle in run.middles]
        start = places[weak[0] - 1] + unit / 3 if weak[0] else box.y
        end = places[weak[-1] + 1] - unit / 3 if weak[-1] + 1 < len(places) else box.bottom
        if end - start > 1.5 * unit:
            yield _parted(run, start, end, 0, unit, _CONVINCING)


def _x_at(run: Region, y: float) -> float:
    return run.box.middle[0] + run.lean * ((y - run.box.y) / run.box.height - 0.5)


def _parted(
    run: Region, top: float, bottom: float, shift: float, unit: float, needs: float
) -> Parting:
    def stretch(start: float, end: float, aside: float, width: float) -> Region:
        x = _x_at(run, (start + end) / 2) + shift + aside
        lean = round(run.lean * (end - start) / run.box.height)
        return Region(Box.between(x - width / 2, start, x + width / 2, end), lean=lean)

    halves = [stretch(top - unit / 10, bottom, side * unit / 4, 0.66 * unit) for side in (1, -1)]
    ends = (run.box.y, top), (bottom, run.box.bottom)
    rest = [stretch(start, end, 0, 1.05 * unit) for start, end in ends if end - start > 0.6 * unit]
    return Parting(halves, rest, needs)


def better(ours: list[Region], theirs: list[Region]) -> list[Region]:
    """Wherever the two sets cover the same ink, the one that reads more of it with confidence."""
    kept, waiting = list(ours), list(theirs)
    while waiting:
        rivals, held = [waiting.pop()], list[Region]()
        for rival in rivals:  # which grows
            touched = [each for each in kept if each not in held and _clash(each, rival)]
            held += touched
            joining = [each for each in waiting if any(_clash(each, own) for own in touched)]
            waiting = [each for each in waiting if each not in joining]
            rivals += joining
        if _worth(rivals) > _worth(held):
            kept = [each for each in kept if each not in held] + rivals
    return kept


def _worth(regions: Sequence[Region]) -> float:
    return sum(sure - LEGIBLE for each in regions for sure in each.confidences)


def _clash(one: Region, other: Region) -> bool:
    return _holds_some(one, other) or _holds_some(other, one)


def _holds_some(one: Region, other: Region) -> bool:
    """The middle of one of the other's characters."""
    if abs(one.box.middle[0] - other.box.middle[0]) > one.bounds.width + other.bounds.width:
        return False
    box = one.box
    inset = 0.15 * min(box.width, box.height)
    for middle in other.middles:
        x, y = other.part_of(middle, middle).middle
        x -= one.lean * ((y - box.y) / box.height - 0.5)
        if box.x + inset < x < box.right - inset and box.y + 2 * inset < y < box.bottom - 2 * inset:
            return True
    return False
