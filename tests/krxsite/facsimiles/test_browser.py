"""From uploaded pages to corrected, searchable text, in Chromium and with a real worker."""

import json

import pytest
from playwright.sync_api import expect

from tests.support.browsing import people
from tests.support.facsimiles import serving
from tests.support.processes import Site, until


@pytest.fixture(scope="module")
def server(shared, browser, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("pages") / "site", KRX_RATE_LIMIT="0")
    try:
        site.serve()
        yield site
    finally:
        site.stop()


@pytest.fixture
def person(browser, server):
    with people(browser, server, viewport={"width": 1400, "height": 900}) as person:
        yield person


def on_screen(page, x, y):
    """A point of the image."""
    script = "([x, y]) => new DOMPoint(x, y).matrixTransform(image.getScreenCTM()).toJSON()"
    point = page.evaluate(script, [x, y])
    return point["x"], point["y"]


def drag(page, start, end):
    page.mouse.move(*on_screen(page, *start))
    page.mouse.down()
    page.mouse.move(*on_screen(page, *end), steps=4)
    page.mouse.up()


def approve_all(editor):
    editor.goto("/review/")
    editor.get_by_role("checkbox").first.check()
    editor.get_by_role("button", name="Approve").first.click()
    expect(editor.locator(".toast")).to_be_visible()


def test_pages_are_uploaded_read_searched_corrected_and_illustrated(server, person, shared):
    editor, reader = person("editor"), person("reader")
    server.krx("editor", "editor")
    pages = shared / "corpora/facsimiles/pages"

    editor.goto("/facsimiles/")
    editor.get_by_role("main").get_by_role("link", name="Add page images").click()
    editor.locator(".pickers input").first.set_input_files(
        [pages / "JX_245_1_24.jpg", pages / "yutai-4-9b.png"]
    )
    editor.get_by_label("Work", exact=True).fill("Scans")
    editor.get_by_role("button", name="Add", exact=True).click()
    expect(editor.get_by_role("status")).to_contain_text("of 2 pages done", timeout=60_000)
    expect(editor.get_by_role("link", name="Read the text")).to_be_visible(timeout=90_000)

    reader.goto("/search/")
    reader.get_by_role("searchbox").fill("秋风下庭绿")
    reader.keyboard.press("Enter")
    reader.get_by_role("link", name="image", exact=True).click()
    lit = reader.locator("#image .lit")
    expect(lit).to_have_count(5)
    # 秋 stands near the foot of the sixth column, and 庭 at the head of the seventh.
    for index, point in [(0, (437, 1150)), (3, (366, 240))]:
        box, (x, y) = lit.nth(index).bounding_box(), on_screen(reader, *point)
        assert 0 < x - box["x"] < box["width"] and 0 < y - box["y"] < box["height"]

    reader.mouse.move(*on_screen(reader, 140, 290))
    reader.mouse.wheel(0, -100)
    expect(reader.locator("#transcription")).not_to_have_attribute("viewBox", "0 0 892 1456")
    reader.mouse.click(*on_screen(reader, 140, 290))
    expect(reader.get_by_label("It should read")).to_have_value("靖")
    reader.get_by_label("It should read").fill("蜻")
    reader.keyboard.press("Enter")
    expect(reader.locator("#transcription .proposed")).to_contain_text("靖")
    approve_all(editor)
    reader.reload()
    expect(reader.locator("#transcription .corrected")).to_have_text("蜻")

    reader.get_by_role("button", name="Fit").click()
    reader.get_by_role("radio", name="Illustration").click()
    drag(reader, (540, 360), (630, 570))
    reader.get_by_label("Caption").fill("巫山圖")
    reader.keyboard.press("Enter")
    expect(reader.locator(".toast")).to_contain_text("Mark the illustration")
    approve_all(editor)
    reader.goto("/illustrations/")
    reader.get_by_role("searchbox").fill("巫山")
    reader.keyboard.press("Enter")
    figure = reader.get_by_role("img", name="巫山圖")
    expect(figure).to_have_js_property("complete", True)
    assert figure.evaluate("e => [e.naturalWidth, e.naturalHeight]") == pytest.approx(
        [90, 210], abs=3
    )
    figure.click()
    reader.get_by_role("link", name="In the reader").click()
    expect(reader.locator(".sheet figure")).to_contain_text("巫山圖")

    reader.locator(".sheet [data-t]", has_text="蜻").click()
    reader.get_by_role("link", name="Page", exact=True).click()
    expect(reader.locator("#transcription .lit")).to_have_text("蜻")

    editor.goto("/facsimiles/Scans/Scans/1/")
    editor.get_by_role("radio", name="Regions").click()
    editor.mouse.click(*on_screen(editor, 170, 50))
    editor.locator("[aria-current]").get_by_role("button", name="Read it earlier").click()
    editor.locator("[aria-current] select").select_option("note")
    drag(editor, (120, 40), (150, 100))
    editor.locator("[aria-current]").get_by_label("Its text").fill("試筆")
    editor.get_by_role("button", name="Save").click()

    def text_is_made_anew():
        return (
            "曰訶揭諦" in (text := "".join(server.krx("text", "Scans", "Scans").split()))
            and "試筆" in text
        )

    until(text_is_made_anew)


def test_an_unreachable_image_shows_a_notice_and_the_text_still_reads(server, browser, write):
    with serving(lambda handler: handler.send_error(404)) as (url, asked):
        canvas = {"label": "1a", "images": [{"resource": {"@id": f"{url}/1a.jpg"}}]}
        manifest = {"@type": "sc:Manifest", "sequences": [{"canvases": [canvas]}]}
        server.krx("load", write("Far.txt", "<pb:Far_A_1a>\n道可道¶\n非常道¶\n"))
        server.krx(
            "load", write("m.json", json.dumps(manifest)), "--work", "Far", "--edition", "Far"
        )
        page = browser.new_page()

        page.goto(f"{server.url}/facsimiles/Far/Far/1/")

        expect(page.get_by_role("alert")).to_contain_text("could not be loaded from 127.0.0.1")
        expect(page.locator("#transcription")).to_have_text("道可道非常道")
        page.close()
    assert "/1a.jpg" in asked
