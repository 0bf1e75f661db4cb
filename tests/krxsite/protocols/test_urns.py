from urllib.parse import urlsplit

import pytest
from django.contrib.auth.models import AnonymousUser

from editions.library.lookup import NotFound
from editions.library.models import Work
from editions.text.span import Span
from krxsite.protocols.units import division_headings, divisions_from
from krxsite.protocols.urns import edition_urn, passage_urn, resolve, unit_urn, work_urn
from tests.support.layers import correct
from tests.support.library import edition, load_and_align
from tests.support.pages import page, table, texts
from tests.support.people import client_of

ANYONE = AnonymousUser()
READ = "/read/Daodejing/wangbi/"
XUE_ER = "學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？\n人不知而不慍，不亦君子乎？\n"


def cited(client, url):
    document = page(client, url)
    (link,) = document.cssselect(".citing [rel=bookmark]")
    parts = urlsplit(link.get("href"))
    return texts(document, ".reference")[0], f"{parts.path}?{parts.query}"


def test_each_work_edition_and_division_has_its_own_urn_which_names_it(sample):
    urns = [work_urn(sample)]
    assert resolve(urns[0], ANYONE).work == sample
    for each in sample.editions.with_text():
        urns.append(edition_urn(each))
        assert resolve(urns[-1], ANYONE).edition == each
        for division in divisions_from(division_headings(each.text)):
            urns.append(unit_urn(each, division))
            assert resolve(urns[-1], ANYONE).unit == division

    assert len(set(urns)) == 1 + 5 + 5 * 12


def test_a_urn_opens_the_reader(sample, client):
    assert texts(page(client, "/urn/urn:krx:Daodejing"), "h1") == ["道德經"]
    assert texts(page(client, "/urn/urn:krx:Daodejing:wangbi@1:d134-294"), "h1 span") == ["二章"]
    urn = passage_urn(edition(sample, "wangbi"), Span(5, 8))

    assert urn == "urn:krx:Daodejing:wangbi@1:t5-7"
    assert client.get(f"/urn/{urn}")["Location"] == f"{READ}?at=5&v=1&lit=5-7#t5"


@pytest.mark.parametrize(
    ("urn", "cause"),
    [
        ("ctp:analects", "no URN of this site"),
        ("urn:krx:Dao\0", "There is no work"),
        ("urn:krx:Daodejing:yan", "has no edition yan"),
        ("urn:krx:Daodejing:wangbi@7:t1-2", "has no version 7"),
        ("urn:krx:Daodejing:wangbi:t8-6", "no passage"),
        ("urn:krx:Daodejing:wangbi:t0-1414", "ends at token 1413"),
        (f"urn:krx:Daodejing:wangbi:t0-{'9' * 30}", "no passage"),
    ],
)
def test_a_bad_urn_is_refused_with_the_cause(sample, urn, cause):
    with pytest.raises(NotFound, match=cause):
        resolve(urn, ANYONE)


@pytest.mark.parametrize(("role", "status"), [("visitor", 404), ("other", 404), ("reader", 302)])
def test_the_urn_of_a_private_work_opens_for_its_people(sample, role, status):
    Work.objects.filter(pk=sample.pk).update(private=True)

    assert client_of(role, sample).get("/urn/urn:krx:Daodejing:wangbi").status_code == status


def test_the_reader_shows_the_urns_of_what_it_shows(sample, client):
    assert texts(page(client, f"{READ}?phrase=5"), ".citing dd a") == [
        "urn:krx:Daodejing",
        "urn:krx:Daodejing:wangbi",
        "urn:krx:Daodejing:wangbi@1:d0-133",
        "urn:krx:Daodejing:wangbi@1:t5-7",
    ]


def test_a_citation_names_the_revision_and_its_link_reads_it_after_further_ones(sample, client):
    wangbi = edition(sample, "wangbi")
    words_before, link_before = cited(client, f"{READ}?phrase=5")
    correct(wangbi, "常", "恆")
    words, link = cited(client, f"{READ}cite/?phrase=5")
    correct(wangbi, "恆", "恒")

    assert "version 1, revision 0" in words_before
    assert "version 1, revision 1" in words
    for url, reading in ((link_before, "非常道"), (link, "非恆道"), (f"{READ}?phrase=5", "非恒道")):
        assert reading in texts(page(client, url), "tr[aria-current] td")[0]


@pytest.mark.parametrize("corrected", [False, True])
def test_after_a_changed_source_a_link_keeps_its_text_and_a_urn_its_words(
    db, client, write, corrected
):
    work = load_and_align(write("xueer.txt", XUE_ER))
    if corrected:
        correct(edition(work, "xueer"), "說", "悅")
    before = table(page(client, "/read/xueer/xueer/"))
    _, link = cited(client, "/read/xueer/xueer/")

    load_and_align(write("xueer.txt", "子曰：" + XUE_ER))

    assert table(page(client, link)) == before != table(page(client, "/read/xueer/xueer/"))
    (back,) = page(client, link).cssselect(".banner a:last-child")
    assert table(page(client, back.get("href")))[0][0].startswith("子曰")
    assert resolve("urn:krx:xueer:xueer@1:t9-14", ANYONE).urn == "urn:krx:xueer:xueer@2:t11-16"


def test_the_api_describes_a_urn_with_a_link_to_its_revision(sample, client):
    found = client.get("/api/v1/urns/urn:krx:Daodejing:wangbi:d0-133/").json()
    correct(edition(sample, "wangbi"), "常", "恆")

    assert (found["title"], found["tcount"], found["revision"]) == ("一章", 134, 0)
    assert "非常道" in page(client, found["revision_url"]).text_content()
    assert client.get("/api/v1/urns/urn:krx:Daodejing/").json()["edition"] is None
