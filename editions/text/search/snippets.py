"""A hit as it is shown: the match, with what stands before and after it."""

from collections.abc import Iterable, Sequence
from itertools import groupby, islice, pairwise
from typing import NamedTuple

from editions.text.passage import Passage
from editions.text.scanning import Scanned
from editions.text.span import Span, merged
from editions.text.tokens import Role, Script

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


def matched(passage: Passage, start: int, size: int, *, bridging: bool) -> list[Span]:
    """The tokens of a match, in several stretches if it passes over notes."""
    start = min(
        max(start, passage.start), passage.end - 1
    )  # an approval may have just come between
    if not bridging:
        return [Span(start, min(start + size, passage.end))]
    root = (tp for tp in range(start, passage.end) if tp == start or passage.role(tp) != Role.NOTE)
    return merged([Span(tp, tp + 1) for tp in islice(root, size)])


def snippet_in(passage: Passage, stretches: Sequence[Span], width: int) -> Snippet:
    start, end = stretches[0].start, stretches[-1].end
    match = _runs(passage, stretches[0])
    for former, stretch in pairwise(stretches):
        note = Span(former.end, stretch.start)
        text = passage.text(
            note.within(Span(note.start, note.start + _SHOWN_OF_A_NOTE)), punctuation=False
        )
        match += [Run(text + "…" * (len(note) > _SHOWN_OF_A_NOTE), True, True)]
        match += _runs(passage, stretch)
    # The punctuation at its ends is context.
    lead, trail = passage.before.get(start, ""), passage.after.get(end - 1, "")
    match[0] = match[0]._replace(text=match[0].text.removeprefix(lead))
    match[-1] = match[-1]._replace(text=match[-1].text.removesuffix(trail))
    before = [*_runs(passage, Span(max(start - width, 0), start)), Run(lead, match[0].note)]
    after = [Run(trail, match[-1].note), *_runs(passage, Span(end, end + width))]
    return Snippet(_joined(before), match, _joined(after))


def _runs(passage: Passage, span: Span) -> list[Run]:
    span, runs = span.within(passage.span), []
    start = span.start
    roles = passage.roles[start - passage.start : span.end - passage.start]
    for note, same in groupby(roles, Role.NOTE.__eq__):
        end = start + len([*same])
        runs.append(Run(passage.text(Span(start, end)), note))
        start = end
    return runs


def _joined(runs: Iterable[Run]) -> list[Run]:
    alike = groupby((run for run in runs if run.text), lambda run: run.note)
    return [Run("".join(run.text for run in same), note) for note, same in alike]


def units_of(scanned: Scanned) -> list[str]:
    """Each token, and after a tab whatever stands between it and the next."""
    return [_unit(token, gap) for token, gap in zip(scanned.tokens, scanned.gaps[1:], strict=True)]


def units_in(passage: Passage) -> list[str]:
    units, start = list(passage.chars), passage.start
    for tp, token in passage.long.items():
        units[tp - start] = token
    for tp in {*passage.after, *(tp - 1 for tp in passage.before if tp > start)}:
        gap = passage.after.get(tp, "") + passage.before.get(tp + 1, "")
        units[tp - start] = _unit(units[tp - start], gap)
    return units


def _unit(token: str, gap: str) -> str:
    return token + "\t" + gap.replace("\n", " ").replace("\t", " ") if gap else token


def snippet_among(units: Sequence[str], match: Span, width: int, lead: str = "") -> Snippet:
    """`lead` stands before the first unit."""
    start, end = match.start, match.end
    token, _, trail = units[end - 1].partition("\t")
    parts = (
        units[start - width : start] if start > width else [lead, *units[:start]],
        [*units[start : end - 1], token],
        [trail, *units[end : end + width]],
    )
    return Snippet(*(_joined([Run("".join(part).replace("\t", ""))]) for part in parts))
