"""Sets a crooked scan upright for reading, and puts what was read back where the image has it."""

from dataclasses import dataclass, replace
from math import radians, tan

import cv2
import numpy as np

from editions.facsimiles.ocr.ink import ink_of
from editions.facsimiles.ocr.networks import Pixels
from editions.text.pages.regions import Box, Direction, Region

_LEAST = 1.5  # degrees; less does no harm, and is not worth another look
_ANGLES = np.arange(-10, 10.1, 0.25)
_SIDE, _CLEARER = 600, 1.15


@dataclass(frozen=True)
class Tilt:
    slant: float  # how far to the right a column runs for each pixel down
    turn: Pixels  # the affine map to the upright image

    @classmethod
    def of(cls, image: Pixels) -> "Tilt | None":
        if abs(angle := _angle(image)) < _LEAST:
            return None
        slant, (height, width) = tan(radians(angle)), image.shape[:2]
        turn = cv2.getRotationMatrix2D((width / 2, height / 2), -angle, 1)
        return cls(slant, turn)

    def undone(self, image: Pixels) -> Pixels:
        """What fits the image when it is crooked also fits it when upright."""
        paper, size = np.median(image[::8, ::8], axis=(0, 1)).tolist(), image.shape[1::-1]
        return cv2.warpAffine(image, self.turn, size, flags=cv2.INTER_CUBIC, borderValue=paper)

    def restored(self, region: Region) -> Region:
        x, y = cv2.invertAffineTransform(self.turn) @ np.array([*region.box.middle, 1])
        across, down = region.box.width / 2, region.box.height / 2
        lean = round(self.slant * region.box.height) * (region.direction is Direction.DOWN)
        box = Box.between(x - across, y - down, x + across, y + down)
        return replace(region, box=box, lean=region.lean + lean)


def _angle(image: Pixels) -> float:
    """That along which the ink falls most sharply into columns."""
    scale = min(_SIDE / max(image.shape), 1)
    size = [max(round(side * scale), 1) for side in image.shape[1::-1]]
    y, x = np.nonzero(ink_of(cv2.resize(image, size, interpolation=cv2.INTER_AREA), 12))
    if not len(x):
        return 0
    places = (np.rint(x - tan(radians(each)) * y + _SIDE).astype(int) for each in _ANGLES)
    sharpness = [np.square(np.diff(np.bincount(each))).sum() for each in places]
    best = int(np.argmax(sharpness))
    return float(_ANGLES[best]) if sharpness[best] > _CLEARER * np.median(sharpness) else 0
