import pytest
from django.core.exceptions import PermissionDenied

from editions.layers.keeping import change_layer, fork, write_new
from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from editions.layers.revising import revert
from editions.lexicon.annotating import naming, review, withdraw
from editions.lexicon.attesting import counts_of
from editions.lexicon.changing import create
from editions.lexicon.models import Attestation
from editions.library.models import Work
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import Kind
from tests.support.layers import correct, person, select
from tests.support.library import load_and_align
from tests.support.thesaurus import TEXT, assign, attested, chief, new_sense


@pytest.fixture
def sense(db):
    return new_sense()


@pytest.fixture
def made(edition, sense):
    return assign(edition, "學", sense, after="子曰子")


def test_nobody_approves_their_own(made):
    for verdict in ("approve", "example"):
        with pytest.raises(PermissionDenied, match="Nobody"):
            review(made, verdict, user=person("student"))
    review(made, "comment", user=person("student"), text="I am not sure.")
    review(made, "approve", user=person("peer"))

    with pytest.raises(PermissionDenied):  # which TLS allows once another has spoken
        review(made, "approve", user=person("student"))


def test_each_peer_has_one_vote(made):
    for verdict in ("approve", "approve", "delete", "approve"):
        standing = review(made, verdict, user=person("peer"))
    assert (standing.approvals, standing.objections) == (1, 0)
    assert attested(approved=True) == ["學"]

    assert review(made, "abstain", user=person("peer")).approvals == 0
    assert (attested(approved=True), attested(approved=False)) == ([], ["學"])


def test_two_votes_that_outnumber_the_approvals_delete_it_until_an_editor_restores_it(made):
    for name in ("a", "b"):
        review(made, "approve", user=person(name))
    for name in ("c", "d"):
        assert review(made, "delete", user=person(name))
    assert review(made, "delete", user=person("e")) is None and attested() == []
    with pytest.raises(Invalid, match="withdrawn"):
        review(made, "approve", user=person("f"))

    revert(made.layer.revisions.latest("number"), user=chief())

    standing = review(Attestation.objects.in_full().get(), "delete", user=person("c"))
    assert (standing.approvals, standing.objections) == (2, 1)


def test_model_examples_come_first(edition, sense, made):
    later = assign(edition, "學", sense, after="不器")
    review(later, "example", user=person("peer"))
    assert list(Attestation.objects.filter(example=True)) == [later]
    review(later, "no-example", user=person("other"))
    assert attested(example=True) == []


def test_only_its_author_or_an_editor_withdraws_it(edition, sense, made):
    with pytest.raises(PermissionDenied):
        withdraw(made, user=person("peer"))
    withdraw(made, user=person("student"))
    withdraw(assign(edition, "習", sense), user=person("professor", edition.work))
    assert attested() == []


def test_a_word_gets_a_sense_once(edition, sense, made):
    with pytest.raises(Invalid, match="here already"):
        assign(edition, "學", sense, person("peer"), after="子曰子")
    with pytest.raises(Invalid, match="no standing sense"):
        assign(edition, "學", sense.word)


def test_after_an_insertion_and_a_split_every_sense_and_device_is_on_its_words(
    edition, sense, made
):
    device = create(Kind.DEVICE, {"name": "QUESTION"}, user=chief()).article
    assign(edition, "時習", sense), assign(edition, "之", sense)
    assign(edition, "習之不亦", device, note="across two phrases")

    correct(edition, "學而", "學了而", after="子曰子")
    draft = select(edition, "時", chief()).punctuated("，", divides=True)
    approve(contribute(draft, user=person("student")), user=chief())

    assert attested() == ["學", "時，習", "習之，不亦", "之"]


def test_a_sense_on_inserted_text_does_not_block_the_layer_once_that_is_reverted(edition, sense):
    insertion = correct(edition, "時習", "時時習")
    assign(edition, "時時習", sense), assign(edition, "時時", sense)
    revert(insertion, user=chief())

    assign(edition, "說", sense)

    assert attested() == ["時習", "時", "說"]


def test_senses_follow_a_changed_source_with_their_reviews_and_dates(edition, write, made):
    review(made, "example", user=person("peer"))
    load_and_align(write("Mini.xml", TEXT.replace("學而第一", "論語卷一學而第一")))

    now = Attestation.objects.get()
    assert (attested(), now.entry.first_gap) == (["學"], made.entry.first_gap + 4)
    assert (now.example, now.created_at) == (True, made.created_at)


def test_counts_are_of_what_the_user_may_see_and_of_each_annotation_once(edition, sense, made):
    owner, other = person("owner"), person("other")
    draft = select(edition, "習", owner).marked("sense", naming(sense))
    write_new(draft, "Mine", user=owner, shown=False)
    change_layer(fork(made.layer, user=other), user=other, visibility="public")
    pending = contribute(select(edition, "說", other).marked("sense", naming(sense)), user=other)

    def count(user):
        return counts_of([sense.key], user).get(sense.key, 0), len(attested(user))

    assert (count(owner), count(other)) == ((2, 2), (1, 1))
    approve(pending, user=chief())
    assert count(other) == (2, 2)
    Work.objects.filter(pk=edition.work_id).update(private=True)
    assert count(other) == (0, 0)
