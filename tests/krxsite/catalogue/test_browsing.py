from urllib.parse import urljoin

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.api import Api
from tests.support.catalogue import WISDOM, class_file, entry, headed, load_files
from tests.support.pages import page, texts
from tests.support.people import MARKUP, client_of
from tests.support.texts import listed, manifest, tei

pytestmark = pytest.mark.django_db
TEXT = "觀自在菩薩¶\n"
DATED = f"#+PROPERTY: DYNASTY 明\n{TEXT}"


@pytest.fixture(autouse=True)
def _library(write):
    load_files(write("KR6c.txt", WISDOM), write("T08n0251.txt", TEXT))


def ids(document):
    return texts(document, ".titles > li > .id")


def follow(client, document, selector, words):
    (link,) = [each for each in document.cssselect(selector) if words in each.text_content()]
    return page(client, urljoin(document.base_url, link.get("href")))


def test_a_reader_narrows_from_the_home_page_down_to_a_text(client):
    division = follow(client, page(client, "/"), ".six a", "佛部")
    wisdom = follow(client, division, ".narrowing a", "般若部類")
    tang = follow(client, wisdom, ".narrowing a", "唐")
    person = follow(client, tang, ".narrowing a", "玄奘")
    loaded = follow(client, person, ".list-head a", "only loaded")
    work = follow(client, loaded, "a.read", "Read")

    assert len(ids(wisdom)) == 5
    assert ids(tang) == ["KR6c0001", "KR6c0128", "KR6c0137"]
    assert (ids(person), ids(loaded)) == (["KR6c0001", "KR6c0128"], ["KR6c0128"])
    assert "三藏法師" in texts(person, ".title-page")[0]
    assert ids(follow(client, person, ".chosen a", "玄奘")) == ids(tang)
    assert work.base_url == "/read/T08n0251/"
    assert ids(work) == ["KR6c0137", "KR6c0150", "KR6c0001"]
    assert ids(follow(client, work, ".standing a", "In the catalogue")) == ids(work)


def test_the_overview_leads_to_classes_dynasties_and_persons(client):
    overview = page(client, "/catalogue/")

    assert len(overview.cssselect(".divisions section")) == 6
    assert len(ids(follow(client, overview, ".divisions li a", "般若部類 5"))) == 5
    assert ids(follow(client, overview, ".eras a", "十六國")) == ["KR6c0023"]
    assert ids(follow(client, overview, ".names a", "窺基")) == ["KR6c0137"]
    assert texts(page(client, "/catalogue/persons/?name=三藏法师"), ".names .id") == ["602 - 664"]


def test_an_entry_says_when_its_text_is_not_loaded(client):
    assert "not loaded" in texts(page(client, "/catalogue/entries/KR6c0001/"), ".title-page")[0]
    assert page(client, "/catalogue/entries/T08n0251/").base_url.endswith("/KR6c0128/")
    page(client, "/catalogue/entries/KR6c9999/", 404)


@pytest.mark.parametrize(("role", "sees"), [("reader", True), ("visitor", False)])
def test_an_entry_leads_to_its_text_among_the_editions_of_another_work(write, role, sees):
    keys = ["base", "KR6c0137_tls", "KX6c0137_T", "T05n0220"]
    write("a.txt", TEXT)
    source = manifest("".join(listed(key, "a.txt") for key in keys), "KR6c0023")
    client = client_of(role, *load_files(write("Manifest.xml", source), private=True))

    def related(key):
        whole = client.get(f"/api/v1/catalogue/entries/{key}/").json()
        return [each["entry"]["id"] for each in whole["related"] if each["ground"] == "edition"]

    (header,) = page(client, "/catalogue/entries/KR6c0137/").cssselect(".title-page")
    assert ("not loaded" in header.text_content()) != sees
    assert ("/read/KR6c0023/KX6c0137_T/" in header.xpath(".//@href")) == sees
    assert related("KR6c0137") == ["KR6c0023"] * sees
    assert related("KR6c0023") == ["KR6c0137"] * sees  # the catalogue itself names KR6c0001
    loaded = client.get("/api/v1/catalogue/entries/?loaded=1&class=KR6c").json()["results"]
    elsewhere = {e["id"]: [each["edition"] for each in e["elsewhere"]] for e in loaded}
    held = {"KR6c0001": keys[3:], "KR6c0023": [], "KR6c0137": keys[1:3]}
    assert elsewhere == {"KR6c0128": []} | (held if sees else {})


