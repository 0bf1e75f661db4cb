import pytest

from tests.support.api import Api
from tests.support.collating import TEXTS, base_with_witnesses, collate, work_for
from tests.support.layers import person

ONE = "works/W/editions/one/"


@pytest.fixture
def base(db, write):
    return base_with_witnesses(write)


@pytest.fixture
def maker(base):
    return Api(person("maker"))


def test_an_apparatus_is_generated_in_the_background(maker):
    body = {"witnesses": ["甲=two"], "forms": False, "start": 6, "title": "Silks"}
    started = maker.post(f"{ONE}generate-apparatus/", 202, **body)
    Api(person("stranger")).get(started["url"], 404)
    work_for(maker.user)

    layer = maker.get(started["url"])["layer"]

    assert (started["state"], started["layer"]) == ("queued", None)
    assert maker.get(f"layers/{layer}/")["title"] == "Silks"
    assert maker.list(f"{ONE}witnesses/?layers={layer}") == [
        {"siglum": "甲", "name": "two", "edition": "two"}
    ]
    entries = maker.get(f"{ONE}apparatus/?layers={layer}")["entries"]
    assert [(e["tp"], e["notation"]) for e in entries] == [
        (10, "常＝恆【甲】"),
        (14, "天地＝萬物【甲】"),
    ]


def test_a_bad_order_is_refused_at_once(maker):
    path = f"{ONE}generate-apparatus/"

    Api().post(path, 403)
    assert "no edition four" in maker.post(path, 404, witnesses=["four"])["detail"]
    assert "own witness" in maker.post(path, 400, witnesses=["one"])["detail"]
    assert "chapter" in maker.post(path, 400, chapter="1", start=3)
    maker.post(path, 409, version=2)
    for count, status in ((5, 202), (6, 202), (7, 429)):
        maker.post(path, status, count=count)


def test_a_window_gives_the_entries_that_touch_it_whole(base, maker):
    layer = collate(base, maker.user)

    (entry,) = maker.get(f"{ONE}apparatus/?layers={layer.pk}&start=15&count=1")["entries"]

    assert (entry["tp"], entry["tcount"], entry["lemma"]) == (14, 2, "天地")
    assert [(r["witnesses"], r["text"]) for r in entry["readings"]] == [(["two"], "萬物")]


def test_the_text_is_read_as_a_witness(base, maker):
    query = f"?layers={collate(base, maker.user).pk}&witness="

    assert maker.get(f"{ONE}passages/{query}two")["text"] == TEXTS["two"]
    added = maker.get(f"{ONE}tokens/{query}two")["tokens"][3]
    assert [added[name] for name in ("text", "tp", "rank", "start")] == ["也", 2, 1, "2r"]
    for resource in ("nexus", "collation"):
        maker.get(f"{ONE}{resource}/{query}two")
    assert "Choose from two, three" in maker.get(f"{ONE}passages/{query}宋", 404)["detail"]
    assert "witness" in maker.get(f"{ONE}plain-text/{query}two", 400)


@pytest.mark.parametrize("resource", ["witnesses/?", "apparatus/?", "passages/?witness=two&"])
def test_a_private_apparatus_stays_private(base, maker, resource):
    layer = collate(base, maker.user)

    Api(person("stranger")).get(f"{ONE}{resource}layers={layer.pk}", 404)
