"""The library's parallels: how they are found, decided on, kept and exported."""

import io
import json

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django.db.models import F
from lxml import etree

from alignment.analysis.models import Compared, Parallel
from alignment.analysis.parallels import comparing, planning
from alignment.analysis.parallels.quoting import quote
from alignment.analysis.parallels.reviewing import decide
from alignment.analysis.parallels.sources import LONGEST_PASTE, find_sources
from alignment.analysis.parallels.tasks import compare_shelves
from editions.formats.problems import Warnings
from editions.library.lookup import find_named
from editions.library.removal import remove_work
from editions.text.layers.problems import Invalid
from tests.support.layers import correct, person
from tests.support.library import whole
from tests.support.parallels import (
    AGES,
    LEARNING,
    RULE,
    TEXTS,
    add,
    compare_library,
    parallel_of,
    shared_by,
    small_library,
)

pytestmark = pytest.mark.django_db


@pytest.fixture
def works(write):
    return small_library(write)


def printed(*arguments):
    call_command(*map(str, arguments), stdout=(out := io.StringIO()), stderr=io.StringIO())
    return out.getvalue()


def confirm(lunyu, other, **said):
    parallel = parallel_of(lunyu, other, "齊之以刑")
    decide(parallel, "confirmed", **said, user=person("professor", lunyu))
    return parallel


def test_loading_queues_the_jobs_that_find_what_works_share_also_in_commentary(works):
    lunyu, shiji, hanshu = works

    assert [*shared_by(shiji, lunyu)] == [
        "子曰：導之以政，齊之以刑，民免而無恥。導之以德，齊之以禮，有恥且格"
    ]
    assert len(shared_by(shiji, hanshu)) == 1
    ends = parallel_of(lunyu, hanshu, "三十而立").seen_from(lunyu.pk)
    assert [quote(ends)[each].in_note for each in ends] == [False, True]


def test_a_new_work_is_compared_with_the_others_and_they_not_with_one_another(works, write):
    before = set(Parallel.objects.values_list("pk", flat=True))
    new = add(write, "Zhushu", f"首章云{LEARNING}此章勸人學為君子也。")

    planning.plan_comparisons()

    (job,) = planning.comparisons().queued().filter(kind="reuse")
    assert job.arguments["ours"] == [[find_named("Zhushu").text_id, 0]]
    compare_library()
    assert len(shared_by(new, works[0])) == 1
    assert before < set(Parallel.objects.values_list("pk", flat=True))


def test_many_works_share_a_job(write):
    for n in range(12):
        add(write, f"Notes{n}", RULE)

    planning.plan_comparisons()

    assert planning.comparisons().queued().filter(kind="reuse").count() == 1


def test_small_shelves_and_works_cut_in_parts_give_the_same_pairs(write, monkeypatch):
    every = planning.base_texts  # other tests' works stay in the database
    monkeypatch.setattr(planning, "base_texts", lambda: every().filter(work__key__in=TEXTS))
    monkeypatch.setattr(comparing, "SHELF", 100)

    lunyu, shiji, hanshu = small_library(write)

    assert all(shared_by(*pair) for pair in ((lunyu, shiji), (lunyu, hanshu), (shiji, hanshu)))
    assert not Parallel.objects.of_work(lunyu).filter(a=F("b"))


def test_a_job_is_safe_to_run_twice(works):
    count, shelf = Parallel.objects.count(), [[find_named(key).text_id, 0] for key in TEXTS]

    for job in planning.comparisons().filter(kind="reuse"):
        compare_shelves(**job.arguments)
    compare_shelves(shelf[::-1], [])

    assert Parallel.objects.count() == count


def test_what_an_earlier_release_loaded_is_compared_too(works):
    for model in (Parallel, Compared):
        model.objects.all().delete()

    planning.compare_earlier_loads()
    compare_library()

    assert shared_by(works[0], works[1])


def test_greek_and_latin_are_compared_by_words_without_regard_to_case(write):
    verse = "arma virumque cano Troiae qui primus ab oris Italiam fato profugus Laviniaque venit"
    aeneid = add(write, "Aeneid", f"{verse} litora multum ille et terris iactatus et alto")
    servius = add(write, "Servius", f"multi varie disserunt cur {verse.title()} coeperit")
    compare_library()

    assert [*shared_by(aeneid, servius)] == [verse]


def test_a_parallel_stays_on_its_words_through_corrections(works):
    lunyu, shiji, _ = works

    correct(find_named("Lunyu"), "時習", "時時習")
    correct(find_named("Lunyu"), "無恥", "無所恥")

    assert [*shared_by(lunyu, shiji)] == [f"子曰：{RULE[:-1]}".replace("無恥", "無所恥")]


@pytest.mark.parametrize("state", ["confirmed", "rejected"])
def test_a_decision_outlasts_a_new_comparison(works, state):
    lunyu, shiji, _ = works
    parallel = parallel_of(lunyu, shiji, "齊之以刑")
    decide(parallel, state, user=person("professor", shiji))

    planning.compare_earlier_loads(again=True)
    compare_library()

    assert [(each.pk, each.state) for each in shared_by(lunyu, shiji).values()] == [
        (parallel.pk, state)
    ]


