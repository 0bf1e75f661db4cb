"""The Lunyu and its commentary in Chromium, with a real worker."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browsing import people
from tests.support.processes import Site, until


@pytest.fixture(scope="module")
def server(shared, browser, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("tools") / "site", KRX_RATE_LIMIT="0")
    try:
        site.serve()
        bundles = (shared / f"corpora/kanripo/{key}.bundle" for key in ("KR1h0004", "KR1h0007"))
        site.krx("load", *bundles, "--no-align")
        site.password = site.krx("editor", "professor").split()[-1]
        yield site
    finally:
        site.stop()


@pytest.fixture
def person(browser, server):
    with people(browser, server, viewport={"width": 1400, "height": 900}) as person:
        yield person


def letters(text):
    return "".join(filter(str.isalpha, text))


def test_from_the_matrix_to_a_pair_of_passages_and_into_the_reader(person):
    page = person("scholar")
    page.goto("/tools/")
    page.get_by_label("論語 KR1h0004").check()
    page.get_by_label("KR1h0007").first.check()
    page.get_by_label("Text of your own").fill("仁" * 150_000)  # so large that it needs jobs
    page.get_by_role("button", name="Analyse").click()
    expect(page.locator("h2")).to_have_text("The commonest terms", timeout=60_000)

    page.get_by_role("link", name="Reuse").click()
    page.locator("svg.matrix a[href*=pairs]").first.click(timeout=60_000)
    pair = page.locator("article.parallel").nth(2)
    words = letters(pair.locator(".quoted").first.inner_text())
    pair.locator(".whence a").first.click()

    expect(page).to_have_url(re.compile("/read/KR1h0004/"))
    expect(page.locator(".lit").first).to_be_in_viewport()
    lit = letters("".join(page.locator("td:nth-child(2) .lit").all_inner_texts()))
    assert len(lit) >= 6
    assert lit in words


def test_a_mark_in_the_margin_opens_parallels_which_an_editor_labels(person, server):
    until(lambda: server.json("/api/v1/works/KR1h0004/parallels/")["count"])
    page = person("professor")
    page.goto("/read/KR1h0004/KR1h0004_master/")

    page.locator("tr", has_text="不亦君子乎").locator("th[data-recurs] a").click()
    first = page.locator(".parallels .reading", has_text="不亦君子").first
    first.get_by_label("What kind it is").select_option("commentary")
    first.get_by_role("button", name="Confirm").click()

    expect(first.locator(".standing")).to_have_text("Commentary")
    assert server.json("/api/v1/works/KR1h0007/parallels/?label=commentary")["count"] == 1
