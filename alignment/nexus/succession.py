"""Finds where a text's tokens went in its changed source, so that its layers can follow."""

import zlib
from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from alignment.engine.align import align
from alignment.engine.arrays import Ints, pairs_of
from alignment.nexus.models import UpheldReading
from alignment.nexus.witnesses import witness_of
from editions.formats.problems import Warnings
from editions.layers.carrying import carry_edition
from editions.library.models import BaseText, Edition, Work
from editions.library.passages import read_whole
from editions.text.codes import codes_of
from editions.text.succession import Succession

# In a passage that was rewritten, a character or two can be paired by chance.
_SHORTEST_RUN = 4
_MOST_LEFT = 20_000  # tokens; among more, runs that short would meet by chance


def carry_layers(work: Work, warnings: Warnings, **_: Any) -> None:
    """The follow-up of a load."""
    for edition in work.editions.with_text():
        succession = cache(succession_of)
        stranded = carry_edition(edition, succession)
        _carry_upheld(edition, succession)
        # The owners of private layers are told on the site, and nobody else.
        if count := sum(each.entry.layer.is_public for each in stranded):
            cause = "some annotations could not follow the changed text; the work's page lists them"
            warnings.add(edition.key, cause, detail=f"{count:,}")


def _carry_upheld(edition: Edition, succession: Callable[[BaseText, BaseText], Succession]) -> None:
    """One whose token has changed says nothing of the new text, and stays behind."""
    before = {"text__edition_key": edition.key, "text__version": edition.text.version - 1}
    upheld = UpheldReading.objects.filter(text__work=edition.work_id, **before)
    for each in upheld.select_related("text") if edition.text.version > 1 else ():
        if (tp := succession(each.text, edition.text).token(each.tp)) is not None:
            same = UpheldReading.objects.filter(text=edition.text, tp=tp, inserts=each.inserts)
            if not same.exists():
                upheld.filter(pk=each.pk).update(text=edition.text, tp=tp)


def succession_of(former: BaseText, text: BaseText) -> Succession:
    places = np.full(former.length, -1, np.int32)
    if former.script == text.script:
        runs = align(witness_of(former), witness_of(text)).rows[:, :3]
        old, new = pairs_of(runs[runs[:, 2] >= min(_SHORTEST_RUN, former.length, text.length)])
        ours, theirs = _as_written(former), _as_written(text)
        same = ours[old] == theirs[new]
        places[old[same]] = new[same]
        _pair_the_rest(places, ours, theirs)
    return Succession(places, text.length)


def _pair_the_rest(places: Ints, ours: Ints, theirs: Ints) -> None:
    """Aligning passes over short pieces that have moved, or have become notes or ceased to be."""
    taken = np.zeros(len(theirs), bool)
    taken[places[places >= 0]] = True
    left, free = np.flatnonzero(places < 0), np.flatnonzero(~taken)
    if max(len(left), len(free)) > _MOST_LEFT:
        return
    known = _unique_runs(free, theirs)
    for run, old in _unique_runs(left, ours).items():
        if (new := known.get(run)) is None:
            continue
        for offset in range(_SHORTEST_RUN):
            if places[old + offset] < 0 and not taken[new + offset]:
                places[old + offset], taken[new + offset] = new + offset, True


def _unique_runs(among: Ints, keys: Ints) -> dict[bytes, int]:
    """Where each begins that stands only once among those places."""
    last = _SHORTEST_RUN - 1
    starts = among[:-last][among[last:] - among[:-last] == last].tolist()
    runs = [keys[start : start + _SHORTEST_RUN].tobytes() for start in starts]
    counts = Counter(runs)
    return {run: start for run, start in zip(runs, starts, strict=True) if counts[run] == 1}


def _as_written(text: BaseText) -> Ints:
    """A number for each token, in which variant forms differ."""
    parts = []
    for chunk in read_whole(text, kinds=()):
        keys = codes_of(chunk.chars).astype(np.int32)
        for tp, written in chunk.long.items():
            keys[tp - chunk.start] = -1 - zlib.crc32(written.encode()) // 2
        parts.append(keys)
    return np.concatenate(parts)
