import pytest
from django.core.exceptions import PermissionDenied

from editions.jobs.models import Job
from editions.layers import reviewing
from editions.layers.appending import Superseded
from editions.layers.discussion import comment
from editions.layers.drafting import draft_of
from editions.layers.models import Entry, Layer, Notification, Proposal, Revision
from editions.layers.proposing import amend, contribute, retract
from editions.layers.reviewing import Outdated, approve, pending_of
from editions.layers.revising import BuiltOn, restore, revert
from editions.layers.stacks import current_layer
from editions.text.layers.problems import Conflicts, Invalid
from tests.support.apparatus import load_edition
from tests.support.layers import annotate, correct, person, propose, select, stack, text
from tests.support.library import load_and_align
from tests.support.weaves import draft


def test_a_proposal_changes_nothing_until_it_is_approved(one, student, professor):
    proposal = propose(one, "常", "恆", student, reason="Taboo of Emperor Wen")
    assert "非常道" in text(one)

    revision = approve(proposal, user=professor)

    assert "非恆道。名可名，非常名" in text(one)
    assert (revision.author, revision.approver_name) == (student, "professor")
    assert (revision.summary, revision.reason) == ("Correct “常” to “恆”", "Taboo of Emperor Wen")
    assert [each.remark.event for each in Notification.objects.of(student)] == ["approved"]
    assert Job.objects.queued().filter(kind="realign").count() == 1


def test_a_note_needs_no_new_alignment(one):
    annotate(one, "天地", "Mawangdui has 萬物.")
    assert not Job.objects.queued().exclude(kind="plan-reuse")


def test_only_another_editor_approves_unless_the_work_allows_it(one, student, professor):
    with pytest.raises(PermissionDenied, match="Only an editor"):
        approve(propose(one, "常", "恆", student), user=student)
    own = propose(one, "天地", "萬物", professor)
    with pytest.raises(PermissionDenied, match="Another editor"):
        approve(own, user=professor)

    one.work.self_approval = True
    one.work.save()
    approve(Proposal.objects.get(pk=own.pk), user=professor)

    assert "無名萬物之始" in text(one)


def test_in_an_open_work_an_edit_is_live_and_anyone_can_revert_it(one, student):
    one.work.open_editing = True
    one.work.save()

    revision = propose(one, "常", "恆", student)
    assert "非恆道" in text(one)

    revert(revision, user=person("passer-by"))
    assert "非常道" in text(one)
    assert not Proposal.objects.exists()


def test_an_approval_applies_once(one, student, professor):
    proposal = propose(one, "可道", "可道也", student)
    seen_by_another = Proposal.objects.get(pk=proposal.pk)
    approve(proposal, user=professor)

    with pytest.raises(Outdated, match="approved already"):
        approve(seen_by_another, user=professor)
    assert text(one).startswith("道可道也，非")


def test_rival_proposals_wait_side_by_side_but_only_one_is_let_in(one, student, professor):
    first, second = (propose(one, "常", typed, student) for typed in "恆恒")
    approve(first, user=professor)

    with pytest.raises(Conflicts, match="“恒”› by student conflicts with ‹Correct “常” to “恆”"):
        approve(second, user=professor)
    assert Proposal.objects.get(pk=second.pk).state == "open"


def test_a_stale_edit_is_refused_only_where_the_text_has_changed(one, student):
    here, there = select(one, "常", student), select(one, "天", student)
    correct(one, "非常", "弗恆")

    with pytest.raises(Conflicts):
        contribute(here.retyped("恒"), user=student)
    assert contribute(there.retyped("萬"), user=student).state == "open"


def test_an_edit_in_a_former_source_is_refused(one, student, write):
    selection = select(one, "常", student)
    load_and_align(write("one.txt", "老子曰道可道，非常道。"), work_id="W")

    with pytest.raises(Superseded, match="changed source"):
        contribute(selection.retyped("恆"), user=student)


def test_a_part_is_approved_and_the_rest_rejected(one, student, professor):
    proposal = propose(one, "非常道名可名非常名", "非恆道。名可名，非恒名", student)
    first, _ = pending_of(proposal, stack(one))

    approve(proposal, user=professor, only=[first.id])
    assert (proposal.state, len(pending_of(proposal, stack(one)))) == ("open", 1)
    reviewing.reject(proposal, user=professor, text="Keep one form.")

    assert proposal.state == "partly-approved"
    assert "非恆道。名可名，非常名" in text(one)


def test_changes_are_asked_for_and_made(one, student, professor):
    proposal = propose(one, "常", "恒", student)
    reviewing.request_changes(proposal, user=professor, text="Use the full form.")
    amend(proposal, select(one, "常", student).retyped("恆"), user=student)
    comment(proposal, "Done.", user=student)

    with pytest.raises(Outdated, match="amended"):
        approve(proposal, user=professor, seen=1)
    approve(proposal, user=professor, seen=2)

    assert "非恆道" in text(one)
    assert [n.remark.event for n in Notification.objects.of(professor)] == ["commented", "amended"]
    assert proposal.layer.entries.count() == 2


