"""Proposals, from making to deciding."""

import pytest
from django.urls import reverse

from editions.library.models import Work
from tests.support.api import correction, note

ONE = "works/W/editions/one/"


@pytest.fixture
def proposal(owner):
    made = owner.propose(ONE, correction(4, 5, "恆"), correction(10, 11, "恒"), reason="據帛書")
    return made["proposal"] | {"operations": made["operations"]}


def events(api, proposal):
    return [(each["author"], each["event"]) for each in api.list(f"{proposal['url']}remarks/")]


def test_approval_changes_the_text_and_credits_the_proposer(visitor, editor, proposal, current):
    assert "非常道" in visitor.text(ONE)

    outcome = editor.post(f"{proposal['url']}approve/", 200, seen=proposal["last_revision"])

    revision = outcome["revision"]
    assert "非恆道" in visitor.text(ONE)
    assert (outcome["proposal"]["state"], revision["proposal"]) == ("approved", proposal["id"])
    assert (revision["author"], revision["approver"]) == ("student", "professor")
    assert visitor.list("changes/?work=W") == [revision | {"proposal": None}]
    assert editor.post(f"{proposal['url']}approve/", 409)["code"] == "outdated"
    editor.post(f"{current['url']}revisions/", revert=revision["number"])
    assert "非常道" in visitor.text(ONE)


def test_in_an_open_work_an_edit_is_a_revision_at_once(visitor, other, owner, current):
    Work.objects.filter(key="W").update(open_editing=True)

    outcome = owner.propose(ONE, correction(4, 5, "恆"))

    assert (outcome["proposal"], outcome["revision"]["layer"]) == (None, current["id"])
    assert "非恆道" in visitor.text(ONE)
    other.post(f"{current['url']}revisions/", revert=1)


def test_a_part_is_approved_and_the_rest_stays_open(visitor, editor, proposal):
    first, second = proposal["operations"]

    outcome = editor.post(f"{proposal['url']}approve/", 200, only=[first])

    assert outcome["proposal"]["state"] == "open"
    assert visitor.text(ONE).startswith("道可道，非恆道。名可名，非常名。")
    for state in ("open", "partly-approved"):
        shown = editor.get(proposal["url"])
        assert shown["state"] == state
        assert {o["id"]: o["approved"] for o in shown["operations"]} == {first: True, second: False}
        for change in shown["changes"]["results"]:
            assert {"fate": "deleted", "text": "常"} in change["segments"]
        editor.send("POST", f"{proposal['url']}reject/", {})


def test_the_changes_of_a_proposal_are_paged(editor, proposal):
    first = editor.get(f"{proposal['url']}?page_size=1")
    second = editor.get(first["changes"]["next"])

    assert first["changes"]["count"] == 2
    assert [o["id"] for o in first["operations"] + second["operations"]] == proposal["operations"]


def test_a_proposal_that_was_overtaken_shows_its_conflict(other, editor, proposal):
    rival = other.propose(ONE, correction(4, 5, "長"))["proposal"]
    editor.post(f"{rival['url']}approve/", 200)

    changes = editor.get(proposal["url"])["changes"]["results"]

    assert [len(change["conflicts"]) for change in changes] == [1, 0]
    assert editor.post(f"{proposal['url']}approve/", 409)["code"] == "conflicts"


def test_what_was_amended_is_not_approved_unseen(owner, editor, proposal):
    url = proposal["url"]
    returned = editor.post(f"{url}request-changes/", 200, text="一處足矣。")["proposal"]

    amended = owner.post(
        f"{url}amend/", 200, **owner.seen(ONE), operations=[correction(4, 5, "恒")]
    )

    assert (returned["state"], amended["proposal"]["state"]) == ("changes-requested", "open")
    assert [each["id"] for each in editor.get(url)["operations"]] == amended["operations"]
    assert editor.post(f"{url}approve/", 409, seen=1)["code"] == "outdated"
    editor.post(f"{url}approve/", 200, seen=amended["proposal"]["last_revision"])
    assert events(owner, proposal) == [
        ("professor", "changes-requested"),
        ("student", "amended"),
        ("professor", "approved"),
    ]


def test_a_withdrawn_proposal_stays_on_record(owner, editor, proposal):
    owner.post(f"{proposal['url']}withdraw/", 200, text="誤讀。")

    assert editor.list("proposals/?state=open") == []
    assert len(editor.list("proposals/?state=withdrawn&work=W&edition=one&author=student")) == 1
    assert editor.list("proposals/?edition=two") == editor.list("proposals/?author=other") == []
    editor.post(f"{proposal['url']}approve/", 409)


def test_each_of_a_bulk_is_decided_on_its_own(other, editor, proposal):
    rival = other.propose(ONE, correction(4, 5, "長"))["proposal"]
    own = editor.propose(ONE, note(0, 1, "The way."))["proposal"]
    proposals = [{"id": pk} for pk in (proposal["id"], rival["id"], own["id"], 987654)]

    results = editor.post("proposals/decide/", 200, decision="approve", proposals=proposals)

    verdicts = results["results"]
    assert [each["state"] for each in verdicts] == ["approved", "open", "open", None]
    assert verdicts[0]["refusal"] is None
    for verdict, cause in zip(verdicts[1:], ["conflicts", "Another editor", "no"], strict=True):
        assert cause in verdict["refusal"]
    results = other.post("proposals/decide/", 200, decision="reject", proposals=proposals[:2])
    assert [each["state"] for each in results["results"]] == [None, "open"]


def test_editors_see_a_submitted_layer_but_not_its_id(owner, editor):
    layer = owner.post(f"{ONE}layers/", title="Draft")
    owner.write(layer, correction(4, 5, "恆"))

    proposal = owner.post(f"{layer['url']}submit/", reason="據帛書")["proposal"]

    shown = editor.get(proposal["url"])
    assert (proposal["submitted_layer"], shown["submitted_layer"]) == (layer["id"], None)
    assert [each["summary"] for each in shown["operations"]] == ["Correct “常” to “恆”"]


def test_the_proposer_is_told_until_that_is_marked_read(owner, editor, proposal):
    second = owner.propose(ONE, note(0, 1, "The way."))["proposal"]
    remark = editor.post(f"{proposal['url']}remarks/", text="何據？")
    editor.post(f"{second['url']}reject/", 200)

    owner.post("notifications/mark-read/", 204, proposal=second["id"])

    assert [each["remark"] for each in owner.list("notifications/?read=false")] == [remark]
    owner.post("notifications/mark-read/", 204)
    assert [each["read"] for each in owner.list("notifications/")] == [True, True]


def test_the_site_shows_no_conflict_for_what_builds_on_an_earlier_page(owner):
    notes = [note(0, 1, f"Note {n}.") for n in range(49)]
    built = [correction(3, 3, "也", label="a"), note("a:0", "a:1", "A particle.")]
    pk = owner.propose(ONE, *notes, *built)["proposal"]["id"]

    page = owner.client.get(reverse("proposal", args=[pk]), {"page": 2}).text

    assert "A particle." in page and "builds on an operation" not in page
