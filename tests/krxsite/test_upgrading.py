"""A site that an earlier release stored, in tests/stored, opens whole."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.people import PASSWORD, submit

STORED = Path(__file__).parents[1] / "stored" / "before-layers"


@pytest.fixture
def old_site(site):
    shutil.copytree(STORED / "files", site.home / "files")
    with closing(sqlite3.connect(site.home / "krx.sqlite3")) as database:
        database.executescript((STORED / "database.sql").read_text("utf-8"))
    return site


def test_its_footnotes_and_emendations_become_layers_and_nothing_else_changes(old_site, tmp_path):
    assert old_site.krx("text", "W", "chant").startswith("道可道，非（常）〔恒〕道。")
    assert old_site.krx("text", "W", "chant", "--layer", "emendations").startswith(
        "道可道，非恒道。"
    )
    assert "nothing to align" in old_site.krx("align", "W")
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
