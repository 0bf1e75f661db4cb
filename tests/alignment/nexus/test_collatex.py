"""Collation, in the reader and in CollateX's JSON, checked with the real package."""

import json
from copy import deepcopy
from io import StringIO

import collatex
import pytest
from django.core.management import call_command

from editions.formats.problems import SourceError
from editions.library.loading import load
from editions.text.span import Span
from tests.support.library import load_and_align, whole
from tests.support.pages import page, texts

pytestmark = pytest.mark.django_db
URL = "/api/v1/works/KR5c0057/editions/KR5c0057_tls/collation/"
GIVEN = {
    "witnesses": [
        {"id": "A", "tokens": [{"t": char, "folio": 1} for char in "天下萬物生於有"]},
        {"id": "B", "tokens": [{"t": char} for char in "天下之物生於有也"]},
    ]
}


def krx(*arguments):
    call_command(*map(str, arguments), stdout=(out := StringIO()))
    return out.getvalue()


def theirs(given):
    return json.loads(collatex.collate(deepcopy(given), output="json", segmentation=False))


def written(table):
    return [["".join(token["t"] for token in cell or []) for cell in row] for row in table["table"]]


def test_each_row_is_the_text_of_its_edition(client, laozi):
    table = client.get(URL, {"ref": "12", "count": 56}).json()

    assert len(table["witnesses"]) == 18
    for key, row in zip(table["witnesses"], table["table"], strict=True):
        text, tokens = whole(laozi, key), [cell[0] for cell in row if cell]
        places = [token["tp"] for token in tokens]
        assert places == sorted(set(places))
        assert [token["t"] for token in tokens] == [text.text(Span(tp, tp + 1)) for tp in places]
    silk = written(table)[table["witnesses"].index("CH8x3004_chant")]
    chapter = whole(laozi, "CH8x3004_chant").text()
    assert "".join(silk) == chapter[chapter.index("五色使") : chapter.index("龍辱若驚")]


def test_the_order_in_which_editions_are_named_makes_no_difference(client, laozi):
    keys = ["CH8x3004_chant", "KX5c0073_HFL", "KX5c0046_HFL"]

    one, other = (
        client.get(URL, {"count": 200, "with": ",".join(k)}).json() for k in (keys, keys[::-1])
    )

    assert one["table"] == other["table"]


def test_the_reader_sets_the_table_in_staves(client, sample):
    document = page(client, "/read/Daodejing/heshang/collation/?go=40")

    lines = document.cssselect(".stave")[0].cssselect("tr")
    assert texts(lines[0], "th a") == ["Heshang gong", "Wang Bi"]
    assert "".join(texts(lines[-1], "td")).startswith("反也者道之動也弱也者")
    assert len({len(line.cssselect("td")) for line in lines}) == 1


def test_our_table_is_that_of_collatex_where_there_is_no_doubt(client, write):
    posted = client.post("/api/v1/collate/", GIVEN, content_type="application/json").json()

    expected = theirs(GIVEN)
    assert (posted["witnesses"], written(posted)) == (expected["witnesses"], written(expected))
    assert posted["table"][0][0] == [{"t": "天", "folio": 1, "_sigil": "A"}]
    assert json.loads(krx("collate", write("in.json", json.dumps(GIVEN)))) == posted


def test_collatex_reads_our_export(sample, tmp_path):
    krx("export", "Daodejing", "--format=collatex", f"--out={tmp_path}")

    table = theirs(json.loads((tmp_path / "divisions/0008.json").read_text("utf-8")))

    rows = dict(zip(table["witnesses"], map("".join, written(table)), strict=True))
    assert rows["wangbi"] == "反者道之動，弱者道之用。天下萬物生於有，有生於無。"
    assert (
        len(json.loads((tmp_path / "Daodejing.json").read_text("utf-8"))["witnesses"])
        == len(rows)
        == 4
    )


@pytest.mark.parametrize("form", ["input", "content", "python", "java"])
def test_collatex_json_loads_as_editions(write, form):
    table = theirs(GIVEN)
    forms = {
        "input": GIVEN,
        "content": {"witnesses": [{"id": "B", "content": "天下之物生於有也"}]},
        "python": table,
        "java": table
        | {
            "table": [
                [[{"t": t}] if t else [] for t in column]
                for column in zip(*written(table), strict=True)
            ]
        },
    }

    work = load_and_align(write("W.json", json.dumps(forms[form])))

    assert whole(work, "B").text() == "天下之物生於有也"


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("[]", 'needs "witnesses"'),
        ('{"witnesses": [{"content": "a"}]}', 'witness 1 needs an "id"'),
        ('{"witnesses": [{"id": "A", "tokens": [{"t": 1}]}]}', "token 1 of witness 'A'"),
        ('{"witnesses": [{"id": "A", "content": "a"}, {"id": "A", "content": "b"}]}', "duplicate"),
        ('{"witnesses": [{"id": "A", "content": "\\ud800"}]}', "surrogate"),
        ('{"witnesses": ["A"], "table": [[1]]}', "a list or null"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=range(7),
)
def test_bad_json_is_refused_with_its_cause(client, write, given, cause):
    response = client.post("/api/v1/collate/", given, content_type="application/json")

    assert cause in response.json()["witnesses"][0]
    with pytest.raises(SourceError, match=cause):
        load([str(write("W.json", given))])
