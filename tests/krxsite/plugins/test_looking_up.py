"""Bookmarks, searching and plugins in Chromium. The outside tool is a server on loopback."""

from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

LUNYU = "子曰：學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？"
SELECT = """([first, start, last, end]) => {
  const texts = (row) => document.createTreeWalker(document.querySelector(`#${row} td`), 4);
  const point = (row, offset) => {
    for (const each = texts(row); each.nextNode(); offset -= each.currentNode.length)
      if (offset <= each.currentNode.length) return [each.currentNode, offset];
  };
  getSelection().setBaseAndExtent(...point(first, start), ...point(last, end));
}"""


@pytest.fixture
def tool():
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append((self.path, self.headers["Referer"]))
            self.send_response(200)
            self.end_headers()

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked = []
        Thread(target=server.serve_forever, args=[0.02]).start()
        yield server
        server.shutdown()


def test_a_reader_searches_for_a_selection_hands_it_to_a_tool_and_marks_the_place(
    browser, site, write, tool
):
    site.krx("load", "--no-align", write("lunyu.txt", LUNYU))
    password = site.krx("editor", "wang").split()[-1]
    site.serve(workers=0)
    page, faults = browser.new_page(base_url=site.url), []
    page.on("pageerror", lambda error: faults.append(error))

    page.goto("/read/lunyu/lunyu/?phrase=2")
    page.evaluate(SELECT, ["t2", 3, "t7", 2])
    search = page.get_by_role("link", name="Search for “習之，不亦”")
    expect(search).to_have_attribute("href", f"{site.url}/search/?q={quote('習之，不亦')}")

    page.goto("/accounts/plugins/")
    page.fill("[name=username]", "wang")
    page.fill("[name=password]", password)
    page.keyboard.press("Enter")
    page.get_by_label("Offer it for").select_option("passage")
    page.get_by_label("Name").fill("Parallels")
    page.get_by_label("Address").fill(f"http://127.0.0.1:{tool.server_port}/find?q={{text}}")
    page.get_by_role("button", name="Add it").click()
    expect(page.get_by_role("status")).to_contain_text("Parallels")
    page.goto("/read/lunyu/lunyu/")
    page.evaluate(SELECT, ["t2", 3, "t7", 2])
    page.get_by_role("button", name="Look up").click()
    link = page.get_by_role("link", name="Parallels")
    link.wait_for()
    assert tool.asked == []
    with page.context.expect_page() as opened:
        link.click()
    opened.value.wait_for_load_state()
    assert tool.asked[0] == (f"/find?q={quote('習之，不亦')}", None)
    assert opened.value.evaluate("window.opener") is None

    page.locator("#t11 th a").click()
    page.locator(".toolbar").get_by_text("Bookmarks", exact=True).click()
    page.get_by_role("button", name="Bookmark this place").click()
    expect(page.locator("tr:has(.bookmarked)")).to_have_id("t11")
    assert not faults
