import json

import pytest
from django.core.management import CommandError, call_command

from tests.support.api import Api
from tests.support.people import client_of


def test_hits_come_in_pages(works):
    first = Api().get("search/?q=𪚥&page_size=3")
    second = Api().get(first["next"])

    assert [hit["tp"] for hit in first["results"] + second["results"]] == [0, 9, 1, 5, 1]
    assert (second["next"], second["complete"], second["sorted_only"]) == (None, True, None)
    hit = second["results"][0]
    assert (hit["work"], hit["before"], hit["match"], hit["where"]) == (
        "Late",
        "乙𪚥乙注云",
        "𪚥",
        "commentary",
    )


def test_a_passage_names_its_other_editions(sample):
    (hit,) = Api().get(f"search/?q=上善若水&work={sample.key}")["results"]
    assert len({hit["edition"], *(each["edition"] for each in hit["also_in"])}) > 1


def test_totals(works):
    totals = Api().get("search/totals/?q=𪚥&division=KR5")

    assert totals["total"] == 2
    assert totals["facets"]["dynasty"] == [{"value": "唐", "name": "唐 Tang", "hits": 2}]
    (tang,) = [each for each in totals["periods"] if each["hits"]]
    assert {"name": "唐", "start": 618, "end": 907, "hits": 2}.items() <= tang.items()


def test_only_editors_of_the_site_change_the_variant_table(works):
    editor = Api(client_of("site-editor").user, token=True)
    pair = editor.post("variants/", one="龘", other="𪚥")

    assert Api().list("variants/") == [pair]
    assert Api().get("search/totals/?q=龘")["total"] == 5
    editor.post("variants/", 400, one="a", other="Á")
    for other in (Api(), Api(client_of("editor", works["Late"]).user)):
        other.post("variants/", 403, one="甲", other="乙")
        other.expect(403, "DELETE", f"variants/{pair['id']}/")
    editor.expect(204, "DELETE", f"variants/{pair['id']}/")
    assert Api().get("search/totals/?q=龘")["total"] == 0


def test_the_command_prints_every_hit(works, capsys):
    call_command("search", "𪚥", "--json", "--work", "Early")
    found = json.loads(capsys.readouterr().out)

    assert found["total"] == len(found["hits"]) == 2
    expected = {"work": "Early", "edition": "Early", "tp": 9, "match": "𪚥", "after": "丙。"}
    assert expected.items() <= found["hits"][1].items()
    call_command("search", "𪚥", "--limit", "1", "--where", "commentary")
    assert capsys.readouterr().out.endswith("\tcommentary\t乙𪚥乙注云【𪚥】者龍也丁\n")


@pytest.mark.parametrize(
    ("arguments", "cause"), [(["NEAR("], "needs a term"), (["道", "--work", "X"], "no work X")]
)
def test_the_command_names_what_is_wrong(db, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("search", *arguments)
