import pytest

from editions.text.slots import Spot
from krxsite.reader.address import lit_url
from tests.support.layers import correct
from tests.support.library import edition, load_and_align, whole
from tests.support.pages import page, texts

pytestmark = pytest.mark.django_db

READ = "/read/W/a/"
SOURCE = "道可道，非常道。(可道之道)名可名，\n非常名。𠀀名天地之始。"


@pytest.fixture
def work(write):
    return load_and_align(write("a.txt", SOURCE), work_id="W")


def lit(client, url):
    return "".join(texts(page(client, url), "mark.lit"))


MATCHES = [
    ("at=2&v=1&lit=2-4", "道非常"),
    ("lit=5-5,10-13", "道名可名非"),
    ("lit=5-10&writing=vertical", "道可道之道名"),
    ("phrase=0&lit=15-17", "名𠀀名"),
    ("lit=0-2,1-3", "道可道非"),
    ("lit=20-999999999", "之始"),
]


def test_just_the_named_tokens_are_lit(client, work):
    for query, expected in MATCHES:
        assert lit(client, f"{READ}?{query}") == expected


def test_inserted_tokens_are_lit_one_by_one(client, work):
    correct(edition(work, "a"), "天", "乃是天", after="𠀀名")

    assert lit(client, lit_url("W", "a", 1, [(Spot(18, 1), Spot(19))])) == "是天地"


def test_a_match_over_a_sections_end_is_shown_whole(client, sample):
    start = edition(sample, "heshang").text.landmarks.filter(kind="section")[1].start
    url = lit_url("Daodejing", "heshang", 1, [(Spot(start - 2), Spot(start + 1))])

    assert lit(client, url) == whole(sample, "heshang").chars[start - 2 : start + 2]


def test_the_light_stays_in_another_layout_and_not_in_another_lead(client, sample):
    document = page(client, "/read/Daodejing/heshang/?with=wangbi&lit=4-6")

    assert all("lit=4-6" in a.get("href") for a in document.cssselect(".switches a"))
    assert "lit=" not in document.cssselect(".tools a")[0].get("href")
    assert len(document.cssselect("mark.lit")) == 3


def test_a_witness_is_lit_in_its_own_words(client, shared):
    work = load_and_align(shared / "corpora/cbeta/p5/T08n0251.xml", work_id="heart")
    tp = whole(work, "T08n0251").chars.index("法師玄奘譯") + 3
    url = lit_url("heart", "T08n0251", 1, [(Spot(tp), Spot(tp + 1))], witness="宋")

    assert lit(client, url) == "奘奉詔譯"


def test_the_light_follows_its_words_into_a_newer_text(client, work, write):
    load_and_align(write("a.txt", f"老子曰：{SOURCE}"), work_id="W")

    assert lit(client, f"{READ}?at=18&v=1&lit=18-21") == "天地之始"


BAD_VALUES = ["3", "a-b", "4-2", "1-2-3", "-1-2", "1-9999999999", "1-2%00", "1-2," * 101]


def test_a_bad_value_is_refused(client, work):
    for value in BAD_VALUES:
        assert "lit" in page(client, f"{READ}?lit={value}", 400).cssselect("main")[0].text_content()
