import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied

from editions.layers.entries import state_of
from editions.layers.keeping import (
    Unsettled,
    change_layer,
    create_layer,
    fork,
    merge_layers,
    merged,
)
from editions.layers.models import Layer
from editions.layers.ordering import draft_ordering, units_of
from editions.layers.proposing import contribute, submit
from editions.layers.reading import Texts
from editions.layers.reviewing import approve
from editions.layers.revising import revert, withdraw, write
from editions.layers.stacks import as_made, current_layer
from editions.library.lookup import NotFound
from editions.text.layers.problems import Conflicts
from tests.support.layers import annotate, correct, notes, person, select, stack, text
from tests.support.library import edition, load_and_align


def retype(layer, words, typed):
    user = layer.owner
    return write(layer, select(layer.edition, words, user, layer).retyped(typed), user=user)


@pytest.fixture
def layer(one, student):
    return create_layer(one, "My readings", user=student, visibility="public")


def test_a_layer_changes_the_text_only_for_those_who_turn_it_on(one, layer):
    retype(layer, "常", "恆")

    assert "非常道" in text(one)
    assert "非恆道" in text(one, layer)
    assert layer.name == "student/my-readings"


def test_who_sees_a_layer(one, layer, student, professor):
    friend = person("friend")
    people = [AnonymousUser(), professor, friend, student]

    def seers():
        return [layer in Layer.objects.visible_to(user) for user in people]

    assert seers() == [True, True, True, True]
    change_layer(layer, user=student, visibility="shared", shared_with=["friend"])
    assert seers() == [False, False, True, True]
    with pytest.raises(PermissionDenied):
        write(layer, select(one, "常", friend).retyped("恆"), user=friend)
    change_layer(layer, user=student, visibility="private")
    assert seers() == [False, False, False, True]
    with pytest.raises(NotFound):
        stack(one, layer, user=professor)


def test_a_note_stays_on_its_words_through_corrections(one, professor):
    annotate(one, "不𥞤", "For 不穀.")
    annotate(one, "王公", "Kings and dukes.")

    revisions = [
        correct(one, "可道", "可道也"),
        correct(one, "天地之", ""),
        correct(one, "𥞤", "穀"),
        correct(one, "公", "侯等"),
    ]
    assert notes(stack(one))[0] == ["不穀", "王侯等"]

    for revision in revisions:
        revert(revision, user=professor)
    assert notes(stack(one))[0] == ["不𥞤", "王公"]


def test_a_layer_stays_valid_on_the_revision_that_it_depends_on(one, layer, student, professor):
    inserted = correct(one, "可道", "可道也")
    write(layer, select(one, "也", student).marked("note", {"text": "A particle."}), user=student)
    revert(inserted, user=professor)

    assert notes(as_made(layer, student)) == (["也"], {})
    now = stack(one, layer)
    assert [c.cause for c in notes(now)[1].values()] == ["withdrawn"]
    write(layer, select(one, "母", student).marked("note", {"text": "Mother."}), user=student)
    assert notes(as_made(layer, student)) == (["也", "母"], {})


def test_the_current_text_is_not_overruled_in_silence(one, layer):
    retype(layer, "常", "恒")
    correct(one, "常", "恆")

    texts = Texts([chosen := stack(one, layer)])

    assert "非恆道" in texts.passage(chosen.text, chosen.text.span).text()
    assert ["“恒”" in str(each) for each in texts.conflicts.values()] == [True]


def test_a_layer_does_not_move_onto_a_text_that_it_contradicts(one, layer, student):
    retype(layer, "常", "恒")
    correct(one, "常", "恆")
    correct(one, "天地", "萬物")

    with pytest.raises(Conflicts, match="恒"):
        retype(layer, "萬物之始", "眾物之始，")
    withdraw(layer, state_of(layer, one.text).standing, user=student)
    retype(layer, "萬物之始", "眾物之始，")

    assert as_made(layer, student).current.number == 2


