"""Reads one page. The finder drops or joins other runs at each scale, so it looks twice."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from statistics import mean, median

import numpy as np
from PIL.Image import Image

from editions.facsimiles.ocr.ink import ink_of, is_blank, missed, rules_across
from editions.facsimiles.ocr.networks import Pixels, Quad, networks, quad_of
from editions.facsimiles.ocr.tilting import Tilt
from editions.text.pages.layout import arranged, column_width
from editions.text.pages.regions import Direction, Region
from editions.text.pages.rivals import LEGIBLE, better, partings

_LARGEST = 3000  # pixels on a side
_FIRST, _SMALLER, _LARGER = 1280, 900, 1600  # sides of the squares whose areas it is seen at
_THUMBNAIL = 750  # such a side; an image that is enlarged so much gains nothing by a second look
_FINE_PRINT = 40  # pixels across a run, at the first look
_CLEAR = 0.8
_STROKES = set("一二丨丶丿亅卜日口")  # what rules and stains are read as


def read_page(picture: Image) -> list[Region]:
    """In the order of reading."""
    image, scale = _pixels(picture)
    tilt = Tilt.of(image)
    regions = [*map(tilt.restored, _regions(tilt.undone(image)))] if tilt else _regions(image)
    return [
        replace(
            each,
            box=each.box.scaled(1 / scale, 1 / scale).within(*picture.size),
            lean=round(each.lean / scale),
        )
        for each in regions
    ]


def _regions(image: Pixels) -> list[Region]:
    quads = networks().find(image, _FIRST)
    if not quads:
        return []
    side = (image.shape[0] * image.shape[1]) ** 0.5
    shapes = [_shape(quad) for quad in quads]
    upright = sum(height for _, height in shapes) >= sum(width for width, _ in shapes)
    size = median(min(shape) for shape in shapes)
    fine = size * _FIRST / side < _FINE_PRINT
    again = networks().find(image, _LARGER if fine else _SMALLER) if side > _THUMBNAIL else []
    first = [each for quad in quads for each in _read(image, quad, upright)]
    new = [quad for quad in again if not any(_is_same(quad, each) for each in first)]
    second = [each for quad in new for each in _read(image, quad, upright)]
    regions = better(first, second)
    if not regions:
        return []
    ink = ink_of(image, round(size))
    if upright:
        regions = _mended(image, regions, first + second, ink, round(size))
    return arranged(regions, image.shape[1], rules_across(ink, regions))


def _mended(
    image: Pixels, regions: list[Region], seen: list[Region], ink: Pixels, size: int
) -> list[Region]:
    for box in missed(ink, regions, size):
        found = _read(image, quad_of(box), upright=True)
        seen = seen + found
        regions = better(regions, [each for each in found if _is_clear(each)])
    unit, blank = column_width(regions), partial(is_blank, ink)
    for parting in [each for region in regions for each in partings(region, seen, unit, blank)]:
        halves = [_again(image, each) for each in parting.halves]
        if all(each.text and mean(each.confidences) >= parting.needs for each in halves):
            rest = [read for each in parting.rest if (read := _again(image, each)).text]
            regions = better(regions, halves + rest)
    return [each for each in regions if each.text not in _STROKES or _is_written(each, size)]


def _is_clear(region: Region) -> bool:
    return mean(region.confidences) >= _CLEAR and not _STROKES.issuperset(region.text)


def _is_written(stroke: Region, size: int) -> bool:
    return stroke.confidences[0] >= _CLEAR and stroke.box.width > size / 3


def _again(image: Pixels, region: Region) -> Region:
    return networks().read(image, quad_of(region.box, region.lean), region.direction)


def read_region(picture: Image, region: Region) -> Region:
    """One that a person has drawn."""
    image, scale = _pixels(picture)
    box, lean = region.box.scaled(scale, scale), round(region.lean * scale)
    read = _again(image, replace(region, box=box, lean=lean))
    return replace(region, text=read.text, middles=read.middles, confidences=read.confidences)


def _pixels(picture: Image) -> tuple[Pixels, float]:
    if (scale := min(_LARGEST / max(picture.size), 1)) < 1:
        width, height = (max(round(side * scale), 1) for side in picture.size)
        picture = picture.resize((width, height))
    return np.ascontiguousarray(np.asarray(picture.convert("RGB"))[:, :, ::-1]), scale


def _shape(quad: Quad) -> tuple[float, float]:
    return float(np.linalg.norm(quad[0] - quad[1])), float(np.linalg.norm(quad[0] - quad[3]))


def _read(image: Pixels, quad: Quad, upright: bool) -> list[Region]:
    width, height = _shape(quad)
    down = upright and height > 1.3 * width
    region = networks().read(image, quad, Direction.DOWN if down else Direction.RIGHT)
    if not region.text or mean(region.confidences) < LEGIBLE:
        return []
    return [region] if down or not upright else list(_singly(region))


def _singly(region: Region) -> Iterator[Region]:
    """Among columns, characters side by side belong to different ones, or to a note's halves."""
    count = len(region.text)
    for index, (char, confidence) in enumerate(zip(region.text, region.confidences, strict=True)):
        box = region.part_of(index / count, (index + 1) / count)
        yield Region(box, char, middles=(0.5,), confidences=(confidence,))


def _is_same(quad: Quad, region: Region) -> bool:
    apart = np.abs(quad - quad_of(region.box, region.lean)).max()
    return bool(apart < 0.3 * min(region.box.width, region.box.height))
