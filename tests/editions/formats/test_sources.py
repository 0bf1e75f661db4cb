import pytest

from editions.formats.problems import SourceError, Warnings
from editions.formats.records import Format
from editions.formats.sources import open_source
from tests.support.texts import KRX, git, listed, manifest, repository, tei

BRANCHES = {
    "master": {"KR9a0001_001.txt": "#+TITLE: 心經\n觀自在菩薩¶\n"},
    "T@SONG": {"KR9a0001_001.txt": "觀世音菩薩¶\n"},
    "_data": {"imglist.txt": "001-1a"},
}


def works_in(source, warnings=None):
    return open_source(str(source), warnings or Warnings())


@pytest.fixture
def kanripo(tmp_path):
    folder = repository(tmp_path / "shelf" / "KR9a0001", BRANCHES)
    git(folder, "bundle", "create", "../all.bundle", "--all")
    git(tmp_path, "clone", folder, "clone")
    return folder


@pytest.mark.parametrize("form", ["folder", "bundle", "url", "clone"])
def test_each_branch_of_a_repository_is_an_edition(kanripo, tmp_path, form):
    sources = {"bundle": kanripo.parent / "all.bundle", "url": kanripo.as_uri()}

    (work,) = works_in((sources | {"folder": kanripo, "clone": tmp_path / "clone"})[form])

    assert (work.id, work.about.title) == ("KR9a0001", "心經")
    assert [edition.id for edition in work.editions] == ["KR9a0001_master", "KR9a0001_T-SONG"]


@pytest.mark.parametrize("location", ["all.bundle#T@SONG", "KR9a0001#T@SONG", "{url}#T@SONG"])
def test_a_location_can_be_a_branch(kanripo, write, location):
    path = write("shelf/Manifest.xml", manifest(listed("a", location.format(url=kanripo.as_uri()))))

    (work,) = works_in(path)

    assert work.editions[0].files[0].text() == "觀世音菩薩¶\n"


def test_a_branch_name_never_reaches_git_as_an_option(kanripo, write, tmp_path):
    location = f"all.bundle#--output={tmp_path / 'made'}"

    with pytest.raises(SourceError, match="no branch '--output"):
        works_in(write("shelf/Manifest.xml", manifest(listed("a", location))))

    assert not (tmp_path / "made").exists()


def test_a_bundle_named_like_an_option_is_a_file(kanripo, monkeypatch):
    (kanripo.parent / "all.bundle").rename(kanripo.parent / "--bare")
    monkeypatch.chdir(kanripo.parent)

    assert works_in("--bare")[0].id == "KR9a0001"


def test_uncommitted_changes_are_reported(kanripo):
    (kanripo / "KR9a0001_001.txt").write_text("改¶\n", "utf-8")
    warnings = Warnings()

    works_in(kanripo, warnings)

    assert "not committed" in warnings.messages()[0]


@pytest.mark.parametrize(
    ("name", "content", "form"),
    [
        ("老子 1.TXT", "道可道(注)", Format.PLAIN),
        ("老子 1.txt", "道可道¶\n", Format.MANDOKU),
        ("老子 1.xml", tei("<p>道</p>"), Format.TEI),
    ],
)
def test_a_single_file_gives_its_stem_to_work_and_edition(write, name, content, form):
    (work,) = works_in(write(name, content))

    assert (work.id, work.editions[0].id, work.editions[0].format) == ("老子-1", "老子-1", form)


def test_manifests_holds_several_works(write):
    write("a.txt", "道¶")
    both = manifest(listed("a"), "W1") + manifest(listed("a"), "W2")

    works = works_in(write("Manifest.xml", f"<manifests {KRX}>{both}</manifests>"))

    assert [work.id for work in works] == ["W1", "W2"]


@pytest.mark.parametrize(
    ("editions", "message"),
    [
        (listed("b"), r"line 3: location 'b.txt' of b is missing"),
        (listed("a", "../outside.txt"), r"line 3: .* outside the manifest's folder"),
        (
            listed("a") + "\n" + listed("a"),
            r"line 4: duplicate edition id 'a', first used on line 3",
        ),
        (listed("a", form="pdf"), r'line 3: format="pdf" on <edition> must be one of'),
        ('<edition id="a" format="xml/TEI"/>', r"line 3: <edition> lacks its location"),
        ("", r"line 1: the manifest lists no edition"),
    ],
)
def test_a_faulty_manifest_is_refused_with_line_and_cause(write, editions, message):
    write("book/a.txt", "道¶")
    write("outside.txt", "名¶")

    with pytest.raises(SourceError, match=rf"Manifest\.xml, {message}"):
        works_in(write("book/Manifest.xml", manifest(editions)))


def test_what_the_schema_does_not_know_is_a_warning(write):
    write("a.txt", "道¶")
    warnings = Warnings()

    works_in(write("Manifest.xml", manifest(listed("a", content="<colour/>"))), warnings)

    assert warnings.messages()[0].endswith(
        "line 3: an unknown element is ignored: <colour> in <edition>"
    )
