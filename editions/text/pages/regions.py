"""Boxes on an image, and the runs of text that stand in them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from enum import StrEnum
from itertools import pairwise
from typing import Any, NamedTuple

from editions.text.layers.problems import Invalid

_LEAST_SIDE = 2
DOUBTFUL = 0.9  # a token that an engine is less sure of


class Box(NamedTuple):
    """In pixels, from the top left."""

    x: int
    y: int
    width: int
    height: int

    @classmethod
    def between(cls, left: float, top: float, right: float, bottom: float) -> "Box":
        x, y = round(left), round(top)
        return cls(x, y, max(round(right) - x, 1), max(round(bottom) - y, 1))

    @classmethod
    def around(cls, boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*(each.edges for each in boxes), strict=True)
        return cls.between(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def right(self) -> int:
        return self.x + self.width

    @property
    def bottom(self) -> int:
        return self.y + self.height

    @property
    def edges(self) -> tuple[int, int, int, int]:
        return self.x, self.y, self.right, self.bottom

    @property
    def middle(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def grown(self, across: float, down: float) -> "Box":
        return Box.between(self.x - across, self.y - down, self.right + across, self.bottom + down)

    def scaled(self, across: float, down: float) -> "Box":
        return Box.between(self.x * across, self.y * down, self.right * across, self.bottom * down)

    def within(self, width: int, height: int) -> "Box":
        """At least one pixel of an image of that size."""
        left, top = min(max(self.x, 0), width - 1), min(max(self.y, 0), height - 1)
        return Box.between(left, top, min(self.right, width), min(self.bottom, height))

    def __str__(self) -> str:
        return ",".join(map(str, self))


def box_on(given: object, image: Box | None) -> Box:
    """From four numbers that a user gave, as a list or with commas. Raises `Invalid`."""
    numbers = given.split(",") if isinstance(given, str) else given
    if not isinstance(numbers, list) or len(numbers) != 4:
        raise Invalid("A box is four whole numbers: x, y, width and height. Draw one on the image.")
    if not all(re.fullmatch("[0-9]{1,6}", str(each).strip()) for each in numbers):
        raise Invalid("A box's numbers must be whole, and from 0 to 999,999.")
    box = Box(*map(int, numbers))
    if min(box.width, box.height) < _LEAST_SIDE:
        raise Invalid(f"A box must be at least {_LEAST_SIDE} pixels wide and high.")
    if image and (box.x >= image.width or box.y >= image.height):
        raise Invalid(f"That box lies outside the image, of {image.width} by {image.height}.")
    return box.within(image.width, image.height) if image else box


class Part(StrEnum):
    """These values are stored."""

    TEXT = "text"
    NOTE = "note"  # half of a two-column note, or a small line alone
    MARGIN = "margin"  # the strip with title and leaf number, which is not of the text


class Direction(StrEnum):
    DOWN = "down"
    RIGHT = "right"
    LEFT = "left"


@dataclass(frozen=True, slots=True)
class Region:
    """One run of text. A page's regions are kept in the order of reading."""

    box: Box
    text: str = ""  # as it was read, whatever has been corrected since
    part: Part = Part.TEXT
    opens: bool = True  # a column or line
    direction: Direction = Direction.DOWN
    lean: int = 0  # how far its foot lies to the right of its head; the box is true halfway
    # For each token, or else empty: how far along its middle is, and how sure its reader was.
    middles: tuple[float, ...] = ()
    confidences: tuple[float, ...] = ()

    @property
    def length(self) -> int:
        return self.box.height if self.direction is Direction.DOWN else self.box.width

    @property
    def bounds(self) -> Box:
        return self.box.grown(abs(self.lean) / 2, 0)

    def part_of(self, start: float, end: float) -> Box:
        """Between two shares of its length."""
        x, y, width, height = self.box
        if self.direction is Direction.DOWN:
            x += round(self.lean * ((start + end) / 2 - 0.5))
            return Box.between(x, y + start * height, x + width, y + end * height)
        if self.direction is Direction.LEFT:
            start, end = 1 - end, 1 - start
        return Box.between(x + start * width, y, x + end * width, y + height)

    def cells(self, middles: Sequence[float]) -> list[Box]:
        """A box around each middle. None reaches far into an empty stretch."""
        steps = sorted(later - earlier for earlier, later in pairwise(middles))
        reach = 0.6 * steps[len(steps) // 2] if steps else 0.5
        halves = [0, *((earlier + later) / 2 for earlier, later in pairwise(middles)), 1]
        return [
            self.part_of(max(start, middle - reach), min(end, middle + reach))
            for middle, (start, end) in zip(middles, pairwise(halves), strict=False)
        ]

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Region":
        return cls(
            *(Box(*data["box"]), data["text"], Part(data["part"]), data["opens"]),
            *(Direction(data["direction"]), data["lean"]),
            *(tuple(data["middles"]), tuple(data["confidences"])),
        )


def evenly(count: int) -> list[float]:
    return [(index + 0.5) / count for index in range(count)]


def beside(one: Region, other: Region) -> bool:
    """As the two halves of a note stand."""
    shared = min(one.box.bottom, other.box.bottom) - max(one.box.y, other.box.y)
    return shared > 0.6 * min(one.box.height, other.box.height)


def lines_of(regions: Sequence[Region]) -> Iterator[list[int]]:
    """The indexes of the regions in each column or line."""
    line: list[int] = []
    for index, region in enumerate(regions):
        last = regions[index - 1]
        if line and (region.opens or (region.part is Part.MARGIN) != (last.part is Part.MARGIN)):
            yield line
            line = []
        line.append(index)
    if line:
        yield line