def test_a_withdrawn_proposal_cannot_be_approved(one, student, professor):
    proposal = propose(one, "常", "恆", student)
    with pytest.raises(PermissionDenied):
        retract(proposal, user=professor)
    retract(proposal, user=student)

    with pytest.raises(Outdated, match="withdrawn already"):
        approve(proposal, user=professor)


def test_in_bulk_one_refusal_does_not_stop_the_others(one, student, professor):
    edits = [("常", "恆"), ("常", "恒"), ("天地", "萬物")]
    proposals = [propose(one, *edit, student) for edit in edits]

    refusals = reviewing.decide_all([(p, 1) for p in proposals], approving=True, user=professor)

    assert list(refusals) == [proposals[1]]
    assert "非恆道" in text(one) and "無名萬物" in text(one)


def test_a_revert_is_a_new_revision_and_can_be_reverted(one, professor):
    before, corrected = text(one), correct(one, "常", "恆")
    correct(one, "天地", "萬物")

    undone = revert(corrected, user=professor)
    assert text(one) == before.replace("天地", "萬物")
    with pytest.raises(Invalid, match="nothing left to undo"):
        revert(corrected, user=professor)
    revert(undone, user=professor)

    layer = current_layer(one)
    readings = [text(one, (layer, n))[5] + text(one, (layer, n))[18] for n in range(5)]
    assert readings == ["常天", "恆天", "恆萬", "常萬", "恆萬"]
    assert text(one, (layer, 0)) == before


def test_what_others_built_on_is_reverted_only_together_with_it(one, professor):
    before, inserted = text(one), correct(one, "可道", "可道也")
    annotate(one, "也", "As in Mawangdui.")
    correct(one, "也", "矣")

    with pytest.raises(BuiltOn, match="and 1 more"):
        revert(inserted, user=professor)
    revert(inserted, user=professor, cascade=True)

    assert text(one) == before
    assert not current_layer(one).entries.standing().exists()


def test_the_text_goes_back_to_any_revision(one, professor):
    kept = correct(one, "常", "恆")
    then = text(one)
    correct(one, "恆道", "")
    revert(correct(one, "天地", "萬物"), user=professor)

    restore(kept, user=professor)

    assert text(one) == then


def test_a_revision_cannot_be_changed_or_deleted(one):
    revision = correct(one, "常", "恆")
    for act in (revision.save, revision.delete):
        with pytest.raises(TypeError):
            act()


@pytest.mark.parametrize(
    ("operation", "cause"),
    [
        (draft("correction", 3, 400, text="恆"), "400 does not exist: the base text has 39 tokens"),
        (draft("correction", 5, 3, text="恆"), "ends before it starts"),
        (draft("note", "gone:b", "gone:a", text="?"), "no operation gone"),
        (draft("note", "first:2", text="?"), "first:2l does not exist: that operation has 1"),
        (draft("correction", 0, 1, text="道"), "would change nothing"),
        (draft("correction", 0, 1, text="道，"), "“，” is no token"),
        (draft("punctuation", 2, after="也"), "“也” is no punctuation"),
        (draft("punctuation", 2, 3, after="，"), "stands in one gap"),
        (draft("note", 0, 1, text="a\0b"), "control character U\\+0000"),
        (draft("tag", 0, 1, type="colour"), "person, place, date, title"),
        (draft("note", 0, 1, text="?", colour="red"), "no field “colour”"),
        (draft("gloss", 0, 1), "no kind “gloss”"),
        (draft("ordering", 0, pieces=[{"start": 0, "end": 9}, {"start": 8, "end": 12}]), "Two"),
    ],
)
def test_an_invalid_operation_is_refused_with_its_cause(one, student, operation, cause):
    counts = [model.objects.count() for model in (Layer, Revision, Entry, Proposal)]
    valid = draft("correction", 4, 5, id="first", text="恆")

    with pytest.raises(Invalid, match=f"Operation 2: .*{cause}"):
        contribute(draft_of(stack(one), [valid, operation]), user=student)

    assert [model.objects.count() for model in (Layer, Revision, Entry, Proposal)] == counts


def test_a_character_beside_a_long_deletion_can_be_corrected(db, write):
    edition, _ = load_edition(write("W.txt", "甲，" + "一二，" * 60 + "乙。丙"))
    correct(edition, "一二" * 60, "")
    student = person("student")

    assert select(edition, "甲", student).text() == text(edition).partition("乙")[0]
    contribute(select(edition, "乙", student).deleted(), user=student)
