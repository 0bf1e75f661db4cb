"""Apparatus entries and Leiden signs, through the edit form."""

import pytest

from editions.formats.printed.book import PrintOptions
from editions.formats.problems import Warnings
from editions.layers.drafting import draft_of
from editions.layers.freezing import freeze
from editions.layers.models import Proposal
from editions.layers.reviewing import approve
from editions.layers.witnesses import as_witness
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.leiden.printing import leiden_text
from krxsite.publishing.models import Output
from krxsite.publishing.writers import Order, files_of
from tests.support.apparatus import entries, load_edition, readings, sigla, witness
from tests.support.layers import stack
from tests.support.pages import edit_url, page, send, texts
from tests.support.people import client_of
from tests.support.texts import tei

pytestmark = pytest.mark.django_db

READ = "/read/t/t/?at=0"
ENTRY = '<app><lem>常</lem><rdg wit="【甲】【乙】">恆</rdg></app>'
LAOZI = f"<p>道可道，非{ENTRY}道。名可名<note>無名</note></p>"


@pytest.fixture
def open_work(write):
    def open_work(name, source):
        edition, _ = load_edition(write(name, source))
        edition.work.open_editing = True
        edition.work.save()
        return edition

    return open_work


@pytest.fixture
def laozi_page(open_work):
    return open_work("t.xml", tei(LAOZI))


@pytest.fixture
def stone(open_work):
    return open_work("t.leiden", "[D(is)] M(anibus)\nautomen")


@pytest.fixture
def user():
    return client_of("other")


def enter(user, words, action, status=200, **fields):
    return send(user, edit_url(user, words, action, READ), status=status, **fields)


def leiden(edition):
    frozen = freeze(stack(edition))
    lines = leiden_text(frozen.text, frozen.annotations, frozen.script)
    return [line.strip().partition("\t\t")[2] for line in lines]


@pytest.mark.parametrize(
    ("words", "note", "expected"),
    [
        ("道可道", "可道＋（也）【甲】", "道可道也，非恆道。名可名無名"),
        ("道可道", "[可]-【甲】", "道道，非恆道。名可名無名"),
        ("名可名", "名＝明【甲】＊", "道可道，非恆道。明可明無名"),
        ("道可道", "（夫）＋道可【甲】", "夫道可道，非恆道。名可名無名"),
    ],
)
def test_an_entry_typed_in_the_notation_changes_its_witness(
    laozi_page, user, words, note, expected
):
    enter(user, words, "variant", text=note)

    assert witness(laozi_page, "甲").text() == expected
    assert witness(laozi_page, "乙").text() == "道可道，非恆道。名可名無名"


def test_an_entry_is_filled_in_with_a_new_witness_and_reviewed(laozi_page, user):
    laozi_page.work.open_editing = False
    laozi_page.work.save()
    fields = {"reading": ["何", ""], "sigla": ["【郭】", "甲"], "declare": "【郭】郭店楚簡"}

    enter(user, "可", "variant", **fields)

    assert sigla(laozi_page) == ["甲", "乙"]
    editor = client_of("editor", laozi_page.work)
    proposed = texts(page(editor, f"/proposals/{Proposal.objects.get().pk}/"), ".change")
    assert all(word in proposed[-1] for word in ("可", "何", "郭", "甲"))
    approve(Proposal.objects.get(), user=editor.user)
    assert {siglum: text[:3] for siglum, text in readings(laozi_page).items()} == {
        "甲": "道道，",
        "乙": "道可道",
        "郭": "道何道",
    }
    assert ("郭", "郭店楚簡", "") in freeze(stack(laozi_page)).witnesses


def test_an_unknown_siglum_is_refused_with_its_place_and_nothing_typed_is_lost(laozi_page, user):
    form = enter(user, "可", "variant", 400, text="可＝何【甲】【丙】", note="A comment")

    assert texts(form, ".notice")[0].startswith("【丙】, at character 8 of the note, is no witness")
    assert form.cssselect("[name=text]")[0].value == "可＝何【甲】【丙】"
    assert form.cssselect("[name=note]")[0].value == "A comment"


def test_what_cannot_be_parsed_is_kept_as_a_note_and_reported(laozi_page, user):
    document = enter(user, "可", "variant", text="〔可－【甲】")

    assert texts(document, ".footnotes .said") == ["〔可－【甲】"]
    assert "This is kept as a note." in texts(document, ".toast.warning")[0]
    assert len(entries(laozi_page)) == 1


