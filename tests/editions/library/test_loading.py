import os

import pytest
from django.apps import apps

from editions.formats.problems import SourceError, Warnings
from editions.library import storage
from editions.library.loading import load
from editions.library.lookup import contents_of
from editions.library.models import Work
from editions.library.removal import remove_edition, remove_work
from tests.support.library import edition, load_and_align, whole
from tests.support.texts import KRX, listed, manifest, tei

pytestmark = pytest.mark.django_db
FIRST = "道可道，非常道。名可名，非常名。¶\n"


def everything():
    return {model: list(model.objects.order_by("pk").values()) for model in apps.get_models()}


@pytest.fixture
def book(write):
    write("a.txt", FIRST)
    write("b.txt", FIRST.replace("常", "恆"))
    group = f'<editionGroup type="root">{listed("a")}{listed("b")}</editionGroup>'
    return str(write("Manifest.xml", manifest(group)))


def test_loading_again_changes_nothing(book):
    load_and_align(book)
    before = everything()

    load_and_align(book)

    assert everything() == before


def test_source_files_are_stored(book):
    ((name, digest),) = edition(load_and_align(book), "a").text.sources.get().files

    assert (name, storage.fetch(digest)) == ("a.txt", FIRST.encode())


def test_a_changed_source_becomes_a_new_version_and_the_old_one_stays(book, write):
    work = load_and_align(book)
    write("a.txt", "天下皆知。¶\n" + FIRST)

    (loaded,) = load([book])

    assert loaded.outcomes == {"a": "changed", "b": "unchanged"}
    assert list(work.texts.filter(edition_key="a").values_list("version", "length")) == [
        (1, 12),
        (2, 16),
    ]


def test_a_change_outside_the_text_keeps_the_version(book, write):
    load_and_align(book)
    write("a.txt", "#+TITLE: 老子\n" + FIRST)

    work = load_and_align(book)

    assert (edition(work, "a").text.version, edition(work, "a").title) == (1, "老子")


@pytest.mark.parametrize(
    ("name", "content"),
    [("c.txt", b"\xff\xff"), ("c.txt", "，。"), ("c.xml", f'<nexusList {KRX} ed="nobody"/>')],
)
def test_one_bad_source_keeps_all_from_loading(book, write, name, content):
    before = everything()

    with pytest.raises(SourceError, match=name):
        load([book, str(write(name, content))], work_id="W")

    assert everything() == before


def test_sources_join_a_work_without_renaming_it(book, write):
    title = load_and_align(book).title

    work = load_and_align(write("c.txt", "#+TITLE: 別本\n" + FIRST), work_id="W")

    assert work.title == title
    assert [each.key for each in work.editions.all()] == ["a", "b", "c"]


@pytest.mark.parametrize(("suffix", "content"), [(".txt", FIRST), (".xml", tei("<p>道</p>"))])
def test_a_file_name_in_another_encoding_does_no_harm(write, suffix, content):
    path = write(os.fsdecode(b"a" + "老".encode("gbk")) + suffix, content)

    assert load_and_align(path).key == "a--"


def test_what_a_load_passes_over_or_replaces_is_reported(write, tmp_path):
    for name in ("x/a/1.txt", "x/a/2.text", "x/a/more/3.txt"):
        write(name, "道可道")
    warnings = Warnings()

    for source in (tmp_path / "x/a", write("y/a.txt", "天下皆知")):
        load([str(source)], warnings=warnings)

    skipped, folder, replaced = warnings.messages()
    assert "2.text: only the *.txt files" in skipped
    assert "more: only the *.txt files" in folder
    assert f"succeeds another text of a, which came from {tmp_path / 'x/a'}" in replaced


def test_two_sources_of_one_id_are_refused(write):
    sources = [str(write(f"{folder}/a.txt", FIRST)) for folder in "xy"]

    with pytest.raises(SourceError, match="duplicate edition id 'a'"):
        load(sources, work_id="W")


def test_the_token_files_of_one_edition_are_joined_in_order(write):
    def part(number, char):
        tokens = f'<tList {KRX} ed="e" fileseq="{number}"><t tp="{number}" n="p">{char}</t></tList>'
        return write(f"{number}.xml", tokens)

    assert whole(load_and_align(part(1, "可"), part(0, "道")), "e").text() == "道可"


def test_an_edition_that_the_manifest_drops_is_kept(book, write):
    load_and_align(book)

    work = load_and_align(write("Manifest.xml", manifest(listed("b"))))

    assert [each.key for each in work.editions.all()] == ["b", "a"]


def test_divisions_enter_the_contents(write):
    write("a.txt", FIRST)
    divisions = (
        '<divisions><div label="道經" start="0"><div label="名" start="6"/></div></divisions>'
    )

    work = load_and_align(write("Manifest.xml", manifest(listed("a", content=divisions))))

    found = contents_of(edition(work, "a").text).values_list("label", "level", "start", "end")
    assert list(found) == [("道經", 1, 0, 12), ("名", 2, 6, 12)]


def test_progress_runs_to_the_total(book):
    reports = []

    load([book], report=lambda done, total, _: reports.append(done / total))

    assert reports == sorted(reports)
    assert (reports[0], reports[-1]) == (0, 1)


def test_removing_an_edition_leaves_the_others(book):
    work = load_and_align(book)

    remove_edition(edition(work, "a"))

    assert list(work.texts.values_list("edition_key", flat=True)) == ["b"]


def test_removing_a_work_removes_its_texts(book):
    before = {model: rows for model, rows in everything().items() if model.__name__ != "Job"}

    remove_work(load_and_align(book))

    assert not Work.objects.filter(key="W")
    assert everything().items() >= before.items()
