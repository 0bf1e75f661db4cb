"""The `krx` command, as a user runs it."""

import socket
import sqlite3
from contextlib import closing

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from editions.layers.keeping import create_layer
from editions.layers.revising import write as write_to
from tests.support.layers import correct, person, select
from tests.support.library import edition, load_and_align
from tests.support.processes import Site

SAMPLE = settings.PACKAGE / "sample"


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("commands") / "site")
    site.krx("load", SAMPLE)
    return site


def test_text_prints_notes_but_no_labels(loaded):
    text = loaded.krx("text", "Daodejing", "wangbi")

    assert text.startswith("一章\n道可道，\n非常道。\n名可名，\n非常名。可道之道，")
    assert not set(text) & set("<>¶#*()")


def test_align_does_only_what_is_out_of_date(loaded):
    assert loaded.krx("align", "Daodejing") == "Daodejing: nothing to align\n"
    assert loaded.krx("align", "Daodejing", "--all") == "Daodejing: aligned 6 pairs\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["load", "missing.xml"], "missing.xml: no such file or folder"),
        (["text", "Nobody", "a"], "There is no work Nobody. Choose from Daodejing."),
        (["text", "Daodejing", "x"], "Daodejing has no edition x. Choose from heshang, "),
        (["export", "Daodejing", "--format=krx", "--out=secret-key"], "secret-key: this is a file"),
        (["remove", "Daodejing"], "this would remove Daodejing and all its editions; add --yes"),
        (["serve", "--port=70000"], "--port 70000: a port is a number"),
    ],
)
def test_bad_input_gives_one_message(loaded, arguments, message):
    done = loaded.run(*arguments)

    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith(f"Error: {message}")
    assert done.stderr.count("\n") == 1


def test_a_port_in_use_is_named(loaded):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = loaded.run("serve", "--port", taken.getsockname()[1])

    assert "is in use; choose another with --port" in done.stderr


def test_an_editor_gets_a_password_once(loaded):
    first, again = (loaded.krx("editor", "wang", "--work", "Daodejing") for _ in range(2))

    assert first.startswith("wang is an editor of Daodejing, with the password ")
    assert again == "wang is an editor of Daodejing\n"
    assert "no longer" in loaded.krx("editor", "wang", "--work", "Daodejing", "--remove")
    assert "valid username" in loaded.run("editor", "a b").stderr


def test_no_align_leaves_the_pairs_for_later(site):
    assert "aligned" not in site.krx("load", SAMPLE, "--no-align")
    assert (
        "6 pairs have no links" in site.run("export", "Daodejing", "--format=krx", "--out=o").stderr
    )
    assert site.krx("align", "Daodejing") == "Daodejing: aligned 6 pairs\n"


def test_loads_at_the_same_time_on_a_new_site_both_succeed(new_site):
    site = new_site(migrated=False)
    loads = [site.start("load", SAMPLE) for _ in range(2)]

    assert [each.wait(120) for each in loads] == [0, 0]
    assert site.krx("load", SAMPLE).count("unchanged") == 5


def test_a_database_of_a_later_release_is_left_alone(site):
    site.run("align", "nothing")
    with closing(sqlite3.connect(site.home / "krx.sqlite3")) as database, database:
        database.execute(
            "INSERT INTO django_migrations VALUES (99, 'library', '9999', '2099-01-01')"
        )

    assert "written by a later krxsite" in site.run("load", SAMPLE).stderr


def test_a_grown_site_runs_on_postgresql_and_redis(new_site, postgresql_url, redis_url):
    site = new_site(KRX_DATABASE_URL=postgresql_url, KRX_REDIS_URL=redis_url)
    site.serve(workers=2)

    site.krx("load", SAMPLE)

    page = site.get("/read/Daodejing/fuyi/?with=mawangdui,english&go=1a.2").decode()
    assert "A way that can be told" in page
    assert '<mark class="other"' in page
    assert b"<svg" in site.get("/compare/Daodejing/")
    assert b"stave" in site.get("/read/Daodejing/mawangdui/collation/?go=chapter+40")
    assert site.json("/api/v1/works/Daodejing/divisions/")["count"] == 12
    assert "wrote 5 editions" in site.krx("export", "Daodejing", "--format=krx", "--out=out")
    assert site.krx("load", SAMPLE).count("unchanged") == 5
    assert site.krx("remove", "Daodejing", "--yes").startswith("Removed")
    assert not (site.home / "krx.sqlite3").exists()


def test_text_prints_the_current_or_the_chosen_text(db, write, capsys):
    work = load_and_align(write("one.txt", "道可道，非常道。"))
    one, user = edition(work, "one"), person("alice")
    for title, visibility, typed in (("Silk", "public", "恒"), ("Draft", "private", "長")):
        layer = create_layer(one, title, user=user, visibility=visibility)
        write_to(layer, select(one, "常", user).reworded(typed), user=user)
    correct(one, "可道", "可道也")
    correct(one, "常", "恆")

    def printed(*options):
        call_command("text", "one", "one", *options)
        return capsys.readouterr().out.replace("\n", "")

    assert printed() == "道可道也，非恆道。"
    assert printed("--base") == "道可道，非常道。"
    assert printed("--layer", "current@1", "--layer", "alice/silk") == "道可道也，非恒道。"
    assert printed("--base", "--layer", "silk") == "道可道，非恒道。"
    with pytest.raises(CommandError, match=r"do not make one text.*“恒”› by alice conflicts"):
        printed("--layer", "silk")
    with pytest.raises(
        CommandError, match=r"no public layer draft. Choose from current, alice/silk.$"
    ):
        printed("--layer", "draft")
