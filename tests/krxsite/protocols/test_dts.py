from itertools import pairwise

import pytest
from django.test import Client
from lxml import etree

from editions.library.models import Work
from krxsite.protocols.dts import views
from tests.support.layer_files import tei_schema
from tests.support.layers import correct, text
from tests.support.library import edition, load_and_align

WANGBI, LUNYU = "urn:krx:Daodejing:wangbi", "urn:krx:lunyu:lunyu"
SOURCE = """#+TITLE: 論語
<pb:lunyu_tls_001-1a>¶
* 上論
** 學而
學而時習之(習鳥數飛也)¶
** 為政
為政以德¶
<pb:lunyu_tls_001-1b>¶
譬如北辰¶
* 下論
** 先進
先進於禮樂¶
"""
SHANG, XUE_ER, WEI_ZHENG, XIA, XIAN_JIN = "d0-23", "d2-13", "d14-23", "d24-32", "d26-32"


@pytest.fixture
def lunyu(db, write):
    return edition(load_and_align(write("lunyu.txt", SOURCE)), "lunyu")


def get(endpoint, **query):
    response = Client().get(f"/dts/{endpoint}", query)
    assert (response.status_code, response["Content-Type"]) == (200, "application/ld+json")
    assert response.json()["dtsVersion"] == "1.0"
    return response.json()


def document(resource, **query):
    response = Client().get("/dts/document", {"resource": resource, **query})
    assert response.status_code == 200
    return response.getvalue()


def words(tei, element="body"):
    return "".join(etree.fromstring(tei).find(f".//{{*}}{element}").itertext()).replace("\n", "")


def test_collections_lead_from_the_library_through_a_class_to_an_edition_and_back(sample):
    Work.objects.filter(pk=sample.pk).update(classmark="KR5c")
    path = ["urn:krx-library", "urn:krx-class:KR5c", "urn:krx:Daodejing", WANGBI]

    assert get("")["collection"] == "http://testserver/dts/collection{?id,page,nav}"
    assert get("collection")["@id"] == path[0]
    for parent, child in pairwise(path):
        above = get("collection", id=parent)
        assert child in [member["@id"] for member in above["member"]]
        assert above["totalChildren"] == len(above["member"])
        assert [m["@id"] for m in get("collection/", id=child, nav="parents")["member"]] == [parent]


@pytest.mark.parametrize(
    ("query", "members"),
    [
        ({"down": 1}, [SHANG, XIA]),
        ({"down": -1}, [SHANG, XUE_ER, WEI_ZHENG, XIA, XIAN_JIN]),
        ({"ref": SHANG, "down": 1}, [SHANG, XUE_ER, WEI_ZHENG]),
        ({"ref": XUE_ER, "down": 0}, [XUE_ER, WEI_ZHENG]),
        ({"ref": XUE_ER, "down": 5}, [XUE_ER]),
        ({"start": WEI_ZHENG, "end": XIA, "down": 1}, [WEI_ZHENG, XIA, XIAN_JIN]),
        ({"tree": "pages", "down": 1}, ["001-1a", "001-1b"]),
        ({"ref": XUE_ER}, []),
    ],
)
def test_navigation_gives_the_members_that_the_specification_asks_for(lunyu, query, members):
    answer = get("navigation", resource=LUNYU, **query)

    assert [unit["identifier"] for unit in answer.get("member", [])] == members
    assert ("member" in answer) == ("down" in query)


def test_a_unit_has_its_parent_its_title_and_its_urn(lunyu):
    assert get("navigation", resource=LUNYU, ref=XIAN_JIN)["ref"] == {
        "identifier": XIAN_JIN,
        "@id": f"{LUNYU}@1:{XIAN_JIN}",
        "@type": "CitableUnit",
        "level": 2,
        "parent": XIA,
        "citeType": "division",
        "dublinCore": {"title": "先進"},
    }