def test_a_date_around_the_turn_of_the_era_is_not_the_year_0(client, write):
    dated = headed(more='<origDate notBefore="-0100" notAfter="0100"/>')
    load_files(write("stone.xml", dated))

    assert "1 CE (an estimate)" in texts(page(client, "/catalogue/entries/stone/"), "dd")


@pytest.mark.parametrize("url", ["/", "/catalogue/", "/help/"])
def test_a_visitor_is_led_to_anthologies_and_collections(client, url):
    assert {"/anthologies/", "/collections/"} <= set(page(client, url).xpath("//main//@href"))


def test_the_api_gives_what_the_pages_show():
    api = Api()

    def found(query):
        return [each["id"][-3:] for each in api.list(f"catalogue/entries/?division=KR6&{query}")]

    assert found("order=date") == ["023", "001", "128", "137", "150"]
    assert (found("q=心经 玄奘"), found("dynasty=none")) == (["128"], ["150"])
    assert found("dynasty=姚秦") == found("dynasty=十六国") == ["023"]
    assert found("dynasty=唐前半") == found("dynasty=Tang") == ["001", "128", "137"]
    heart = api.get("catalogue/entries/T08n0251/")
    assert (heart["works"], heart["properties"]["CBETA_ID"]) == (["T08n0251"], "T08n0251")
    assert heart["related"][0]["entry"]["title"] == "幽贊"
    buddhist = api.get("catalogue/divisions/?dynasty=唐")[5]
    assert buddhist["classes"] == [{"mark": "KR6c", "name": "般若部類", "count": 3}]
    counts = [(each["name"], each["count"]) for each in api.get("catalogue/dynasties/?class=KR6c")]
    assert counts == [("十六國", 1), ("唐", 3)]
    assert api.list("catalogue/persons/?class=KR6c")[0]["name"] == "玄奘"


@pytest.mark.parametrize(("role", "sees"), [("editor", True), ("other", False), ("visitor", False)])
def test_a_private_work_counts_only_for_its_people(write, role, sees):
    files = write("KR6c0150.txt", DATED), write("KR6d0001.txt", DATED)
    for work in load_files(*files, private=True):
        client = client_of(role, work)

    for query in ("dynasty=明", "dynasty=明&loaded=1"):
        assert ids(page(client, f"/catalogue/?{query}")) == ["KR6c0150", "KR6d0001"] * sees
    assert ("KR6d" in client.get("/api/v1/catalogue/divisions/").text) == sees
    assert ("/read/KR6c0150/" in client.get("/catalogue/entries/KR6c0128/").text) == sees
    assert client.get("/api/v1/catalogue/entries/KR6d0001/").status_code == (200 if sees else 404)


@pytest.mark.parametrize(
    "query", ["q=%00", f"q={'經' * 101}", "dynasty=夏", "class=KR6", "division=x", "person=%00"]
)
def test_a_bad_choice_is_named(client, query):
    name = query.partition("=")[0]

    assert f"{name}: " in texts(page(client, f"/catalogue/?{query}", 400), "main")[0]
    assert list(Api().get(f"catalogue/entries/?{query}", 400)) == [name]


def test_titles_and_names_stay_text(client, write):
    catalogue = class_file(f"KR1a {MARKUP}", entry(f"KR1a0001 {MARKUP}-{MARKUP}-{MARKUP}"))
    load_files(write("KR1a.txt", catalogue), write("KR1a0001.xml", tei("<p>乾元亨利貞</p>")))

    for url in ("", "?class=KR1a", f"?q={MARKUP}", f"?person={MARKUP}", "entries/KR1a0001/"):
        document = page(client, f"/catalogue/{url}")
        assert MARKUP in document.text_content()
        assert not document.cssselect("img")


def test_a_page_costs_no_more_queries_when_there_are_more_works(client, write):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for url in ("/", "/catalogue/", "/catalogue/?q=般若", "/read/T08n0251/"):
                page(client, url)
        return len(made)

    few = queries()
    many = (entry(f"KR6d{n:04} 般若波羅蜜多心經疏{n}-唐-玄奘") for n in range(120))
    load_files(write("KR6d.txt", class_file("KR6d 法華", *many)), write("KR6d0001.txt", TEXT))

    assert queries() == few
    assert len(ids(page(client, "/catalogue/?class=KR6d&page=3"))) == 20
