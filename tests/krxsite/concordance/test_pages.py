import csv
import io

import pytest
from django.test import Client

from editions.library.models import Work
from krxsite.accounts.models import Collection
from krxsite.concordance.hints import hint_for
from krxsite.concordance.spreadsheet import as_text
from tests.support.apparatus import load_edition
from tests.support.layers import annotate, correct
from tests.support.library import edition, load_and_align
from tests.support.pages import page, send, texts
from tests.support.people import MARKUP, client_of


def rows(document):
    return ["|".join(texts(row, ".before, .after")) for row in document.cssselect(".kwic tbody tr")]


def sources(client, query):
    return [title.split()[0] for title in texts(page(client, f"/search/?{query}"), ".kwic .work")]


def facets(document):
    return {
        texts(section, "h2")[0]: texts(section, "li")
        for section in document.cssselect(".facets section")
    }


def lit(client, document, row=0):
    link = document.cssselect(".kwic .after a")[row].get("href")
    return "".join(texts(page(client, link), ".sheet mark.lit"))


def test_hits_are_a_table_with_those_in_notes_marked(client, works):
    document = page(client, "/search/?q=𪚥&work=Late")

    assert rows(document) == ["乙|𪚥乙注云𪚥者龍也丁", "乙𪚥乙注云|𪚥者龍也丁"]
    assert texts(document, ".kwic .marks") == ["", "commentary"]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("sort=work", "Early Early Late Late Undated"),
        ("sort=after", "Early Late Early Undated Late"),
        ("sort=before", "Early Undated Late Late Early"),
        ("dynasty=唐", "Late Late"),
        ("dynasty=戰國", "Early Early"),
        ("dynasty=none", "Undated"),
        ("division=KR1", "Early Early"),
        ("division=none", "Undated"),
        ("class=KR5c&where=text", "Late"),
        ("page_size=2&page=2", "Late Late"),
    ],
)
def test_sorts_and_filters(client, works, query, found):
    assert sources(client, f"q=𪚥&{query}") == found.split()


def test_by_date_the_undated_come_last(client, works):
    Work.objects.filter(key="Early").update(year=900)
    assert sources(client, "q=𪚥&sort=date") == ["Late", "Late", "Early", "Early", "Undated"]


def test_a_sort_that_covers_only_some_hits_says_so(client, works, monkeypatch):
    assert not texts(page(client, "/search/?q=𪚥&sort=after"), ".notice")
    monkeypatch.setattr("krxsite.concordance.asking.SORTED_AT_ONCE", 3)

    (notice,) = page(client, "/search/?q=𪚥&sort=after").cssselect(".notice")

    assert "only the first 3 hits" in notice.text_content()
    whole = page(client, "/search/" + notice.cssselect("a")[0].get("href"))
    assert len(rows(whole)) == 5 and not texts(whole, ".notice")


def test_totals_facets_and_the_chart(works):
    client = client_of("other")
    Collection.objects.create(owner=client.user, title="Mine").works.add(works["Late"])

    document = page(client, "/search/totals/?q=𪚥&work=Late")
    assert facets(document)["Found in"] == ["Text 1", "Commentary 1"]
    assert texts(document, ".chart .rate") == ["200,000"]

    document = page(client, "/search/totals/?q=𪚥")
    assert texts(document, ".title-page p")[0].startswith("5 hits in 3 works")
    assert facets(document)["dynasty"] == ["周 Zhou 2", "唐 Tang 2", "No dynasty 1"]
    assert facets(document)["division"] == ["經部 2", "道部 2", "Unclassed 1"]
    assert facets(document)["collection"] == ["Mine 2"]
    for link in document.cssselect(".facets a"):
        assert len(rows(page(client, link.get("href")))) == int(texts(link, ".id")[0])


def test_a_division_beyond_the_six_is_a_filter_too(client, works):
    Work.objects.filter(key="Late").update(classmark="KR7a")
    assert sources(client, "q=𪚥&division=KR7") == ["Late", "Late"]


def test_one_dynasty_is_charted_by_centuries(client, works):
    Work.objects.filter(key="Early").update(dynasty="唐", year=850)
    document = page(client, "/search/totals/?q=𪚥&dynasty=唐")
    assert texts(document, ".chart .years") == ["601–700", "801–900"]


def test_works_that_have_only_a_year_are_charted_among_themselves(client, works):
    Work.objects.filter(key="Undated").update(year=650)

    document = page(client, "/search/totals/?q=丙𪚥")

    assert texts(document, ".chart .years") == ["601–700"]
    assert texts(document, ".chart .rate") == ["333,333"]


