"""The two networks that ship with rapidocr: one finds runs of text, and one reads a run.

They are called directly, for its own pipeline tells neither the place nor the confidence of each
character. So its version is pinned.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import cv2
import numpy as np
import regex
from numpy.typing import NDArray
from rapidocr import RapidOCR

from editions.text.pages.regions import DOUBTFUL, Box, Direction, Region
from editions.text.variants import traditional_forms

Pixels = NDArray[Any]  # rows of blue, green and red
Quad = NDArray[np.float32]  # corners, clockwise from the top left
_HEIGHT, _STEP = 48, 8  # of what the reader takes in, and the pixels to each of its answers
_LONGEST = 4000
_SIMPLIFIED_ODDS = 0.2
_SETTINGS = {"Global.log_level": "critical", "EngineConfig.onnxruntime.enable_cpu_mem_arena": True}


class Networks:
    def __init__(self) -> None:
        engine: Any = RapidOCR(params=_SETTINGS)
        self._finder, self._reader = engine._load_det_model(), engine._load_rec_model()
        self._finder.postprocess_op.box_thresh = 0.4  # the reader is the better judge
        alphabet = self._reader.postprocess_op.character
        # The first answer means "nothing". Letters and digits are only ever strokes misread.
        self._answers = [0, *(n for n, c in enumerate(alphabet) if regex.fullmatch(r"\p{Han}", c))]
        self._chars = [alphabet[each] for each in self._answers]
        forms = traditional_forms()
        self._odds = np.array(
            [1 if char in forms.get(char, char) else _SIMPLIFIED_ODDS for char in self._chars],
            dtype=np.float32,
        )

    def find(self, image: Pixels, side: int) -> list[Quad]:
        """With the image at the area of a square of that side."""
        height, width = image.shape[:2]
        scale = min(side / (height * width) ** 0.5, _LONGEST / max(height, width))
        size = (max(round(each * scale / 32), 1) * 32 for each in (width, height))
        chances = self._finder.session(_as_input(_resized(image, *size)))
        quads, _ = self._finder.postprocess_op(chances, (height, width))
        return [_clockwise(quad.astype(np.float32)) for quad in quads]

    def read(self, image: Pixels, quad: Quad, direction: Direction) -> Region:
        width, height = (max(float(np.linalg.norm(quad[0] - quad[n])), 2) for n in (1, 3))
        upright = np.array([[0, 0], [width, 0], [width, height], [0, height]], dtype=np.float32)
        turn, size = cv2.getPerspectiveTransform(quad, upright), (round(width), round(height))
        strip = cv2.warpPerspective(
            image, turn, size, flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE
        )
        text, middles, confidences = self._decode(
            np.rot90(strip) if direction is Direction.DOWN else strip
        )
        x, y = quad.mean(axis=0).tolist()
        box = Box.between(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
        lean = round(float(quad[3, 0] - quad[0, 0])) * (direction is Direction.DOWN)
        return Region(
            box, text, direction=direction, lean=lean, middles=middles, confidences=confidences
        )

    def _decode(self, strip: Pixels) -> tuple[str, tuple[float, ...], tuple[float, ...]]:
        length = min(max(round(_HEIGHT * strip.shape[1] / strip.shape[0]), 2 * _STEP), _LONGEST)
        padded = np.zeros((1, 3, _HEIGHT, max(length + 2 * _STEP, 160)), dtype=np.float32)
        padded[..., :length] = _as_input(_resized(strip, length, _HEIGHT))
        chances = self._reader.session(padded)[0][:, self._answers]
        best = (chances * self._odds).argmax(axis=1)
        # A character is a stretch of steps with the same answer.
        starts = np.flatnonzero(np.diff(best, prepend=-1)).tolist()
        found = [
            (
                self._chars[best[start]],
                round(min((start + end) / 2 * _STEP / length, 0.999), 3),
                round(float(chances[start:end, best[start]].max()), 3),
            )
            for start, end in zip(starts, [*starts[1:], len(best)], strict=True)
            if best[start]
        ]
        chars, middles, confidences = zip(*_once(found), strict=True) if found else ((), (), ())
        return "".join(chars), _steadied(middles), confidences


@cache
def networks() -> Networks:
    return Networks()


def quad_of(box: Box, lean: float = 0) -> Quad:
    left, top, right, bottom = box.edges
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    shifts = [(-lean / 2, 0)] * 2 + [(lean / 2, 0)] * 2
    return np.array(corners, dtype=np.float32) + np.array(shifts, dtype=np.float32)


def _clockwise(corners: Quad) -> Quad:
    """The finder takes the two leftmost for the left side, which a leaning column belies."""
    x, y = (corners - corners.mean(axis=0)).T
    around = corners[np.argsort(np.arctan2(y, x))]
    across, down = (np.roll(around, -1, axis=0) - around).T
    return np.roll(around, -int(np.abs(np.arctan2(down, across)).argmin()), axis=0)


def _once(found: list[tuple[str, float, float]]) -> list[tuple[str, float, float]]:
    """Where the reader wavers, it gives two answers for one character."""
    usual, kept = _usual_step([middle for _, middle, _ in found]), found[:1]
    for each in found[1:]:
        if each[1] - kept[-1][1] < 0.4 * usual and min(each[2], kept[-1][2]) < DOUBTFUL:
            kept[-1] = max(kept[-1], each, key=lambda answer: answer[2])
        else:
            kept.append(each)
    return kept


def _steadied(middles: Sequence[float]) -> tuple[float, ...]:
    """It answers a little early or late, whereas characters are set evenly."""
    usual, steady = _usual_step(middles), list(middles)
    for index in range(1, len(middles) - 1):
        if middles[index + 1] - middles[index - 1] < 2.6 * usual:
            steady[index] = round(sum(middles[index - 1 : index + 2]) / 3, 3)
    return tuple(steady)


def _usual_step(middles: Sequence[float]) -> float:
    return float(np.median(np.diff(middles))) if len(middles) > 2 else 0


def _resized(image: Pixels, width: int, height: int) -> Pixels:
    method = cv2.INTER_AREA if height < image.shape[0] else cv2.INTER_CUBIC
    return cv2.resize(image, (width, height), interpolation=method)


def _as_input(image: Pixels) -> Pixels:
    return (image.astype(np.float32) / 127.5 - 1).transpose(2, 0, 1)[None]
