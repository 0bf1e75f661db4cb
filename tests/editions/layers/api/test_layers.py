"""Layers and their revisions."""

import pytest

from tests.support.api import correction, note
from tests.support.people import MARKUP

ONE = "works/W/editions/one/"


def segments(changes):
    return [[(s["fate"], s["text"]) for s in c["segments"] if s["fate"] != "kept"] for c in changes]


def test_a_new_layer_is_private_and_empty(owner):
    response = owner.send("POST", f"{ONE}layers/", {"title": MARKUP})

    layer = owner.get(response["Location"])
    assert (layer["title"], layer["owner"], layer["visibility"]) == (MARKUP, "student", "private")
    assert (layer["last_revision"], layer["shared_with"]) == (0, [])
    for part in ("operations", "revisions", "diff"):
        assert owner.list(f"{layer['url']}{part}/") == []


def test_only_what_is_sent_is_changed_and_only_the_owner_sees_the_names(owner, other, layer):
    changed = owner.patch(layer["url"], visibility="shared", shared_with=["other"], shown=True)

    assert changed == layer | {"visibility": "shared", "shared_with": ["other"], "shown": True}
    del changed["shared_with"]
    assert other.get(layer["url"]) == changed | {"shown": False}


@pytest.mark.parametrize(
    "body", [{"visible": "private"}, {"visibility": "secret"}, {"shared_with": ["nobody"]}]
)
def test_a_bad_setting_changes_nothing(owner, layer, body):
    owner.patch(layer["url"], 400, title="Another", **body)

    assert owner.get(layer["url"]) == layer


def test_operations_are_listed_at_a_revision_by_window_and_by_kind(owner, visitor, layer):
    first = owner.write(layer, note(12, 14, "Nameless."), correction(4, 5, "恆"))
    owner.write(layer, correction(3, 3, "也"), withdraw=first["operations"][:1])

    def listed(query):
        found = visitor.list(f"{layer['url']}operations/?{query}")
        return [(each["summary"], each["revision"]) for each in found]

    inserted, corrected = ("Insert “也”", 2), ("Correct “常” to “恆”", 1)
    assert listed("") == [inserted, corrected]
    assert listed("revision=1") == [corrected, ("Note on “無名”", 1)]
    assert listed("revision=1&kind=correction") == listed("start=4&count=1") == [corrected]
    assert listed("start=0&count=3") == [inserted]
    assert listed("revision=0") == listed("start=5") == []
    visitor.get(f"{layer['url']}operations/?revision=3", 404)
    visitor.get(f"{layer['url']}operations/?kind=gloss", 400)


def test_one_revision_can_put_a_correction_in_the_place_of_another(owner, layer):
    first = owner.write(layer, correction(4, 5, "恒"))

    second = owner.write(layer, correction(4, 5, "恆"), withdraw=first["operations"])

    assert "非恆道" in owner.text(ONE, layer["id"])
    assert segments(owner.get(second["url"])["changes"]["results"]) == [
        [("deleted", "恒"), ("inserted", "恆")]
    ]


def test_what_is_built_on_is_reverted_only_with_cascade(owner, layer):
    (inserted,) = owner.write(layer, correction(3, 3, "也"))["operations"]
    built = owner.write(layer, note(f"{inserted}:0", f"{inserted}:1", "A particle."))
    revisions = f"{layer['url']}revisions/"

    for body in ({"revert": 1}, {"withdraw": [inserted]}):
        clash = owner.post(revisions, 409, **body)
        assert clash["code"] == "built-on"
        assert [each["id"] for each in clash["dependants"]] == built["operations"]
    reverted = owner.post(revisions, revert=1, cascade=True, reason="Not in the print.")

    assert (reverted["number"], reverted["reverts"]) == (3, 1)
    assert owner.list(f"{layer['url']}operations/") == []
    assert owner.post(revisions, back_to=2)["number"] == 4
    assert len(owner.list(f"{layer['url']}operations/")) == 2
    assert [each["number"] for each in owner.list(revisions)] == [4, 3, 2, 1]


