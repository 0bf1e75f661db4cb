import random

import numpy as np
import pytest

from alignment.engine.align import align
from alignment.engine.counterparts import Part, counterparts
from alignment.engine.differences import differences
from alignment.engine.token_map import BLOCK_REACH, TokenMap
from alignment.engine.witness import prepare
from editions.text.excerpts import Excerpts
from editions.text.passage import Passage
from editions.text.tokens import Script
from tests.support.texts import read

BEFORE, AFTER = "天下皆知美之為美，\n斯惡已；\n", "是以聖人處無為之事，\n行不言之教。\n"


def compared(ours, theirs):
    """For each of our phrases: their text, their commentary, and the differences."""
    lead, other = (read(BEFORE + text.replace(" ", "\n") + "\n" + AFTER) for text in (ours, theirs))
    token_map = align(prepare([lead], Script.HAN), prepare([other], Script.HAN))
    rows, a, b = [row.span for row in lead.rows()], Excerpts([lead]), Excerpts([other])
    return [
        (
            "".join(map(other.text, found.spans(Part.TEXT))),
            "".join(map(other.text, found.spans(Part.COMMENTARY))),
            [
                (
                    each.change,
                    lead.text(each.lead, punctuation=False),
                    b.text(each.other, punctuation=False),
                )
                for each in differences(row, found, a, b)
            ],
        )
        for row, found in zip(rows, counterparts(rows, token_map, a, b), strict=True)
    ][2:-2]


def test_differences_are_told_by_kind():
    ((text, _, found),) = compared("故常無欲，以觀其妙。", "常无欲也，以觀其眇。")

    assert text == "常无欲也，以觀其眇。"
    assert found == [
        ("omission", "故", ""),
        ("form", "無", "无"),
        ("addition", "", "也"),
        ("other", "妙", "眇"),
    ]


def test_lost_characters_keep_their_place():
    assert compared("萬物之母。", "萬□□母。")[0][2] == [
        ("lacuna", "物", "□"),
        ("lacuna", "之", "□"),
    ]


def test_commentary_stands_with_the_phrase_that_it_follows():
    found = compared("道可道， 非常道。", "道可道，(非常道者，謂經術也。) 非常道。")

    assert [row[:2] for row in found] == [("道可道，", "非常道者，謂經術也。"), ("非常道。", "")]


def test_a_missing_phrase_has_no_counterpart():
    found = compared("獨立不改， 周行而不殆， 可以為天下母。", "獨立不改， 可以為天下母。")

    assert [row[0] for row in found] == ["獨立不改，", "", "可以為天下母。"]


def witness(chars):
    return prepare([Passage(0, chars, "p" * len(chars))], Script.HAN)


def random_text(chance, length):
    return "".join(chr(0x4E00 + int(3000 ** chance.random())) for _ in range(length))


def pairs(token_map):
    return {run.a + i: run.b + i for run in token_map.runs() for i in range(run.length)}


@pytest.mark.parametrize("length", [600, 300_000])
def test_exchanged_halves_are_found(length):
    text, half = random_text(random.Random(length), length), length // 2

    found = pairs(align(witness(text), witness(text[half:] + text[:half])))

    assert found == {tp: (tp + half) % length for tp in range(length)}


def test_unrelated_texts_get_no_links():
    chance = random.Random(1)

    assert align(witness(random_text(chance, 5000)), witness(random_text(chance, 5000))).paired == 0


def test_a_packed_map_reads_back_from_either_side():
    text = random_text(random.Random(2), 20_000)
    token_map = align(witness(text), witness(text[9000:].replace("丁", "") + text[:9000]))

    blocks = list(token_map.pack())

    data = [block.data for block in blocks]
    assert max(max(len(block.a), len(block.b)) for block in blocks) <= BLOCK_REACH
    assert np.array_equal(TokenMap.unpack(data).rows, token_map.rows)
    assert pairs(TokenMap.unpack(data, mirrored=True)) == {
        b: a for a, b in pairs(token_map).items()
    }
