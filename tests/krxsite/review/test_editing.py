"""Whole workflows through the pages."""

import pytest

from editions.layers.keeping import change_layer, fork
from editions.layers.models import Layer, Proposal, Stranded
from editions.layers.revising import revert, write
from krxsite.accounts.demo import prepare_demo_accounts
from krxsite.review.demo import annotate_demo
from tests.support.layers import annotate, correct, propose, select, text
from tests.support.library import edition, load_and_align
from tests.support.pages import edit_url as edit_url_in
from tests.support.pages import page, send, table, texts

READ = "/read/W/one/"


def edit_url(client, word, action, column=1, nth=0, read=f"{READ}?with=two"):
    return edit_url_in(client, word, action, read, column, nth)


@pytest.fixture
def wiki(scene):
    scene.work.open_editing = True
    scene.work.save()
    return scene


@pytest.mark.parametrize(
    ("word", "action", "fields", "outcome"),
    [
        ("常", "correct", {"text": "恆"}, "非恆道。"),
        ("始", "correct", {"text": "始2"}, "之始2，有名"),
        ("也", "correct", {"text": "𠀀"}, "道可道𠀀，非"),
        ("始", "correct", {"text": "始也。"}, "之始也。有名"),
        ("始", "insert", {"text": "也"}, "之始也，有名"),
        ("有", "insert", {"text": "而", "side": "before"}, "之始，而有名"),
        ("也", "delete", {}, "道可道，非"),
        ("非常道", "delete", {}, "道可道也，名可名"),
        ("也非", "delete", {}, "道可道常道"),
        ("無名", "punctuate", {"marks": "，"}, "無名，天地之始"),
        ("𥞤", "punctuate", {"marks": "：「"}, "不𥞤：「而"),
    ],
)
def test_each_way_of_changing_a_selection(wiki, word, action, fields, outcome):
    send(wiki.other, edit_url(wiki.other, word, action), **fields)
    assert outcome in text(wiki.one)


def test_words_are_corrected_with_their_spaces(wiki, tmp_path):
    (source := tmp_path / "latin.txt").write_text("In principio erat verbum, et verbum erat.")
    latin, read = edition(load_and_align(source, work_id="W"), "latin"), "/read/W/latin/?"
    for word, action, fields in [
        ("principio", "correct", {"text": "ipso initio"}),
        ("erat", "delete", {}),
        ("et", "insert", {"text": " λόγος"}),
        ("verbum", "delete", {}),
    ]:
        send(wiki.other, edit_url(wiki.other, word, action, read=read), **fields)

    assert text(latin) == "In ipso initio, et λόγος verbum erat."
    send(wiki.other, edit_url(wiki.other, "ipsoinitio", "comment", read=read), text="?")
    assert texts(page(wiki.visitor, "/changes/"), ".revisions a")[0] == "Note on “ipso initio”"


def test_a_column_is_corrected_and_a_phrase_divided(wiki):
    send(wiki.other, edit_url(wiki.other, "穀", "correct", column=2), text="榖")
    shown = send(wiki.other, edit_url(wiki.other, "無名", "punctuate"), marks="，", divides="on")

    rows = table(shown)
    assert ["無名，", "無名"] in rows and "不榖" in rows[-2][1]
    second = shown.cssselect("tbody th a")[rows.index(["無名，", "無名"]) + 1].get("href")
    assert texts(page(wiki.visitor, second), "#pane .reading p")[0] == "天地之始，"


def test_a_proposal_shows_only_to_its_proposer_and_the_editors(scene):
    def marked(client):
        return texts(page(client, READ), "u.is-proposed")

    assert [marked(c) for c in scene.clients.values()] == [[], [], ["天", "地"], ["天", "地"]]


def test_a_reading_is_taken_from_the_pane(scene):
    pane = page(scene.other, f"{READ}?phrase=12")
    assert not page(scene.visitor, f"{READ}?phrase=12").cssselect(".adopt")

    send(scene.other, pane.cssselect(".adopt a")[0].get("href"))
    proposal = Proposal.objects.last()
    send(scene.editor, f"/proposals/{proposal.pk}/", "Approve all 2")

    assert proposal.reason == "The reading of two."
    assert "無名萬物之始也，有名" in text(scene.one)


