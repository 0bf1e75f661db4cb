"""Editors' decisions on parallels, which outlast a new comparison and a changed source."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from alignment.analysis.models import Decision, Parallel
from alignment.analysis.parallels.lookup import edited_among
from alignment.nexus.succession import succession_of
from editions.formats.problems import Warnings
from editions.library.models import User, Work
from editions.text.layers.problems import Invalid
from editions.text.span import Span
from editions.text.succession import Succession

LONGEST_NOTE = 2000


def may_decide(parallel: Parallel, edited: set[int]) -> bool:
    """An editor of either work may."""
    return not edited.isdisjoint([parallel.a.work_id, parallel.b.work_id])


@transaction.atomic
def decide(parallel: Parallel, state: str, *, label: str = "", note: str = "", user: User) -> None:
    """Raises `Invalid`. `found` takes a decision back."""
    if not may_decide(parallel, edited_among([parallel], user)):
        raise PermissionDenied("Only an editor of one of the two works can decide on a parallel.")
    if state not in Parallel.State.values:
        raise Invalid(f"A parallel is one of {', '.join(Parallel.State.values)}.")
    if label and label not in Parallel.Label.values:
        raise Invalid(f"A label is one of {', '.join(Parallel.Label.values)}.")
    if len(note) > LONGEST_NOTE or not note.replace("\u3000", " ").isprintable():
        raise Invalid(f"A note is one line of at most {LONGEST_NOTE:,} characters.")
    said = {"state": state, "label": label * (state == Parallel.State.CONFIRMED), "note": note}
    decision = Decision(parallel=parallel, author_id=user.pk, **said)
    credit = {"reviewer": user.pk, "reviewed_at": decision.created_at}
    if not Parallel.objects.filter(pk=parallel.pk).update(**said, **credit):
        raise Invalid("These works have been compared anew. Open their parallels again.")
    decision.save()
    parallel.refresh_from_db()


def carry_decisions(work: Work, warnings: Warnings, **_: Any) -> None:
    """The follow-up of a load. What cannot follow stays stored on the former text."""
    for edition in work.editions.with_text().filter(text__version__gt=1):
        for former in work.texts.filter(edition_key=edition.key).exclude(pk=edition.text_id):
            if not (decided := list(Parallel.objects.decided().of_texts([former.pk]))):
                continue
            succession, lost = succession_of(former, edition.text), []
            for each in decided:
                end, span = ("a", each.spans[0]) if each.a_id == former.pk else ("b", each.spans[1])
                if moved := _carried(span, succession):
                    place = {f"{end}_start": moved.start, f"{end}_end": moved.end}
                    Parallel.objects.filter(pk=each.pk).update(**{end: edition.text}, **place)
                else:
                    lost.append(str(each.pk))
            if lost:
                cause = (
                    "some parallels that editors decided on are of words that the text now lacks"
                )
                warnings.add(edition.key, cause, detail=f"numbers {', '.join(lost)}")


def _carried(span: Span, succession: Succession) -> Span | None:
    """If half of its tokens are still there, and together."""
    places = succession.places[span.start : span.end]
    kept = places[places >= 0]
    if 2 * len(kept) < len(span) or kept.max() - kept.min() > 2 * len(span):
        return None
    return Span(int(kept.min()), int(kept.max()) + 1)
