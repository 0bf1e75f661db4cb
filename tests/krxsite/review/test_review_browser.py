"""Correcting and reviewing in Chromium, against `krx serve` with two editions of the Laozi."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browsing import people
from tests.support.processes import Site, until

SILK = "/read/Laozi/CH8x3004_chant/"


@pytest.fixture(scope="module")
def server(shared, browser, tmp_path_factory):
    site, laozi = Site(tmp_path_factory.mktemp("review") / "site"), shared / "corpora/laozi"
    try:
        site.serve()
        site.krx(
            "load", laozi / "doc/CH8x3004_chant", laozi / "doc/CH8x3007_chant", "--work", "Laozi"
        )
        site.password = site.krx("editor", "professor").split()[-1]
        yield site
    finally:
        site.stop()


@pytest.fixture
def person(browser, server):
    with people(browser, server) as person:
        yield person


def place_of(server, words):
    text = "".join(
        token["text"][0]
        for start in range(0, 6000, 2000)
        for token in server.json(
            f"/api/v1/works/Laozi/editions/CH8x3004_chant/tokens/?start={start}&count=2000"
        )["tokens"]
    )
    return text.index(words)


def token(page, tp, column=1):
    return page.locator(f'tbody td:nth-child({column + 1}) [data-t="{tp}"]')


def drag(page, first, last):
    last.scroll_into_view_if_needed()
    start, end = first.bounding_box(), last.bounding_box()
    page.mouse.move(start["x"] + 1, start["y"] + start["height"] / 2)
    page.mouse.down()
    page.mouse.move(end["x"] + end["width"] - 1, end["y"] + end["height"] / 2, steps=4)
    page.mouse.up()


def act(page, action):
    page.locator("#selection").get_by_text(action).click()
    expect(page.locator(".editing[data-ready]")).to_be_visible()


def test_a_character_after_an_astral_one_is_corrected_approved_and_reverted(
    person, server, tmp_path
):
    tp = place_of(server, "𥞤而王公") + 1
    here = f"{SILK}?with=CH8x3007_chant&phrase={tp}"
    student, visitor, professor = person("student"), person(), person("professor")

    def approve():
        professor.goto("/review/")
        expect(professor.locator(".others .reading").first).to_be_visible()
        professor.get_by_role("button", name="Approve", exact=True).click()
        expect(professor.get_by_text("Nothing awaits review")).to_be_visible()

    def seen():
        visitor.goto(here)
        server.krx("export", "Laozi", "--format", "krx", "--out", tmp_path)
        tokens = (tmp_path / "aux/tok/CH8x3004_chant-tok-0000.xml").read_text("utf-8")
        return (
            visitor.locator("[aria-current] td").first.text_content().replace("1", "")[:4],
            visitor.locator("#pane .reading p").first.text_content()[:4],
            tokens.partition(f'<t tp="{tp}" ')[2].partition(">")[2][0],
            "".join(visitor.locator("u.is-note").all_text_contents()),
        )

    student.goto(here)
    drag(student, token(student, tp + 1), token(student, tp + 2))
    act(student, "Comment")
    student.get_by_label("Note").fill("Kings and dukes.")
    student.get_by_role("button", name="Propose").click()
    expect(student.locator(".toast")).to_contain_text("Note on “王公”")
    approve()

    student.goto(here)
    token(student, tp).click()
    act(student, "Correct")
    student.keyboard.type("𠀀且")
    student.get_by_label("Reason").fill("A trial")
    student.get_by_role("button", name="Propose").click()
    expect(student.locator(".toast")).to_contain_text("Correct “而” to “𠀀且”")
    expect(student.locator("u.is-proposed")).to_have_text("而")
    assert seen() == ("而王公以", "而王公以", "而", "王公")

    approve()
    assert seen() == ("𠀀且王公", "𠀀且王公", "𠀀", "王公")
    student.goto("/notifications/")
    expect(student.locator(".unread").first).to_contain_text("professor approved your proposal")
    pair = "/api/v1/works/Laozi/alignments/"
    aligned = server.json(pair)["results"][0]["computed_at"]

    professor.goto(here)
    professor.locator("#pane").get_by_role("link", name="Correct “而”").click()
    professor.get_by_role("button", name="Revert").click()
    expect(professor.get_by_text("reverts revision 2")).to_be_visible()
    assert seen() == ("而王公以", "而王公以", "而", "王公")
    until(lambda: server.json(pair)["results"][0]["computed_at"] > aligned)


def test_a_selection_keeps_to_its_column_and_typing_survives_a_failure(person, server):
    page = person("scribe")
    page.goto(f"{SILK}?with=CH8x3007_chant&at={place_of(server, '道可道')}")
    cells = page.locator("tbody td:nth-child(3):has([data-t])")
    drag(page, cells.nth(2).locator("[data-t]").first, cells.nth(3).locator("[data-t]").last)
    assert page.locator(".chosen").count() == sum(
        cells.nth(n).locator("[data-t]").count() for n in (2, 3)
    )

    act(page, "Comment")
    expect(page.locator(".editing form")).to_have_attribute("action", re.compile("of=CH8x3007"))
    page.get_by_label("Note").fill("A long thought")
    page.route("**/edit/**", lambda route: route.abort())
    page.get_by_role("button", name="Propose").click()
    expect(page.locator(".editing .notice")).to_contain_text("still here")
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.locator("tbody tr").nth(6).locator("th").click()
    page.unroute("**/edit/**")

    page.get_by_label("Where it goes").select_option("new")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".footnotes")).to_contain_text("A long thought")
    page.get_by_text("Layers", exact=True).click()
    page.get_by_role("checkbox", name="My notes").click()
    expect(page.locator(".footnotes")).to_have_count(0)


def test_a_refusal_shows_in_the_form(person, server):
    page, tp = person("hasty"), place_of(server, "王公")
    page.goto(f"{SILK}?at={tp}")
    token(page, tp).click()
    token(page, tp + 1).click(modifiers=["Shift"])
    act(page, "Correct")
    expect(page.get_by_label("It should read")).to_have_value("王公")

    page.get_by_label("Reason").fill("Kept")
    page.keyboard.press("Enter")

    expect(page.locator(".editing .notice")).to_contain_text("Nothing is changed")
    expect(page.get_by_label("Reason")).to_have_value("Kept")


def test_a_selection_becomes_a_piece_that_leads_back_to_its_source(person, server):
    page, tp = person("compiler"), place_of(server, "萬物之母")
    page.goto(f"{SILK}?at={tp}")
    drag(page, token(page, tp), token(page, tp + 3))

    page.locator("#selection").get_by_text("Anthology").click()
    page.get_by_label("Title of the new anthology").fill("母")
    page.get_by_role("button", name="Add", exact=True).click()
    page.get_by_role("link", name="read it").click()
    page.set_viewport_size({"width": 390, "height": 320})  # so that the source must scroll
    page.locator(".provenance a").click()

    expect(page.locator("mark.lit")).to_have_text(list("萬物之母"))
    expect(page.locator("mark.lit").first).to_be_in_viewport()
    page.get_by_role("switch", name="Vertical").click()
    expect(page.locator(".vertical mark.lit").first).to_be_in_viewport()
