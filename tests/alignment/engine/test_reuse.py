import random
from itertools import combinations

import numpy as np
import pytest

from alignment.engine.reuse.finding import LONGEST, among, between
from alignment.engine.reuse.marking import Run, marked
from alignment.engine.reuse.streams import Stream
from editions.text.span import Span

WORDS = "吾十有五而志于學三十而立四十而不惑五十而知天命六十而耳順"


def stream(text):
    """Notes stand in ( )."""
    keys, notes, inside = [], [], False
    for char in text:
        if char in "()":
            inside = char == "("
        else:
            keys.append(ord(char))
            notes.append(inside)
    return Stream.of(np.array(keys, np.uint32), np.array(notes, bool))


def filler(seed, length=500):
    chance = random.Random(seed)
    return "".join(chr(0x3400 + chance.randrange(3000)) for _ in range(length))


def shared(ours, theirs):
    a, b = (text.replace("(", "").replace(")", "") for text in (ours, theirs))
    found = between([stream(ours)], [stream(theirs)])
    return sorted((a[e.ours.start : e.ours.end], b[e.theirs.start : e.theirs.end]) for e in found)


@pytest.mark.parametrize(
    "quoted",
    [
        WORDS,
        WORDS.replace("于", "乎"),
        WORDS.replace("而立", "立"),
        WORDS.replace("不惑", "不惑矣"),
        WORDS.replace("三十而立", ""),
        WORDS.replace("而立", "而立(有所成也)"),
    ],
)
def test_a_quotation_is_one_passage_despite_changes_gaps_and_notes(quoted):
    found = shared(filler(1) + WORDS + filler(2), filler(3) + quoted + filler(4))

    assert found == [(WORDS, quoted.replace("(", "").replace(")", ""))]


def test_a_quotation_may_be_all_of_a_text_or_stand_in_a_note():
    assert shared(WORDS, f"{filler(1)}({WORDS}){filler(2)}") == [(WORDS, WORDS)]


def test_commentary_without_marks_parts_a_quotation_and_its_short_end_is_still_found():
    found = shared(filler(1) + WORDS, WORDS[:-6] + filler(2, 80) + WORDS[-6:] + filler(3))

    assert {ours for ours, _ in found} == {WORDS[:-6], WORDS[-6:]}


def test_no_passage_runs_from_one_text_of_a_shelf_into_the_next():
    halves = [stream(filler(1) + WORDS[:14]), stream(WORDS[14:] + filler(2))]

    found = between([stream(WORDS)], halves)

    assert sorted((e.b, e.ours, e.theirs) for e in found) == [
        (0, Span(0, 14), Span(500, 514)),
        (1, Span(14, 28), Span(0, 14)),
    ]


def test_a_long_copy_is_cut_into_passages_that_can_be_read_and_leave_nothing_out():
    text = filler(1, 2000)

    found = sorted(between([stream(text)], [stream(text)]), key=lambda each: each.ours)

    assert "".join(text[e.ours.start : e.ours.end] for e in found) == text
    assert max(len(each.ours) for each in found) <= LONGEST + 10


def test_a_short_wording_that_many_places_have_is_a_stock_formula():
    formula = "如是我聞一時佛在舍衛國祇樹給孤獨園"
    theirs = [stream(filler(n) + formula + filler(n + 10)) for n in range(12)]

    found = between([stream(formula + filler(30) + WORDS)], [*theirs, stream(WORDS)])

    assert sorted((each.b, each.stock) for each in found) == [(n, n < 12) for n in range(13)]


@pytest.mark.parametrize(("times", "stock"), [(1, False), (3, True)])
def test_what_both_texts_repeat_is_a_formula_and_what_one_often_quotes_is_not(times, stock):
    saying = "三年無改於父之道可謂孝矣"
    ours = "".join(filler(n) + saying for n in range(times))
    theirs = "".join(saying + filler(n + 10) for n in range(6))

    found = between([stream(ours)], [stream(theirs)])

    assert [each.stock for each in found] == [stock] * 6 * times


def test_among_many_texts_every_pair_is_found_once_and_no_text_meets_itself():
    pairs = {pair: filler(100 + n, 15) for n, pair in enumerate(combinations(range(5), 2))}
    own = [[words for pair, words in pairs.items() if n in pair] for n in range(5)]
    texts = [filler(n, 40).join([*each, filler(n, 40)]) for n, each in enumerate(own)]

    found = among(list(map(stream, texts)))

    assert sorted((e.a, e.b) for e in found) == sorted(pairs)
    assert all(texts[e.a][e.ours.start : e.ours.end] == pairs[e.a, e.b] for e in found)


def test_the_parts_of_a_text_too_long_for_a_shelf_lose_nothing_at_their_edge():
    whole = stream(filler(1, 1010) + WORDS[:12] + filler(2, 990))

    found = between([whole.part(n, 2) for n in range(2)], [stream(WORDS[:12])])

    assert Span(1010, 1022) in {each.ours for each in found}


@pytest.mark.parametrize("text", ["", "之", "之" * 20_000, "南無佛" * 7000])
def test_empty_and_monotonous_texts_give_no_flood(text):
    assert len(between([stream(text)], [stream(text)])) <= len(text)


def test_differences_are_marked_by_kind_and_punctuation_is_no_difference():
    runs = marked("道之以政齊之以刑民免而無恥", "導之以政，齊之以刑也，民免无恥。")

    assert runs == [
        Run("導", "other"),
        Run("之以政，齊之以刑"),
        Run("也", "addition"),
        Run("，民免"),
        Run("", "omission"),
        Run("无", "form"),
        Run("恥。"),
    ]


def test_alphabetic_passages_differ_by_words():
    runs = marked("arma virumque cano Troiae", "Arma virumque canto, Troiae")

    assert runs == [Run("Arma virumque "), Run("canto", "other"), Run(", Troiae")]


def test_a_passage_that_repeats_itself_is_reported_once():
    words = "子曰殷因於夏禮所損益可知也周因於殷禮所損益可知也其或繼周者雖百世可知也"

    assert shared(filler(1) + words + filler(2), filler(3) + words + filler(4)) == [(words, words)]
