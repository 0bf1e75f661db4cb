import pytest
from django.test import Client

from editions.layers.keeping import create_layer
from editions.layers.revising import withdraw
from tests.support.layer_files import HOSTILE, add, load_files, public_layer, remark
from tests.support.layers import propose
from tests.support.people import client_of
from tests.support.weaves import draft


def iris_in(part):
    if isinstance(part, dict):
        return iris_in([value for key, value in part.items() if key != "@context"])
    if isinstance(part, list):
        return {iri for each in part for iri in iris_in(each)}
    return {part} if str(part).startswith("http") else set()


def items_of(client, layer, query=""):
    whole = client.get(f"/api/v1/layers/{layer.pk}/annotations/{query}").json()
    pages = [client.get(whole["first"]).json()]
    while "next" in pages[-1]:
        pages.append(client.get(pages[-1]["next"]).json())
    items = [item for page in pages for item in page["items"]]
    assert (len(items), pages[-1]["id"]) == (whole["total"], whole["last"])
    assert {client.get(iri).status_code for iri in iris_in([whole, pages])} == {200}
    return items


@pytest.mark.parametrize("role", ["visitor", "other", "student", "editor"])
def test_who_gets_what(work, one, student, role):
    private, public = create_layer(one, "Draft", user=student), public_layer(one, "Open")
    remark(private, "道", "Mine."), remark(public, "道", "Ours.")
    proposal, client = propose(one, "常", "恆", student).layer, client_of(role, work)

    def statuses(layer):
        routes = ["annotations", f"annotations/{layer.entries.get().key}", "base/1/0", "tei"]
        return {client.get(f"/api/v1/layers/{layer.pk}/{each}/").status_code for each in routes}

    assert [statuses(public), statuses(proposal)] == [{200}, {404}]
    assert statuses(private) == {200 if role == "student" else 404}
    work.private = True
    work.save()
    assert statuses(public) == {200 if role == "editor" else 404}


def test_selectors_count_code_points_of_a_text_that_can_be_fetched(db, write, client):
    work, _ = load_files(write("long.txt", "「葛\U000e0100𥞤」，而王公以為稱。\n" * 700))
    layer = public_layer(work.editions.get(), "Notes")
    add(layer, *(draft("note", tp, tp + 3, text=HOSTILE) for tp in range(0, 5600, 80)))

    items = items_of(client, layer)

    assert len(items) == 70
    for item in items:
        quote, position, _ = item["target"]["selector"]
        plain = client.get(item["target"]["source"]).content.decode()
        assert (
            plain[position["start"] : position["end"]] == quote["exact"] == "葛\U000e0100𥞤」，而"
        )
        assert (item["body"]["value"], item["motivation"]) == (HOSTILE, "commenting")


def test_an_annotation_on_an_annotation_targets_its_iri(one, client):
    first, second = public_layer(one, "A"), public_layer(one, "B")
    add(first, draft("correction", 3, id="in", text="也已"), draft("ordering", 0, pieces=[]))
    notes = draft("note", "in:b", "in:a", text="No."), draft("tag", "in:1", 4, type="title")
    add(second, *notes, below=[first])
    withdraw(first, ["in"], user=first.owner)

    (inserted, _), (reply, tag) = items_of(client, first, "?revision=1"), items_of(client, second)

    assert (reply["target"], reply["motivation"]) == (inserted["id"], "replying")
    assert tag["target"][0]["source"] == inserted["id"]
    assert tag["target"][1]["selector"][0]["exact"] == "非"


def test_a_private_layer_below_is_not_given_away(one, student, client):
    secret, layer = create_layer(one, "Secret", user=student), public_layer(one, "Open")
    add(secret, draft("correction", 3, id="secretid", text="祕祕"))
    add(layer, draft("note", "secretid:1", 4, text="Hm."), below=[secret])

    served = (
        str(items_of(client, layer))
        + client.get(f"/api/v1/layers/{layer.pk}/tei/").getvalue().decode()
    )

    assert "secret" not in served.lower() and "祕" not in served


def test_the_protocol(one, client):
    address = f"/api/v1/layers/{public_layer(one, 'Empty').pk}/annotations/"
    media_type = 'application/ld+json; profile="http://www.w3.org/ns/anno.jsonld"'

    response = client.get(address, headers={"Accept": media_type})

    assert response["Content-Type"] == media_type and "BasicContainer" in response["Link"]
    assert client.get(address, headers={"If-None-Match": response["ETag"]}).status_code == 304
    queries = ["?page=0", "?revision=1", "none/", "?page=x", "?revision=-1"]
    assert [client.get(address + q).status_code for q in queries] == [404, 404, 404, 400, 400]


def test_a_downloaded_layer_loads(one, student, write):
    remark(layer := create_layer(one, "Draft", user=student), "道", "Mine.")
    (client := Client()).force_login(student)
    path = write("draft.xml", client.get(f"/api/v1/layers/{layer.pk}/tei/").getvalue())
    layer.delete()

    assert "was not public" in load_files(path)[1]
    assert one.layers.get(role="loaded").entries.get().operation.payload == {"text": "Mine."}
