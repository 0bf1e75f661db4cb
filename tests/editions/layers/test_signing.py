from io import StringIO

import pytest
from django.core.management import call_command

from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from editions.layers.signing import as_leiden, retyped_as_leiden, signs_on, with_sign, without_sign
from editions.library.loading import load
from editions.text.layers.problems import Invalid
from tests.support.layers import person, select, stack
from tests.support.leiden import epidoc
from tests.support.library import edition

STONE = "1\t\tIuli[a Ger-]\n2\t\t[mana?] ⸢v⸣ixit [---] an(nos) X\u0323X\n"


@pytest.fixture
def loaded(db, write):
    def loaded(content=STONE, name="stone.leiden"):
        (result,) = load([str(write(name, content))])
        return edition(result.work, result.work.key)

    return loaded


def leiden(stone, *options):
    out = StringIO()
    call_command("text", stone.work.key, stone.key, "--leiden", *options, stdout=out)
    return out.getvalue()


def accept(stone, draft):
    approve(contribute(draft, user=person("student")), user=person("professor", stone.work))


def selected(stone, words="IuliaGermanavixit□annosXX"):
    return select(stone, words, person("student"))


def test_the_command_prints_signs_and_hides_those_asked(loaded):
    stone = loaded()

    assert leiden(stone) == STONE
    assert leiden(stone, "--hide", "restored", "--hide", "unclear") == (
        "1\t\tIulia Ger-\n2\t\tmana ⸢v⸣ixit [---] an(nos) XX\n"
    )


def test_a_selection_closes_the_signs_that_reach_beyond_it(loaded):
    assert as_leiden(selected(loaded(), "ermanavi")) == "[er-]\n[mana?] ⸢v⸣i"


@pytest.mark.parametrize(
    ("old", "new", "kinds"),
    [
        ("ixit", "i{x}it", ["leiden"]),
        ("ixit", "isit", ["correction"]),
        ("Iuli[a", "Iul[ia", ["leiden"]),
        ("Iuli[a ", "Iulia [", ["leiden"] * 2),
        ("X\u0323X", "XX", ["leiden"]),
        ("mana?", "mana", ["leiden"] * 2),
        ("an(nos)", "an(nos?)", ["leiden"] * 2),
        ("[---]", "[. 4.]", ["leiden"] * 2),
        ("[---]", "[pia]", None),
        ("[---] ", "", None),
        ("ixit", "ixit ((·)) ( vac. 2) ⟦bene⟧", None),
        ("an(nos)", "an(nos)(sic)", ["leiden"]),
        ("Iuli", "[---] Aeli", None),
    ],
)
def test_retyping_drafts_just_what_differs(loaded, old, new, kinds):
    stone = loaded()
    selection = selected(stone)

    draft = retyped_as_leiden(selection, as_leiden(selection).replace(old, new))

    accept(stone, draft)
    assert leiden(stone) == STONE.replace(old, new)
    assert kinds in (None, [operation.kind for operation in draft.operations])
    assert leiden(stone, "--base") == STONE


def test_a_sign_that_is_retyped_in_part_stays_on_the_rest(loaded):
    stone = loaded("⟦Getae⟧ [fratri suo]")

    accept(stone, retyped_as_leiden(selected(stone, "aefra"), "ae fra"))

    assert leiden(stone) == "1\t\t⟦Get⟧ae fra[tri suo]\n"


def test_retyping_keeps_what_the_notation_cannot_show(loaded):
    content = (
        "<choice><corr>u</corr><sic>n</sic></choice>s (a) <orig>ce</orig> <num value='2'>II</num>"
    )
    stone = loaded(epidoc(content), "stone.xml")
    selection = selected(stone, "usaceII")
    assert as_leiden(selection) == "⸢u⸣s ^(a^) ce II"

    accept(stone, retyped_as_leiden(selection, "⸢us⸣ ^(a^) ce II"))

    assert leiden(stone) == "\t\t⸢us⸣ (a) CE II\n"
    assert [sign.payload.get("sic") for sign in signs_on(selected(stone, "us"))] == ["n"]


def test_an_unbalanced_bracket_drafts_nothing(loaded):
    with pytest.raises(Invalid, match="Line 1, column 3"):
        retyped_as_leiden(selected(loaded(), "ixit"), "ix[it")


def test_a_gap_goes_on_lost_characters_or_else_after_the_selection(loaded):
    stone = loaded("道可□□，非常道", "laozi.txt")

    accept(stone, with_sign(selected(stone, "□□"), {"sign": "gap", "quantity": 2}))
    accept(stone, with_sign(selected(stone, "非"), {"sign": "space", "quantity": 1}))
    accept(stone, retyped_as_leiden(selected(stone, "常道"), "[恆]道"))

    assert leiden(stone) == "1\t\t道可[..]，非( vac. 1)[恆]道\n"


def test_a_sign_of_the_source_can_be_removed(loaded):
    stone = loaded()
    (sign,) = signs_on(selected(stone, "vixit"))

    accept(stone, without_sign(stack(stone), sign.operation, person("student"), "It is there"))

    assert leiden(stone) == STONE.replace("⸢v⸣", "v")


@pytest.mark.parametrize(
    ("name", "content"), [("stone.leiden", STONE), ("stone.xml", epidoc("a<ex>ve</ex> vale"))]
)
def test_signs_survive_the_export_of_a_work(loaded, tmp_path, name, content):
    stone = loaded(content, name)
    accept(stone, with_sign(selected(stone, "a"), {"sign": "erased"}))
    before = leiden(stone)
    call_command("export", "stone", "--format", "krx", "--out", tmp_path / "out", stdout=StringIO())

    (again,) = load([str(tmp_path / "out")], work_id="again")

    assert "⟦a⟧" in before
    assert leiden(edition(again.work, "stone")) == before
