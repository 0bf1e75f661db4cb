"""What holds for all the APIs: privacy, CORS, ETags and the limit."""

from itertools import product
from types import SimpleNamespace

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from editions.library.models import Work
from krxsite.protocols import limits
from tests.support.layers import correct
from tests.support.library import edition
from tests.support.people import client_of

WANGBI = "urn:krx:Daodejing:wangbi"
TEXTS = [
    f"/ctext/gettext?urn={WANGBI}:d0-133",
    f"/dts/document?resource={WANGBI}",
    "/api/v1.0/getfile?filename=Daodejing_001.txt&edition=wangbi",
    "/api/v1/works/Daodejing/editions/wangbi/passages/",
]
LISTS = [
    "/ctext/gettexttitles",
    "/ctext/searchtexts?title=道德",
    "/api/v1.0/titles?query=道德",
    "/api/v1.0/search?query=道可道&kwic-ready&work=Daodejing",
    "/api/v1.0/search?query=玄之又玄&with-titles",
    "/dts/collection?id=urn:krx:Daodejing",
    f"/dts/navigation?resource={WANGBI}&down=1",
    f"/api/v1/urns/{WANGBI}/",
]


@pytest.fixture
def clock(settings, monkeypatch):
    """Three reads in a minute, of which 20 seconds have passed."""
    settings.KRX_RATE_LIMIT, settings.KRX_RATE_SECONDS = 3, 60
    clock = SimpleNamespace(now=620)
    monkeypatch.setattr(limits, "time", SimpleNamespace(time=lambda: clock.now))
    yield clock
    limits._memory.clear()


def statuses(count, url="/dts/", **extra):
    return [Client().get(url, **extra).status_code for _ in range(count)]


@pytest.mark.parametrize("role", ["visitor", "other", "reader", "editor"])
def test_a_private_work_is_served_to_its_people_alone(sample, role):
    Work.objects.update(private=True)  # the Laozi, if it is loaded, has the same words
    client = client_of(role, sample)

    for url in TEXTS + LISTS:
        body = client.get(url).getvalue().decode()
        shown = any(words in body for words in ("道可道", "道德經", "一章", '"tcount"'))
        assert shown == (role in ("reader", "editor")), url


@pytest.mark.parametrize("url", TEXTS)
def test_a_text_is_not_sent_again_until_it_is_corrected(sample, client, url):
    known = {"If-None-Match": client.get(url)["ETag"]}

    unchanged = client.get(url, headers=known)
    correct(edition(sample, "wangbi"), "常", "恆")
    changed = client.get(url, headers=known)

    assert (unchanged.status_code, unchanged.getvalue()) == (304, b"")
    assert unchanged["Access-Control-Allow-Origin"] == "*"
    assert changed.status_code == 200
    assert "非恆道" in changed.getvalue().decode()


def test_other_sites_may_read_but_not_write_and_never_with_credentials(sample, client):
    def preflight(method):
        asking = {"Origin": "https://example.org", "Access-Control-Request-Method": method}
        return client.options("/api/v1/works/", headers=asking)

    for response in [*map(client.get, [*TEXTS, *LISTS, "/dts/none"]), preflight("GET")]:
        assert response["Access-Control-Allow-Origin"] == "*"
        assert "Access-Control-Allow-Credentials" not in response
    assert "Authorization" not in preflight("GET")["Access-Control-Allow-Headers"]
    for response in (preflight("POST"), client.post("/api/v1/collate/"), client.get("/")):
        assert "Access-Control-Allow-Origin" not in response


@pytest.mark.parametrize("url", [*TEXTS, "/search/?q=道"])
def test_a_read_beyond_the_limit_is_told_how_long_to_wait(sample, client, clock, url):
    assert statuses(3) == [200] * 3

    response = client.get(url)

    assert (response.status_code, response["Retry-After"]) == (429, "40")
    assert "Try again in 40 seconds" in response.text
    assert client.get("/read/Daodejing/wangbi/").status_code == 200
    clock.now += 40
    assert statuses(1) == [200]


def test_a_long_document_counts_by_its_length(undivided, clock):
    assert statuses(2, "/dts/document?resource=urn:krx:long:long") == [200, 429]


def test_counting_a_read_does_not_touch_the_database(db, clock):
    with CaptureQueriesContext(connection) as queries:
        assert statuses(4) == [200, 200, 200, 429]

    assert not queries


@pytest.mark.parametrize(("proxies", "second"), [(0, 429), (1, 200), (3, 429)])
def test_only_trusted_proxies_can_tell_addresses_apart(db, settings, clock, proxies, second):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = proxies

    def forwarded(count, addresses):
        return statuses(count, headers={"X-Forwarded-For": addresses})

    forwarded(3, "192.0.2.9, 192.0.2.1")

    assert forwarded(1, "192.0.2.8, 192.0.2.1") == [429]
    assert forwarded(1, "192.0.2.9, 192.0.2.2") == [second]


def test_with_redis_processes_share_one_count(db, settings, clock, redis_url):
    settings.KRX_REDIS_URL = redis_url
    assert statuses(3) == [200] * 3

    limits._memory.clear()  # all that another process would lack

    assert statuses(1) == [429]


ODD = ["", "\0", "%", "9" * 40, "-1", "𠀀\ufffe", "x" * 3000, "a\r\nb", "<b>", f"{WANGBI}@9:t0-1"]
CALLS = {
    "/ctext/gettext": {"urn": WANGBI, "apikey": "", "remap": "gb"},
    "/ctext/searchtexts": {"title": "道"},
    "/ctext/getlink": {"urn": WANGBI, "search": "道", "redirect": 1},
    "/ctext/readlink": {"url": "/read/Daodejing/wangbi/", "at": 5, "v": 1, "go": ""},
    "/ctext/getcharacter": {"char": "道"},
    "/api/v1.0/search": {"query": "玄之", "start": 0, "count": 1, "work": "Daodejing"},
    "/api/v1.0/titles": {"query": "道", "start": 0, "count": 1},
    "/api/v1.0/getfile": {"filename": "Daodejing_001", "edition": "wangbi"},
    "/dts/collection": {"id": WANGBI, "page": 1},
    "/dts/navigation": {"resource": WANGBI, "ref": "d0-133", "down": 1, "tree": "", "page": 1},
    "/dts/document": {"resource": WANGBI, "start": "d0-133", "end": "d0-133", "mediaType": ""},
}


@pytest.mark.parametrize(("path", "query"), CALLS.items())
def test_no_odd_value_is_a_server_error(sample, client, path, query):
    assert client.get(path, query).status_code < 400

    for name, value in product(query, ODD):
        assert client.get(path, query | {name: value}).status_code < 500
