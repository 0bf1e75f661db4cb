import random

import pytest

from editions.layers.entry_drafting import EntryDrafter
from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from editions.layers.revising import revert
from editions.search.scope import Where
from editions.text.apparatus.sigla import Witness
from editions.text.keys import keys_in
from tests.support.apparatus import load_edition, witness
from tests.support.layers import correct, person, select
from tests.support.searching import kwic, lines, search

READINGS = {"where": [Where.READING]}


@pytest.fixture
def edition(db, write):
    return load_edition(
        write("W.txt", "道可道，非常道。名可名，非常名。無名天地之始，有名萬物之母。")
    )[0]


def record(edition, words, note, after=""):
    user = person("student")
    selection = select(edition, words, user, after=after)
    draft = EntryDrafter(selection, "student", [Witness("宋"), Witness("元")]).from_notation(note)
    return approve(contribute(draft, user=user), user=person("professor", edition.work))


def said(typed, edition, **options):
    found = lines(typed, edition.work, **READINGS, **options)
    return [(line.snippet.plain()[1], *line.sigla) for line in found]


def test_a_reading_is_found_amid_the_text_once_for_all_its_witnesses(edition):
    record(edition, "常", "常＝恆【宋】【元】")

    assert said("非恆道", edition) == [("非恆道", "宋", "元")]
    assert kwic("恆", edition.work)[0].startswith("道可道，非[恆]道。名可名")
    assert [(line.where, line.hit.spot.tp) for line in lines("恆", edition.work)] == [
        ("reading", 4)
    ]


def test_what_a_witness_shares_with_the_text_is_no_further_hit(edition):
    record(edition, "天地之始", "天地之始＝地天之始【宋】")
    record(edition, "無", "無＝无【元】")

    assert said("始", edition) == said("天", edition) == said("無名", edition) == []
    assert said("地天", edition) == [("地天", "宋")]
    assert said("无名", edition, exact=True) == [("无名", "元")]


def test_a_phrase_is_found_across_an_omission_and_an_addition(edition):
    record(edition, "之", "〔之〕－【宋】")
    record(edition, "母", "母＋（也）【元】")

    assert said("天地始", edition) == [("天地始", "宋")]
    assert said("母也", edition) == [("母也", "元")]


def test_a_phrase_can_meet_several_readings_but_only_of_one_witness(edition):
    record(edition, "常", "常＝恆【宋】【元】")
    record(edition, "道", "道＝衜【元】", after="非常")
    record(edition, "可", "可＝何【宋】")

    assert said("非恆衜", edition, exact=True) == [("非恆衜", "元")]
    assert said("何道非恆", edition) == [("何道，非恆", "宋")]
    assert said("何道非恆衜", edition, exact=True) == []
    assert said("非恆", edition) == [("非恆", "宋", "元")]


def test_readings_follow_corrections_and_reverts(edition):
    revision = record(edition, "常", "常＝恆【宋】")
    correct(edition, "非", "匪")

    assert (said("非恆", edition), said("匪恆", edition)) == ([], [("匪恆", "宋")])
    revert(revision, user=person("professor"))
    assert said("恆", edition) == []


def test_when_the_text_takes_up_a_reading_the_former_lemma_becomes_one(edition):
    record(edition, "常", "常＝恆【宋】")
    correct(edition, "常", "恆")

    assert [line.where for line in lines("非恆道", edition.work)] == ["text"]
    assert [line.where for line in lines("非常道", edition.work)] == ["reading"]


@pytest.mark.parametrize("name", ["T08n0235", "T09n0262"])
def test_whatever_a_cbeta_witness_reads_is_found(db, shared, name):
    edition, _ = load_edition(shared / "corpora" / "cbeta" / "p5" / f"{name}.xml")
    own, theirs = keys_in(witness(edition)), witness(edition, "宋")
    keys = keys_in(theirs)
    known = {own[start : start + 8] for start in range(len(own))}
    starts = [start for start in range(len(keys) - 8) if keys[start : start + 8] not in known]

    assert len(starts) > 50
    for start in random.Random(1).sample(starts, 50):
        typed = "".join(map(theirs.token_text, range(start, start + 8)))
        assert next(search(typed, edition.work, exact=True).hits(), None), typed
