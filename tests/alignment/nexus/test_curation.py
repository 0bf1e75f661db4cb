from io import StringIO

import pytest
from django.core.management import call_command

from alignment.nexus import curation
from alignment.nexus.models import CuratedLink
from alignment.nexus.planning import queue_alignments
from editions.jobs.models import Job
from editions.library.loading import load
from krxsite.accounts.editors import appoint
from krxsite.accounts.models import User
from tests.support.library import align_here, load_and_align
from tests.support.pages import page, table, texts

pytestmark = pytest.mark.django_db
A = "天下皆知美之為美，斯惡已。豈虛言哉？皆知善之為善，斯不善已。"
B = "天下皆知美之為美，斯惡已。皆知善之為善，斯不善已。其政察察，其民缺缺。幾語才？"
LINKS = "/api/v1/works/W/links/"
LINK = {
    "edition": "a",
    "tp": 11,
    "tcount": 4,
    "target_edition": "b",
    "target_tp": 29,
    "target_tcount": 3,
    "note": "A loan for each word.",
}
FORM = "/read/W/a/link/?phrase=11&to=b"


@pytest.fixture
def work(write):
    return load_and_align(write("a.txt", A), write("b.txt", B), work_id="W")


@pytest.fixture
def sign_in(client, work, sample):
    def sign_in(role):
        if role != "visitor":
            appoint(role, {"editor": work, "other-editor": sample, "site-editor": None}[role])
            client.force_login(User.objects.get(username=role))
        return client

    return sign_in


@pytest.fixture
def editor(sign_in):
    return sign_in("editor")


def post(client, **changes):
    return client.post(LINKS, LINK | changes, content_type="application/json")


def beside(client, lead="a", other="b"):
    return dict(table(page(client, f"/read/W/{lead}/?with={other}")))


def test_an_added_link_holds_from_both_sides(editor):
    assert beside(editor)["豈虛言哉？"] == "omitted"

    assert post(editor).status_code == 201

    assert beside(editor)["豈虛言哉？"] == "幾語才？"
    assert beside(editor, "b", "a")["幾語才？"] == "豈虛言哉？"
    assert "幾語才" not in beside(editor)["斯不善已。"]
    assert (
        "A loan for each word. editor"
        in texts(page(editor, "/read/W/a/?phrase=11"), "#pane .remarks p")[0]
    )


def test_a_removed_link_is_an_omission(editor):
    post(editor, tp=8, tcount=3, target_tcount=0)

    assert beside(editor)["斯惡已。"] == beside(editor, "b", "a")["斯惡已。"] == "omitted"


def test_a_corrected_link_takes_its_tokens_from_the_link_that_had_them(editor):
    post(editor, target_tp=8, target_tcount=3)

    assert (beside(editor)["豈虛言哉？"], beside(editor)["斯惡已。"]) == ("斯惡已。", "omitted")


def test_a_link_outlives_a_new_alignment(editor, work):
    post(editor)

    queue_alignments(work, again=True)
    align_here(work)

    assert beside(editor, "b", "a")["幾語才？"] == "豈虛言哉？"


def test_a_link_follows_its_words_into_a_changed_source(editor, write):
    post(editor)

    load_and_align(write("b.txt", "老子曰：" + B), work_id="W")

    assert beside(editor)["豈虛言哉？"] == "幾語才？"
    assert [
        (each.target_start, each.author.username) for each in CuratedLink.objects.standing()
    ] == [(32, "editor")]


def test_a_link_whose_words_are_gone_is_listed(editor, write):
    post(editor)

    load_and_align(write("b.txt", B.removesuffix("幾語才？")), work_id="W")

    assert "words that have since changed" in texts(page(editor, "/compare/W/"), "#links + ul")[0]


def test_withdrawing_restores_the_computed_link_and_keeps_the_record(editor):
    before = beside(editor)
    link = post(editor, target_tp=8, target_tcount=3).json()

    assert editor.delete(f"{LINKS}{link['id']}/").status_code == 204

    assert beside(editor) == before
    assert editor.get(LINKS).json()["results"][0]["withdrawn_at"]


