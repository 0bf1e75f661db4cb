import random
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from editions.text.pages.matching import Finder, place_regions
from editions.text.span import Span
from editions.text.tokens import Script
from editions.text.variants import folded
from tests.support.facsimiles import regions

TEXT = "道可道非常道名可名非常名無名天地之始有名萬物之母"


def placed(found, text=TEXT, lines=()):
    places = place_regions(found, folded(text), 100, Script.HAN, lines)
    return [each and text[each.span.start - 100 : each.span.end - 100] for each in places]


def test_misread_missed_and_variant_characters_stay_with_their_line():
    found = regions(["首可道非常道名可各", "常名无名天之", "始有名萬物之毋"], "老子")
    assert placed(found, lines=[109]) == [TEXT[:9], TEXT[9:17], TEXT[17:], None]


def test_regions_in_another_order_than_the_transcription_are_found():
    assert placed(regions([TEXT[16:], TEXT[:9], TEXT[9:16]])) == [TEXT[16:], TEXT[:9], TEXT[9:16]]


def test_a_column_that_was_missed_goes_to_no_neighbour():
    assert placed(regions([TEXT[:9], TEXT[16:]])) == [TEXT[:9], TEXT[16:]]


def test_regions_without_text_take_the_lines_that_lie_between():
    found = regions([TEXT[:9], "一二三", "一二三四五六", TEXT[18:]])
    found[1:3] = [replace(each, text="") for each in found[1:3]]
    assert placed(found, lines=[109, 114]) == [TEXT[:9], TEXT[9:14], TEXT[14:18], TEXT[18:]]
    assert placed(found)[1:3] == [TEXT[9:12], TEXT[12:18]]


@given(st.lists(st.text("道可名非常", min_size=1, max_size=9), max_size=6), st.text("道可名非常之"))
def test_no_token_is_given_to_two_regions_or_lies_outside_the_page(columns, text):
    places = place_regions(regions(columns), text, 7, Script.HAN)
    tps = [tp for each in places if each for tp in range(each.span.start, each.span.end)]
    assert len(tps) == len(set(tps)) and all(7 <= tp < 7 + len(text) for tp in tps)


def test_a_page_is_found_in_a_long_text_despite_errors_and_a_strange_page_is_not():
    chance = random.Random(1)
    alphabet = folded("".join(map(chr, range(0x4E00, 0x5200))))
    text = "".join(chance.choices(alphabet, k=50_000))
    read = [c if chance.random() > 0.15 else chance.choice(alphabet) for c in text[31_000:31_200]]
    page = regions(["".join(read[n : n + 20]) for n in range(0, 200, 20)])
    finder = Finder(text, Script.HAN)

    assert finder.find(page, 0) == Span(31_000, 31_200)
    assert finder.find(regions(["".join(chance.choices(alphabet, k=20))] * 8), 0) is None


def test_of_a_passage_that_stands_twice_the_next_is_taken():
    finder = Finder(folded(TEXT + "甲" * 300 + TEXT), Script.HAN)
    assert [finder.find(regions([TEXT]), after).start for after in (0, 200)] == [0, 324]