def test_a_note_is_not_charted_at_the_date_of_its_work(client, works):
    annotate(edition(works["Early"], "Early"), "時習", "𪚥龘")

    document = page(client, "/search/totals/?q=𪚥&work=Early")

    assert texts(document, ".chart .rate") == ["181,818"]
    assert "Not shown: 1 in notes" in texts(document, "figcaption")[0]
    assert not page(client, "/search/totals/?q=𪚥龘").cssselect(".chart")


def test_an_edition_that_is_a_book_of_its_own_is_named_by_its_title(client, works):
    works["Late"].editions.update(key="KR5c0073_tls", title="王弼注")
    assert texts(page(client, "/search/?q=乙𪚥"), ".kwic .place [title]") == ["王弼注"]


def test_works_with_one_title_are_told_apart(client, works):
    Work.objects.filter(key__in=["Early", "Late"]).update(title="老子")
    document = page(client, "/search/totals/?q=𪚥")
    assert facets(document)["work"] == ["老子 Early 2", "老子 Late 2", "Undated 1"]


@pytest.mark.parametrize(
    ("query", "marked"),
    [
        ("𪚥子 NEAR 学?时", ["學而時"]),
        ("𪚥子 AND (之甲 OR 丙)", ["之。甲", "丙"]),
        ("𪚥子 NOT NEAR/0 之", []),
    ],
)
def test_what_is_wanted_beside_a_hit_is_marked(client, works, query, marked):
    document = page(client, f"/search/?q={query}")
    assert (
        rows(document) == ["|𪚥子曰學而時習之。甲𪚥丙。"] and texts(document, ".kwic b") == marked
    )


def test_a_collection_limits_a_search_for_those_who_may_see_it(works):
    owner = client_of("other")
    collection = Collection.objects.create(owner=owner.user, title="Mine")
    collection.works.add(works["Undated"])
    url = f"/search/?q=𪚥&collection={collection.pk}"

    assert rows(page(owner, url)) == ["丙|𪚥甲"]
    assert "no collection" in texts(page(Client(), url, 400), ".notice")[0]


@pytest.mark.parametrize(
    "path", ["search/", "search/totals/", "search/csv/", "api/v1/search/", "api/v1/search/totals/"]
)
def test_a_private_work_is_searched_only_by_its_people(works, path):
    Work.objects.filter(key="Late").update(private=True)

    for role, seen in [("visitor", False), ("other", False), ("reader", True)]:
        answer = client_of(role, works["Late"]).get(f"/{path}?q=𪚥").getvalue().decode()
        assert ("Late" in answer) == seen


def test_editions_are_folded_and_each_opens_with_the_match_lit(client, sample):
    url = f"/search/?q=上善若水&work={sample.key}"
    document = page(client, url)
    twins = document.cssselect(".kwic details a")

    assert len(rows(document)) == 1 and twins
    assert len(rows(page(client, f"{url}&fold=0"))) == 1 + len(twins)
    assert lit(client, document) == "上善若水"
    assert "".join(texts(page(client, twins[-1].get("href")), "mark.lit")) == "上善若水"


def test_a_match_is_lit_in_inserted_text_and_around_a_long_note(client, db, write):
    work = load_and_align(write("W.txt", f"甲𪚥乙({'注' * 300})丙丁¶"))
    correct(edition(work, "W"), "𪚥", "𪚥𠀀𠀁")

    assert lit(client, page(client, "/search/?q=𠀁乙丙")) == "𠀁乙丙"


def test_a_reading_opens_its_witness_with_the_match_lit(client, db, shared):
    load_edition(shared / "corpora" / "cbeta" / "p5" / "T08n0235.xml")
    document = page(client, "/search/?q=?之 OR 也 OR ?是? OR 即 OR 則&where=reading&work=T08n0235")

    assert len(rows(document)) >= 5 and "宋" in "".join(texts(document, ".sigla"))
    for row, match in enumerate(texts(document, ".kwic mark")[:8]):
        assert lit(client, document, row) == "".join(filter(str.isalpha, match))


def test_a_note_opens_beside_its_words_and_stays_text(client, works):
    annotate(edition(works["Early"], "Early"), "時習", f"{MARKUP} 以時誦習")

    document = page(client, "/search/?q=onerror")

    assert not document.cssselect(".kwic img") and "src=x |onerror=alert(1)>" in "|".join(
        each.text_content() for each in document.cssselect(".before, .after")
    )
    reader = page(client, document.cssselect(".kwic .after a")[0].get("href"))
    assert texts(reader, ".sheet mark.lit") == ["時", "習"]
    assert texts(reader, "#pane mark.lit") == ["onerror"] and not reader.cssselect("#pane img")
    assert texts(reader, "#pane .said") == [f"{MARKUP} 以時誦習"]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("q=", "Type a character"),
        ("q=%22", "not closed"),
        ("q=%00", "no character"),
        (f"q={'之' * 1001}", "1,001 characters"),
        (f"q={MARKUP}*", "no wildcard"),
        ("q=之&sort=up", "sort: Choose from work, date, after, before."),
        ("q=之&dynasty=Tang", "dynasty: Choose from 周"),
        ("q=之&class=%25", "such as KR1h"),
        ("q=之&work=%00", "work:"),
        ("q=之&work=none", "no work none"),
        (f"q=之&page={'9' * 30}", "page:"),
        ("q=之&page=9000", "download it as CSV"),
    ],
)
def test_what_cannot_be_searched_gets_a_message(client, db, query, cause):
    document = page(client, f"/search/?{query}", 400)
    assert cause in texts(document, ".notice")[0] and not document.cssselect("main img")
    assert client.get(f"/api/v1/search/?{query}").status_code == 400


