"""Every report of the text tools, as a page and as downloads."""

import pytest
from django.test import Client
from django.utils.encoding import iri_to_uri
from lxml import etree

from krxsite.tools.reports import TOOLS
from tests.support.pages import page, texts
from tests.support.parallels import AGES, LEARNING, RULE, TEXTS, add
from tests.support.people import MARKUP
from tests.support.tools import analyse, counts, sheet

pytestmark = pytest.mark.django_db
ASKED = {
    "term": "q=齊之",
    "pattern": "pattern=以.",
    "collocations": "q=之&before=2&after=2",
    "heat": "chapter=2",
    "likeness": "a=2&b=4",
    "passages": "q=齊之",
}


@pytest.fixture
def copy(write, client):
    return analyse(client, *(add(write, key).key for key in TEXTS))


def links(document, selector):
    return [each.get("href") for each in document.cssselect(selector)]


@pytest.mark.parametrize("tool", TOOLS)
def test_a_report_has_a_permanent_link_and_downloads_whose_links_all_open(copy, client, tool):
    shown = page(client, iri_to_uri(f"{copy}{tool}/?{ASKED.get(tool, '')}"))

    permanent, as_csv, as_svg = links(shown, ".heading-row a")

    assert texts(page(Client(), permanent), "h2") == texts(shown, "h2")
    assert sheet(client, as_csv)
    picture = etree.fromstring(client.get(as_svg).content)
    assert picture.findall(".//{*}text")
    assert "nan" not in " ".join(picture.xpath("//@d | //@x | //@y | //@fill-opacity"))
    for url in sorted({*picture.xpath("//@href"), *links(shown, ".results a")})[::7]:
        assert client.get(url).status_code == 200, url


@pytest.mark.parametrize(
    "query",
    [
        "frequencies.csv?n=2",
        "frequencies.csv?chapter=2",
        "term.csv?q=之",
        "pattern.csv?pattern=以.&by=match",
        "collocations.csv?q=之",
        "point.csv?chapter=2",
    ],
)
def test_a_count_leads_to_just_so_many_passages(copy, client, query):
    rows = [row for row in sheet(client, copy + query) if int(row[1])][:4]

    assert rows
    for row in rows:
        assert len(sheet(client, row[-1].replace("passages/", "passages.csv"))) == int(row[1])


def test_a_cell_of_the_matrix_and_an_edge_lead_to_their_passages(copy, client):
    cells = sheet(client, f"{copy}matrix.csv")

    assert {tuple(row[:2]) for row in cells} == {
        ("論語 為政", "史記 酷吏列傳"),
        ("論語 為政", "漢書 酷吏傳"),
        ("論語 為政", "漢書 藝文志"),
        ("史記 酷吏列傳", "漢書 酷吏傳"),
    }
    for row in cells:
        assert len(page(client, row[-1]).cssselect("article.parallel")) == int(row[2])
    for tool in ("matrix", "network"):
        drawn = [url for url in links(page(client, f"{copy}{tool}/"), "svg a") if "pairs" in url]
        assert sorted(drawn) == sorted(row[-1].removeprefix("http://testserver") for row in cells)


def test_the_heat_map_is_darker_where_more_places_have_the_words(copy, client):
    shown = page(client, f"{copy}heat/?chapter=2")

    assert "齊之以刑" in "".join(texts(shown, ".heat2"))
    assert "三十而立" in "".join(texts(shown, ".heat1"))
    assert len(page(client, links(shown, ".heat2")[0]).cssselect("article.parallel")) == 2


def test_the_terms_that_weigh_most_lead_to_their_charts(copy, client):
    for report in ("likeness/?a=2&b=4", "components/"):
        first = page(client, copy + report).cssselect(".results td.term a")[0]

        assert texts(page(client, first.get("href")), "h2") == [f"{first.text} by chapter"]


def test_commentary_is_counted_left_out_or_taken_alone(write, client):
    add(write, "Hanshu")

    found = [
        counts(client, analyse(client, "Hanshu", commentary=e)) for e in ("with", "without", "only")
    ]

    assert [(each.get("師"), each.get("導")) for each in found] == [(2, 2), (None, 2), (2, None)]


def test_users_text_stays_text_in_pages_pictures_and_spreadsheets(client):
    copy = analyse(client, pasted=f"# =1+1\n{RULE}\x01\n# {MARKUP}\n{RULE}{MARKUP}\n# @甲\n{AGES}")

    for tool in TOOLS:
        query = {"likeness": "a=1&b=2", "pattern": "pattern=.%2B&by=match"}.get(tool, "q=之")
        assert not page(client, f"{copy}{tool}/?{query}").cssselect("main img")
        assert not etree.fromstring(client.get(f"{copy}{tool}.svg?{query}").content).findall(
            ".//{*}img"
        )
        assert not [
            e
            for row in sheet(client, f"{copy}{tool}.csv?{query}")
            for e in row
            if e[:1] in ("=", "@")
        ]


@pytest.mark.parametrize(
    ("report", "cause"),
    [
        ("frequencies/?n=0", "Length of n-grams"),
        ("frequencies/?chapter=99", "Chapter"),
        ("pattern/?pattern=(", "missing )"),
        ("term/?q=。", "no character or word"),
        ("likeness/", "required"),
        ("passages/?pattern=之&like=999", "has only"),
        ("components/?x=9", "Across"),
    ],
)
def test_a_wrong_setting_is_named(copy, client, report, cause):
    assert cause in texts(page(client, copy + report, 400), ".notice")[0]
    assert client.get(copy + report.replace("/", ".csv", 1)).status_code == 400


@pytest.mark.parametrize("pasted", ["之", "# 甲\n之\n# 乙\n之\n# 丙\n乎", "a b\n# B\nc"])
def test_the_smallest_texts_and_terms_that_they_lack_break_no_report(client, pasted):
    copy = analyse(client, pasted=pasted)

    for tool in TOOLS:
        for suffix in ("/", ".svg"):
            url = f"{copy}{tool}{suffix}?q=龘&pattern=龘&a=1&b=1&rows=500&start=99&at={10**30}"
            assert client.get(url).status_code in (200, 400)


def test_a_long_shared_passage_counts_for_each_of_its_chapters(write, client):
    for key in ("One", "Other"):
        add(write, key, f"#+TITLE: {key}\n** 甲\n{LEARNING}\n** 乙\n{AGES}\n** 丙\n{RULE}\n")

    rows = sheet(client, f"{analyse(client, 'One', 'Other')}matrix.csv")

    assert sorted(row[:2] for row in rows) == [[f"One {e}", f"Other {e}"] for e in "丙乙甲"]


def test_two_equal_texts_have_a_cosine_of_one(client):
    copy = analyse(client, pasted=f"# 上\n{RULE}\n" * 2)

    assert float(sheet(client, f"{copy}similarity.csv")[0][2]) == pytest.approx(1)


def test_a_phrase_that_punctuation_parts_leads_to_a_pattern_that_finds_it(copy, client):
    (hint,) = links(page(client, iri_to_uri(f"{copy}term/?q=子曰學而")), ".views a")

    assert "1 occurrence" in texts(page(client, hint), ".caption")[0]
