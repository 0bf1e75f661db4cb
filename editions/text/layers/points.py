"""The one address: a gap between base tokens, or a gap in or beside an operation's text."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache

from editions.text.layers.problems import Invalid

OPERATION_ID = r"[A-Za-z][A-Za-z0-9_-]{0,39}"
_NOTATION = re.compile(rf"(?:({OPERATION_ID}):)?([0-9]{{1,9}})?([lrba]?)")


class Side(StrEnum):
    """HypereiDoc's positions. These values are stored."""

    EITHER = ""
    LEFT = "l"  # of whatever is inserted in the gap: the point clings to the token before
    RIGHT = "r"
    BEFORE = "b"  # the operation as a whole
    AFTER = "a"


@dataclass(frozen=True, slots=True)
class Point:
    """Written `12`, `12l` or `12r` in the base, and `ID:2`, `ID:2l`, `ID:b` or `ID:a` elsewhere."""

    offset: int | None
    side: Side = Side.EITHER
    origin: str = ""  # an operation's id, or nothing for the base

    def __post_init__(self) -> None:
        if self.side in (Side.BEFORE, Side.AFTER):
            if self.offset is not None or not self.origin:
                raise Invalid(f"The position {self.side} takes an operation and no character.")
        elif self.offset is None or self.offset < 0:
            raise Invalid("A point needs a character from 0 up, or the position b or a.")

    @classmethod
    @lru_cache(maxsize=4096)  # a page of senses has hundreds, many of them alike
    def parse(cls, written: str) -> "Point":
        if not (parts := _NOTATION.fullmatch(written)):
            raise Invalid(f"“{written[:60]}” is no point, such as 12, 12l, 12r, ID:2 or ID:b.")
        return cls(None if parts[2] is None else int(parts[2]), Side(parts[3]), parts[1] or "")

    def __str__(self) -> str:
        place = f"{'' if self.offset is None else self.offset}{self.side}"
        return f"{self.origin}:{place}" if self.origin else place

    def leaning(self, side: Side) -> "Point":
        """With this side, unless it has one."""
        return self if self.side else replace(self, side=side)
