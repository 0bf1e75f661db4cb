"""Which parallels a stretch of any edition has, by way of its work's base edition."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.db.models import Q

from alignment.analysis.models import Parallel
from alignment.engine.arrays import pairs_of
from alignment.nexus.maps import read_maps
from editions.library.models import BaseText, User, Work
from editions.text.span import Span, merged

MOST_FOUND = 2000
_MOST_STRETCHES, _BRIDGE = 20, 200


class Recurrence(NamedTuple):
    parallel: Parallel
    span: Span  # in the text that was asked about


def recurrences(text: BaseText, span: Span, base: BaseText, user: User) -> list[Recurrence]:
    """The weightiest first. Rejected ones too."""
    visible = Parallel.objects.visible_to(user).with_texts().order_by("-score", "pk")
    own = visible.touching(text, [span])
    found = [Recurrence(e, e.seen_from(text.work_id)[0].span) for e in own[:MOST_FOUND]]
    if base == text or not (stored := read_maps(text, [span], [base.pk]).get(base.pk)):
        return found
    here, there = pairs_of(stored.token_map.rows[:, :3])
    inside = (span.start <= here) & (here < span.end)
    here, there = here[inside], there[inside]
    stretches = merged([Span(tp, tp + 1) for tp in there.tolist()], bridge=_BRIDGE)
    longest = sorted(stretches, key=len, reverse=True)[:_MOST_STRETCHES]
    for each in visible.touching(base, longest)[:MOST_FOUND]:
        theirs = each.seen_from(text.work_id)[0].span
        if len(ours := here[np.flatnonzero((theirs.start <= there) & (there < theirs.end))]):
            found.append(Recurrence(each, Span(int(ours.min()), int(ours.max()) + 1)))
    return found


def by_date(work: Work) -> tuple[bool, int, str]:
    return work.year is None, work.year or 0, work.key


def in_state(state: str) -> Q:
    """Besides those of a parallel, `stock` is a state. Nothing means all that is worth reading."""
    formula = Q(stock=True, state=Parallel.State.FOUND)
    if state == "stock":
        return formula
    return (Q(state=state) if state else ~Q(state=Parallel.State.REJECTED)) & ~formula


def edited_among(parallels: Sequence[Parallel], user: User) -> set[int]:
    works = {text.work_id for each in parallels for text in (each.a, each.b)}
    return set(Work.objects.edited_by(user).filter(pk__in=works).values_list("pk", flat=True))
