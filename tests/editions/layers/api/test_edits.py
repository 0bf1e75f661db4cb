"""How an edit is written: points, references, labels and retyping, and the text that was seen."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from editions.layers.models import Entry, Layer, Proposal, Revision
from editions.text.layers.kinds import kinds
from tests.support.api import correction, note
from tests.support.library import load_and_align

ONE, LEAVES = "works/W/editions/one/", "works/leaves/editions/leaves/"


@pytest.fixture
def leaves(owner, write):
    pages = [("1a", "甲乙¶\n丙丁"), ("1b", "戊己¶\n庚𥞤辛"), ("2a", "壬"), ("2a", "癸")]
    load_and_align(write("leaves.txt", "".join(f"<pb:X_A_001-{n}>¶\n{t}¶\n" for n, t in pages)))
    return owner.post(f"{LEAVES}layers/", title="Leaves")


def stored():
    return [model.objects.count() for model in (Layer, Revision, Entry, Proposal)]


def test_tokens_and_phrases_give_the_points_for_an_operation(owner, layer):
    owner.write(layer, correction(3, 3, "者也"))
    tokens = owner.get(f"{ONE}tokens/?layers={layer['id']}")["tokens"]
    phrase = owner.get(f"{ONE}passages/?layers={layer['id']}")["phrases"][0]
    particle = next(token for token in tokens if token["text"] == "也")

    owner.write(
        layer,
        correction(particle["start"], particle["end"], "矣"),
        note(phrase["start"], phrase["end"], "The opening."),
    )

    assert owner.text(ONE, layer["id"]).startswith("道可道者矣，非常道")
    assert owner.list(f"{layer['url']}operations/?kind=note")[0]["quote"].startswith("道可道者矣")


def test_the_links_of_a_window_keep_its_layers(owner, layer):
    owner.write(layer, correction(4, 5, "恆"))

    for resource in ("passages", "tokens", "plain-text", "marks"):
        window = owner.get(f"{ONE}{resource}/?start=6&count=3&layers={layer['id']}@1")

        for link in ("next", "previous"):
            assert owner.get(window[link])["layers"] == window["layers"]


def test_a_label_stands_for_the_id_that_the_server_mints(owner, layer):
    made = owner.write(layer, correction(3, 3, "者也", label="a"), note("a:1", "a:2", "Particle."))

    inserted, remark = owner.list(f"{layer['url']}operations/")
    assert made["labels"] == {"a": inserted["id"]} and inserted["id"] != "a"
    assert made["operations"] == [inserted["id"], remark["id"]]
    assert (remark["quote"], remark["author"]) == ("也", "student")
    for field in ("id", "author"):
        refusal = owner.write(layer, note(0, 1, "注", **{field: "x"}), status=400)
        assert field in refusal["operations"]["0"]


def test_an_absolute_reference_counts_from_its_line(owner, leaves):
    line = {"page": "001-1b", "line": "2"}

    owner.write(leaves, correction(line | {"character": 2}, line | {"character": 3}, "新"))

    assert "庚𥞤新" in owner.text(LEAVES, leaves["id"])


def test_an_invalid_reference_is_refused_with_its_cause_and_stores_nothing(owner, leaves):
    private = owner.post(f"{LEAVES}layers/", title="Not chosen")
    (unseen,) = owner.write(private, correction(1, 1, "也"))["operations"]
    causes = [
        ("99", "99 does not exist: the base text has 11 tokens"),
        ("999999999", "does not exist"),
        ("12x", "“12x” is no point"),
        ("b", "takes an operation"),
        ("a:2", "a:2r does not exist: that operation has 1 tokens"),
        ("later:0", "no operation later"),
        (f"{unseen}:0", f"no operation {unseen}"),
        ("5", "ends before it starts"),
        ({"page": "009-9a"}, "no page 009-9a"),
        ({"page": "001-2a"}, "more than one page 001-2a"),
        ({"page": "001-1a", "column": "c"}, "no column c in page 001-1a"),
        ({"page": "001-1a", "line": "7"}, "no line 7 in page 001-1a"),
        ({"page": "001-1a", "line": "1", "character": 3}, "no character 3: line 1 of page"),
        ({"folio": "1"}, "no such field"),
    ]
    before = stored()

    for point, cause in causes:
        operations = [
            correction(0, 0, "也", label="a"),
            note(point, "2", "注"),
            note(0, 1, "注", label="later"),
        ]
        assert cause in str(owner.write(leaves, *operations, status=400))
        assert cause in str(owner.propose(LEAVES, *operations, status=400))

    assert stored() == before


def test_a_draft_that_would_keep_other_writers_waiting_is_refused(owner, layer):
    piled = [correction(4, 5, "恆恒"[n % 2]) for n in range(101)]
    long = [correction(n, n, "道" * 4000, label=f"a{n}") for n in (1, 2)]
    spanning = [note(f"a{n}:b", f"a{n}:a", "注") for n in (1, 2) * 63]

    assert "Operation 101" in owner.write(layer, *piled, status=400)["detail"]
    assert "500,000 tokens" in owner.write(layer, *long, *spanning, status=400)["detail"]


POINTS = st.builds(
    "{}{}{}".format,
    st.sampled_from(["", "", "a:", "b:"]),
    st.sampled_from(["0", "1", "2", "3", "38", "39", "40", "5000", ""]),
    st.sampled_from(["", "", "l", "r", "a", "b"]),
)
PAYLOADS = {
    "correction": {"text": "也矣"},
    "note": {"text": "注"},
    "punctuation": {"after": "。"},
    "tag": {"type": "title"},
    "ordering": {"pieces": []},
}


@settings(max_examples=50, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(kind=st.sampled_from(sorted(kinds())), start=POINTS, end=st.none() | POINTS)
def test_any_points_are_taken_or_refused_and_what_is_taken_can_be_shown(owner, kind, start, end):
    last = {"kind": kind, "start": start, "end": end or start, "payload": PAYLOADS.get(kind, {})}
    operations = [correction(1, 3, "者", label="a"), note(0, 4, "注", label="b"), last]
    retype, seen = {"start": start, "end": end or "39", "text": "也"}, owner.seen(ONE)

    for edit in ({"operations": operations}, {"retype": retype}):
        response = owner.send("POST", f"{ONE}proposals/", seen | edit)

        assert response.status_code in (201, 400)
        if response.status_code == 201:
            changes = owner.get(response["Location"])["changes"]["results"]
            assert not any(change["conflicts"] for change in changes)


def test_retyped_text_becomes_operations(owner, layer):
    owner.write(layer, correction("0r", "0r", "曰"), correction(12, 12, "也"))
    plain = owner.get(f"{ONE}plain-text/?count=12&lines=true&layers={layer['id']}")
    assert plain["text"].replace("\n", "") == "曰道可道，非常道。名可名，非常名也。"
    typed = plain["text"].replace("常", "恆").replace("也。", "矣！").replace("曰", "")

    owner.post(
        f"{layer['url']}revisions/",
        **{name: plain[name] for name in ("layers", "version")},
        retype={name: plain[name] for name in ("start", "end", "lines")} | {"text": typed},
    )

    assert owner.get(f"{ONE}plain-text/?count=12&lines=true&layers={layer['id']}")["text"] == typed


def test_a_deleted_stretch_has_no_plain_text(owner, layer):
    owner.write(layer, correction(0, 3, ""))

    plain = owner.get(f"{ONE}plain-text/?count=2&layers={layer['id']}")

    assert (plain["text"], plain["start"]) == ("", None)


def test_an_edit_must_say_which_text_its_author_saw(owner):
    refusal = owner.post(f"{ONE}proposals/", 400, operations=[correction(4, 5, "恆")])

    assert list(refusal) == ["layers", "version"]


def test_a_stale_edit_gets_its_conflicts_and_what_was_typed(owner, layer):
    seen = owner.seen(ONE, layer["id"])
    first = owner.write(layer, correction(4, 5, "恒"))
    body = seen | {"retype": {"start": "3", "end": "6", "text": "非恆道。"}, "reason": "據帛書"}
    before = stored()

    clash = owner.post(f"{layer['url']}revisions/", 409, **body)

    assert (clash["code"], clash["sent"], stored()) == ("conflicts", body, before)
    assert [(c["cause"], c["others"]) for c in clash["conflicts"]] == [
        ("overlap", first["operations"])
    ]
    assert owner.write(layer, correction(10, 11, "恆"), **seen)["number"] == 2


def test_an_edit_of_a_former_source_is_superseded(owner, layer, write):
    owner.write(layer, note(0, 1, "The way."))
    seen = owner.seen(ONE, layer["id"])
    load_and_align(write("one.txt", "老子曰：道可道，非常道。"), work_id="W")

    for stale in (seen, seen | {"version": 2}):
        for clash in (
            owner.write(layer, correction(4, 5, "恆"), status=409, **stale),
            owner.propose(ONE, correction(4, 5, "恆"), status=409, **stale),
        ):
            assert clash["code"] == "superseded"
            assert clash["sent"]["operations"] == [correction(4, 5, "恆")]


def test_pages_are_listed_as_an_ordering_has_them(owner, leaves):
    first, second, *_ = owner.list(f"{LEAVES}pages/")
    pieces = [{"start": p["tp"], "end": p["tp"] + p["tcount"]} for p in (second, first)]
    pieces[0]["name"] = "f. 1"

    owner.write(leaves, {"kind": "ordering", "payload": {"pieces": pieces}})

    assert owner.list(f"{LEAVES}pages/?layers={leaves['id']}")[:2] == [
        second | {"name": "f. 1"},
        first,
    ]


def test_divisions_are_listed(visitor, sample):
    divisions = visitor.list("works/Daodejing/editions/wangbi/divisions/")

    assert len(divisions) > 1 and divisions == sorted(divisions, key=lambda each: each["tp"])
