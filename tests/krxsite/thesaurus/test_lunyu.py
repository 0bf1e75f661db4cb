"""TLS's own files, in Chromium against `krx serve`: figures 4 to 10 of the KanripoX paper."""

import re
from collections import Counter

import pytest
import yaml
from playwright.sync_api import expect

from editions.text.forms import forms_of
from tests.support.browsing import people
from tests.support.processes import Site, until

READ, EDITION = "/read/KR1h0004/KR1h0004/", "/api/v1/works/KR1h0004/editions/KR1h0004/"


@pytest.fixture(scope="module")
def server(shared, browser, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("lunyu") / "site", KRX_RATE_LIMIT="999999")
    try:
        site.load = site.run("load", shared / "corpora/tls")
        site.serve()
        yield site
    finally:
        site.stop()


@pytest.fixture
def person(browser, server):
    with people(browser, server) as person:
        yield person


def every(server, path):
    pages = [server.json(f"{path}page_size=500")]
    while pages[-1]["next"]:
        pages.append(server.json(pages[-1]["next"].removeprefix(server.url)))
    return [each for page in pages for each in page["results"]]


def test_the_load_accounts_for_every_record(server):
    def counted(heading):
        part = re.search(f"^{heading}.*\n((?: .*\n)+)", server.load.stdout, re.M)[1]
        return sum(int(each.replace(",", "")) for each in re.findall(r"^ +([0-9,]+)", part, re.M))

    assert server.load.returncode == 0
    assert counted("Annotations of KR1h0004: 8,202") == 8202
    assert counted("Translation of KR1h0004 in Latin.*: 3,925 segments") == 3925
    assert "the text KR1h0001 is not loaded, so its 7 annotations are not" in server.load.stderr
    (latin,) = server.json("/api/v1/translations/?language=la")["results"]
    assert (latin["translator"], latin["rights"]) == ("Angelo Zottoli", "unclear")


def test_nearly_all_annotations_are_on_the_very_characters_of_their_word(server, shared):
    """By the files themselves, and by the stored operations rather than the load's report."""
    spellings, said = {}, Counter()
    for path in (shared / "corpora/tls/swl-yaml").iterdir():
        for each in yaml.load(path.read_text(), yaml.CBaseLoader)["annotations"]:
            form, key = each["form"], (each["sense"]["id"], each["metadata"]["created"])
            said[key] += 1
            spellings.setdefault(key, set()).update([form["orth"], *form.get("orths", ())])
    (layer,) = [
        e for e in server.json(f"{EDITION}layers/")["results"] if e["name"] == "word-senses"
    ]

    operations = every(server, f"/api/v1/layers/{layer['id']}/operations/?")

    loaded = [e for e in operations if "provenance" in e["payload"]]
    keys = [(e["payload"]["sense"], e["payload"]["provenance"]["date"]) for e in loaded]
    assert Counter(keys) == said and len(keys) == 8202

    def spells(quoted, word):
        word = word.strip("。")
        return len(quoted) == len(word) and all(map(str.__contains__, map(forms_of, word), quoted))

    exact = sum(
        not each["payload"].get("loose") and any(spells(each["quote"], e) for e in spellings[key])
        for each, key in zip(loaded, keys, strict=True)
    )
    print(f"{exact:,} of 8,202 on the characters of their word: {exact / 8202:.1%}")
    assert exact >= 0.975 * 8202


def test_from_a_word_to_its_attestations_and_on_to_an_approved_sense(person):
    page = person("student")
    page.goto(READ)
    page.get_by_text("Translations", exact=True).click()
    page.get_by_role("checkbox", name="Angelo Zottoli").click()
    line = page.locator("tr[id]", has_text="學而時習之")
    expect(line).to_contain_text("studere sapientiae")

    line.locator("[data-t]").first.click()
    page.locator("#selection").get_by_text("Senses").click()
    study = page.locator(".word-entry", has_text="STUDY")
    expect(study.locator(".figure")).to_have_text(["7", "32"])
    study.locator("summary").first.click()
    sense = study.locator(".senses > li", has_text="devote oneself to study")
    sense.get_by_text("17 attestations").click()
    example = sense.locator(".examples > li", has_text="學而不思則罔")
    expect(example.locator("mark")).to_have_text("學")
    expect(example).to_contain_text("Angelo Zottoli")
    expect(example).to_contain_text("C. Harbsmeier")
    sense.get_by_role("button", name="Assign").click()

    annotation = "tr:has-text('學而時習之') + .glosses li:has-text('devote oneself to study')"
    expect(page.locator(annotation)).to_contain_text("student")
    expect(page.locator(annotation).get_by_role("button")).to_have_count(0)
    peer = person("peer")
    peer.goto(page.url)
    peer.locator(annotation).get_by_role("button", name="Approve").click()
    expect(peer.locator(f"{annotation} .approve")).to_have_text("1")
    peer.locator(annotation).get_by_role("link", name="Comment").click()
    peer.get_by_placeholder("A comment").fill("As in 2.15.")
    peer.locator("#pane").get_by_role("button", name="Comment").click()
    expect(peer.locator(f"{annotation} .by")).to_contain_text("1")
    page.reload()
    expect(page.locator(f"{annotation} .approve")).to_have_text("1")

    line.locator("[data-t]").first.click()
    page.locator("#selection").get_by_text("Senses").click()
    expect(page.locator(".here li")).to_have_count(2)
    line.locator("[data-t]").nth(3).click()  # the panel follows
    expect(page.locator(".lexicon-panel .context mark")).to_have_text("習")


def test_a_translator_types_on_while_the_connection_is_down_and_loses_nothing(server, person):
    page = person("translator")
    page.goto("/translate/KR1h0004/KR1h0004/")
    page.select_option("#visibility", "public")
    page.get_by_role("button", name="Start").click()
    expect(page.locator(".rendering textarea")).to_be_focused()
    url = page.url
    phrases = f"/api/v1/translations/{re.search('translations=([0-9]+)', url)[1]}/phrases/"

    def stored():
        return [each["text"] for each in server.json(phrases)["phrases"]]

    page.keyboard.type("Book one\n")
    until(lambda: stored() == ["Book one"], 10)
    page.context.set_offline(True)
    page.keyboard.type("The Master said,\nTo learn\nis it no")
    expect(page.locator("th.translation .remark")).to_contain_text("2 unsent")
    context = page.context
    page.close()
    assert stored() == ["Book one"]

    context.set_offline(False)
    page = context.new_page()
    page.goto(url)
    until(lambda: stored() == ["Book one", "The Master said,", "To learn", "is it no"], 10)
    expect(page.locator(".unsent")).to_have_count(0)

    other = person("colleague")
    other.goto(url)
    other.get_by_role("button", name="suggest").click()
    other.locator(".rendering", has_text="is it no").click()
    other.keyboard.type("t a joy?\n")
    expect(other.locator(".suggestion")).to_have_text("You suggest is it not a joy?")
    page.goto("/review/")
    page.get_by_role("button", name="Approve").click()
    until(lambda: stored()[-1] == "is it not a joy?", 10)

    page.goto(url)
    page.locator(".rendering").last.click()
    page.keyboard.type("The end of the page\n")
    page.wait_for_url(re.compile("at="))
    expect(page.locator("tr[id]").first.locator("textarea")).to_be_focused()
