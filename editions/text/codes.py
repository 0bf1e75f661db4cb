"""Text as an array of code points, and back."""

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.uint32]


def codes_of(text: str) -> Codes:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def text_of(codes: Codes) -> str:
    return codes.astype("<u4", copy=False).tobytes().decode("utf-32-le", "surrogatepass")
