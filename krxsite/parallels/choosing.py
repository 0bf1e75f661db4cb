"""Which of a work's parallels a page or the API is asked for."""

from typing import Any

from django.db.models import Case, F, When
from rest_framework import serializers

from alignment.analysis.models import Parallel
from alignment.analysis.models.parallels import ParallelQuerySet
from alignment.analysis.parallels.lookup import in_state, recurrences
from editions.library.lookup import NotFound, find_base, find_edition, find_work
from editions.library.models import User, Work
from editions.text.span import Span

_FARTHEST = 2**31 - 1


class ParallelQuery(serializers.Serializer[Any]):
    state = serializers.ChoiceField(
        ["found", "confirmed", "rejected", "stock", "any"],
        required=False,
        help_text="Without it, all but stock formulas and what is rejected.",
    )

    edition = serializers.CharField(required=False, max_length=300, help_text="Of from and to.")
    to = serializers.IntegerField(min_value=0, max_value=_FARTHEST, required=False)

    def get_fields(self) -> dict[str, Any]:
        other = serializers.CharField(required=False, max_length=300, help_text="The other work.")
        start = serializers.IntegerField(min_value=0, max_value=_FARTHEST, required=False)
        label = serializers.ChoiceField(Parallel.Label.choices, required=False)
        return super().get_fields() | {"with": other, "from": start, "label": label}


def chosen(work: Work, query: dict[str, Any], user: User) -> ParallelQuerySet:
    """In the order of the work's text. Raises `NotFound`."""
    other = find_work(query["with"], user) if "with" in query else None
    found = Parallel.objects.visible_to(user).of_work(work, other)
    if query.get("state") != "any":
        found = found.filter(in_state(query.get("state", "")))
    if "label" in query:
        found = found.filter(label=query["label"])
    if query.keys() & {"from", "to"}:
        base, start = find_base(work), query.get("from", 0)
        text = (find_edition(work, query["edition"]) if "edition" in query else base).text
        span = Span(start, max(query.get("to", start + 1), start)).within(text.span)
        near = recurrences(text, span, base.text, user)
        found = found.filter(pk__in=[each.parallel.pk for each in near])
    own = Case(When(a__work=work, then=F("a_start")), default=F("b_start"))
    return found.with_texts().order_by(own, "pk")


def find_parallel(pk: int, user: User) -> Parallel:
    numbered = Parallel.objects.with_texts().filter(pk=min(pk, _FARTHEST))
    if found := numbered.visible_to(user).first():
        return found
    works = Work.objects.visible_to(user)
    if former := numbered.filter(a__work__in=works, b__work__in=works).decided().first():
        said = " ".join(filter(None, [former.state, former.label, former.note]))
        raise NotFound(
            f"Parallel {pk} of {former.a.work} and {former.b.work} is of words that a changed "
            f"source lacks, and returns if they do. {former.reviewer} had decided: {said}"
        )
    raise NotFound(
        f"There is no parallel {pk}. Unless an editor has decided on one, "
        "it lasts only until its works are compared anew."
    )
