"""Nothing is a kind of itself, or a part of itself, by however many steps."""

from collections.abc import Callable, Iterable


def way_up(start: str, goal: str, above: Callable[[str], Iterable[str]]) -> list[str]:
    """The shortest, with both its ends. Nothing if there is none."""
    below: dict[str, str] = {start: ""}
    waiting = [start]
    for key in waiting:
        if key == goal:
            way = [key]
            while below[way[-1]]:
                way.append(below[way[-1]])
            return way[::-1]
        for parent in above(key):
            if parent not in below:
                below[parent] = key
                waiting.append(parent)
    return []
