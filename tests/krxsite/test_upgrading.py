"""A site that an earlier release stored, in tests/stored, opens whole."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.people import PASSWORD, submit

STORED = Path(__file__).parents[1] / "stored"
EXPORT = STORED / "before-apparatus" / "export"


def restore(site, name):
    shutil.copytree(STORED / name / "files", site.home / "files")
    with closing(sqlite3.connect(site.home / "krx.sqlite3")) as database:
        database.executescript((STORED / name / "database.sql").read_text("utf-8"))
    return site


@pytest.fixture
def old_site(site):
    return restore(site, "before-layers")


def test_its_footnotes_and_emendations_become_layers_and_nothing_else_changes(old_site, tmp_path):
    assert old_site.krx("text", "W", "chant").startswith("道可道，非（常）〔恒〕道。")
    assert old_site.krx("text", "W", "chant", "--layer", "emendations").startswith(
        "道可道，非恒道。"
    )
    assert "nothing to align" in old_site.krx("align", "W")
    assert "\tnote\t【避諱】" in old_site.krx("search", "避讳 OR 道可道")
    old_site.krx("export", "W", "--format", "krx", "--out", tmp_path / "out")
    assert "[fn::避諱]" in (tmp_path / "out/doc/chant/chant.txt").read_text("utf-8")

    old_site.serve()

    page = old_site.get("/read/W/chant/?with=silk&phrase=0").decode()
    assert all(part in page for part in ('<span class="said">避諱', "據帛書", 'class="addition"'))
    assert "Signed in as" in submit(
        old_site, "/accounts/login/", username="keeper", password=PASSWORD
    )


def test_migrate_alone_is_enough_for_another_wsgi_server(old_site):
    old_site.krx("migrate")

    with closing(sqlite3.connect(old_site.home / "krx.sqlite3")) as database:
        names = [name for (name,) in database.execute("SELECT name FROM layers_layer")]
    assert sorted(names) == ["current", "current", "emendations", "footnotes"]


def notes_in(site, tmp_path):
    site.krx("export", "W", "--format", "tei", "--out", tmp_path / "flat")
    written = "".join(path.read_text("utf-8") for path in (tmp_path / "flat").iterdir())
    return {note for note in ("The five aggregates", "The shades") if note in written}


def test_loading_a_stored_source_again_brings_its_apparatus_and_keeps_its_layers(site, tmp_path):
    restore(site, "before-apparatus")
    sources = sorted(EXPORT.glob("doc/*/*.xml"))
    assert "波羅蜜多" in site.krx("text", "W", "sutra")

    site.krx("load", "--work", "W", "--no-align", *sources)

    song = site.krx("text", "W", "sutra", "--witness", "宋")
    assert song.startswith("三藏法師") and "波羅蜜多" in song
    assert site.krx("text", "W", "stone", "--leiden").startswith("1\t\t[Dis] Manibus")
    assert len(notes_in(site, tmp_path)) == 2


def test_an_export_with_layers_on_an_earlier_reading_of_tei_still_loads(site, tmp_path):
    site.krx("load", "--no-align", EXPORT)

    assert "波羅蜜多" in site.krx("text", "W", "sutra")
    assert len(notes_in(site, tmp_path)) == 2
    site.krx("load", "--work", "W", "--no-align", EXPORT / "doc/sutra/sutra.xml")
    assert site.krx("text", "W", "sutra", "--witness", "宋").startswith("三藏法師")