def test_a_revision_does_one_thing(owner, layer):
    owner.write(layer, correction(4, 5, "恆"))

    for body in ({}, {"revert": 1, "back_to": 1}, {"back_to": 1, "cascade": True}):
        owner.post(f"{layer['url']}revisions/", 400, **body)


def test_a_diff_runs_either_way(owner, visitor, layer):
    owner.write(layer, correction(4, 5, "恆"))
    owner.write(layer, note(12, 14, "Nameless."))

    def diff(query):
        return segments(visitor.list(f"{layer['url']}diff/?{query}"))

    assert diff("") == [[("marked", "無名")]]
    assert diff("from=0&to=2") == [[("deleted", "常"), ("inserted", "恆")], [("marked", "無名")]]
    assert diff("from=1&to=0") == [[("deleted", "恆"), ("inserted", "常")]]
    visitor.get(f"{layer['url']}diff/?to=3", 400)


def test_a_page_of_changes_can_build_on_another_page(owner, layer):
    owner.write(layer, correction(3, 3, "也", label="a"), note("a:0", "a:1", "A particle."))

    changes = owner.list(f"{layer['url']}diff/?page_size=1&page=2")

    assert (segments(changes), changes[0]["conflicts"]) == ([[("marked", "也")]], [])


def test_a_dependency_is_named_only_to_those_who_may_see_it(owner, other, layer, current):
    below = owner.post(f"{ONE}layers/", title="Draft")
    (inserted,) = owner.write(below, correction(3, 3, "也"))["operations"]
    seen = owner.seen(ONE, f"{layer['id']},{below['id']}")

    made = owner.write(layer, note(f"{inserted}:0", f"{inserted}:1", "A particle."), **seen)

    assert [pin["layer"] for pin in made["depends"]] == [current["id"], below["id"]]
    for shown in (other.get(made["url"]), other.list("changes/")[0]):
        assert shown["depends"] == [{"layer": current["id"], "revision": 0}]
    assert other.seen(ONE, layer["id"])["layers"] == f"{current['id']}@0,{layer['id']}@1"


def test_a_merge_is_refused_with_its_disputes_until_they_are_settled(owner, other, layer):
    (inserted,) = owner.write(layer, correction(3, 3, "也"))["operations"]
    copy = other.post(f"{layer['url']}fork/")
    (loser,) = owner.write(layer, correction(4, 5, "恒"), withdraw=[inserted])["operations"]
    other.write(copy, correction(4, 5, "恆"), note(f"{inserted}:0", f"{inserted}:1", "Particle."))
    merge = f"{layer['url']}merge/"

    preview = other.get(f"{merge}?other={copy['id']}")
    clash = other.post(merge, 409, other=copy["id"])

    assert (clash["code"], clash["merge"]) == ("unsettled", preview)
    overlap, orphan = preview["disputes"]
    assert (overlap["rivals"][0]["id"], orphan["restorable"][0]["id"]) == (loser, inserted)
    assert other.get(f"{merge}?other={copy['id']}&drop={loser}")["dispute_count"] == 1
    both = other.post(merge, other=copy["id"], drop=[loser], restore=[inserted])
    assert other.text(ONE, both["id"]).startswith("道可道也，非恆道。")


def test_recent_changes_are_filtered(owner, visitor, layer):
    owner.write(layer, correction(4, 5, "恆"))
    elsewhere = owner.post("works/W/editions/two/layers/", title="Notes", visibility="public")
    owner.write(elsewhere, note(0, 1, "The way."))

    def editions(query):
        return [each["edition"] for each in visitor.list(f"changes/?{query}")]

    assert editions("work=W") == editions("author=student") == ["two", "one"]
    assert editions("work=W&edition=one") == ["one"]
    assert editions("author=idle") == editions("work=none") == []


def test_the_kinds_say_what_their_payloads_hold(visitor):
    kinds = {each["name"]: each for each in visitor.list("kinds/")}

    assert (kinds["tag"]["target"], kinds["tag"]["payload"]) == ("span", ["type", "value"])
    assert all(each["description"] for each in kinds.values())
