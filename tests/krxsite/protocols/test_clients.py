"""Other people's clients and a browser, against a running site on loopback."""

import subprocess
from urllib.error import HTTPError

import ctext
import kanripo
import pytest
from thunderdots import ThunderDots

from tests.support.processes import Site

LOTUS = "urn:krx:T09n0262"


@pytest.fixture(scope="module")
def live(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("clients")
    bundle = shared / "corpora" / "kanripo" / "KR1h0004.bundle"
    subprocess.run(["git", "clone", "--quiet", bundle, folder / "KR1h0004"], check=True)
    site = Site(folder / "site")
    try:
        site.krx(
            "load", "--no-align", folder / "KR1h0004", shared / "corpora/cbeta/p5/T09n0262.xml"
        )
        site.serve(workers=0)
        site.lotus = bare(site.krx("text", "T09n0262", "T09n0262"))
        with pytest.MonkeyPatch.context() as patch:
            # By default each of them calls its own public host.
            patch.setenv("no_proxy", "*")
            ctext.setapibase(f"{site.url}/ctext")
            patch.setattr(kanripo.kanripo, "krp_api", f"{site.url}//api/v1.0/")
            yield site
    finally:
        site.stop()


def bare(text):
    """Each lays a text out in lines of its own."""
    return "".join(text.split())


def test_ctext_finds_a_title_and_fetches_the_whole_of_its_text(live):
    (book,) = ctext.searchtexts("法莲华经")["books"]

    assert book == {"title": "妙法蓮華經", "urn": LOTUS}
    assert bare(ctext.gettextasstring(book["urn"])) == live.lotus


def test_ctext_reads_chapters_with_their_titles_and_raises_errors(live):
    chapters = ctext.gettextasobject(ctext.searchtexts("論語")["books"][0]["urn"])

    assert len(chapters) == 20
    assert "學而" in chapters[0]["title"]
    assert "學而時習之" in chapters[0]["fulltext"]
    with pytest.raises(Exception, match="ERR_INVALID_URN"):
        ctext.gettext("ctp:analects")


def test_kanripo_searches(live):
    (hit,) = kanripo.searchtexts("學而時習")
    context, place = hit.split("\t")

    assert "子曰學而時習之不亦說乎" in context
    assert place.startswith("KR1h0004_001:1a:")
    assert len(kanripo.searchtexts("觀世音")) == "".join(filter(str.isalpha, live.lotus)).count(
        "觀世音"
    )


@pytest.mark.parametrize("mode", ["document", "navigation"])
def test_thunderdots_crawls(live, mode):
    crawler = ThunderDots(
        endpoint_dts=f"{live.url}/dts",
        collection_params={"collection_id": "urn:krx-library"},
        resource_params={"fragment_mode": mode, "add_head_to_content": True},
        validate=True,
        verbose=False,
        use_cache=False,
    )
    crawler.fetch()

    results = crawler.results()
    found = {each["id"]: each["fragments"] for each in results["resource_results"]}
    assert crawler.stats()["http_errors"] == 0
    assert len(found) == 3
    assert len(found["urn:krx:KR1h0004:KR1h0004_tls"]) == (20 if mode == "navigation" else 1)
    assert bare("".join(each["content"] for each in found[f"{LOTUS}:T09n0262"])) == live.lotus


def test_the_manual_asks_nothing_of_another_host_and_its_examples_work(live, browser):
    page, asked = browser.new_page(), []
    page.on("request", lambda request: asked.append(request.url))

    page.goto(f"{live.url}/api/", wait_until="networkidle")
    page.click("#works_retrieve summary")
    page.click("#works_retrieve a")

    page.locator("#object-Work").get_by_text("open_editing").wait_for()
    assert len(asked) > 3
    assert all(url.startswith(f"{live.url}/") for url in asked)
    operations = sum(map(len, live.json("/api/v1/schema/")["paths"].values()))
    assert page.locator("summary b").count() == operations
    examples = page.locator(".calls a").evaluate_all("links => links.map(a => a.href)")
    assert len(examples) > 10
    for url in examples:
        answer = page.request.get(url)
        assert answer.ok and answer.body().strip() and '"error"' not in answer.text(), url


def test_the_citation_follows_the_selected_phrase_and_is_copied(live, browser):
    page = browser.new_context(permissions=["clipboard-read", "clipboard-write"]).new_page()
    page.goto(f"{live.url}/urn/urn:krx:KR1h0004:KR1h0004_tls")

    page.get_by_text("學而時習之").click()
    page.click("#cite summary")
    page.get_by_text("This phrase").wait_for()
    page.click("#cite h2 button")

    page.get_by_text("Copied").wait_for()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert "version 1, revision 0" in copied
    page.goto(copied.split()[-1])
    assert "學而時習之" in page.inner_text("tr[aria-current]")


def test_the_limit_is_set_by_its_variables(new_site):
    site = new_site(KRX_RATE_LIMIT="2", KRX_RATE_SECONDS="999999999")
    site.serve(workers=0)
    site.get("/dts/"), site.get("/ctext/getstatus")

    with pytest.raises(HTTPError, match="429"):
        site.get("/api/v1/")
    refused = new_site(KRX_RATE_LIMIT="many").run("load", "none.txt")
    assert "KRX_RATE_LIMIT must be a whole number" in refused.stderr
