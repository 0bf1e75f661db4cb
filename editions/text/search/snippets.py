"""A hit as it is shown: the match, with what stands before and after it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from editions.text.passage import Passage
from editions.text.scanning import Scanned
from editions.text.search.rows import STOP
from editions.text.span import Span
from editions.text.tokens import Script

WIDTHS = {Script.HAN: 20, Script.ALPHABETIC: 45}  # of the context, in tokens
FIRST_IDEOGRAPH = "\u2e80"
_SHOWN_OF_A_NOTE = 4


class Run(NamedTuple):
    text: str
    note: bool = False
    passed: bool = False  # a note inside a match that is no part of it, cut short


class Snippet(NamedTuple):
    before: list[Run]
    match: list[Run]
    after: list[Run]

    def plain(self) -> tuple[str, str, str]:
        before, match, after = ("".join(r.text for r in part if not r.passed) for part in self)
        return before, match, after


def snippet_of(
    text: Callable[[int, int], str],
    token: Callable[[int], Sequence[str]],
    around: Span,
    parts: Sequence[Span],
    note_edges: Sequence[int],
) -> Snippet:
    """`text` is of the tokens in a range. `token` is one, amid its punctuation."""

    def runs(start: int, end: int) -> list[Run]:
        first = bisect_right(note_edges, start)
        edges = [start, *note_edges[first : bisect_left(note_edges, end)], end]
        return [Run(text(*ends), n % 2 == 1) for n, ends in enumerate(pairwise(edges), first)]

    start, end = parts[0].start, parts[-1].end
    match = runs(start, parts[0].end)
    for former, part in pairwise(parts):
        note = range(former.end, part.start)
        shown = "".join(token(index)[1] for index in note[:_SHOWN_OF_A_NOTE]).partition(STOP)
        cut = "…" * bool(shown[1] or note[_SHOWN_OF_A_NOTE:])
        match += [Run(shown[0] + cut, True, True), *runs(part.start, part.end)]
    # The punctuation at its ends is context.
    lead, trail = token(start)[0], token(end - 1)[2]
    match[0] = Run(match[0].text.removeprefix(lead), match[0].note)
    match[-1] = Run(match[-1].text.removesuffix(trail), match[-1].note)
    before = [*runs(around.start, start), Run(lead, match[0].note)]
    return Snippet(
        _joined(before), match, _joined([Run(trail, match[-1].note), *runs(end, around.end)])
    )


def _joined(runs: Iterable[Run]) -> list[Run]:
    joined: list[Run] = []
    for run in runs:
        if joined and joined[-1].note == run.note:
            joined[-1] = Run(joined[-1].text + run.text, run.note)
        elif run.text:
            joined.append(run)
    return joined


def one_line(text: str) -> str:
    """Tabs and line ends are what parts things in a row."""
    return text and text.replace("\n", " ").replace("\t", " ")


def one_line_each(texts: dict[int, str]) -> dict[int, str]:
    whole = "".join(texts.values())
    return texts if one_line(whole) == whole else {tp: one_line(each) for tp, each in texts.items()}


def units_of(scanned: Scanned) -> list[str]:
    """Each token, and after a tab whatever stands between it and the next."""
    pairs = zip(scanned.tokens, scanned.gaps[1:], strict=True)
    return [f"{token}\t{one_line(gap)}" if gap else token for token, gap in pairs]


def units_in(passage: Passage) -> list[str]:
    units, start = list(passage.chars), passage.start
    for tp, token in passage.long.items():
        units[tp - start] = token
    gaps = dict(passage.after)
    for tp, before in passage.before.items():
        if tp > start:
            gaps[tp - 1] = gaps.get(tp - 1, "") + before
    for tp, gap in one_line_each(gaps).items():
        units[tp - start] += f"\t{gap}"
    return units


def snippet_among(units: Sequence[str], match: Span, lead: str = "") -> Snippet:
    """`lead` stands before the first unit."""
    start, end = match.start, match.end
    width = WIDTHS[Script.HAN if units[start] >= FIRST_IDEOGRAPH else Script.ALPHABETIC]
    token, _, trail = units[end - 1].partition("\t")
    parts = (
        units[start - width : start] if start > width else [one_line(lead), *units[:start]],
        [*units[start : end - 1], token],
        [trail, *units[end : end + width]],
    )
    return Snippet(*(_joined([Run("".join(part).replace("\t", ""))]) for part in parts))
