"""`krx export` with the formats that publish one edition."""

import io
import sys

import pytest
from django.core.management import CommandError, call_command

from editions.library.loading import load
from editions.library.passages import read_passage
from krxsite.publishing.parts import find_part
from tests.support.layers import correct
from tests.support.library import edition
from tests.support.printing import loaded, text_of
from tests.support.texts import repository

pytestmark = pytest.mark.django_db


@pytest.fixture
def export(tmp_path):
    def export(work, output, *arguments):
        out, said = tmp_path / "out", io.StringIO()
        call_command("export", work, "--format", output, "--out", out, *arguments, stdout=said)
        files = (path for path in out.rglob("*") if path.is_file())
        return {path.relative_to(out).as_posix(): path for path in files}

    return export


@pytest.fixture
def heart(shared):
    return loaded(shared / "corpora/cbeta/p5/T08n0251.xml")


def test_each_branch_goes_back_under_its_own_file_names(export, tmp_path):
    branches = {name: {"KR1_001.txt": f"{text}¶\r\n"} for name, text in (("A", "道"), ("B", "德"))}
    load([str(repository(tmp_path / "KR1", branches))])

    files = export("KR1", "mandoku")

    assert {name: path.read_bytes().decode() for name, path in files.items()} == {
        "KR1_A/KR1_001.txt": "道¶\r\n",
        "KR1_B/KR1_001.txt": "德¶\r\n",
    }


def test_the_text_can_be_the_current_one_the_base_or_a_witness(export, heart):
    correct(heart, "照見", "照現")

    def text(*arguments):
        return export("T08n0251", "mandoku", *arguments)["T08n0251.txt"].read_text("utf-8")

    assert "照現" in text()
    assert "照見" in text("--base")
    assert "照見" in text("--layer", "current@0")
    assert "玄奘奉詔譯" in text("--witness", "【宋】")


def test_a_part_is_printed_with_its_own_entries_and_the_chosen_layers(export, heart):
    arguments = ("--part", "0848c", "--without", "footnotes")

    text = text_of(export("T08n0251", "pdf", *arguments)["T08n0251.pdf"])

    assert "奘]奘奉詔宋元明" in text
    assert ("觀自在" in text, "二儀久判" in text, "Gate" in text) == (True, False, False)


@pytest.mark.parametrize(
    ("cited", "start", "end"),
    [
        ("0848c", "般若波", "多心經"),
        ("0848c.6", "觀自在", "照見五"),
        ("0848c.6..0848c.7", "觀自在", "空空不"),
        ("..0848a.3", "大明太", "若心經"),
    ],
)
def test_a_part_is_a_page_a_line_or_a_range(heart, cited, start, end):
    chars = read_passage(heart.text, find_part(heart.text, cited)).chars

    assert (chars[:3], chars[-3:]) == (start, end)


def test_a_part_can_be_a_chapter(sample):
    text = edition(sample, "wangbi").text

    chars = read_passage(text, find_part(text, "2")).chars

    assert ("天下皆知" in chars, "道可道" in chars, "不尚賢" in chars) == (True, False, False)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["krx", "--witness", "宋"], "--witness goes only with --format pdf or latex or"),
        (["mandoku", "--no-notes"], "--no-notes goes only with --format pdf or latex"),
        (["latex", "--witness", "唐"], "T08n0251 has no witness 唐. Choose from"),
        (["latex", "--without", "notes"], "T08n0251 has no public layer notes"),
        (["latex", "--part", "0848c..0848a"], "“0848a” comes before “0848c”"),
    ],
)
def test_a_bad_argument_is_named(export, heart, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        export("T08n0251", *arguments)


def test_without_typst_only_pdf_says_what_to_install(export, heart, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)

    with pytest.raises(CommandError, match=r"pip install 'krxsite\[pdf\]'"):
        export("T08n0251", "pdf")
    assert list(export("T08n0251", "latex")) == ["T08n0251.tex"]