def test_a_section_is_edited_as_plain_text(wiki):
    form = page(wiki.other, page(wiki.other, READ).cssselect("a[title^=Edit]")[0].get("href"))
    shown = form.cssselect("textarea")[0].text.removeprefix("\n")
    typed = shown.replace("非常名", "非恆名").replace("，\n有名", "。有名").replace("\n", "\r\n")

    rows = [row[0] for row in table(send(wiki.other, form, text=typed))]

    assert rows == typed.split("\r\n")
    added = wiki.current.entries.filter(added=2).values_list("kind", flat=True)
    assert sorted(added) == ["correction", "division", "punctuation"]


def test_a_stale_edit_keeps_what_was_typed_and_can_be_sent_again(wiki):
    form = page(wiki.other, edit_url(wiki.other, "常", "correct"))
    send(wiki.owner, edit_url(wiki.owner, "常", "correct"), text="恆")

    refused = send(wiki.other, form, status=409, text="恒", reason="Mawangdui")

    assert "now reads 恆" in texts(refused, ".notice")[0]
    assert [refused.cssselect(f"[name={n}]")[0].value for n in ("text", "reason")] == [
        "恒",
        "Mawangdui",
    ]
    send(wiki.other, refused)
    assert "非恒道" in text(wiki.one)


def test_a_stale_section_never_undoes_the_work_of_others(wiki):
    form = page(wiki.other, page(wiki.other, READ).cssselect("a[title^=Edit]")[0].get("href"))
    typed = form.cssselect("textarea")[0].text.replace("非常道", "非恒道").replace("母", "毋")
    for word, new in (("常", "恆"), ("𥞤", "穀")):
        send(wiki.owner, edit_url(wiki.owner, word, "correct"), text=new)

    refused = send(wiki.other, form, status=409, text=typed)
    assert "非恒道" in refused.cssselect("textarea")[0].text
    send(wiki.other, refused, "Send the rest")

    assert all(part in text(wiki.one) for part in ("非恆道", "之毋", "不穀"))


def test_an_edit_in_a_former_source_keeps_what_was_typed(scene, tmp_path):
    form = page(scene.other, edit_url(scene.other, "常", "comment"))
    (source := tmp_path / "one.txt").write_text("老子曰，道可道，非常道。", "utf-8")
    load_and_align(source, work_id="W")

    refused = send(scene.other, form, status=409, text="A long thought")

    assert "changed source" in texts(refused, ".notice")[0]
    assert "A long thought" in refused.cssselect("textarea")[0].text


def test_a_proposal_is_returned_amended_and_approved(scene):
    url = f"/proposals/{scene.proposal.pk}/"
    assert "missing" in texts(send(scene.editor, url, "Ask for changes", 400), ".notice")[0]
    send(scene.editor, url, "Ask for changes", text="Add the 也.")
    assert texts(page(scene.owner, "/"), ".masthead .count") == ["1"]

    form = page(scene.owner, page(scene.owner, url).cssselect("a.button")[0].get("href"))
    assert form.cssselect("textarea")[0].text.strip() == "無名萬物之始，"
    assert texts(form, "blockquote .said") == ["Add the 也."]
    send(scene.owner, form, text="無名眾物之始，")
    queue = page(scene.editor, "/review/")
    assert (texts(queue, ".change del"), texts(queue, ".change ins")) == (["天地"], ["眾物"])
    send(scene.editor, "/review/", "Approve")

    assert "無名眾物之始" in text(scene.one)
    assert "approved your proposal" in texts(page(scene.owner, "/notifications/"), ".unread")[0]
    assert (
        "by owner, approved by editor"
        in texts(page(scene.visitor, "/changes/"), ".revisions li")[0]
    )


def test_a_submitted_layer_is_approved_in_part(scene):
    user = scene.owner.user
    write(scene.layer, select(scene.one, "常", user).reworded("恆"), user=user)
    sent = send(scene.owner, f"/layers/{scene.layer.pk}/", "Submit for review")
    review = page(scene.editor, sent.base_url)

    first = review.cssselect("[name=change]")[0].get("value")
    send(
        scene.editor,
        send(scene.editor, review, "Approve the ticked", change=first),
        "Reject the rest",
    )

    assert "非恆道" in text(scene.one)
    assert "A secret" not in scene.visitor.get(READ).text
    assert Proposal.objects.last().state == "partly-approved"


