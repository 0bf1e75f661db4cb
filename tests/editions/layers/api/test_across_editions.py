"""Marks and punctuation, carried through the alignment."""

from tests.support.api import correction, note
from tests.support.library import load_and_align

ONE, TWO = "works/W/editions/one/", "works/W/editions/two/"


def marks(api, path):
    return [(m["edition"], m["tp"], m["tcount"], m["text"]) for m in api.get(path)["marks"]]


def test_marks_are_those_of_the_window_and_no_correction_moves_their_tp(owner, visitor, layer):
    tag = {"kind": "tag", "start": 34, "end": 36, "payload": {"type": "person"}}
    owner.write(layer, note(3, 6, "Not constant."), tag, correction(1, 1, "之所"))

    assert marks(visitor, f"{ONE}marks/") == []
    assert marks(visitor, f"{ONE}marks/?layers={layer['id']}") == [
        ("one", 3, 3, "非常道"),
        ("one", 34, 2, "王公"),
    ]
    assert len(marks(visitor, f"{ONE}marks/?layers={layer['id']}&start=6")) == 1


def test_a_note_on_one_edition_shows_on_another_once(owner, visitor, editor):
    made = owner.propose(ONE, note(34, 36, "Kings and dukes."), note(9, 14, "Over two lines."))
    assert marks(visitor, f"{TWO}marks/?with=one") == []

    editor.post(f"{made['proposal']['url']}approve/", 200)

    assert marks(visitor, f"{TWO}marks/") == []
    found = marks(visitor, f"{TWO}marks/?with=one")
    assert [(each[0], each[3]) for each in found] == [("one", "非恆名也無名"), ("one", "王公")]
    assert marks(visitor, f"{TWO}marks/?with=one&start=30") == found[1:]


def test_a_private_note_shows_elsewhere_only_to_its_owner(owner, editor):
    layer = owner.post(f"{ONE}layers/", title="Draft")
    owner.write(layer, note(34, 36, "Kings and dukes."))
    path = f"{TWO}marks/?with=one&layers={layer['id']}"

    assert len(marks(owner, path)) == 1
    editor.get(path, 404)


def test_borrowed_punctuation_is_proposed(owner, editor, write):
    lender = write("stops.txt", "道可道，非常道。名可名，非常名。")
    work = load_and_align(lender, write("bare.txt", "道可道非常道名可名非常名"), work_id="B")
    editor.user.editorships.create(work=work)
    bare = "works/B/editions/bare/"

    kept = owner.post(f"{bare}borrow-punctuation/", lender="stops", count=6, propose=False)
    proposed = owner.post(f"{bare}borrow-punctuation/", lender="stops")

    assert kept["proposal"] is None
    assert owner.text(bare, kept["layer"]["id"]) == "道可道，非常道。名可名非常名"
    editor.post(f"{proposed['proposal']['url']}approve/", 200)
    assert owner.text(bare) == "道可道，非常道。名可名，非常名。"
    owner.post(f"{bare}borrow-punctuation/", 400, lender="stops")
    owner.post(f"{bare}borrow-punctuation/", 404, lender="none")
    owner.post(f"{bare}borrow-punctuation/", 409, lender="stops", version=2)
