from itertools import pairwise

from editions.formats.records import Format
from editions.text.outline import LONGEST_SECTION, contents, sections
from editions.text.printing import plain_text
from tests.support.texts import read


def titles(text):
    return [heading.title for heading in contents(text)]


def test_marked_headings_are_the_contents():
    assert titles(read("** 道經¶\n體道第一¶\n道可道¶\n")) == ["道經"]


def test_without_marks_title_lines_are_found():
    text = read("體道第一¶\n道可道非常道¶\n右第一章¶\n養身第二¶\n天下皆知¶\n")

    assert titles(text) == ["體道第一", "養身第二"]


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