@pytest.mark.parametrize("query", ["𪚥子 時習", "𪚥子 and 時習", "𪚥子 near/3 時習", "𪚥？曰"])
def test_a_query_that_was_meant_otherwise_is_offered_as_meant(client, works, query):
    offer = page(client, f"/search/?q={query}").cssselect(".nothing a")[0]
    assert len(rows(page(client, "/search/" + offer.get("href")))) == 1


@pytest.mark.parametrize(
    ("typed", "found", "offered"),
    [
        ("天？地", True, "天?地"),
        ("不亦說乎？", True, None),
        ("to be or not", True, None),
        ("仁 AND 義", False, None),
        ("仁 and or 義", False, None),
        ("仁 。", False, None),
    ],
)
def test_a_hint_is_given_only_where_it_can_help(typed, found, offered):
    hint = hint_for(typed, found=found)
    assert (hint and hint.query) == offered


def download(client, query):
    response = client.get(f"/search/csv/?{query}")
    assert response["Content-Type"] == "text/csv; charset=utf-8"
    content = response.getvalue().decode()
    assert content[0] == "\ufeff"
    return list(csv.DictReader(io.StringIO(content[1:], newline="")))


def test_the_download_has_every_hit_and_its_text_stays_text(client, works):
    annotate(edition(works["Early"], "Early"), "時習", 'x=SUM(1,"2")\n𪚥')
    Work.objects.filter(key="Early").update(title="=1+1")

    found = download(client, "q=𪚥")

    assert [row["where"] for row in found] == ["text", "text", "note", "text", "commentary", "text"]
    assert (found[2]["title"], found[2]["before"]) == ("'=1+1", 'x=SUM(1,"2") ')
    assert download(client, "q=x&work=Early")[0]["after"].startswith("'=SUM")


def test_a_download_that_is_cut_short_says_so(client, works, monkeypatch):
    monkeypatch.setattr("krxsite.concordance.spreadsheet.MOST_ROWS", 2)
    assert [row["work"][:10] for row in download(client, "q=𪚥")] == [
        "Early",
        "Early",
        "Incomplete",
    ]


@pytest.mark.parametrize(
    "cell",
    ["=A1", " +1", "-x", "@a", "＝1", "\tx", "001", "1.10", "3-4", "1e5", "TRUE", "May 3", "'a"],
)
def test_a_cell_that_a_spreadsheet_would_convert_is_guarded(cell):
    assert as_text(cell) == f"'{cell}"


@pytest.mark.parametrize(
    "cell", ["", "道，可道", "001-1a.3", "a=b", "KR1h0004", "marks", ", and so"]
)
def test_any_other_cell_is_as_written(cell):
    assert as_text(cell) == cell


def test_an_editor_of_the_site_extends_the_variant_table(works):
    editor, url = client_of("site-editor"), "/search/variants/"
    assert not rows(page(editor, "/search/?q=龘乙"))

    send(editor, url, "Find each other", one="𪚥", other="龘", reason=MARKUP)
    assert len(rows(page(editor, "/search/?q=龘乙"))) == 1
    assert not rows(page(editor, "/search/?q=龘乙&exact=1"))

    listed = send(editor, url, "Keep apart", one="学", other="學")
    assert not rows(page(editor, "/search/?q=𪚥子曰学")) and MARKUP in listed.text_content()
    send(editor, url, "Withdraw")
    assert rows(page(editor, "/search/?q=𪚥子曰学"))
    refused = send(editor, url, "Keep apart", status=400, one="甲乙", other="丙")
    assert "not one encoded character" in texts(refused, ".fault")[0]


@pytest.mark.parametrize("role", ["visitor", "other", "editor"])
def test_nobody_else_changes_the_variant_table(works, role):
    client = client_of(role, works["Late"])

    assert client.post("/search/variants/", {"one": "甲", "other": "乙"}).status_code == 403
    assert texts(page(client, "/search/variants/?of=后後"), ".found-forms td") == [
        "also finds 後",
        "finds only itself",
    ]
