"""Changes places in a file, and keeps its encoding, byte-order marks and line ends."""

import re
from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

from editions.formats.files import File

_MARKED = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_UNREAD = re.compile("\ufeff|\r(?=\ufeff*\n)")  # `File.text` has nothing for these


class Splice(NamedTuple):
    """Counted in the file's `text()`."""

    start: int
    end: int
    text: str


def spliced(file: File, splices: list[Splice]) -> File:
    """The splices are in order, and none overlaps another."""
    marked = (name for name in _MARKED if file.data.startswith("\ufeff".encode(name)))
    encoding = next(marked, "utf-8")
    raw = file.data.decode(encoding)
    unread = list(_UNREAD.finditer(raw))
    places = [match.start() - count for count, match in enumerate(unread)]
    # A byte-order mark belongs before its place, and a carriage return with the newline behind it.
    keys = [2 * place + (match[0] == "\r") for place, match in zip(places, unread, strict=True)]
    keys = list(accumulate(keys, max))

    def position(place: int) -> int:
        return place + bisect_left(keys, 2 * place + 1)

    parts, done = [], 0
    for start, end, text in splices:
        parts += [raw[done : position(start)], text]
        done = position(end)
    return File(file.name, ("".join(parts) + raw[done:]).encode(encoding), file.origin)