def test_many_members_come_in_pages(lunyu, monkeypatch):
    monkeypatch.setattr(views, "UNITS_PER_PAGE", 3)

    first = get("navigation", resource=LUNYU, down=-1)
    last = Client().get(first["view"]["next"]).json()

    assert [unit["identifier"] for unit in last["member"]] == [XIA, XIAN_JIN]
    assert first["view"]["previous"] is last["view"]["next"] is None


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"ref": XUE_ER}, "學而學而時習之習鳥數飛也"),
        ({"start": WEI_ZHENG, "end": XIAN_JIN}, "為政為政以德譬如北辰下論先進先進於禮樂"),
        ({"tree": "pages", "ref": "001-1b"}, "譬如北辰下論先進先進於禮樂"),
    ],
)
def test_a_fragment_is_wrapped_and_holds_just_what_was_asked_for(lunyu, query, expected):
    assert words(document(LUNYU, **query), "wrapper") == expected


def test_a_document_is_the_current_text_with_its_notes_and_pages(lunyu):
    correct(lunyu, "德", "悳")

    tei = etree.fromstring(written := document(LUNYU))

    assert words(written) == text(lunyu)
    assert [note.text for note in tei.iter("{*}note")] == ["習鳥數飛也"]
    assert [page.get("n") for page in tei.iter("{*}pb")] == ["001-1a", "001-1b"]
    assert tei.xpath(f"string(id('{XIAN_JIN}')/*[local-name() = 'head'])") == "先進"


def test_a_long_text_with_no_divisions_is_cited_by_sections(undivided):
    correct(undivided, "溫", "温習")
    urn = "urn:krx:long:long"

    assert {u["citeType"] for u in get("navigation", resource=urn, down=1)["member"]} == {"section"}
    assert words(document(urn)) == text(undivided)
    assert document(urn, mediaType="text/plain").decode() == text(undivided) + "\n"


@pytest.mark.parametrize("pages", [False, True])
def test_a_document_and_a_range_follow_the_approved_order(sample, reorder, pages):
    fuyi, urn = edition(sample, "fuyi"), "urn:krx:Daodejing:fuyi"
    reorder(fuyi, [2, 0, 1], pages=pages)
    tree = {"tree": "pages"} if pages else {}

    first, *_, last = get("navigation", resource=urn, down=1, **tree)["member"]
    ranged = document(urn, start=first["identifier"], end=last["identifier"], **tree)

    assert words(document(urn)) == words(ranged) == text(fuyi)


def test_documents_are_valid_tei(shared, sample, lunyu):
    schema = tei_schema(shared)

    for urn in (LUNYU, WANGBI, "urn:krx:Daodejing:english"):
        schema.assertValid(etree.fromstring(document(urn)))


@pytest.mark.parametrize(
    ("endpoint", "query", "status"),
    [
        ("navigation", {"resource": "", "down": 1}, 400),
        ("navigation", {}, 400),
        ("navigation", {"down": 0}, 400),
        ("navigation", {"down": -2}, 400),
        ("navigation", {"down": 0, "start": SHANG, "end": XIA}, 400),
        ("navigation", {"ref": SHANG, "start": SHANG, "end": XIA}, 400),
        ("navigation", {"start": SHANG}, 400),
        ("navigation", {"ref": "d1-2"}, 404),
        ("navigation", {"down": 1, "tree": "lines"}, 404),
        ("navigation", {"down": 1, "page": 2}, 404),
        ("document", {"start": XIA, "end": XUE_ER}, 400),
        ("document", {"mediaType": "text/html"}, 404),
        ("document", {"resource": "urn:krx:lunyu"}, 404),
        ("collection", {"nav": "up"}, 400),
        ("collection", {"id": "urn:krx-class:\0"}, 404),
        ("texts", {}, 404),
    ],
)
def test_a_bad_request_has_the_status_of_the_specification(lunyu, client, endpoint, query, status):
    response = client.get(f"/dts/{endpoint}", {"resource": LUNYU} | query)

    assert response.status_code == status
    assert response.json()["detail"]
