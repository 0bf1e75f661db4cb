from urllib.parse import parse_qs, urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st

from editions.library.loading import load
from krxsite.plugins.url_templates import PLACEHOLDERS, filled
from krxsite.protocols.urns import resolve
from tests.support.api import Api
from tests.support.layers import correct, person
from tests.support.library import edition
from tests.support.pages import page, send, texts
from tests.support.people import MARKUP, client_of

TOOL = "https://tool.example/"  # only ever written into links
EVERYTHING = TOOL + "?" + "&".join(f"{name}={{{name}}}" for name in PLACEHOLDERS)
READ = "/read/lunyu/lunyu/"
OFFERS = "works/lunyu/editions/lunyu/plugins/"


@pytest.fixture
def work(db, write):
    return load([str(write("lunyu.txt", "子曰：學而時習之，不亦說乎？𠀀不亦𠀀。"))])[0].work


@pytest.fixture
def api(work):
    return Api(person("student"))


def add(api, scope, template, **more):
    return api.post("plugins/", name=f"For a {scope}", scope=scope, template=template, **more)


def handed(url):
    return {name: value for name, (value,) in parse_qs(urlsplit(url).query).items()}


def links(document, selector=".offers a"):
    return {link.text.strip(" ↗"): link.get("href") for link in document.cssselect(selector)}


def test_the_pane_offers_a_tool_for_each_character_of_the_phrase(api):
    send(api.client, "/accounts/plugins/", name=MARKUP, scope="character", template=EVERYTHING)

    pane = page(api.client, f"{READ}pane/?phrase=11")

    assert list(links(pane)) == ["𠀀", "不", "亦"] and not pane.cssselect("img")
    values = handed(links(pane)["𠀀"])
    assert resolve(values.pop("urn"), api.user).unit.span.extent == {"tp": 11, "tcount": 1}
    assert texts(page(api.client, values.pop("url")), "mark.lit") == ["𠀀"]
    assert values.pop("citation") == texts(pane, "h2 b")[0]
    assert values == {
        **dict.fromkeys(["work", "edition", "title"], "lunyu"),
        "site": "http://testserver/",
        "text": "𠀀不亦𠀀。",
        "character": "𠀀",
        "codepoint": "20000",
    }


def test_a_passage_is_handed_over_as_it_reads_now(api, work):
    add(api, "passage", TOOL + "?text={text}")
    correct(edition(work, "lunyu"), "之", "之者也")

    (in_pane,) = links(page(api.client, f"{READ}?phrase=2")).values()
    (selected,) = links(page(api.client, f"{READ}look-up/?from=5&to=8")).values()
    ((by_api,),) = [offer["links"] for offer in api.get(f"{OFFERS}?start=5&count=2")]

    assert handed(in_pane)["text"] == "學而時習之者也，"
    assert handed(selected)["text"] == "習之者也，不亦"
    assert handed(by_api["url"])["text"] == by_api["subject"] == "習之者也，"
    api.get(f"{OFFERS}?start={10**30}", 400)
    for query, status in (("from=900&to=901", 404), ("from=1", 400), ("from=1&to=2&of=3", 400)):
        page(api.client, f"{READ}look-up/?{query}", status)


def test_a_work_is_offered_on_its_page_and_in_the_toolbar(api):
    add(api, "work", TOOL + "{urn}")

    wanted = f"{TOOL}urn%3Akrx%3Alunyu"
    for path in ("/read/lunyu/", READ):
        assert links(page(api.client, path), "a[rel~=noreferrer]") == {"For a work": wanted}
    assert api.get(OFFERS)[0]["links"] == [{"subject": "lunyu", "url": wanted}]


def test_in_an_alphabetic_script_a_character_is_a_word_and_no_word_is_an_operator(api, write):
    load([str(write("legge.txt", "To learn AND to practise is a pleasure"))])
    add(api, "character", TOOL + "{character}")

    pane = page(api.client, "/read/legge/legge/pane/?phrase=0")

    assert list(links(pane))[:3] == ["To", "learn", "AND"]
    (search,) = links(pane, "[data-search]").values()
    assert handed(search)["q"] == '"To learn AND to practise is a pleasure"'


def test_others_get_the_search_but_not_the_tools(api):
    made = add(api, "passage", TOOL + "{text}")

    for client in map(client_of, ("visitor", "site-editor")):
        pane = page(client, f"{READ}pane/?phrase=2")
        assert not links(pane)
        assert handed(links(pane, "[data-search]")["Search for this"]) == {"q": "學而時習之"}
        client.post(f"/accounts/plugins/{made['id']}/", {"delete": 1})
    Api(client.user).patch(f"plugins/{made['id']}/", 404, name="無")
    Api().get("plugins/", 403)
    assert api.list("plugins/") == [made]


def test_it_is_changed_and_removed(api):
    url = f"plugins/{add(api, 'passage', TOOL + '{text}')['id']}/"

    assert "has no {text}" in api.patch(url, 400, scope="work")["template"][0]
    send(api.client, f"/accounts/{url}", name="漢典")
    assert api.get(url)["name"] == "漢典"
    send(api.client, "/accounts/plugins/", "Remove")
    assert api.list("plugins/") == []


REFUSED = {
    "javascript:alert(1)//https://": "http:// or https://",
    "ftp://tool.example/{text}": "http:// or https://",
    "{url}": "http:// or https://",
    "https://{text}.example/": "part of the host",
    "https://tool.example{text}": "part of the host",
    "https://tool.example:{text}/": "part of the host",
    "https:///{text}": "is no host",
    "https://[::1/{text}": "is no host",
    "https://name@tool.example/": "password",
    "https://tool.example\\{text}": "U+005C",
    "https://\t/{text}": "U+0009",
    TOOL + "{text": "no partner",
    TOOL + "{text.__class__}": "has no {text.__class__}",
    TOOL + "{character}": "has no {character}",
    TOOL + "長" * 1000: "1000",
}


def test_an_address_that_could_lead_elsewhere_is_refused_with_the_cause(api):
    for template, cause in REFUSED.items():
        assert cause in add(api, "passage", template, status=400)["template"][0], template

    refused = send(api.client, "/accounts/plugins/", status=400, name="漢典", template="data:,")
    assert refused.get_element_by_id("id_template").value == "data:,"
    assert api.list("plugins/") == []


@given(st.lists(st.sampled_from([*"/\\?#&=@:%+. \t\n道𠀀", "{text}"]), min_size=1).map("".join))
def test_a_value_stays_a_value(value):
    url = filled(TOOL + "{text}?q={text}", {"text": value})

    assert urlsplit(url)[:2] == ("https", "tool.example") and url.count("/") == 3
    assert handed(url) == {"q": value}