def test_the_layer_panel_leads_to_any_revision_and_its_link_lasts(scene):
    panel = page(scene.visitor, f"{READ}layers/")
    permanent = panel.cssselect("[rel=bookmark]")[0].get("href")
    off = panel.cssselect("[role=checkbox]")[0].get("href")
    correct(scene.one, "道也", "道矣")

    def first(url):
        return table(page(scene.visitor, url))[0][0]

    assert [first(url) for url in (READ, permanent, off)] == [
        "道可道矣，",
        "道可道也，",
        "道可道，",
    ]
    assert first(f"{READ}layers/?layer={scene.current.pk}&revision=1") == "道可道也，"
    assert "at revision 1 of 2" in texts(page(scene.visitor, permanent), ".banner")[0]


def test_a_note_in_a_new_layer_is_on_from_then_on(scene):
    send(scene.other, edit_url(scene.other, "𥞤", "comment"), text="For 穀.", into="new")
    send(scene.other, edit_url(scene.other, "不𥞤而", "tag"), type="title")

    mine, theirs = page(scene.other, READ), page(scene.owner, READ)

    assert texts(mine, ".footnotes .said") == ["For 穀."] and not texts(theirs, ".footnotes")
    assert texts(mine, "u.lane0.title u.lane1.is-note, u.lane1.is-note u.lane0.title") == ["𥞤"]
    assert Layer.objects.get(owner=scene.other.user).head == 2


def test_two_layers_are_merged_conflict_by_conflict(scene):
    owner, other = scene.owner.user, scene.other.user
    change_layer(scene.layer, user=owner, visibility="public")
    copy = fork(scene.layer, user=other)
    for layer, readings in ((scene.layer, "恆毋"), (copy, "恒某")):
        for word, typed in zip("常母", readings, strict=True):
            write(layer, select(scene.one, word, layer.owner).reworded(typed), user=layer.owner)
    url = f"/layers/{copy.pk}/merge/?with={scene.layer.pk}"

    step = page(scene.other, url)
    assert texts(step, ".sides ins") == ["恒", "恆"]
    step = send(scene.other, step, "Keep this")
    choices = [each.value for each in step.cssselect("input[name=choice]")]
    choices.append(step.cssselect("button[name=choice]")[1].get("value"))
    scene.other.post(url, {"choice": choices, "save": "1"})

    merged = text(scene.one, Layer.objects.last(), user=other)
    assert "非恒道" in merged and "之毋" in merged


def test_reverting_asks_before_it_takes_what_builds_on_a_revision(scene):
    annotate(scene.one, "也", "A particle.")
    url = f"/layers/{scene.current.pk}/1/"

    asked = send(scene.editor, url, "Revert", 409)
    assert texts(asked, ".notice li") == ["Note on “也” student"]
    send(scene.editor, asked, "Revert these too")

    assert text(scene.one).startswith("道可道，")
    diff = page(scene.visitor, f"/layers/{scene.current.pk}/diff/?from=3&to=2")
    assert (texts(diff, "ins"), texts(diff, "blockquote")) == (["也"], ["A particle."])


def test_pages_are_reordered_and_renamed(scene):
    shown = send(scene.other, "/order/W/one/", **{"place-24": "1", "name-24": "f. 1r"})

    seen = []
    while True:
        seen.append((texts(shown, "tbody th b")[0], table(shown)[0][0]))
        if not (onward := shown.cssselect("a[rel=next]")):
            break
        shown = page(scene.other, onward[0].get("href"))

    assert seen == [
        ("f. 1r", "唯孤寡不𥞤，"),
        ("001-1a", "道可道也，"),
        ("001-1b", "無名天地之始，"),
    ]
    assert table(page(scene.visitor, READ))[0] == ["道可道也，"]
    assert table(page(scene.other, f"{READ}?layers={Layer.objects.last().pk}"))[0] == [
        "唯孤寡不𥞤，"
    ]


def test_a_section_that_is_all_deleted_still_opens(wiki):
    form = page(wiki.other, page(wiki.other, READ).cssselect("a[title^=Edit]")[0].get("href"))
    send(wiki.other, form, text="")

    for path in ("?with=two&phrase=3", "collation/", "elsewhere/"):
        page(wiki.other, READ + path)
    assert "deleted this section" in texts(page(wiki.other, READ), ".emptied")[0]
    assert table(page(wiki.other, "/read/W/two/?with=one"))[0][0] == "道可道也，"
    for resource in ("passages", "tokens", "nexus", "collation"):
        assert wiki.other.get(f"/api/v1/works/W/editions/one/{resource}/").status_code == 200


