import pytest

from alignment.nexus.anthologies import compiling
from tests.support.api import Api
from tests.support.layers import person

FRIENDS = {"work": "lunyu", "edition": "lunyu", "first": "11", "last": "16"}
OSPREYS = {"work": "shijing", "edition": "shijing", "first": "0", "last": "3"}


@pytest.fixture
def api(owner, analects, odes):
    return Api(owner.user, token=True)


@pytest.fixture
def made(api):
    return api.post("anthologies/", title="君子集")


def test_an_anthology_is_compiled_and_read(api, made):
    first = api.post(made["pieces"], **FRIENDS, note="據皇本")
    second = api.post(made["pieces"], **OSPREYS, position=1)
    assert api.get(made["text"])["text"].replace("\n", "") == "關關雎鳩，有朋自遠方來，"

    api.expect(204, "PUT", f"{made['url']}order/", {"pieces": [first["id"], second["id"]]})
    api.patch(second["url"], last="7", heading="詩")

    pieces = api.list(made["pieces"])
    assert [(p["number"], p["tp"], p["text"]) for p in pieces] == [
        (1, 0, "有朋自遠方來，"),
        (2, 7, "關關雎鳩，在河之洲。"),
    ]
    assert pieces[0]["origin"] == FRIENDS | {"version": 1, "title": "lunyu", "citation": "1"}
    assert pieces[0]["read"].endswith("/read/lunyu/lunyu/?at=11&v=1&lit=11-16")
    api.expect(204, "DELETE", first["url"])
    assert [each["size"] for each in api.list("anthologies/?work=shijing&own=true")] == [1]
    assert api.list("anthologies/?work=lunyu") == []


@pytest.mark.parametrize("name", [None, "colleague"])
def test_others_only_read_and_only_what_is_published(api, made, name):
    other, piece = Api(name and person(name)), api.post(made["pieces"], **FRIENDS)
    for url in (made["url"], made["pieces"], made["text"], piece["url"]):
        other.get(url, 404)
    assert other.list("anthologies/") == []

    api.patch(made["url"], published=True)

    assert other.get(piece["url"]) == api.get(piece["url"])
    other.patch(made["url"], 403, title="竊")
    other.patch(piece["url"], 403, last="12")
    other.post(made["pieces"], 403, **OSPREYS)
    other.expect(403, "PUT", f"{made['url']}order/", {"pieces": [piece["id"]]})
    for url in (piece["url"], made["url"]):
        other.expect(403, "DELETE", url)


BAD_PIECES = [
    ({"first": "x"}, 400),
    ({"first": "17"}, 400),
    ({"last": "999999999"}, 400),
    ({"first": "11.5", "last": "11.4"}, 400),
    ({"position": 2}, 400),
    ({"note": "\x0b" * 2 + "a\x0bb"}, 400),
    ({"version": 2}, 409),
    ({"work": "secret", "edition": "secret"}, 404),
]


def test_a_bad_piece_is_refused(api, made, loaded):
    loaded("secret", "天機不可洩漏，" * 5, private=True)

    for change, status in BAD_PIECES:
        api.post(made["pieces"], status, **FRIENDS | change)
        assert api.list(made["pieces"]) == []


def test_an_anthology_is_no_source_and_an_order_names_every_piece(api, made):
    piece = api.post(made["pieces"], **FRIENDS)

    refusal = api.post(
        made["pieces"], 400, **OSPREYS | dict.fromkeys(["work", "edition"], made["work"])
    )

    assert "from its source" in refusal["detail"]
    api.expect(400, "PUT", f"{made['url']}order/", {"pieces": [piece["id"]] * 2})


@pytest.mark.parametrize(("limit", "most"), [("MOST_PIECES", 1), ("MOST_TOKENS", 9)])
def test_it_does_not_grow_without_bound(api, made, monkeypatch, limit, most):
    monkeypatch.setattr(compiling, limit, most)
    api.post(made["pieces"], **FRIENDS)

    assert f"at most {most}" in api.post(made["pieces"], 400, **OSPREYS)["detail"]
    assert api.get(made["url"])["size"] == 1
