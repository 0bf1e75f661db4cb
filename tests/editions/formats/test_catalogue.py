import pytest

from editions.formats.catalogue import is_catalogue, read_catalogue
from editions.formats.files import File
from editions.formats.problems import Warnings
from tests.support.catalogue import WISDOM, class_file, entry


def read(content, warnings=None):
    data = content if isinstance(content, bytes) else content.encode()
    assert is_catalogue(data)
    return read_catalogue(File("KR.txt", data, "KR.txt"), warnings or Warnings())


def test_the_real_files_are_read_whole(shared):
    warnings = Warnings()
    files = {
        path.stem: read(path.read_bytes(), warnings)
        for path in (shared / "corpora" / "catalog").iterdir()
    }
    entries = {each.id: each for file in files.values() for each in file.entries}

    assert (len(files["KR1h"].entries), len(files["KR5c"].entries)) == (67, 385)
    assert (files["KR4"].names["KR4c"], len(files["KR6"].names)) == ("別集類-唐", 23)
    assert warnings.messages() == []
    assert [(p.name, p.role, p.part) for p in entries["KR1h0003"].persons] == [
        ("趙岐", "注", ""),
        ("孫奭", "疏、音義", ""),
        ("陸宗楷", "撰", "(附)考證"),
    ]
    assert entries["KR1h0003"].properties["EXTENT"] == "14 卷"  # and not its appendix's
    assert entries["KR5c0065"].contents[12] == "猒恥第十三"  # ｛厭－厂U+7312｝
    assert (entries["KR5c0264"].title, entries["KR5c0264"].dating()[0]) == ("鬼谷子天髓靈文", "宋")
    assert entries["KR5c0072"].dating() == ("宋", 1069)  # by the life of 司馬光


@pytest.mark.parametrize(
    ("label", "title", "period", "persons"),
    [
        ("子夏易𫝊-周-卜商", "子夏易𫝊", "周", ["卜商"]),
        ("論語(正文)--", "論語(正文)", "", []),
        ("史記-三家注-漢-司馬遷", "史記-三家注", "漢", ["司馬遷"]),
        ("老子-周", "老子", "周", []),
        ("老子-王弼", "老子", "", ["王弼"]),
        ("", "KR1a0001", "", []),
    ],
)
def test_a_heading_may_have_any_number_of_hyphens(label, title, period, persons):
    (found,) = read(class_file("KR1a 易類", entry(f"KR1a0001 {label}"))).entries

    assert (found.title, found.period, [p.name for p in found.persons]) == (title, period, persons)


def test_a_work_from_japan_is_given_no_chinese_dynasty():
    (found,) = read(class_file("KR6t 續", entry("KR6t0001 秘鍵-日本-空海", DATE="834"))).entries

    assert found.dating() == ("", 834)


def test_what_is_left_out_is_warned_of():
    warnings = Warnings()
    entries = map(entry, ["KR1a0001 周易--", "KR1a0001 又--", "KR1a02 易傳--"])

    assert [each.title for each in read(class_file("KR1a 易類", *entries), warnings).entries] == [
        "周易"
    ]
    assert warnings.messages() == [
        "KR.txt, line 6: only the first entry with an id is loaded: KR1a0001",
        "KR.txt, line 9: a heading that begins with no Kanripo id is not loaded: KR1a02 易傳--",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(encoding):
    assert read(WISDOM.replace("\n", "\r\n").encode(encoding)) == read(WISDOM)


@pytest.mark.parametrize(
    "text", ["* KR1h0004 論語\n學而時習之", "** KR1h 四書類\n<pb:a>¶\n學而¶", "** 1 學而\n", ""]
)
def test_a_text_is_not_taken_for_a_catalogue(text):
    assert not is_catalogue(text.encode())
