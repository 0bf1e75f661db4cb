"""Marks where two passages differ."""

from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from editions.text.terms import Terms, spelt

_KINDS = {"replace": "other", "insert": "addition"}
_AROUND = 12


class Run(NamedTuple):
    text: str
    kind: str = ""  # "other", "form" or "addition"; an "omission" or "leap" has no text


def marked(ours: str, theirs: str, focus: tuple[float, float] = (0, 1)) -> list[Run]:
    """Theirs, against ours. Of a long one, only what is near two shares of our length."""
    both, offset = Terms(f"{ours}\n{theirs}", fold=True), len(ours) + 1
    edges = list(zip(both.starts.tolist(), both.ends.tolist(), strict=True))
    first, ids = int(both.starts.searchsorted(offset)), both.ids.tolist()
    words = [spelt(both.text[start:end]) for start, end in edges]
    steps, count = Levenshtein.opcodes(ids[:first], ids[first:]), len(ids) - first
    kinds, omissions = [""] * count, {e.dest_start for e in steps if e.tag == "delete"}
    for step in steps:
        for n, own in enumerate(range(step.dest_start, step.dest_end), step.src_start):
            is_form = step.tag == "equal" and words[first + own] != words[n]
            kinds[own] = "form" if is_form else _KINDS.get(step.tag, "")
    low, high = int(focus[0] * count) - _AROUND, int(focus[1] * count) + _AROUND
    low, high = low if low > _AROUND else 0, high if high < count - _AROUND else count
    runs, done = [Run("", "leap")] * bool(low), edges[first + low][0] if low else offset
    for own in range(low, high):
        start, end = edges[first + own]
        _add(runs, both.text[done:start], "")
        runs += [Run("", "omission")] * (own in omissions)
        _add(runs, both.text[start:end], kinds[own])
        done = end
    if high < count:
        return [*runs, Run("", "leap")]
    _add(runs, both.text[done:], "")
    return runs + [Run("", "omission")] * (count in omissions)


def _add(runs: list[Run], text: str, kind: str) -> None:
    if runs and runs[-1].kind == kind:
        runs[-1] = Run(runs[-1].text + text, kind)
    elif text:
        runs.append(Run(text, kind))
