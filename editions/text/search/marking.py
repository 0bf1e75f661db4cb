"""Finds phrases again in a short text that is about to be shown."""

import re
from collections.abc import Collection

from editions.text.keys import key_of, scan_loose
from editions.text.search.query import Phrase


def split_at(text: str, phrases: Collection[Phrase]) -> list[str]:
    """Its parts, of which every second is a match."""
    if not phrases:
        return [text]
    pattern = "|".join(
        "".join(f"[{re.escape(forms)}]" if forms else "." for forms in phrase)
        for phrase in sorted(phrases, key=len, reverse=True)
    )
    tokens, gaps = scan_loose(text)
    # The gap before token n is unit 2n.
    units = [gaps[0], *(unit for pair in zip(tokens, gaps[1:], strict=True) for unit in pair)]
    parts, done = [], 0
    for match in re.finditer(pattern, "".join(map(key_of, tokens))):
        start, end = 2 * match.start() + 1, 2 * match.end()
        parts += ["".join(units[done:start]), "".join(units[start:end])]
        done = end
    return [*parts, "".join(units[done:])]
