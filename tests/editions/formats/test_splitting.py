from pathlib import Path

import pytest

from editions.formats.problems import Warnings
from editions.formats.splitting import Splitter
from tests.support.catalogue import WISDOM, headed
from tests.support.leiden import epidoc
from tests.support.texts import listed, manifest, repository

TEXT = "道可道，非常道。"
NAMES = [chr(0x4E50 + number) + "集" for number in range(60)]


def titled(title):
    return headed(f"<title>{title}</title>")


@pytest.fixture
def split(write, tmp_path):
    def split(files, each=False, **options):
        for name, content in files.items():
            write(f"folder/{name}", content)
        return Splitter(Warnings(), **options).lots([str(tmp_path / "folder")], each=each)

    return split


def names(lots):
    return [Path(lot.name).name for lot in lots]


@pytest.mark.parametrize(
    "files",
    [
        {f"{n:03}.txt": TEXT for n in range(300)},
        {f"{n:02}_{name}.txt": TEXT for n, name in enumerate(NAMES)},
        {f"{name}.txt": TEXT for name in NAMES[:33]},
        {f"juan{n}.xml": titled(f"資治通鑑卷{n}") for n in range(60)},
        {f"{n}.xml": titled(f"第{n}回 {name}") for n, name in enumerate(NAMES)},
        {"KR1h0004_001.txt": TEXT, "KR1h0004_002.txt": TEXT, "old.bundle": "", "notes/a.txt": ""},
        {"a.xml": titled("甲"), "a.json": "{}", "b.json": "{}", "c.json": "{}"},
        {"laozi.xml": manifest(listed("a")), "a.bundle": "", "b.bundle": "", "doc/a.txt": TEXT},
        {"Manifest.xml": manifest(listed("a")), "KR1a0001.txt": TEXT, "KR1a0002.txt": TEXT},
        {"README.md": ""},
    ],
)
def test_a_folder_that_is_one_work_is_not_split(split, files):
    assert split(files) is None


@pytest.mark.parametrize(
    ("files", "count"),
    [
        ({f"{name}.txt": TEXT for name in NAMES}, 60),
        ({f"{name}_{n}.txt": TEXT for name in NAMES for n in (1, 2)}, 60),
        ({f"{n}.xml": titled(name) for n, name in enumerate(NAMES)}, 60),
        ({f"{name}.xml": titled(name) for name in NAMES[:10]} | {"broken.xml": "<TEI"}, 11),
        ({"KR1a0001_1.txt": TEXT, "KR1a0001_2.txt": TEXT, "KR1a0002_1.txt": TEXT}, 2),
        ({"a.xml": epidoc("a"), "b.xml": epidoc("b"), "a.leiden": "a", "list.xml": "<list/>"}, 2),
        ({"a.bundle": "", "b.bundle": "", "README.txt": "", "list.txt": TEXT}, 3),
        ({"T/a/1.txt": TEXT, "T/a/2.txt": TEXT, "X/b/1.txt": TEXT, "images/1.png": ""}, 2),
        ({"a.bundle": "", "b.bundle": "", "c.txt": TEXT, "d.txt": TEXT, "e.txt": TEXT}, 5),
        ({"KR6c.txt": WISDOM, "a.txt": TEXT}, 2),
    ],
)
def test_a_folder_of_many_works_is_split(split, files, count):
    assert len(split(files)) == count


def test_each_splits_what_would_be_one_edition_but_not_a_kanripo_works_juan(split):
    files = dict.fromkeys(["a_1.txt", "a_2.txt", "KR1a0001_1.txt", "KR1a0001_2.txt"], TEXT)

    assert [lot.id for lot in split(files, each=True)] == ["KR1a0001", "a_1", "a_2"]


def test_whoever_may_have_meant_many_works_is_told_of_each(write):
    folder = max(write(f"poems/{number}.txt", TEXT) for number in range(50)).parent
    splitter = Splitter(Warnings())

    assert splitter.lots([str(folder)]) is None
    assert "--each makes a work of each" in splitter.warnings.messages()[0]


def test_a_folder_that_is_loaded_as_one_edition_stays_one(split):
    assert split({f"{name}.txt": TEXT for name in NAMES}, is_loaded="folder".__eq__) is None


def test_a_repository_is_one_work_unless_it_holds_a_collection(split, tmp_path):
    repository(tmp_path / "folder/work", {"_data": {"list.cfg": ""}, "WYG": {"a.txt": TEXT}})
    repository(tmp_path / "folder/catalogue", {"master": {"README.org": ""}})
    (tmp_path / "folder/again").symlink_to(tmp_path / "folder")

    assert names(split({"catalogue/KR/KR6c.txt": WISDOM})) == ["KR6c.txt", "work"]


def test_a_second_file_with_an_id_is_refused(split):
    files = {f"{folder}/KR1a000{n}.txt": TEXT for folder, n in ("a1", "a2", "b2", "b3")}

    (refused,) = [lot for lot in split(files) if lot.fault]

    assert "b/KR1a0002.txt: " in refused.fault
    assert "a/KR1a0002.txt has the id KR1a0002 too" in refused.fault
