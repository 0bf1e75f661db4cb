import pytest
from django.core.exceptions import PermissionDenied

from editions.layers.keeping import fork
from editions.layers.models import Notification, Proposal, Translation
from editions.layers.progress import percent_of, progress_of
from editions.layers.proposing import amend, contribute, submit
from editions.layers.reviewing import approve, reject
from editions.layers.revising import revert
from editions.layers.translating import Overtaken, change_translation, translate
from editions.search.lines import lines_of
from editions.text.layers.problems import Invalid
from tests.support.layers import correct, person, select, text
from tests.support.library import edition as edition_of
from tests.support.library import load_and_align
from tests.support.searching import search
from tests.support.thesaurus import PARALLEL, TEXT, beside, chief, mini, new_translation


@pytest.fixture
def edition(db, write):
    return mini(write)


@pytest.fixture
def mine(edition):
    return new_translation(edition, 學而時習之="To learn", 不亦說乎="A joy?")


def say(translation, words, wording, name="translator", **more):
    user = person(name)
    return translate(
        translation, select(translation.layer.edition, words, user), wording, user=user, **more
    )


def divide(edition, words, divides=True):
    draft = select(edition, words, person("student")).punctuated("，", divides=divides)
    return approve(contribute(draft, user=person("student")), user=chief())


def test_a_new_wording_takes_the_place_of_the_old_which_a_revert_brings_back(mine):
    revision = say(mine, "不亦說乎", "Pleasant?")
    assert beside(mine) == {"學而時習之": "To learn", "不亦說乎": "Pleasant?"}

    revert(revision, user=person("translator"))
    say(mine, "學而時習之", " ")

    assert beside(mine) == {"不亦說乎": "A joy?"}


def test_to_send_the_same_again_does_nothing_and_another_s_wording_is_not_overwritten(mine):
    assert say(mine, "不亦說乎", "A joy?", expected=[""]) is None

    with pytest.raises(Overtaken, match=r"A joy\?"):
        say(mine, "不亦說乎", "From an old tab", expected=[""])
    assert say(mine, "不亦說乎", "Pleasant?", expected=["", "A joy?"])


def test_after_an_insertion_and_a_split_it_is_on_its_words_and_flagged(edition, mine):
    correct(edition, "而時", "而又時")
    divide(edition, "又")

    assert beside(mine) == {"學而又": "To learn†", "時習之": "↑", "不亦說乎": "A joy?"}

    say(mine, "時習之", "and practise")
    assert beside(mine) == {"學而又": "To learn", "時習之": "and practise", "不亦說乎": "A joy?"}


def test_what_is_added_at_the_end_of_its_phrase_flags_it_until_it_is_confirmed(edition, mine):
    correct(edition, "說乎", "說乎哉")
    assert beside(mine) == {"學而時習之": "To learn", "不亦說乎哉": "A joy?†"}

    say(mine, "不亦說乎哉", "A joy?")

    assert beside(mine)["不亦說乎哉"] == "A joy?"


def test_it_outlives_the_revert_of_text_that_it_ended_in(edition, mine):
    insertion = correct(edition, "說乎", "說乎哉")
    say(mine, "不亦說乎哉", "A joy indeed?")
    revert(insertion, user=chief())
    assert beside(mine)["不亦說乎"] == "A joy indeed?†"

    say(mine, "君子不器", "No vessel")

    assert beside(mine)["不亦說乎"] == "A joy indeed?†"


def test_joined_phrases_show_both_wordings_and_take_one(edition, mine):
    divide(edition, "習之", divides=False)
    assert beside(mine) == {"學而時習之不亦說乎": "To learn A joy?"}

    say(mine, "學而時習之不亦說乎", "Learning is a joy", expected=["To learn A joy?"])

    assert beside(mine) == {"學而時習之不亦說乎": "Learning is a joy"}


def test_it_shows_beside_an_aligned_edition_flagged_where_that_has_other_words(
    edition, write, mine
):
    say(mine, "知之為知之無勇也", "To know")
    say(mine, "君子不器", "No vessel")
    other = edition_of(load_and_align(write("Other.txt", PARALLEL), work_id="Mini"), "Other")

    assert beside(mine, other) == {
        "孝而時習之": "To learn≠",
        "不亦悅乎": "A joy?≠",
        "知之爲知之": "To know",
        "無勇也": "↑",
        "君子不器": "No vessel",
    }


def test_it_follows_a_changed_source(edition, write, mine):
    load_and_align(write("Mini.xml", TEXT.replace("學而第一", "論語卷一學而第一")))
    assert beside(Translation.objects.get()) == {"學而時習之": "To learn", "不亦說乎": "A joy?"}


def test_others_suggest_and_only_the_translator_decides(edition, mine):
    first = say(mine, "不亦說乎", "Plesant?", "student")
    assert say(mine, "不亦說乎", "Pleasant?", "student") == first
    assert beside(mine)["不亦說乎"] == "A joy?"
    assert Notification.objects.of(person("translator")).count() == 2
    assert not Proposal.objects.visible_to(chief())

    for user in (chief(), person("student")):
        with pytest.raises(PermissionDenied, match="its translator"):
            approve(first, user=user)
    revision = approve(first, user=person("translator"))

    assert (revision.author_name, revision.approver_name) == ("student", "translator")
    assert beside(mine)["不亦說乎"] == "Pleasant?" and "Pleasant" not in text(edition)
    reject(say(mine, "不亦說乎", "No", "student"), user=person("translator"))
    assert beside(mine)["不亦說乎"] == "Pleasant?"


def test_a_suggestion_cannot_be_amended_into_a_correction(edition, mine):
    proposal, student = say(mine, "不亦說乎", "x", "student"), person("student")
    with pytest.raises(Invalid, match="nothing but translated phrases"):
        amend(proposal, select(edition, "說", student).reworded("悅"), user=student)


def test_a_private_one_is_neither_seen_nor_searched_nor_suggested_to(edition, mine):
    def found():
        return [line.where for line in lines_of(search("joy", edition.work).hits())]

    assert found() == ["translation"]

    change_translation(mine, {"rights": "cc-by"}, user=person("translator"), visibility="private")

    assert found() == [] and not Translation.objects.visible_to(chief())
    assert Translation.objects.visible_to(person("translator")).get().rights == "CC BY 4.0"
    with pytest.raises(PermissionDenied):
        say(mine, "不亦說乎", "x", "student")
    with pytest.raises(PermissionDenied):
        change_translation(mine, {"language": "fr"}, user=chief())


def test_a_fork_is_a_translation_and_none_becomes_part_of_the_text(mine):
    copy = Translation.objects.get(layer=fork(mine.layer, user=person("student")))
    assert beside(copy) == beside(mine)
    with pytest.raises(Invalid, match="no part of the text"):
        submit(copy.layer, user=person("student"))


def test_progress_counts_the_phrases_of_each_chapter(mine):
    chapters = progress_of(mine.layer)

    assert [(e.title, e.translated, e.phrases, e.next) for e in chapters] == [
        ("學而第一", 2, 4, 4),
        ("為政第二", 0, None, 24),
    ]
    assert percent_of(chapters) == 31
