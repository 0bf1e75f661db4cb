"""Two whole editions as bars, with a ribbon wherever they have the same text."""

from bisect import bisect_right
from dataclasses import dataclass

import numpy as np

from alignment.engine.order import MOVED, SEAM_BEFORE
from alignment.nexus.models import Alignment
from editions.library.models import BaseText, Landmark
from editions.text.span import Span


@dataclass
class Ribbon:
    upper: Span
    lower: Span
    moved: bool
    chapter: Landmark | None  # of the upper edition


def ribbons_of(upper: BaseText, lower: BaseText, chapters: list[Landmark]) -> list[Ribbon] | None:
    """One for each chapter, or more where it is broken up. None if the pair is not aligned."""
    a, b = sorted([upper.pk, lower.pk])
    data = Alignment.objects.filter(a=a, b=b).values_list("ribbons", flat=True).first()
    if data is None:
        return None
    starts = [chapter.start for chapter in chapters]
    longest = upper.length // 40
    ribbons: list[Ribbon] = []
    for a_start, a_end, b_start, b_end, order in np.frombuffer(data, "<i4").reshape(-1, 5).tolist():
        spans = Span(a_start, a_end), Span(b_start, b_end)
        ours, theirs = spans if a == upper.pk else spans[::-1]
        index = bisect_right(starts, (ours.start + ours.end) // 2) - 1
        chapter = chapters[index] if index >= 0 else None
        last = ribbons[-1] if ribbons and not order & SEAM_BEFORE else None
        gap = min(ours.start - last.upper.end, theirs.start - last.lower.end) if last else 0
        if (
            last
            and last.chapter == chapter
            and gap < longest
            and (chapter or len(last.upper) < longest)
        ):
            last.upper, last.lower = (
                Span(last.upper.start, ours.end),
                Span(last.lower.start, theirs.end),
            )
        else:
            ribbons.append(Ribbon(ours, theirs, bool(order & MOVED), chapter))
    return ribbons
