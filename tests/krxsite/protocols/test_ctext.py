import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from editions.library.models import Work
from krxsite.accounts.tokens import make_token
from krxsite.protocols import current
from krxsite.protocols.ctext import functions
from tests.support.layers import correct, text
from tests.support.library import edition, load_and_align
from tests.support.people import client_of

WANGBI = "urn:krx:Daodejing:wangbi"
JSON = "application/json"


def call(function, client=None, **query):
    response = (client or Client()).get(f"/ctext/{function}", query)
    assert response.status_code == 200
    return response.json()


def answers(urn):
    """Those with text, in order."""
    answer = call("gettext", urn=urn)
    assert ("subsections" in answer) != ("fulltext" in answer)
    return [each for part in answer.get("subsections", []) for each in answers(part)] or [answer]


def whole(urn):
    return "".join(paragraph for answer in answers(urn) for paragraph in answer["fulltext"])


def test_an_edition_is_its_chapters_and_a_chapter_its_corrected_paragraphs(sample):
    wangbi = edition(sample, "wangbi")
    correct(wangbi, "常", "恆久")

    first = call("gettext", urn=call("gettext", urn=WANGBI)["subsections"][0])

    assert first["title"] == first["fulltext"][0] == "一章"
    assert first["fulltext"][1].startswith("道可道，非恆久道。")
    assert whole(WANGBI) == text(wangbi)


def test_a_work_stands_for_its_base_edition(sample):
    assert whole("urn:krx:Daodejing") == text(edition(sample, "heshang"))
    assert len(call("gettextinfo", urn="urn:krx:Daodejing")["editions"]) == 5


def test_a_long_text_with_no_divisions_comes_in_bounded_parts(undivided, monkeypatch):
    monkeypatch.setattr(current, "_MOST_CUTS", 2)  # so that parts have parts
    correct(undivided, "溫", "温習")

    parts = answers("urn:krx:long")

    assert len(parts) >= 4
    assert all(sum(map(str.isalpha, "".join(p["fulltext"]))) <= 8_001 for p in parts)
    assert whole("urn:krx:long") == text(undivided)


def test_listing_a_long_text_reads_none_of_it(undivided):
    with CaptureQueriesContext(connection) as queries:
        assert "fulltext" not in call("gettext", urn="urn:krx:long")

    assert not [query for query in queries if "library_chunk" in query["sql"]]


@pytest.mark.parametrize("most_headings", [1_000, 4, 1])
def test_nested_divisions_and_what_stands_between_them_come_once(
    db, write, monkeypatch, most_headings
):
    monkeypatch.setattr(current, "_MOST_HEADINGS", most_headings)
    source = "子曰¶\n* 上論\n** 學而\n學而時習之¶\n** 為政\n為政以德¶\n"
    source += "* 下論\n曾子曰¶\n** 先進\n先進於禮樂¶\n"
    work = load_and_align(write("lunyu.txt", "#+TITLE: 論語\n" + source))

    assert whole("urn:krx:lunyu") == text(edition(work, "lunyu"))
    titles = [answer["title"] for answer in answers("urn:krx:lunyu")]
    assert ("先進" in titles) == (most_headings > 1)


@pytest.mark.parametrize("pages", [False, True])
def test_the_text_comes_in_the_approved_order(sample, reorder, pages):
    fuyi = edition(sample, "fuyi")  # whose pages end within chapters
    before = text(fuyi)

    reorder(fuyi, [2, 0, 1], pages=pages)

    assert whole("urn:krx:Daodejing:fuyi") == text(fuyi) != before


def test_parameters_may_follow_an_ampersand_and_ask_for_simplified_characters(sample):
    assert call(f"gettextinfo&urn={WANGBI}&remap=gb")["toptitle"] == "道德经"
    assert call("getstatus&if=zh") == {"loggedin": False}


def test_links_lead_to_the_reader_and_back(sample):
    urn = f"{WANGBI}@1:d134-294"
    unescaped = "readlink?url=http://testserver/read/Daodejing/wangbi/?with=fuyi&phrase=140&v=1"

    assert call("readlink", url=call("getlink", urn=urn)["url"]) == {"urn": urn}
    assert Client().get(f"/ctext/{unescaped}").json() == {"urn": urn}
    assert call("readlink", url="/read/Daodejing/wangbi/?go=2") == {"urn": urn}
    assert call("readlink", url="/read/Daodejing") == {"urn": "urn:krx:Daodejing"}


def test_a_character_has_readings_and_variants_but_no_other_words(db):
    def variants(char):
        return [each["character"] for each in call("getcharacter", char=char)["variants"]]

    assert call("getcharacter", char="樂")["readings"]["mandarinpinyin"][:2] == ["lè", "yuè"]
    assert "説" in variants("說")
    assert "后" not in variants("後")


def test_titles_come_in_pages(sample, undivided, monkeypatch):
    monkeypatch.setattr(functions, "BOOKS_PER_PAGE", 1)
    page, urns = 1, []
    while page:
        answer = call("gettexttitles", page=page)
        page, urns = answer.get("nextpage"), urns + [book["urn"] for book in answer["books"]]

    assert urns == [f"urn:krx:{work.key}" for work in Work.objects.all()]
    assert answer["total"] == call("getstats")["works"] == len(urns)


@pytest.mark.parametrize(
    ("function", "query", "code"),
    [
        ("gettext", {"urn": "ctp:analects"}, "ERR_INVALID_URN"),
        ("gettext", {"urn": f"{WANGBI}\0"}, "ERR_INVALID_URN"),
        ("gettext", {}, "ERR_INVALID_PARAM"),
        ("gettexttitles", {"page": "9" * 30}, "ERR_INVALID_PARAM"),
        ("getcharacter", {"char": "道德"}, "ERR_INVALID_PARAM"),
        ("readlink", {"url": "http://[/"}, "ERR_INVALID_URN"),
        ("readlink", {"url": "/read/Daodejing/wangbi/?at=x"}, "ERR_INVALID_URN"),
        ("getstatus", {"apikey": "demo"}, "ERR_INVALID_APIKEY"),
        ("getall", {}, "ERR_INVALID_FUNCTION"),
    ],
)
def test_an_error_has_a_code_and_a_description(sample, function, query, code):
    error = call(function, **query)["error"]

    assert error["code"] == code
    assert error["description"]


def test_an_api_key_opens_a_private_work_and_keeps_it_from_shared_caches(sample, client):
    Work.objects.filter(pk=sample.pk).update(private=True)
    _, key = make_token("script", user=client_of("reader", sample).user)

    response = client.get("/ctext/gettext", {"urn": WANGBI, "apikey": key})

    assert "subsections" in response.json()
    assert response["Cache-Control"] == "private"


def test_a_published_anthology_is_served_by_its_urn_but_not_listed(sample):
    owner = client_of("other")
    made = owner.post("/api/v1/anthologies/", {"title": "語錄", "published": True}, JSON).json()
    piece = {"work": "Daodejing", "edition": "wangbi", "first": "2", "last": "7"}
    owner.post(made["pieces"], piece, JSON)
    urn = f"urn:krx:{made['work']}"

    assert "道可道，非常道" in whole(urn)
    assert urn not in [book["urn"] for book in call("gettexttitles")["books"]]