def test_an_editor_sees_to_what_could_not_follow_a_source(scene, tmp_path):
    annotate(scene.one, "萬物之母", "Mother.")
    (source := tmp_path / "one.txt").write_text("道可道，非常道。名可名，非常名。", "utf-8")
    load_and_align(source, work_id="W")

    assert "2 annotations could not" in texts(page(scene.editor, "/read/W/"), ".notice")[0]
    assert "A secret" not in scene.editor.get("/stranded/").text
    assert "A secret" in scene.owner.get("/stranded/").text
    assert not page(scene.other, "/read/W/").cssselect(".notice")
    assert "Nothing of it is left" in scene.editor.get(f"/proposals/{scene.proposal.pk}/").text
    assert (
        scene.other.post("/stranded/", {"dismiss": Stranded.objects.first().pk}).status_code == 404
    )
    assert len(send(scene.editor, "/stranded/", "Done").cssselect(".register li")) == 1


def test_a_corrected_heading_is_corrected_in_the_contents(wiki, tmp_path):
    (source := tmp_path / "titled.txt").write_text(
        "** 禮道第一¶\n道可道¶\n** 養身第二¶\n天下¶\n", "utf-8"
    )
    titled = edition(load_and_align(source, work_id="W"), "titled")

    def contents():
        return texts(page(wiki.visitor, "/read/W/titled/contents/"), ".contents a")

    revision = propose(titled, "禮", "體", wiki.other.user)
    assert contents() == ["體道第一", "養身第二"]
    assert texts(page(wiki.visitor, "/read/W/titled/"), ".trail span") == ["體道第一"]
    revert(revision, user=wiki.other.user)
    assert contents() == ["禮道第一", "養身第二"]


def test_the_demo_has_notes_and_one_proposal_however_often_it_starts(sample):
    prepare_demo_accounts(sample)
    for _ in range(2):
        annotate_demo(sample)

    proposals = Proposal.objects.filter(layer__edition__work=sample)
    assert [each.state for each in proposals] == ["approved", "approved", "open"]
    assert all("odel-written" in each.reason for each in proposals)


@pytest.mark.parametrize("typed", ["○", "abc", "，"])
def test_what_is_no_token_does_not_delete_a_character(wiki, typed):
    refused = send(wiki.other, edit_url(wiki.other, "始", "correct"), status=400, text=typed)
    assert "is not a character of this text" in texts(refused, ".notice")[0]


def test_a_new_line_after_a_comment_is_main_text(wiki, tmp_path):
    (source := tmp_path / "noted.txt").write_text(
        "同謂之玄。(同出於玄也。)¶\n玄之又玄。¶\n", "utf-8"
    )
    load_and_align(source, work_id="W")
    link = page(wiki.other, "/read/W/noted/").cssselect("a[title^=Edit]")[0].get("href")

    shown = send(wiki.other, link, text="同謂之玄。同出於玄也。新注。\n新經文。\n玄之又玄。")

    assert texts(shown, ".sheet .note") == ["同出於玄也。新注。"]
    assert table(shown)[1:] == [["新經文。"], ["玄之又玄。"]]


@pytest.mark.parametrize(
    ("typed", "title", "gone", "come"),
    [
        (
            "eternal and true",
            "Correct “lasting” to “eternal and true”",
            "lasting",
            "eternal and true",
        ),
        ("everlasting", "Insert “ever”", "lasting", "everlasting"),
        ("last ing", "Put a space", "lasting", "last ing"),
    ],
)
def test_a_word_is_replaced_whole_unless_it_is_respelt(wiki, tmp_path, typed, title, gone, come):
    (source := tmp_path / "en.txt").write_text("It is not the lasting Way.")
    english = edition(load_and_align(source, work_id="W"), "en")

    send(wiki.other, edit_url(wiki.other, "lasting", "correct", read="/read/W/en/?"), text=typed)

    shown = page(wiki.visitor, f"/layers/{english.layers.get().pk}/1/")
    assert [texts(shown, part) for part in ("h1", "del", "ins")] == [[title], [gone], [come]]


def test_a_draft_is_not_offered_as_the_reading_of_its_edition(scene):
    two = "/read/W/two/?phrase=0"
    send(scene.other, edit_url(scene.other, "道", "correct"), text="龘", into="new")

    pane = page(scene.other, two)

    assert "with My notes" in texts(pane, ".witnesses i") and not pane.cssselect(".adopt")
