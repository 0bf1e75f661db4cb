"""The job that compares two shelves of works, or the works of one among themselves."""

from collections import defaultdict

from django.db import transaction

from alignment.analysis.models import Compared, Parallel
from alignment.analysis.parallels.comparing import Readied, as_parallels, parts_in
from alignment.engine.reuse.finding import among, between
from editions.library.models import BaseText
from editions.library.sql import insert_many
from editions.text.span import Span

_COLUMNS = [each.attname for each in Parallel._meta.concrete_fields if not each.primary_key]


def compare_shelves(ours: list[list[int]], theirs: list[list[int]]) -> None:
    one, other = _readied(ours), _readied(theirs)
    streams = [each.stream for each in one]
    if not theirs:
        _store(as_parallels(among(streams), one, one))
    elif one and other:
        _store(as_parallels(between(streams, [each.stream for each in other]), one, other))


def _readied(shelf: list[list[int]]) -> list[Readied]:
    """Without any text that was removed while the job waited."""
    texts = BaseText.objects.in_bulk([pk for pk, _ in shelf])
    return [Readied.whole(texts[pk]).cut(n, parts_in(texts[pk])) for pk, n in shelf if pk in texts]


@transaction.atomic
def _store(found: list[Parallel]) -> None:
    """None that is there already, be it from an earlier run or decided by an editor."""
    ours, theirs = {each.a_id for each in found}, {each.b_id for each in found}
    # Locked, so that two runs of a job take turns.
    markers = Compared.objects.select_for_update().filter(text__in=ours | theirs).order_by("pk")
    present = set(markers.values_list("text", flat=True))
    stored = Parallel.objects.filter(a__in=ours, b__in=theirs)
    stored |= Parallel.objects.filter(a__in=theirs, b__in=ours)
    known = set(stored.values_list("a", "a_start", "b", "b_start"))
    known |= {(b, b_start, a, a_start) for a, a_start, b, b_start in known}
    decided: dict[tuple[int, int], list[tuple[Span, Span]]] = defaultdict(list)
    for each in stored.decided():
        decided[each.a_id, each.b_id].append(each.spans)
        decided[each.b_id, each.a_id].append(each.spans[::-1])

    def is_new(each: Parallel) -> bool:
        if (each.a_id, each.a_start, each.b_id, each.b_start) in known:
            return False
        here, there = each.spans
        near = decided.get((each.a_id, each.b_id), ())
        return not any(here.overlaps(a) and there.overlaps(b) for a, b in near)

    new = (each for each in found if {each.a_id, each.b_id} <= present and is_new(each))
    insert_many(Parallel, _COLUMNS, ([getattr(each, name) for name in _COLUMNS] for each in new))
