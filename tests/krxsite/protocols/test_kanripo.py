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


def test_a_call_may_be_posted_without_a_csrf_token(lunyu):
    client = Client(enforce_csrf_checks=True)

    assert "學而" in client.post("/api/v1.0//getfile", {"filename": "KR1h9999_001.txt"}).text


@pytest.mark.parametrize(
    ("call", "status", "cause"),
    [
        ("getfile", 400, "filename is missing"),
        ("getfile?filename=KR1h9999_003.txt", 404, "Not found. KR1h9999 has no file 003"),
        ("getfile?filename=Readme.org", 404, "Not found"),
        ("index", 404, "The calls are"),
    ],
)
def test_an_error_names_its_cause(lunyu, client, call, status, cause):
    response = client.get(f"/api/v1.0/{call}")

    assert response.status_code == status
    assert cause in response.text
