"""What the ink of a page shows without any network: text that was missed, and ruled lines."""

from collections.abc import Sequence
from itertools import pairwise

import cv2
import numpy as np

from editions.facsimiles.ocr.networks import Pixels, quad_of
from editions.text.pages.regions import Box, Region

_MOST_MISSED = 12


def ink_of(image: Pixels, size: int) -> Pixels:
    """1 where it is darker than the paper around. `size` is about that of a character."""
    grey = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)
    method, kind = cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV
    return cv2.adaptiveThreshold(grey, 1, method, kind, 2 * size + 1, 20)


def is_blank(ink: Pixels, box: Box) -> bool:
    left, top, right, bottom = box.within(ink.shape[1], ink.shape[0]).edges
    return bool(ink[top:bottom, left:right].mean() < 0.04)


def missed(ink: Pixels, regions: Sequence[Region], size: int) -> list[Box]:
    """Upright stretches of ink among the text that no region covers, the longest first."""
    left = ink.copy()
    for shape in (2 * size, 1), (1, 2 * size):
        rules = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape, np.uint8))
        left[cv2.dilate(rules, np.ones((3, 3), np.uint8)) > 0] = 0
    for region in regions:
        core = region.box.grown(-0.08 * region.box.width, -0.1 * region.box.width)
        cv2.fillConvexPoly(left, quad_of(core, region.lean).astype(np.int32), (0,))
    # Dense and broad enough for writing, unlike what is left of a rule or of a neighbour.
    window = max(size // 5, 1), max(size, 1)
    dense: Pixels = (cv2.blur(left.astype(np.float32), window) > 0.1).astype(np.uint8)
    dense = cv2.morphologyEx(dense, cv2.MORPH_OPEN, np.ones((size // 2 + 1, size // 3 + 1)))
    frame = Box.around(each.bounds for each in regions).grown(1.5 * size, size / 2)
    boxes = [Box(*map(int, row[:4])) for row in cv2.connectedComponentsWithStats(dense)[2][1:]]
    boxes = [
        box.grown(0.2 * box.width, 0)
        for box in boxes
        if box.width < 2 * size and Box.around([frame, box]) == frame
    ]
    return sorted(boxes, key=lambda box: -box.height)[:_MOST_MISSED]


def rules_across(ink: Pixels, regions: Sequence[Region]) -> list[float]:
    """Where a line parts two registers. A mere space does not, for verse is set with those."""
    frame = Box.around(each.bounds for each in regions).within(ink.shape[1], ink.shape[0])
    cores = sorted(
        (each.box.y + inset, each.box.bottom - inset)
        for each in regions
        for inset in [min(each.box.width, each.box.height) // 2]
    )
    found, reached = [], 0
    for (_, bottom), (top, _) in pairwise(cores):
        reached = max(reached, bottom)
        band = ink[reached:top, frame.x : frame.right]
        if band.size and cv2.dilate(band, np.ones((9, 1), np.uint8)).mean(axis=1).max() > 0.6:
            found.append((reached + top) / 2)
    return found
