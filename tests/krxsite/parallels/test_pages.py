"""Parallels in the reader, on their own pages and in the REST API."""

import pytest
from django.test import Client
from lxml import etree

from alignment.analysis.parallels.reviewing import decide
from editions.library.loading import load
from tests.support.api import Api
from tests.support.layers import person
from tests.support.library import align_here
from tests.support.pages import page, send, texts
from tests.support.parallels import AGES, RULE, add, compare_library, parallel_of, small_library
from tests.support.people import MARKUP, client_of

pytestmark = pytest.mark.django_db
READER = "/read/Lunyu/Lunyu/"


@pytest.fixture
def works(write):
    return small_library(write)


@pytest.fixture
def parallel(works):
    return parallel_of(*works[:2], "齊之以刑")


def row_with(words, client, url):
    (row,) = (e for e in page(client, url).cssselect("tbody tr[id]") if words in e.text_content())
    return row.get("id")


def marks(client, reader=READER, at=0):
    return client.get(f"{reader}recurring/?at={at}").json()


def pane(client, reader, at):
    return page(client, f"{reader}pane/?at={at}")


def test_the_margin_counts_the_parallels_of_each_phrase(works, parallel):
    at, client = parallel.seen_from(works[0].pk)[0].span.start + 6, Client()
    rule, ages = (
        row_with(words, client, f"{READER}?at={at}") for words in ("齊之以刑", "三十而立")
    )

    assert (marks(client, at=at)[rule], marks(client, at=at)[ages]) == (2, 1)
    decide(parallel, "rejected", user=person("professor", works[0]))
    assert marks(client, at=at)[rule] == 1


def test_the_pane_lists_parallels_by_date_with_their_differences(works, parallel):
    found = pane(Client(), READER, parallel.seen_from(works[0].pk)[0].span.start + 3)

    assert texts(found, ".parallels .whose") == ["史記", "漢書"]
    assert texts(found, ".parallels mark")[0] == "導"
    reader = page(Client(), found.cssselect(".parallels .whence a")[0].get("href"))
    assert "齊之以刑" in "".join(reader.cssselect("tbody")[0].text_content().split())


def test_another_edition_has_the_parallels_of_the_base_edition(works, write):
    copy = write("copy.txt", f"孔子曰：{RULE}\n\n子曰：{AGES}\n")
    align_here(load([str(copy)], work_id="Lunyu")[0].work)
    compare_library()

    assert texts(pane(Client(), "/read/Lunyu/copy/", 6), ".parallels .whose") == ["史記", "漢書"]
    assert 2 in marks(Client(), "/read/Lunyu/copy/").values()


def test_an_editor_confirms_and_labels_a_parallel_and_everyone_sees_it(works, parallel):
    url = f"/parallels/{parallel.pk}/"

    send(client_of("editor", works[1]), url, "Confirm", label="common-source", note=MARKUP)

    listed = page(Client(), "/parallels/Lunyu/?state=confirmed")
    assert texts(listed, ".standing") == ["Common source"]
    assert MARKUP in texts(listed, ".verdict")[0]
    assert not listed.cssselect("main img, main form")


@pytest.mark.parametrize("role", ["visitor", "other"])
def test_others_cannot_decide(parallel, role):
    client_of(role).post(f"/parallels/{parallel.pk}/", {"state": "rejected"})

    parallel.refresh_from_db()
    assert parallel.state == "found"


def test_a_works_parallels_are_filtered_and_download_as_a_nexus_file(works):
    assert len(page(Client(), "/parallels/Lunyu/").cssselect("article.parallel")) == 3
    assert len(page(Client(), "/parallels/Lunyu/?with=Hanshu").cssselect("article.parallel")) == 2

    file = etree.fromstring(Client().get("/parallels/Lunyu/nexus.xml?with=Hanshu").getvalue())

    assert [each.get("ed") for each in file.iterfind(".//{*}locationRef")] == ["Hanshu"] * 2


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("state=odd", 400),
        ("from=-1", 400),
        ("with=Mengzi", 404),
        ("from=1&edition=x", 404),
        ("with=%00", 400),
        ("from=99999&to=3", 200),
    ],
)
def test_odd_queries_get_an_answer(works, query, status):
    assert Client().get(f"/parallels/Lunyu/?{query}").status_code == status
    assert Client().get(f"/api/v1/works/Lunyu/parallels/?{query}").status_code == status


def test_a_private_work_shows_in_no_parallel_of_those_who_may_not_read_it(works, write):
    draft = add(write, "Draft", f"#+TITLE: 未刊稿\n{RULE}", private=True)
    compare_library()
    parallel = parallel_of(works[0], draft, "齊之以刑")
    at = parallel.seen_from(works[0].pk)[0].span.start + 3
    urls = ["/parallels/Lunyu/", "/parallels/Lunyu/nexus.xml", "/api/v1/works/Lunyu/parallels/"]
    urls += [f"{READER}pane/?at={at}", f"/parallels/?q={RULE}", f"/api/v1/sources/?q={RULE}"]
    urls += [f"/parallels/{parallel.pk}/", f"/api/v1/parallels/{parallel.pk}/"]

    for client, sees in (
        (client_of("reader", draft), True),
        (client_of("editor", works[0]), False),
    ):
        assert [b"Draft" in client.get(url).getvalue() for url in urls] == [sees] * len(urls)
        assert max(marks(client, at=at).values()) == 2 + sees


def test_a_pasted_passage_shows_its_sources_and_stays_text(works):
    found = page(Client(), f"/parallels/?q={AGES}{MARKUP[:7]}>")

    assert texts(found, ".whose") == ["論語", "漢書"]
    assert not found.cssselect("main img")
    assert "too short" in texts(page(Client(), "/parallels/?q=子曰", 400), ".notice")[0]


def test_the_api_lists_decides_and_finds_sources(works, parallel):
    editor, path = Api(person("professor", works[0]), token=True), f"parallels/{parallel.pk}/"

    Api(person("student")).expect(403, "PUT", path, {"state": "confirmed"})
    editor.expect(400, "PUT", path, {"state": "confirmed", "label": "theft"})
    editor.expect(200, "PUT", path, {"state": "confirmed", "label": "quotation"})

    (found,) = Api().list("works/Shiji/parallels/?label=quotation")
    assert (found["source"]["work"], found["target"]["work"]) == ("Shiji", "Lunyu")
    assert (found["state"], found["reviewer"]) == ("confirmed", "professor")
    assert [e["target"]["work"] for e in Api().list(f"sources/?q={AGES}")] == ["Lunyu", "Hanshu"]
