"""Finds where a text's tokens went in its changed source, so that its layers can follow."""

import zlib
from typing import Any

import numpy as np

from alignment.engine.align import align
from alignment.engine.arrays import Ints, pairs_of
from alignment.nexus.witnesses import witness_of
from editions.formats.problems import Warnings
from editions.layers.carrying import carry_edition
from editions.library.models import BaseText, Work
from editions.library.passages import read_whole
from editions.text.succession import Succession

# In a passage that was rewritten, a character or two can be paired by chance.
_SHORTEST_RUN = 4


def carry_layers(work: Work, warnings: Warnings, **_: Any) -> None:
    """The follow-up of a load."""
    for edition in work.editions.with_text():
        stranded = carry_edition(edition, succession_of)
        # The owners of private layers are told on the site, and nobody else.
        if count := sum(each.entry.layer.is_public for each in stranded):
            cause = "some annotations could not follow the changed text; the work's page lists them"
            warnings.add(edition.key, cause, detail=f"{count:,}")


def succession_of(former: BaseText, text: BaseText) -> Succession:
    places = np.full(former.length, -1, np.int32)
    if former.script == text.script:
        runs = align(witness_of(former), witness_of(text)).rows[:, :3]
        old, new = pairs_of(runs[runs[:, 2] >= min(_SHORTEST_RUN, former.length, text.length)])
        same = _as_written(former)[old] == _as_written(text)[new]
        places[old[same]] = new[same]
    return Succession(places, text.length)


def _as_written(text: BaseText) -> Ints:
    """A number for each token, in which variant forms differ."""
    parts = []
    for chunk in read_whole(text, kinds=()):
        keys = np.frombuffer(chunk.chars.encode("utf-32-le"), np.int32).copy()
        for tp, written in chunk.long.items():
            keys[tp - chunk.start] = -1 - zlib.crc32(written.encode()) // 2
        parts.append(keys)
    return np.concatenate(parts)
