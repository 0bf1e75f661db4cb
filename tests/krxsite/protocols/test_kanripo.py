import re

import pytest
from django.test import Client

from tests.support.layers import correct, text
from tests.support.library import edition, load_and_align

SOURCE = """#+TITLE: 論語
<pb:KR1h9999_tls_001-1a>¶
子曰學而時習之¶
不亦說乎有朋自遠方來¶
<pb:KR1h9999_tls_002-1a>¶
子曰為政以德¶
譬如北辰(北極)¶
"""


@pytest.fixture
def lunyu(db, write):
    return edition(load_and_align(write("KR1h9999.txt", SOURCE)), "KR1h9999")


def test_a_file_is_a_juan_of_the_current_text_in_mandokus_format(lunyu, client):
    correct(lunyu, "德", "悳也")

    response = client.get("/api/v1.0/getfile?filename=KR1h/KR1h9999/KR1h9999_002.txt")

    assert response.text.startswith("\n# -*- mode: mandoku-view")
    assert response.text.endswith("_002-1a>¶\n子曰為政以悳也¶\n譬如北辰(北極)\n")
    assert "學而" not in response.text
    assert "002-1a" not in client.get("/api/v1.0/getfile?filename=KR1h9999_001").text


def test_a_text_without_juan_is_cut_into_files(undivided, client):
    files = [client.get(f"/api/v1.0/getfile?filename=long_00{n}.txt") for n in range(4)]

    assert [file.status_code for file in files] == [404, 200, 200, 404]
    assert re.sub("#.*|[\n¶]", "", files[1].text + files[2].text) == text(undivided)


def test_alternatives_are_given_in_the_order_of_reading(lunyu, client):
    found = client.get("/api/v1.0/search?query=北辰+OR+北極&work=KR1h9999").text
    either = client.get("/api/v1.0/search?query=譬如+OR+北極&work=KR1h9999&kwic-ready").text

    assert (found.count("\t"), either.count("譬如北辰北極\t")) == (2, 2)


def test_a_call_may_be_posted_without_a_csrf_token(lunyu):
    client = Client(enforce_csrf_checks=True)

    assert "學而" in client.post("/api/v1.0//getfile", {"filename": "KR1h9999_001.txt"}).text


@pytest.mark.parametrize(
    ("call", "status", "cause"),
    [
        ("getfile", 400, "filename is missing"),
        ("getfile?filename=KR1h9999_003.txt", 404, "Not found. KR1h9999 has no file 003"),
        ("getfile?filename=Readme.org", 404, "Not found"),
        ("search?query=仁+AND", 400, "needs a term on either side"),
        ("search?query=仁&count=0", 400, "count must be a whole number from 1"),
        ("search?query=仁+OR+義", 400, "add kwic-ready"),
        ("search?query=?道", 400, "add kwic-ready"),
        ("index", 404, "The calls are"),
    ],
)
def test_an_error_names_its_cause(lunyu, client, call, status, cause):
    response = client.get(f"/api/v1.0/{call}")

    assert response.status_code == status
    assert cause in response.text


def search(query, accept="*/*"):
    response = Client().get(f"/api/v1.0/search?query={query}", headers={"Accept": accept})
    assert response.status_code == 200
    return response


def test_a_hit_is_its_context_from_the_second_character_and_its_place(lunyu):
    lines = search("以德&work=KR1h9999").text

    assert re.fullmatch(r"\n德譬如北辰北極,\w+遠方來子曰為政\tKR1h9999_002:1a:1:5\$21", lines)


def test_with_titles_a_hit_links_to_the_file_that_has_it(undivided, client):
    correct(undivided, "溫", "𥁕")
    last = search("見賢&start=900&count=1&with-titles&kwic-ready").text.split("\n")[1]

    for line in (search("𥁕故&exact&with-titles&kwic-ready").text.split("\n")[1], last):
        context, title, url, _ = line.split("\t")
        assert title == "long"
        assert context in re.sub(r"\W", "", client.get(url).text)
    assert url.endswith("long_002.txt")


def test_a_work_is_searched_in_one_edition_unless_all_are_asked_for(sample):
    def editions(query):
        found = search(f"{query}&work=Daodejing", "application/json").json()["matches"]
        return {match["edition"] for match in found}

    assert editions("道可道") == {"heshang"}
    assert editions("微之極") == {"wangbi"}
    assert editions("道可道&all-editions") == {"heshang", "mawangdui", "fuyi", "wangbi"}


def test_pages_of_hits_say_so_and_add_up_to_all(sample, client):
    every = search("之&all-editions&work=Daodejing").text.split("\n")[1:]
    response, lines = search("之&all-editions&work=Daodejing&count=37"), []
    while link := response.get("Link"):
        _, *hits, remark = response.text.split("\n")
        assert remark.startswith(f"# There are {len(every)} hits.")
        lines, response = lines + hits, client.get(link[1 : link.index(">")])

    assert len(lines) > 100
    assert lines + response.text.split("\n")[1:] == every


def test_a_title_is_found_in_simplified_characters(lunyu, client):
    assert "KR1h9999 論語--" in client.get("/api/v1.0/titles?query=论语").text.split("\n")
