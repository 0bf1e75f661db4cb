import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from alignment.nexus.planning import queue_alignments
from editions.library.loading import load
from tests.support.library import load_and_align, whole
from tests.support.pages import page, table, texts
from tests.support.texts import KRX, listed, manifest

READ = "/read/Daodejing/heshang/"
ALL = f"{READ}?with=mawangdui,wangbi,english"


def link(document, selector):
    return document.cssselect(selector)[0].get("href")


def test_the_home_page_says_that_the_sample_is_no_edition(client, sample):
    for url in ("/", "/read/Daodejing/", READ):
        assert "A model-typed demonstration, not a citable edition." in texts(
            page(client, url), ".caveat"
        )


def test_a_work_page_has_groups_dates_persons_and_contents(client, sample):
    document = page(client, "/read/Daodejing/")

    assert texts(document, ".group h3")[1] == "老子道德經注 text with commentary"
    assert "400 BCE to 200 BCE, probably" in texts(document, ".creation .aside")
    assert "Wang Bi 王弼\ncommentator" in texts(document, ".creation li")
    assert texts(document, ".contents a")[:2] == ["體道第一", "養身第二"]
    assert texts(document, ".progress") == ["All 6 pairs of editions are aligned."]


def test_pairs_that_wait_are_shown_as_such(client, db, write):
    (loaded,) = load([str(write(f"{n}.txt", "道可道")) for n in "ab"], work_id="W")
    queue_alignments(loaded.work)

    assert "2 waiting" in texts(page(client, "/read/W/"), ".progress[hx-get]")[0]
    assert texts(page(client, "/read/W/a/?with=b"), ".remark") == ["not aligned yet"]


def test_rows_are_level_phrase_by_phrase(client, sample):
    assert table(page(client, ALL))[7] == [
        "故常無欲，以觀其妙；",
        "故恆无欲也，以觀其眇；",
        "故常無欲，以觀其妙；妙者，微之極也。",
        "So be always without desire, to see its subtlety;",
    ]


def test_each_kind_of_difference_has_its_own_mark(client, sample):
    rows = page(client, f"{READ}?with=mawangdui").cssselect(".sheet tbody tr")

    assert [(mark.get("class"), mark.text) for mark in rows[7].cssselect("mark, ins")] == [
        ("other", "恆"),
        ("form", "无"),
        ("addition", "也"),
        ("other", "眇"),
    ]
    assert "Omits 而" in [sign.get("title") for sign in rows[9].cssselect("del")]


@pytest.mark.parametrize(
    ("switch", "row"),
    [
        (
            "Punctuation",
            [
                "非常名",
                "非恆名也",
                "非常名可道之道可名之名指事造形非其常也",
                "is not a lasting name.",
            ],
        ),
        ("Commentary", ["非常名。", "非恆名也。", "非常名。", "is not a lasting name."]),
        (
            "Translation",
            ["非常名。", "非恆名也。", "非常名。可道之道，可名之名，指事造形，非其常也。"],
        ),
    ],
)
def test_a_switch_hides_its_part(client, sample, switch, row):
    (url,) = page(client, ALL).xpath(f"//a[@role='switch'][.='{switch}']/@href")

    assert table(page(client, url))[4] == row


def test_vertical_writing_sets_notes_in_two_columns(client, sample):
    document = page(client, "/read/Daodejing/wangbi/?writing=vertical&hide=punctuation")

    assert texts(document, ".halves > span")[:2] == ["可道之道可名之名", "指事造形非其常也"]


@pytest.mark.parametrize("lead", ["heshang", "mawangdui", "fuyi", "wangbi", "english"])
def test_turning_the_pages_shows_the_whole_of_any_lead(client, sample, lead):
    url, seen = f"/read/Daodejing/{lead}/?with=heshang,mawangdui,fuyi,wangbi,english", ""
    while url:
        document = page(client, url)
        seen += "".join(row[0] for row in table(document))
        url = next(iter(document.xpath("//a[@rel='next']/@href")), None)

    assert "".join(seen.split()) == "".join(whole(sample, lead).text().split())


def test_moved_chapters_stand_beside_the_lead(client, sample):
    assert ["弱者道之用。", "弱也者，道之用也。"] in table(
        page(client, f"{READ}?with=mawangdui&go=40.2")
    )


def test_the_pane_groups_equal_readings_and_leads_to_each(client, sample):
    document = page(client, f"{READ}?go=1.7")

    readings = document.cssselect("#pane .readings .reading")
    assert [(texts(each, "p")[0], len(each.cssselect("a"))) for each in readings] == [
        ("故常無欲，以觀其妙；", 3),
        ("故恆无欲也，以觀其眇；", 1),
    ]
    assert texts(document, "#pane h3") == [
        "Computed readings from the alignment",
        "Commentaries",
        "Translations",
    ]
    there = page(client, link(readings[1], "a"))
    assert texts(there, "tr[aria-current] td") == ["故恆无欲也，以觀其眇；", "故常無欲，以觀其妙；"]


