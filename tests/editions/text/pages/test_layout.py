import random
from dataclasses import replace

import pytest

from editions.formats.facsimiles.transcript import column_text, columns_of
from editions.text.pages.layout import arranged, joined
from editions.text.pages.regions import Box, Direction, Part, Region
from editions.text.pages.rivals import better
from tests.support.facsimiles import regions, run

PAGE = [
    "(子能治其官使/職濟成少皞)顓頊氏有子",
    "共工氏有子(疏共工有/亦不知句)為后土",
    "(何代少皞氏既以/官此當在顓頊以)",
    "(黎之後使復典之/也呂刑稱乃)",
    "也(注/殖)有烈山氏之子",
    "棄亦為稷自商以來",
]


def read(found, width=600, **more):
    """Unordered and untyped, as a detector gives them."""
    found = [replace(each, part=Part.TEXT, opens=True) for each in found]
    random.Random(0).shuffle(found)
    return [
        f"[{column_text(each)}]" if each[0].part is Part.MARGIN else column_text(each)
        for each in columns_of(arranged(found, width, **more))
    ]


def slanted(region, slant):
    x, y, width, height = region.box
    box = Box(round(x + slant * region.box.middle[1]), y, width, height)
    return replace(region, box=box, lean=round(slant * height))


@pytest.mark.parametrize("slant", [0, 0.04, -0.04])
def test_columns_go_from_the_right_and_a_note_by_its_halves(slant):
    assert read([slanted(each, slant) for each in regions(PAGE)], 700) == PAGE


def test_notes_before_the_first_large_text_are_paired_from_it():
    page = [
        "(以黃帝為五帝/亦以為然而孔)",
        "(並以伏犧神農/帝註號有熊者)",
        "少典之子姓公孫",
        "名曰軒轅生而",
    ]
    strip = run("卷二百十三", 585, 5, Part.NOTE)
    assert read([*regions(page), strip]) == ["[卷二百十三]", *page]


def test_a_large_title_does_not_turn_the_text_into_notes():
    page = ["道可道非常道名可名", "非常名無名天地之始", "有名萬物之母故常無"]
    title = Region(Box(575, 50, 85, 340), "道德真經", confidences=(1,) * 4)
    assert read([title, *regions(page)], 700) == ["道德真經", *page]


def test_the_strip_in_the_middle_of_a_whole_leaf_is_flagged_and_a_short_line_is_not():
    page = ["道可道非常道名可名"] * 7 + ["卷一"] + ["非常名無名天地之始"] * 6 + ["二"]
    found = [replace(e, box=e.box._replace(x=e.box.x + 340)) for e in regions(page)]
    number = run("十六", found[7].box.middle[0], 9)
    assert read([*found, number], 920) == [*page[:7], "[卷一十六]", *page[8:]]


def test_registers_are_read_one_after_the_other_but_only_if_ruled_apart():
    verses = [run(text, x, row) for text, x, row in VERSES]
    assert read(verses) == ["諸行無常是生滅法", "生滅滅已寂滅為樂"]
    assert read(verses, rules=[275]) == ["諸行無常", "生滅滅已", "是生滅法", "寂滅為樂"]


VERSES = [("諸行無常", 540, 0), ("是生滅法", 540, 5), ("生滅滅已", 480, 0), ("寂滅為樂", 480, 5)]


def test_a_page_set_across_is_read_from_the_top():
    rows = [("學而時習之", 10, 10), ("不亦說乎", 300, 14), ("有朋自遠方來", 10, 80)]
    found = [Region(Box(x, y, 250, 50), text, direction=Direction.RIGHT) for text, x, y in rows]
    assert read(found) == ["學而時習之不亦說乎", "有朋自遠方來"]


def test_lines_from_a_file_are_joined_into_their_columns():
    apart = [replace(each, opens=True) for each in regions(PAGE)]
    assert [column_text(each) for each in columns_of(joined(apart))] == PAGE


def test_of_two_readings_of_the_same_ink_the_fuller_and_surer_stays():
    blurred, apart = run("名起游說", 540, 0, sure=0.6), run("別行", 480, 0)
    halves = regions(["(一名迦旃/說法沒盡)"])
    assert {each.text for each in better([blurred, apart], halves)} == {
        "一名迦旃",
        "說法沒盡",
        "別行",
    }
    assert better(halves, [blurred]) == halves