def test_a_later_link_on_the_same_words_replaces_the_earlier(editor):
    post(editor)
    post(editor, target_tp=21, target_tcount=4)

    assert beside(editor)["豈虛言哉？"] == "其政察察，"
    assert CuratedLink.objects.standing().count() == 1


def test_a_link_cannot_take_the_words_of_another_in_silence(editor):
    post(editor)

    refused = post(editor, tp=8, tcount=3)

    assert "A loan for each word." in refused.json()["detail"]
    assert CuratedLink.objects.standing().get().start == 11


def test_in_a_long_pair_the_link_shows_at_once_and_the_map_follows(editor, work, monkeypatch):
    monkeypatch.setattr(curation, "_QUICK", 0)

    post(editor)

    assert beside(editor)["豈虛言哉？"] == "幾語才？"
    assert Job.objects.queued().filter(kind="align").count() == 1
    align_here(work)
    assert "幾語才" not in beside(editor)["斯不善已。"]


def test_a_translation_can_be_linked_anew(client, sample):
    appoint("editor", sample)
    client.force_login(User.objects.get(username="editor"))
    link = {
        "edition": "heshang",
        "tp": 4,
        "tcount": 3,
        "target_edition": "english",
        "target_tp": 1,
        "target_tcount": 6,
    }

    client.post("/api/v1/works/Daodejing/links/", LINK | link, content_type="application/json")

    assert table(page(client, "/read/Daodejing/heshang/?with=english"))[1] == [
        "道可道，",
        "The Way",
    ]


@pytest.mark.parametrize(
    ("role", "allowed"),
    [("visitor", False), ("other-editor", False), ("editor", True), ("site-editor", True)],
)
def test_only_editors_of_the_work_can_link_or_withdraw(sign_in, role, allowed):
    link = post(sign_in("site-editor")).json()
    sign_in("visitor").logout()
    client = sign_in(role)
    form = {"first": 21, "last": 24, "note": "x", "versions": "1 1"}

    assert (client.get(FORM).status_code == 200) is allowed
    assert ("Correct a link" in page(client, "/read/W/a/?phrase=11").text_content()) is allowed
    assert (client.delete(f"{LINKS}{link['id']}/").status_code == 204) is allowed
    assert (post(client).status_code == 201) is allowed
    client.post(FORM, form)
    assert CuratedLink.objects.count() == (3 if allowed else 1)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"target_tp": 31}, "b ends at token 31"),
        ({"target_edition": "a"}, "leads to another edition"),
        ({"note": " "}, "may not be blank"),
        ({"note": "\x07"}, "printable characters"),
        ({"tcount": 10**30}, "equal to 4096"),
    ],
)
def test_an_invalid_link_is_refused_with_its_cause(editor, changes, cause):
    response = post(editor, **changes)

    assert (response.status_code, CuratedLink.objects.count()) == (400, 0)
    assert cause in response.content.decode()


def test_a_refused_form_keeps_what_was_typed(editor):
    response = editor.post(FORM, {"first": 9, "last": 3, "note": "<b>why</b>", "versions": "1 1"})

    assert response.status_code == 400
    assert "&lt;b&gt;why&lt;/b&gt;</textarea>" in response.content.decode()


def test_the_form_finds_words_anywhere_in_the_edition(editor):
    document = page(editor, f"{FORM}&find=几语")

    assert [document.xpath(f"//input[@name='{end}']/@value") for end in ("first", "last")] == [
        ["29"],
        ["30"],
    ]


def test_links_are_exported_and_load_again(editor, work, tmp_path):
    post(editor, note="<&>")
    call_command("export", "W", "--format=krx", f"--out={tmp_path / 'out'}", stdout=StringIO())

    load([str(tmp_path / "out")], work_id="again")

    assert "&lt;&amp;&gt; (editor, " in next(tmp_path.glob("out/aux/recorded/*")).read_text()
    assert ["豈虛言哉？", "幾語才？"] in table(page(editor, "/read/again/a/?with=b"))