def links(user, text):
    found = page(user, "/read/t/t/?phrase=4").cssselect(".recorded a")
    return [each.get("href") for each in found if each.text == text]


def test_an_entry_of_the_source_is_replaced_and_then_struck_out(laozi_page, user):
    send(user, *links(user, "edit"), reading=["恆", "恒"], sigla=["甲", "乙"])

    assert [text[5] for text in readings(laozi_page).values()] == ["恆", "恒"]

    send(user, *links(user, "edit"), strike="on")

    assert [text[5] for text in readings(laozi_page).values()] == ["常", "常"]


def test_a_recorded_reading_is_taken_up_into_the_text(laozi_page, user):
    document = send(user, *links(user, "Use this reading"))

    assert "非恆道" in witness(laozi_page).chars
    assert " ".join(texts(document, ".entry")[0].split()) == "恆 甲 乙] 常"


def test_signs_are_set_by_buttons_and_may_overlap(stone, user):
    enter(user, "aut", "sign", sign="restored", reason="As at Capua", **{"sign-cert": "low"})
    enter(user, "to", "sign", sign="superfluous")
    document = enter(user, "men", "sign", sign="gap", **{"sign-quantity": "2"})

    assert leiden(stone) == ["[D(is)] M(anibus)", "[au{t?]o}men[..]"]
    assert texts(document, "tbody td") == leiden(stone)
    titles = {each.get("title") for each in document.cssselect(".bracket")}
    assert "Restored, doubtful: As at Capua (other)" in titles


def test_signs_are_typed_and_an_unbalanced_bracket_is_refused_with_its_place(stone, user):
    form = enter(user, "automen", "sign", 400, text="au[tumn")
    assert "column 3" in texts(form, ".notice")[0]

    send(user, form, text="au[tu]ṃn")

    assert leiden(stone)[1] == "au[tu]m\u0323n"


def test_a_sign_of_the_source_is_removed(stone, user):
    form = page(user, edit_url(user, "Dis", "sign", READ))
    (restored,) = [e for e in form.cssselect(".standing label") if "Restored" in e.text_content()]

    send(user, form, remove=restored[0].get("value"))

    assert leiden(stone)[0] == "D(is) M(anibus)"


def test_each_kind_of_sign_can_be_hidden(stone, client):
    switches = page(client, READ).cssselect(".sign-panel a")
    links = {each.text.strip(): each.get("href") for each in switches}

    assert list(links) == ["Restored", "Abbreviation"]
    assert texts(page(client, links["Restored"]), "tbody td")[0] == "D(is) M(anibus)"
    assert texts(page(client, links["Abbreviation"]), "tbody td")[0] == "[Dis] Manibus"


def test_an_entry_that_contradicts_another_is_reported_then_and_in_print(laozi_page, user):
    document = enter(user, "常", "variant", text="常＝長【甲】")

    assert (
        "contradicts another entry: 【甲】 in the entry on “常”"
        in texts(document, ".toast.warning")[0]
    )
    warnings = Warnings()
    files_of(Order(stack(laozi_page), Output.LATEX, PrintOptions()), warnings)
    assert "entries contradict each other: 【甲】" in warnings.messages()[0]


@pytest.mark.parametrize(
    ("sigla", "cause"),
    [(["Q"], "【Q】 is no witness of t"), (["甲", "甲"], "【甲】 has two readings")],
)
def test_no_way_in_takes_an_unknown_siglum_or_one_with_two_readings(laozi_page, sigla, cause):
    payload = {"readings": [{"witnesses": [s], "text": "一二"[n]} for n, s in enumerate(sigla)]}

    with pytest.raises(Invalid, match=cause):
        draft_of(stack(laozi_page), [Operation("apparatus", Point(0), Point(1), payload)])


def test_a_witness_has_no_sign_on_what_it_reads_otherwise(stone, user):
    enter(user, "Dis", "variant", text="Dis] Deis B", declare="B Bormann’s copy")

    frozen = freeze(as_witness(stack(stone), "B"))

    first = next(leiden_text(frozen.text, frozen.annotations, frozen.script))
    assert "[" not in first and first.endswith(" M(anibus)\n")
