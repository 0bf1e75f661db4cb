"""What a file must not be able to do, and what an export must not give away."""

import pytest

from editions.formats.problems import SourceError
from editions.layers.keeping import change_layer, create_layer, fork
from editions.layers.revising import revert
from tests.support.layer_files import (
    add,
    export,
    file_in,
    load_files,
    public_layer,
    remark,
    retype,
    rows,
)
from tests.support.layers import correct, person, propose, text
from tests.support.library import edition
from tests.support.weaves import draft

FORGERIES = [
    ("[@n='1']", "[@n='9']", "no line 9"),
    ("point()[5]", "point()[99]", "no character 99"),
    ("point()[5]", "point[5]", "is no pointer"),
    ('"quote">常', '"quote">非', "replaces “非”, but points to “常”"),
    (' corresp="#first"', "", "conflicts with"),
    ('corresp="#first"', 'corresp="#first #far"', "not in its way"),
    ('corresp="#first"', 'corresp="#none"', "no annotation “none”"),
    ('corresp="#first"', 'corresp="other.xml#first"', "other.xml, which is not loaded"),
    ('n="1" from', 'n="2" from', "claims to cover 2"),
    ("<string>person<", "<string>beast<", "type is one of"),
    ('name="value"', 'name="onclick"', "no field “onclick”"),
    ('type="tag"', 'type="spell"', "no kind “spell”"),
    ('target="#far"', 'target="#first"', "withdraws first, on which"),
    ('type="digest">', 'type="digest">0', "never had here"),
    ('"_r2" n="2"', '"_r2" n="7"', "Revision 2 is missing"),
]  # fmt: skip


@pytest.mark.parametrize(("old", "new", "cause"), FORGERIES)
def test_a_forged_file_is_refused_and_stores_nothing(db, write, tmp_path, old, new, cause):
    work, _ = load_files(write("one.txt", "道可道，非常道。名可名，非常名。"))
    layer = public_layer(edition(work, "one"), "A")
    add(layer, draft("correction", 4, 5, id="first", text="恆"), draft("tag", 0, 1, type="person"))
    far = add(layer, draft("correction", 10, 11, id="far", text="恆"))
    add(layer, draft("correction", 4, 5, text="恒"))
    revert(far, user=layer.owner)
    path = file_in(export(work, tmp_path / "out"), "student")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    layer.delete()
    counts = rows()

    with pytest.raises(SourceError, match=cause) as raised:
        load_files(path)

    assert (raised.value.file, rows()) == (str(path), counts) and raised.value.line


@pytest.mark.parametrize("format", ["layers", "krx"])
def test_nothing_private_is_exported(work, one, student, tmp_path, capsys, format):
    secret = create_layer(one, "Secret", user=student, visibility="public")
    add(secret, draft("tag", 0, 1, type="title"))
    change_layer(fork(secret, user=student, title="Copy"), user=student, visibility="public")
    out = export(work, tmp_path / "out", format=format)
    change_layer(secret, user=student, visibility="shared")
    add(secret, draft("correction", 4, 5, id="secretid", text="祕祕"))
    propose(one, "母", "祕", student, reason="secret")
    layer = public_layer(one, "Open")
    remark(layer, "祕祕", "Made while a draft was shown.", secret)
    on_it = draft("note", "secretid:1", 6, id="on", text="secret"), draft("location", "on:b")
    add(layer, *on_it, draft("correction", 0, 1, text="導"), below=[secret])

    export(work, out, format=format)

    for path in filter(lambda path: path.is_file(), out.rglob("*")):
        content = path.name + path.read_text("utf-8").lower()
        assert "secret" not in content and "祕" not in content
    assert "student/open: left out 2 of its operations" in capsys.readouterr().err
    counts = rows()
    assert load_files(out) and rows() == counts
    copy, warnings = load_files(out, work_id="Copy")
    assert "left out of this file: 2" in warnings
    loaded = edition(copy, "one").layers.get(name="student/open")
    assert text(edition(copy, "one"), loaded).startswith("導可道，非常道")


def test_a_file_cannot_add_to_a_personal_layer(work, one, professor, tmp_path):
    retype(layer := public_layer(one, "Mine"), "常", "恆")
    copy, _ = load_files(export(work, tmp_path / "out"), work_id="Copy")
    loaded = edition(copy, "one").layers.get(role="loaded")
    revert(loaded.revisions.get(), user=person("professor", copy))
    path = file_in(export(copy, tmp_path / "back"), "mine")

    with pytest.raises(SourceError, match="a user's own layer here"):
        load_files(path, work_id="W", user=professor)

    assert layer.revisions.count() == 1


def test_a_namesake_of_a_private_layer_is_another_layer(work, one, professor, tmp_path):
    retype(layer := public_layer(one, "Mine"), "常", "恆")
    path = file_in(export(work, tmp_path / "out"), "mine")
    layer.delete()
    private = create_layer(one, "Mine", user=person("student"))

    load_files(path, user=professor)

    assert not private.revisions.exists() and one.layers.get(role="loaded").head == 1


def test_only_an_editor_loads_a_layer(work, one, student, tmp_path):
    correct(one, "常", "恆")

    with pytest.raises(SourceError, match="only load into works that you edit"):
        load_files(file_in(export(work, tmp_path / "out"), "one.current"), user=student)


def test_a_refusal_does_not_quote_a_private_layer(work, one, student, professor, tmp_path):
    secret, layer = create_layer(one, "Secret", user=student), public_layer(one, "Open")
    add(secret, draft("correction", 4, 5, id="secretid", text="祕祕"))
    add(
        layer, draft("correction", 0, 1, text="導"), draft("location", "secretid:1"), below=[secret]
    )
    path = file_in(export(work, tmp_path / "out"), "open")
    probe = path.read_text("utf-8").replace(' n="1" from', " from").replace("()[1])", "()[6])")
    path.write_text(probe, "utf-8")

    with pytest.raises(SourceError, match="student-open") as raised:
        load_files(path, user=professor)

    assert "祕" not in str(raised.value)


def test_a_layer_that_has_become_private_is_passed_over(work, one, professor, tmp_path):
    retype(layer := public_layer(one, "Mine"), "常", "恆")
    path = file_in(export(work, tmp_path / "out"), "mine")
    change_layer(layer, user=layer.owner, visibility="private")
    counts = rows()

    load_files(path, user=professor)

    assert rows() == counts