def test_the_pane_tells_an_omission(client, sample):
    document = page(client, f"{READ}?go=25.5")

    assert texts(document, "#pane .reading:has(.omitted) a") == ["Mawangdui"]


def test_a_permanent_link_outlives_a_change_of_the_source(client, db, write):
    text = "道可道，非常道。名可名，非常名。無名天地之始，有名萬物之母。"
    load_and_align(write("a.txt", text))
    url = link(page(client, "/read/a/a/?phrase=6"), "a[rel=bookmark]")

    load_and_align(write("a.txt", "老子曰：" + text))

    assert texts(page(client, url), "tr[aria-current] td") == ["名可名，"]


@pytest.mark.parametrize(
    ("url", "status", "cause"),
    [
        ("/read/nothing/", 404, "There is no work nothing."),
        (f"{READ}?with=x", 404, "has no edition x."),
        (f"{READ}?at=99999", 404, "heshang ends at token"),
        (f"{READ}?v=7", 404, "has no version 7."),
        (f"{READ}?go=99z%00", 404, "has no page, line or heading"),
        (f"{READ}?phrase=-1", 400, "phrase must be a whole number"),
        (f"{READ}?hide=all", 400, "hide=all is none of"),
        ("/elsewhere/", 404, "no page at this address"),
    ],
)
def test_a_wrong_address_names_its_fault(client, sample, url, status, cause):
    assert cause in page(client, url, status).text_content()


def test_a_preface_that_the_lead_lacks_is_one_click_away(client, laozi):
    document = page(client, "/read/KR5c0057/KR5c0057_tls/?with=KX5c0065_SBCK")

    (folded,) = document.cssselect(".folded")

    assert folded.text.endswith("characters that the lead lacks")
    assert table(page(client, folded.get("href")))[0][0].startswith("老子道德經序")


def test_there_is_room_for_five_more_columns(client, laozi):
    keys = [each.key for each in laozi.editions.all()]
    url = "/read/KR5c0057/KR5c0057_tls/?with="

    assert len(table(page(client, url + ",".join(keys[1:6])))[0]) == 6
    assert "At most 5" in page(client, url + ",".join(keys[1:7]), 400).text_content()


def test_the_number_of_queries_is_the_same_on_every_page(client, laozi):
    def queries(at):
        columns = "CH8x3004_chant,KX5c0065_SBCK,KR5c0073_tls,tls-en"
        with CaptureQueriesContext(connection) as captured:
            page(client, f"/read/KR5c0057/KR5c0057_tls/?with={columns}&at={at}")
        return len(captured)

    (count,) = {queries(at) for at in range(0, 5900, 300)}
    assert count <= 15


def test_what_sources_say_stays_text(client, db, write):
    evil = "&quot;'&gt;&lt;img src=x&gt;"
    plain = "\"'><img src=x>"
    write(
        "a.txt",
        f"<pb:{plain[:2]}>¶\n** 一{plain}¶\n道可道{plain}非常道[fn::{plain}]名可名¶\n"
        f"# {plain}\n名¶\n",
    )
    tokens = "".join(
        f'<t n="{evil}" p="{evil}" ruby="{evil}" kundokuten="{evil}">{char}</t>'
        for char in [*"道可道非", evil, "&lt;", *"名可名名"]
    )
    write("b.xml", f'<tList {KRX} ed="b"><pb n="{evil}"/><lb n="{evil}"/>{tokens}</tList>')
    about = f"<title>{evil}</title><description>{evil}<note>{evil}</note></description>"
    more = f'sigle="{evil}" language="lzh-{evil}"'
    editions = listed("a", None, content=about, attributes=more)
    editions += listed("b", "b.xml", "xml/TEI", about, more)
    load_and_align(write("Manifest.xml", manifest(editions, more=about)))

    urls = [
        "/",
        "/read/W/",
        "/read/W/a/editions/",
        "/read/W/a/contents/",
        "/compare/W/",
        "/read/W/a/collation/",
    ]
    urls += ["/read/W/a/?with=b&phrase=2", "/read/W/b/?with=a&phrase=2&writing=vertical"]
    for url, status in [*((url, 200) for url in urls), (f"/read/W/a/?go=no{plain}", 404)]:
        document = page(client, url, status)
        assert plain in document.text_content()
        assert not document.xpath("//img | //body//*[@src]"), url
