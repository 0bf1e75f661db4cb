"""What a query may have been meant as."""

import re
from typing import NamedTuple

from editions.text.search.query import BadQuery, parse_query

_SMALL_OPERATOR = re.compile(r"(?<=\s)(and|or|not|near(/[0-9]+)?)(?=\s)", re.IGNORECASE)
_MOST_WORDS = 4


class Hint(NamedTuple):
    read_as: str
    offer: str
    query: str


def hint_for(typed: str, *, found: bool) -> Hint | None:
    """At most one, and only a query that can be run."""
    hint = _hint(typed.strip(), found)
    try:
        return hint if hint and parse_query(hint.query) != parse_query(typed) else None
    except BadQuery:
        return None


def _hint(typed: str, found: bool) -> Hint | None:
    # A Chinese input method types the wide mark, but so does the end of a pasted question.
    if (narrowed := re.sub("？(?=[？\\w])", "?", typed)) != typed:
        return Hint("？ was read as punctuation.", "Take it for any one character.", narrowed)
    if found:
        return None
    if (raised := _SMALL_OPERATOR.sub(lambda word: word[0].upper(), typed)) != typed:
        return Hint("Operators count only in capitals.", f"Search for {raised}.", raised)
    if 1 < len(words := typed.split()) <= _MOST_WORDS and not _SMALL_OPERATOR.search(typed):
        joined = " AND ".join(words)
        return Hint("The words were read as one phrase.", "Look for them near each other.", joined)
    return None
