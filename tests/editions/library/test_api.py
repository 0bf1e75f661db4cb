import pytest
from drf_spectacular.validation import validate_schema
from jsonschema import Draft4Validator

from editions.library.models import Work
from tests.support.facsimiles import scanned
from tests.support.library import load_and_align, whole
from tests.support.people import client_of
from tests.support.texts import KRX

WORK = "/api/v1/works/Daodejing/"
EDITION = f"{WORK}editions/wangbi/"


def test_the_root_leads_to_works_and_editions(client, sample):
    works = client.get(client.get("/api/v1/").json()["works"]).json()["results"]
    work = next(each for each in works if each["id"] == "Daodejing")

    editions = client.get(work["editions"]).json()["results"]

    assert [each["id"] for each in editions] == [
        "heshang",
        "mawangdui",
        "fuyi",
        "wangbi",
        "english",
    ]
    assert editions[3]["group"]["creation"][1]["text"] == "Wang Bi 王弼"


def test_lists_are_paged(client, sample):
    page = client.get(f"{WORK}editions/", {"page_size": 2}).json()

    assert (page["count"], len(page["results"])) == (5, 2)
    assert "page=2" in page["next"]


def test_following_next_gives_the_whole_text_once(client, sample):
    text, url = "", f"{EDITION}passages/?count=97"
    while url:
        passage = client.get(url).json()
        text, url = text + passage["text"], passage["next"]

    assert text == whole(sample, "wangbi").text()


def test_a_passage_can_be_cited(client, sample):
    passage = client.get(f"{EDITION}passages/", {"ref": "8.3", "count": 6}).json()

    assert passage["text"] == "處眾人之所惡，"
    assert (passage["phrases"][0]["page"], passage["phrases"][0]["line"]) == ("8", "3")


def test_tokens_carry_the_attributes_of_kanripox(client, db, write):
    tokens = f'<tList {KRX} ed="e"><t n="a" f="。" ruby="みち" cp="36947">道</t></tList>'
    load_and_align(write("e.xml", tokens))

    (token,) = client.get("/api/v1/works/e/editions/e/tokens/").json()["tokens"]

    address = {"tp": 0, "rank": 0, "start": "0r", "end": "1l"}
    assert token == dict(address, text="道", role="p", n="a", p="", f="。", ruby="みち", cp=36947)


@pytest.mark.parametrize("resource", ["passages", "tokens", "nexus"])
@pytest.mark.parametrize(
    "query", ["count=2001", "count=0", "start=-1", "start=x", f"start={10**30}", "ref=%00"]
)
def test_a_window_out_of_bounds_is_refused_by_name(client, sample, resource, query):
    response = client.get(f"{EDITION}{resource}/?{query}")

    assert response.status_code == 400
    assert list(response.json()) == [query.partition("=")[0]]


@pytest.mark.parametrize(
    "url",
    ["/api/v1/works/no/", f"{WORK}editions/no/tokens/", f"{EDITION}tokens/?ref=no", "/api/v1/no/"],
)
def test_what_is_missing_is_a_404_in_json(client, sample, url):
    response = client.get(url)

    assert response.status_code == 404
    assert "no" in response.json()["detail"]


def test_among_many_works_only_a_few_near_ids_are_offered(client, db):
    works = [Work(key=f"KR5c{n:04}", private=n == 58) for n in range(300)]
    Work.objects.bulk_create(works, ignore_conflicts=True)  # the Laozi may be there

    def offered(key):
        detail = client.get(f"/api/v1/works/{key}/").json()["detail"]
        return detail.removeprefix(f"There is no work {key}.")

    for key in ("kr5c0257", "KR5c0257_tls", "KR5c257", "0257"):
        assert offered(key).startswith(" Similar ids: KR5c0257")
        assert offered(key).count("KR5c") <= 5
    assert "KR5c0058" not in offered("KR5c0058")
    assert offered("Analects") == offered("道") == ""


def test_positions_of_another_version_are_not_answered(client, sample):
    statuses = [client.get(f"{EDITION}tokens/?version={n}").status_code for n in (1, 2)]

    assert statuses == [200, 409]


def test_a_bad_page_size_is_refused(client, sample):
    assert list(client.get(f"{WORK}editions/?page_size=x").json()) == ["page_size"]


def test_nothing_can_be_written(client, sample):
    assert client.delete(WORK).status_code == 405


def test_every_response_fits_the_schema(sample, capsys):
    client = client_of("editor", sample)
    scanned("Daodejing", "wangbi")
    schema = client.get("/api/v1/schema/").json()
    validate_schema(schema)

    def with_nulls(part):
        if isinstance(part, dict):
            plain = {key: with_nulls(value) for key, value in part.items()}
            return {"anyOf": [plain, {"type": "null"}]} if part.get("nullable") else plain
        return part

    assert not capsys.readouterr().err
    assert {"works", "editions", "passages", "tokens", "nexus"} <= {
        path.split("/")[-2] for path in schema["paths"]
    }
    for path, methods in schema["paths"].items():
        if "get" not in methods or "{id}" in path or "{key}" in path:
            continue
        promised = methods["get"]["responses"]["200"]["content"]["application/json"]["schema"]
        validator = Draft4Validator(with_nulls(promised | {"components": schema["components"]}))
        url = path.format(
            work="Daodejing",
            edition="wangbi",
            urn="urn:krx:Daodejing:wangbi",
            character="道",
            number=1,
        )
        validator.validate(client.get(url, {"q": "道可道非常道"}).json())
