from urllib.parse import unquote

import pytest

from tests.support.library import load_and_align
from tests.support.pages import page
from tests.support.texts import tei

pytestmark = pytest.mark.django_db

READ = "/read/heart/T08n0251/"


@pytest.fixture
def heart(shared, write):
    song = write(
        "song.txt",
        "般若波羅蜜多心經\n三藏法師玄奘奉詔譯\n觀自在菩薩行深般若波羅蜜多時，照見五蘊皆空。",
    )
    return load_and_align(shared / "corpora/cbeta/p5/T08n0251.xml", song, work_id="heart")


def byline(html):
    (row,) = [row for row in html.cssselect("tbody tr") if "法師" in row.text_content()]
    return row


def opened(client, query):
    return page(client, client.get(f"{READ}?go=T08n0251_p0848c05&{query}").url)


def texts(elements):
    return [" ".join(each.text_content().split()) for each in elements]


def test_the_apparatus_stands_beside_its_rows(client, heart):
    row = byline(opened(client, ""))

    assert texts(row.cssselect(".lemma")) == ["唐", "奘"]
    assert texts(row.cssselect(".entry")) == ["唐] om. 宋", "奘] 奘奉詔 宋 元 明"]
    assert row.cssselect("abbr")[0].get("title") == "宋本, the Song edition (1239)"
    assert not opened(client, "hide=apparatus").cssselect(".entry, .lemma")


def test_the_menu_leads_to_each_witness_at_the_same_place(client, heart):
    links = {a.findtext("b"): a.get("href") for a in opened(client, "").cssselect("[role=radio]")}

    assert list(links) == [None, "大", "CB", "宋", "元", "明", "房山-CB"]
    assert texts(byline(page(client, links["宋"])).cssselect("td.han")) == ["三藏法師玄奘奉詔譯"]


def test_witnesses_stand_as_columns_with_their_differences(client, heart):
    html = opened(client, "witness=【宋】&with=T08n0251,T08n0251:明")

    song, text, ming = byline(html).cssselect("td.han")

    assert texts([song, text, ming]) == [
        "三藏法師玄奘奉詔譯",
        "唐三藏法師玄奘譯",
        "唐三藏法師玄奘奉詔譯",
    ]
    assert texts(text.cssselect("ins")) == texts(ming.cssselect("ins")) == ["唐"]
    assert [each.get("title") for each in text.cssselect("del")] == ["Omits 奉詔"]
    assert "witness=明&with=T08n0251,T08n0251:宋" in unquote(
        html.cssselect(".tools a")[-2].get("href")
    )


@pytest.mark.parametrize(
    "url", [f"{READ}?witness=宋&with=song&at=830", "/read/heart/song/?with=T08n0251:宋"]
)
def test_a_witness_is_aligned_with_other_editions_in_what_it_adds_too(client, heart, url):
    row = byline(page(client, url))

    assert texts(row.cssselect("td.han")) == ["三藏法師玄奘奉詔譯"] * 2
    assert not row.cssselect("ins, del, mark")


def test_the_pane_tells_recorded_readings_from_computed_ones(client, heart):
    pane = opened(client, "").get_element_by_id("pane")

    assert texts(pane.cssselect("h2 b")) == ["T08n0251_p0848c05"]
    assert texts(pane.cssselect("h3")) == [
        "Recorded readings from the apparatus",
        "Computed readings from the alignment",
    ]
    assert texts(pane.cssselect(".recorded .notation")) == ["〔唐〕－【宋】", "奘＋（奉詔）【三】"]
    assert "三藏法師玄奘奉詔譯" in texts(pane.cssselect(".readings .reading > p"))


@pytest.mark.parametrize("query", ["witness=聖", "with=T08n0251:聖"])
def test_an_unknown_witness_is_not_found_and_the_page_names_the_known(client, heart, query):
    response = client.get(f"{READ}?{query}")

    assert response.status_code == 404
    assert "T08n0251 has no witness 聖. Choose from 大, CB, 宋" in response.text


@pytest.mark.parametrize(
    "part", ["pane", "contents", "editions", "collation", "layers", "elsewhere"]
)
def test_every_part_of_the_reader_works_for_a_witness(client, heart, part):
    assert (
        client.get(f"{READ}{part}/?witness=宋&with=T08n0251:元,song&phrase=830").status_code == 200
    )


def test_readings_and_sigla_stay_text(client, write):
    script = "&lt;script&gt;"
    header = f'<teiHeader><witness n="{script}" xml:id="w">"{script}</witness></teiHeader>'
    entry = (
        f'<app><lem>a</lem><rdg wit="#w" resp="{script}">{script}b</rdg><note>{script}</note></app>'
    )
    load_and_align(write("t.xml", tei(f"<p>arma {entry} cano</p>", header)))

    for query in ("phrase=4", "phrase=4&witness=<script>", "with=t:<script>"):
        html = page(client, f"/read/t/t/?{query}")
        assert "<script>" in html.cssselect(".entry")[0].text_content()
        assert not html.cssselect("body script")


def test_a_long_reading_is_folded_and_an_enclosing_entry_comes_last(client, write):
    inner = '<app><lem>可</lem><rdg wit="#A">何</rdg></app>'
    outer = f'<app><lem>道{inner}{"道" * 30}</lem><rdg wit="#B">{"名" * 90}</rdg></app>'
    load_and_align(write("t.xml", tei(f"<p>{outer}</p>")))

    first, second = page(client, "/read/t/t/?phrase=0").cssselect(".recorded article")

    assert texts(first.cssselect(".variant > p")) == ["可]", "何"]
    assert "名…名" in second.cssselect(".variant > p")[1].text_content()
    assert texts(second.cssselect("details p")) == ["名" * 90]


def test_a_lemma_is_quoted_with_its_leiden_signs(client, shared):
    load_and_align(shared / "corpora/epidoc/dclp-26761.xml")

    lemmas = texts(page(client, "/read/dclp-26761/dclp-26761/").cssselect(".entry b"))

    assert "[κεκαυμέν]ης" in lemmas
    assert not any("□" in lemma for lemma in lemmas)


def test_an_addition_is_cited_by_the_word_before_and_a_lemma_keeps_its_elisions(client, write):
    added = '<app><lem/><rdg wit="#B">δὲ</rdg></app>'
    elided = '<app><lem>ἄλγε’ ἔθηκ’</lem><rdg wit="#B">ἔθηκεν</rdg></app>'
    load_and_align(write("t.xml", tei(f"<p>πολλὰς {added} ψυχὰς {elided} Ἄϊδι</p>")))

    entries = texts(page(client, "/read/t/t/").cssselect(".entry"))

    assert entries == ["πολλὰς] add. δὲ B", "ἄλγε’ ἔθηκ’] ἔθηκεν B"]
