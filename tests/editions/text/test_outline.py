from itertools import pairwise

from editions.formats.records import Format
from editions.text.outline import LONGEST_SECTION, contents, sections
from editions.text.printing import plain_text
from tests.support.texts import read

LINE = "天下皆知美之為美斯惡已皆知善之為善¶\n"


def titles(text):
    return [heading.title for heading in contents(text)]


def test_marked_headings_are_the_contents():
    assert titles(read("** 道經¶\n體道第一¶\n道可道¶\n")) == ["道經"]


def test_without_marks_title_lines_are_found():
    text = read(f"體道第一¶\n{LINE}右第一章¶\n養身第二¶\n{LINE}")

    assert titles(text) == ["體道第一", "養身第二"]


def test_closing_titles_and_a_table_of_contents_open_nothing():
    listing = "卷一¶\n卷二¶\n卷三¶\n" + LINE
    text = read(f"{listing}通鑑巻一¶\n{LINE}通鑑卷一¶\n通鑑卷二¶\n{LINE}通鑑卷二¶\n{LINE}")

    assert [(h.title, text.chars[h.at + 4]) for h in contents(text)] == [
        ("通鑑巻一", "天"),
        ("通鑑卷二", "天"),
    ]


def test_sections_cover_the_text_and_end_with_a_phrase():
    text = read("** 一\n" + "道可道，非常道。\n" * 700 + "** 二\n名可名。\n")

    found = sections(text, contents(text))

    assert (found[0].start, found[-1].end) == (0, len(text))
    assert all(one.end == other.start for one, other in pairwise(found))
    assert max(map(len, found)) <= LONGEST_SECTION
    assert {span.start for span in found} <= {span.start for span, _ in text.phrases()}


def test_plain_text_prints_as_it_was_written():
    source = "道可道，非常道。\n名可名。\n\n「天下」皆知。\n"

    assert "".join(plain_text([read(source, Format.PLAIN)])) == source
