"""The reader in Chromium, against `krx serve` with the Laozi."""

import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from tests.support.processes import Site

READ = "/read/KR5c0057/KR5c0057_tls/"


@pytest.fixture(scope="module")
def server(shared, browser, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("browser") / "site")
    try:
        site.serve(workers=2)
        site.krx("load", shared / "corpora/laozi")
        yield site
    finally:
        site.stop()


@pytest.fixture
def open_page(browser, server):
    """Opens pages, and fails the test on a script error or a request to another host."""
    contexts, faults = [], []

    def open_page(path, **options):
        contexts.append(browser.new_context(base_url=server.url, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda r: r.url.startswith(server.url) or faults.append(r.url))
        page.on("response", lambda r: r.status < 400 or faults.append(r.url))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


def test_a_scholar_finds_the_reading_of_mawangdui_a(open_page):
    page = open_page("/")
    page.get_by_role("link", name="Read", exact=True).click()
    page.get_by_text("Editions", exact=True).click()
    page.get_by_role("checkbox", name="老子甲本 CH8x3004_chant").click()
    expect(page.get_by_role("columnheader", name="老子甲本")).to_be_visible()

    page.get_by_text("故恒無欲，以觀其妙").first.click()

    expect(page.locator("#pane")).to_contain_text("故恒无欲也，以觀其眇")


def test_the_address_holds_the_whole_view(open_page):
    page = open_page(f"{READ}?with=CH8x3004_chant")
    page.get_by_text("眾妙之門").click()
    page.get_by_role("switch", name="Vertical").click()
    page.get_by_role("switch", name="Punctuation").click()
    expect(page).to_have_url(re.compile("hide=punctuation"))

    again = open_page(page.url)

    expect(again.locator("tr[aria-current] td")).to_have_text(["眾妙之門", "眾眇之門"])
    expect(again.locator(".sheet")).to_have_css("writing-mode", "vertical-rl")
    expect(again.locator("#pane .readings")).to_be_visible()


def test_the_reader_works_by_keyboard(open_page):
    page = open_page(READ)
    selected = page.locator("tr[aria-current] td")
    for key in ("j", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(selected).to_have_text("道可道，")

    page.keyboard.press("ArrowDown")
    expect(page.locator("#pane")).to_contain_text("非恒道也")
    page.keyboard.press("Escape")
    expect(page.locator("#pane")).to_be_hidden()
    with page.expect_navigation():
        page.keyboard.press("n")
    expect(page.locator("h1")).to_contain_text("第二章")
    page.keyboard.press("g")
    page.keyboard.type("001-1a.7\n")
    expect(selected).to_have_text("無名、天地之始，")


def test_an_editor_corrects_a_link_in_the_reader(open_page, server):
    password = server.krx("editor", "wang").split()[-1]
    page = open_page(f"{READ}?with=CH8x3007_chant&go=081-1a.5")
    page.get_by_role("link", name="Sign in", exact=True).click()
    page.get_by_label("Name").fill("wang")
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in", exact=True).click()
    cell = page.locator("tr[aria-current] td").nth(1)
    expect(cell).to_contain_text("善者不多")

    page.get_by_role("link", name="Correct a link").click()
    first = int(page.get_by_label("From").input_value())
    for tp in (first + 4, first + 7):
        page.locator(f".picker [data-first='{tp}']").click()
    expect(page.locator(".picker .chosen")).to_have_text(list("多者不善"))
    page.get_by_label("Reason").fill("Just to try it.")
    page.get_by_role("button", name="Link", exact=True).click()

    expect(cell).to_contain_text("多者不善")
    expect(page.locator("#pane")).to_contain_text("Just to try it.")
    page.get_by_role("link", name="Correct a link").click()
    page.get_by_role("button", name="Withdraw").click()
    expect(cell).to_contain_text("善者不多")


def test_a_ribbon_opens_its_chapter_in_both_editions(open_page):
    page = open_page("/read/KR5c0057/")
    page.get_by_role("link", name="Compare whole editions").click()

    page.locator(".ribbons a", has_text="81 第八十一章").first.locator("path").dispatch_event(
        "click"
    )

    expect(page.locator(".sheet")).to_contain_text("信言不美")
    expect(page.locator(".sheet thead th")).to_have_count(2)


def test_the_contents_keep_the_columns(open_page):
    page = open_page(f"{READ}?with=CH8x3007_chant")

    page.get_by_text("Contents", exact=True).click()
    page.get_by_role("link", name="第四十章").click()

    expect(page.locator(".sheet")).to_contain_text("反也者")


@pytest.mark.parametrize(
    "path",
    [
        "/",
        "/read/KR5c0057/",
        "/compare/KR5c0057/",
        f"{READ}collation/",
        f"{READ}?with=CH8x3004_chant,tls-en&phrase=15",
    ],
)
def test_nothing_runs_off_a_phone(open_page, path):
    page = open_page(path, viewport={"width": 360, "height": 700})

    overflow = "found => found.map(e => e.scrollWidth - e.clientWidth)"
    assert page.locator("html, main").evaluate_all(overflow) == [0, 0]


def test_dark_mode_follows_the_system_and_can_be_overruled(open_page):
    page = open_page(READ, color_scheme="dark")

    def brightness():
        colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
        return int(re.findall(r"\d+", colour)[0])

    assert brightness() < 50
    page.locator("#theme").click()
    page.reload()
    assert brightness() > 200


def test_kinds_of_difference_differ_in_more_than_colour(open_page):
    page = open_page(f"{READ}?with=CH8x3004_chant")
    shape = "e => { const s = getComputedStyle(e); return s.textDecorationStyle + s.clipPath }"

    kinds = ["mark.other", "mark.form", "ins.addition", "del.omission"]
    assert len({page.locator(f".sheet {kind}").first.evaluate(shape) for kind in kinds}) == 4


def test_a_rare_character_is_drawn_from_the_fallback_font(open_page):
    if not shutil.which("fc-list") or not subprocess.check_output(["fc-list", "HanaMinB"]):
        pytest.skip("needs the Hanazono fonts")
    page = open_page(READ)
    page.evaluate("document.querySelector('td.han').textContent = '𥞤'")
    tools = page.context.new_cdp_session(page)
    for domain in ("DOM", "CSS"):
        tools.send(f"{domain}.enable")
    root = tools.send("DOM.getDocument")["root"]["nodeId"]
    cell = tools.send("DOM.querySelector", {"nodeId": root, "selector": "td.han"})
    page.screenshot()

    fonts = tools.send("CSS.getPlatformFontsForNode", cell)["fonts"]

    assert [font["familyName"] for font in fonts] == ["HanaMinB"]


def test_a_scholar_searches_narrows_the_hits_and_reads_on_from_one(open_page):
    page = open_page("/search/")
    page.get_by_role("searchbox", name="Characters to search for").fill("天下有道")
    page.keyboard.press("Enter")
    expect(page.locator("#total")).to_contain_text(re.compile(r"\d+ hits in 1 work"))

    page.locator(".facets").get_by_role("link", name="Commentary").click()
    expect(page.locator(".chip")).to_contain_text("Commentary")
    expect(page.locator(".kwic .where").first).to_have_text("commentary")
    page.locator(".kwic .after a").first.click()

    expect(page.locator("mark.lit").first).to_be_in_viewport()
    assert "".join(page.locator("mark.lit").all_inner_texts()) == "天下有道"
