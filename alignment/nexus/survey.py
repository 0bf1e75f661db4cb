"""The job that follows a work's pairs, and draws what needs several of them."""

from alignment.nexus.curation import carry_curated_links
from alignment.nexus.divisions import carry_divisions
from alignment.nexus.inference import infer_commentary
from alignment.nexus.models import Alignment, Survey
from alignment.nexus.planning import edition_pairs, state_of
from editions.library.models import Work


def survey_work(work_id: int) -> None:
    work = Work.objects.filter(pk=work_id).first()
    if work is None:
        return
    state, editions = state_of(work), list(work.editions.with_text())
    wanted = {(a.pk, b.pk) for a, b in edition_pairs(work)}
    stored = Alignment.objects.filter(a__work=work).values_list("a", "b", "paired")
    paired = {frozenset([a, b]): count for a, b, count in stored if (a, b) in wanted}
    carry_curated_links(work)
    infer_commentary(editions, paired)
    carry_divisions(work, editions)
    if len(paired) == len(wanted):
        Survey.objects.update_or_create(work=work, defaults={"state": state})