def test_a_decision_follows_its_words_into_a_changed_source(works, write):
    lunyu, shiji, _ = works
    parallel, words = confirm(lunyu, shiji, label="quotation"), [*shared_by(lunyu, shiji)]

    add(write, "Lunyu", TEXTS["Lunyu"][1].replace("** 為政", "曾子曰：吾日三省吾身。\n\n** 為政"))
    compare_library()

    assert shared_by(lunyu, shiji) == {words[0]: parallel}


def test_a_decision_whose_words_are_gone_is_reported_and_stays_stored(works, write, client):
    parallel = confirm(*works[:2])

    add(write, "Lunyu", TEXTS["Lunyu"][1].replace(RULE, ""), warnings=(warnings := Warnings()))

    assert f"text now lacks: numbers {parallel.pk}" in " ".join(warnings.messages())
    compare_library()
    assert "professor had decided: confirmed" in client.get(f"/parallels/{parallel.pk}/").text


def test_an_editor_who_overrules_another_erases_nothing(works):
    parallel = confirm(*works[:2], label="allusion", note="太史公引之")

    decide(parallel, "rejected", label="allusion", user=person("rival", works[1]))

    said = [(e.author.username, e.state, e.label, e.note) for e in parallel.decisions.all()]
    assert said == [
        ("rival", "rejected", "", ""),
        ("professor", "confirmed", "allusion", "太史公引之"),
    ]


def test_only_an_editor_of_one_of_its_works_decides(works):
    parallel = parallel_of(*works[:2], "齊之以刑")

    for user in (AnonymousUser(), person("student"), person("professor", works[2])):
        with pytest.raises(PermissionDenied):
            decide(parallel, "confirmed", user=user)


def test_a_removed_work_takes_its_parallels_along(works):
    confirm(*works[:2])

    remove_work(works[1])

    assert {e.seen_from(works[0].pk)[1].text.work for e in Parallel.objects.of_work(works[0])} == {
        works[2]
    }


def test_confirmed_parallels_export_as_nexus_links(works, tmp_path, shared):
    lunyu, shiji, _ = works
    own, other = confirm(lunyu, shiji, label="quotation", note="<引>").seen_from(lunyu.pk)

    printed("export", "Lunyu", "--format", "krx", "--out", tmp_path / "out")

    (nexus,) = etree.parse(tmp_path / "out/aux/lnk/Lunyu-nexuslist-parallels.xml").iterfind(
        ".//{*}nexus"
    )
    (location,) = nexus.iterfind("{*}locationRef")
    assert (int(nexus.get("tp")), int(nexus.get("tcount"))) == (own.span.start, len(own.span))
    assert [location.get(name) for name in ("ed", "tp", "n")] == [
        "Shiji",
        str(other.span.start),
        "quotation",
    ]
    assert "<引>" in "".join(nexus.itertext())


def test_the_command_compares_two_works_and_names_places_that_hold_the_words(works):
    (found,) = json.loads(printed("reuse", "Shiji", "Lunyu", "--json"))

    for end, key in ((found["source"], "Shiji"), (found["target"], "Lunyu")):
        chars = whole(works[key == "Shiji"], key).chars[end["tp"] :][: end["tcount"]]
        assert (end["edition"], "".join(filter(str.isalpha, end["text"]))) == (key, chars)
    assert printed("reuse", "Shiji", "Lunyu").split("\t")[1].startswith("子曰：導之以政")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["Lunyu"], "two works"), (["Lunyu", "Lunyu"], "different"), (["Lunyu", "Mengzi"], "Mengzi")],
)
def test_the_command_names_what_is_wrong(works, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        printed("reuse", *arguments)


def sources(pasted, user=None):
    return [e.place.text.work.key for e in find_sources(pasted, user or AnonymousUser()).found]


def test_a_pasted_passage_has_its_sources_listed_by_date(works):
    assert sources("书云导之以德齐之以礼，有耻且格也") == ["Lunyu", "Shiji", "Hanshu"]
    assert sources(f"余少時讀書不解，後見{AGES}") == ["Lunyu", "Hanshu"]
    assert sources("Confucius says 學而時習之不亦說乎, which is about learning") == ["Lunyu"]
    assert sources("床前明月光，疑是地上霜。") == []


def test_a_private_work_is_a_source_only_to_its_readers(works, write):
    add(write, "Draft", AGES, private=True).readers.add(person("student"))

    assert "Draft" in sources(AGES, person("student"))
    assert "Draft" not in sources(AGES, person("other"))


@pytest.mark.parametrize(
    ("pasted", "cause"),
    [("子曰", "too short"), ("。" * 20, "too short"), ("之" * (LONGEST_PASTE + 1), "can have")],
)
def test_a_passage_that_is_too_short_or_too_long_is_refused(pasted, cause):
    with pytest.raises(Invalid, match=cause):
        sources(pasted)