def test_a_submitted_layer_is_frozen_and_keeps_its_authors(one, layer, student, professor):
    retype(layer, "常", "恆")
    copy = fork(layer, user=person("friend"))
    retype(copy, "天", "萬")
    proposal = submit(copy, user=copy.owner)
    retype(copy, "母", "毋。")

    approve(proposal, user=professor)

    assert "非恆道" in text(one) and "萬地" in text(one) and "之母" in text(one)
    authors = current_layer(one).entries.values_list("author_name", flat=True)
    assert sorted(authors) == ["friend", "student"]
    assert text(one, copy, user=copy.owner) == text(one).replace("母", "毋")


def test_a_proposal_cannot_build_on_a_private_layer(one, student):
    private = create_layer(one, "Draft", user=student)
    retype(private, "常", "恒")

    with pytest.raises(Conflicts, match="not part of this text"):
        contribute(select(one, "恒", student, private).retyped("恆"), user=student)


def test_a_merge_waits_until_each_conflict_is_settled(one, layer, student):
    inserted = retype(layer, "可道", "可道也，")
    friend = person("friend")
    copy = fork(layer, user=friend)
    retype(layer, "常", "恆"), retype(layer, "母", "毋。"), revert(inserted, user=student)
    retype(copy, "常", "恒"), retype(copy, "也", "矣，"), retype(copy, "天", "萬")

    with pytest.raises(Unsettled, match="2 conflicts") as raised:
        merge_layers([layer, copy], user=friend)
    overlap, orphan = sorted(raised.value.merge.disputes, key=lambda each: each.cause)
    drop, restore = [overlap.operation.id], [each.id for each in orphan.restorable]
    assert len(merged([layer, copy], user=friend, drop=drop)[0].disputes) == 1
    both = merge_layers([layer, copy], user=friend, drop=drop, restore=restore)

    assert text(one, both, user=friend).startswith(
        "道可道矣，非恆道。名可名，非常名。無名萬地之始，有名萬物之毋"
    )
    assert not merged([both, copy], user=friend)[0].disputes


def test_rival_orderings_coexist_and_move_no_note(db, tmp_path, student):
    pages = "".join(
        f"<pb:X_A_001-{n}a>¶\n{line}¶\n" for n, line in enumerate(["甲乙", "丙丁", "戊己"], 1)
    )
    (source := tmp_path / "leaves.txt").write_text(pages, "utf-8")
    leaves = edition(load_and_align(source), "leaves")
    annotate(leaves, "丙丁", "The second leaf.")
    layers = [create_layer(leaves, name, user=student, visibility="public") for name in "AB"]

    for each, order in zip(layers, [(2, 1, 0), (1, 0, 2)], strict=True):
        units = units_of(stack(leaves), pages=True)
        arranged = [units[n]._replace(name=f"f. {n}") for n in order]
        write(each, draft_ordering(stack(leaves), arranged, student), user=student)

    assert [text(leaves, each) for each in layers] == ["戊己丙丁甲乙", "丙丁甲乙戊己"]
    assert units_of(stack(leaves, layers[1]), pages=True)[0].name == "f. 1"
    assert notes(stack(leaves, layers[0]))[0] == ["丙丁"]
    texts = Texts([both := stack(leaves, *layers)])
    texts.leaves(both)
    assert [each.cause for each in texts.conflicts.values()] == ["overlap"]


def test_a_note_does_not_quote_the_private_layer_that_was_in_view(one, layer, student):
    private = create_layer(one, "Draft", user=student)
    retype(private, "常", "恒")

    def note():
        return select(one, "非恒道", student, private).marked("note", {"text": "?"})

    assert contribute(note(), user=student).summary == "Note on “非常道”"
    assert write(layer, note(), user=student).summary == "Note on “非常道”"
    assert write(private, note(), user=student).summary == "Note on “非恒道”"
