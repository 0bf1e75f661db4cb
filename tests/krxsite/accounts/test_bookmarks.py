import pytest

from editions.library.loading import load
from editions.library.models import Work
from krxsite.accounts.keeping import bookmarking
from krxsite.accounts.models import Bookmark
from tests.support.api import Api
from tests.support.layers import correct, person
from tests.support.library import align_here, edition, load_and_align
from tests.support.pages import page, send, texts
from tests.support.people import MARKUP, client_of

LUNYU = (
    "子曰：學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？人不知而不慍，不亦君子乎？\n"
    "有子曰：其為人也孝弟，而好犯上者，鮮矣。\n"
)
FRIENDS = 11  # the token 有 of 有朋
READ = "/read/lunyu/lunyu/"


@pytest.fixture
def work(db, write):
    return load_and_align(write("lunyu.txt", LUNYU))


@pytest.fixture
def api(work):
    return Api(person("student"))


def mark(api, tp=FRIENDS, **more):
    return api.post("bookmarks/", **{"work": "lunyu", "edition": "lunyu", "tp": tp} | more)


def test_one_is_set_in_the_pane_and_listed_with_its_quotation(api):
    client = api.client

    after = send(client, page(client, f"{READ}bookmarks/?phrase={FRIENDS}&v=1"), label=MARKUP)

    assert texts(after, "#pane .marking summary") == [f"Bookmarked: {MARKUP}"]
    assert f'"t{FRIENDS}"' in after.get_element_by_id("bookmarked").text
    listed = page(client, "/bookmarks/")
    assert texts(listed, ".bookmarks h2") == [MARKUP]
    (link,) = listed.cssselect(".quotation")
    assert link.text == "有朋自遠方來，不亦樂乎？"
    assert texts(page(client, link.get("href")), "tr[aria-current] td") == ["有朋自遠方來，"]
    assert not listed.cssselect("img") and not after.cssselect("img")


def test_it_stays_in_its_place_and_follows_corrections(api, work):
    url = mark(api)["url"]

    correct(edition(work, "lunyu"), "時", "時時常")
    correct(edition(work, "lunyu"), "朋", "朋友")

    found = api.get(url)
    assert (found["tp"], found["quotation"]) == (FRIENDS, "有朋友自遠方來，不亦樂乎？")
    assert found["formerly"] == "有朋自遠方來，不亦樂乎？"


def test_it_outlives_the_deletion_of_its_character(api, work):
    url = mark(api)["url"]

    correct(edition(work, "lunyu"), "有朋", "朋")

    assert api.get(url)["quotation"].startswith("朋自遠方來")


def test_it_follows_into_a_newer_base_text_and_waits_for_the_alignment(api, work, write):
    url = mark(api)["url"]

    load([str(write("lunyu.txt", f"論語卷一。\n{LUNYU}"))])
    waiting = api.get(url)
    assert "has not been aligned" in page(api.client, "/bookmarks/").text_content()
    align_here(work)

    assert (waiting["found"], waiting["version"], waiting["tp"]) == (False, 1, FRIENDS)
    found = api.get(url)
    assert (found["found"], found["version"], found["tp"]) == (True, 2, FRIENDS + 4)
    assert found["quotation"] == waiting["quotation"] == "有朋自遠方來，不亦樂乎？"
    assert texts(page(api.client, found["reader"]), "#pane .marking summary") == ["Bookmarked"]
    # From a page that stood open meanwhile, and from a new one.
    assert mark(api, version=1, label="朋")["url"] == mark(api, FRIENDS + 4)["url"] == url


def test_a_quotation_skips_the_commentary_and_is_cut_short(api, write):
    header = "#+PROPERTY: JUAN 1\n<pb:KR5c0073_WYG_001-1a>¶\n"
    load_and_align(write("zhu.txt", f"{header}道可道(謂經術政/教之道也){'非常道' * 20}¶\n"))

    root, note = (mark(api, tp, work="zhu", edition="zhu") for tp in (0, 3))

    assert root["quotation"] == "道可道" + ("非常道" * 20)[:29] + "…"
    assert "謂經術政教之道也" in note["quotation"]
    assert root["citation"] == "001-1a.1"


def test_it_is_relabelled_and_deleted(api):
    url = mark(api, label="朋")["url"]

    assert api.patch(url, label="友")["label"] == api.patch(url)["label"] == "友"
    assert texts(send(api.client, "/bookmarks/", "Save", label="來"), ".bookmarks h2") == ["來"]
    assert not send(api.client, "/bookmarks/", "Delete").cssselect(".bookmarks")
    api.expect(204, "DELETE", mark(api)["url"])
    assert not Bookmark.objects.exists()


def test_nobody_else_sees_it_nor_its_owner_once_the_work_is_closed(api, work):
    made = mark(api)

    editor = client_of("site-editor")
    assert editor.post(f"/bookmarks/{made['id']}/", {"delete": 1}).status_code == 404
    Api(editor.user).get(made["url"], 404)
    assert Api(editor.user).list("bookmarks/") == []
    Api().get("bookmarks/", 403)
    assert [len(api.list(f"bookmarks/?work={key}")) for key in ("lunyu", "x%00")] == [1, 0]
    Work.objects.filter(pk=work.pk).update(private=True)
    assert api.list("bookmarks/") == []
    mark(api, status=400)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"tp": 5000}, "ends at token"),
        ({"tp": 10**30}, "less than"),
        ({"version": 7}, "no version 7"),
        ({"edition": "other"}, "no edition other"),
        ({"label": "長" * 201}, "200"),
        ({"label": "\ud800"}, "U+D800"),
    ],
)
def test_what_is_no_place_is_refused(api, fields, cause):
    assert cause in str(mark(api, status=400, **fields))


def test_a_refused_label_is_not_lost(api, monkeypatch):
    mark(api)
    monkeypatch.setattr(bookmarking, "MOST_BOOKMARKS", 1)

    for label, cause in (("長" * 201, "200 characters"), ("學", "at most 1 bookmarks")):
        refused = send(api.client, f"{READ}bookmarks/?at=2", status=400, label=label)

        assert cause in refused.text_content()
        assert refused.get_element_by_id("id_label").value == label
