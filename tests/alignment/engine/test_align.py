import random

import numpy as np
import pytest

from alignment.engine.align import align
from alignment.engine.confidence import DOUBTFUL, confidence
from alignment.engine.counterparts import counterparts
from alignment.engine.differences import differences
from alignment.engine.pieces import Part
from alignment.engine.token_map import BLOCK_REACH, TokenMap
from alignment.engine.tree import cluster
from alignment.engine.witness import prepare
from editions.formats.records import Format
from editions.text.excerpts import Excerpts
from editions.text.tokens import Script
from tests.support.scribes import pairs, random_text, witness
from tests.support.texts import read

BEFORE, AFTER = "學而時習之，\n不亦說乎？\n", "人不知而不慍，\n不亦君子乎？\n"


class Compared:
    def __init__(self, lead, other, script=Script.HAN):
        token_map = align(prepare([lead], script), prepare([other], script))
        self.rows, self.texts = (
            [row.span for row in lead.rows()],
            (Excerpts([lead]), Excerpts([other])),
        )
        self.found = counterparts(self.rows, token_map, *self.texts)
        self.by_words = script is Script.ALPHABETIC

    @classmethod
    def of(cls, ours, theirs):
        """Phrases are parted by spaces, and stand between two that are the same in both."""
        compared = cls(
            *(read(BEFORE + text.replace(" ", "\n") + "\n" + AFTER) for text in (ours, theirs))
        )
        compared.rows, compared.found = compared.rows[2:-2], compared.found[2:-2]
        return compared

    def parts(self, part=Part.TEXT):
        return ["".join(map(self.texts[1].text, each.spans(part))) for each in self.found]

    def raw(self, row):
        return differences(self.rows[row], self.found[row], *self.texts, by_words=self.by_words)

    def differences(self, row=0):
        lead, other = self.texts
        return [
            (change, lead.text(ours, punctuation=False), other.text(theirs, punctuation=False))
            for change, ours, theirs in self.raw(row)
        ]

    def confidence(self, row=0):
        return confidence(self.rows[row], self.found[row], self.raw(row), *self.texts)


def test_differences_are_told_by_kind():
    compared = Compared.of("故常無欲，以觀其妙。", "常无欲也，以觀其眇。")

    assert compared.parts() == ["常无欲也，以觀其眇。"]
    assert compared.differences() == [
        ("omission", "故", ""),
        ("form", "無", "无"),
        ("addition", "", "也"),
        ("other", "妙", "眇"),
    ]


def test_lost_characters_keep_their_place():
    compared = Compared.of("萬物之母。", "萬□□母。")

    assert compared.differences() == [("lacuna", "物", "□"), ("lacuna", "之", "□")]


@pytest.mark.parametrize(
    ("ours", "theirs", "pair"),
    [
        ("吾謂君子", "吾今胃君子", "謂胃"),
        ("出於谷矣", "出於深浴矣", "谷浴"),
        ("唯聖能之", "唯聲乃能之", "聖聲"),
    ],
)
def test_a_loan_character_pairs_with_its_word(ours, theirs, pair):
    assert ("other", *pair) in Compared.of(ours + "。", theirs + "。").differences()


def test_two_swapped_clauses_are_a_move():
    compared = Compared.of("君子喻於義， 小人喻於利。", "小人喻於利， 君子喻於義。")

    assert compared.parts() == ["君子喻於義。", "小人喻於利，"]
    assert sorted(len(compared.differences(row)) for row in (0, 1)) == [0, 1]
    assert [each[0] for row in (0, 1) for each in compared.differences(row)] == ["move"]


def test_swapped_clauses_that_end_alike_keep_their_own_endings():
    compared = Compared.of(
        "為人謀而不忠乎？ 與朋友交而不信乎？", "與朋友交而不信乎？ 為人謀而不忠乎？"
    )

    assert [each[0] for row in (0, 1) for each in compared.differences(row)] == ["move"]


def test_a_title_is_not_linked_to_its_mention_in_a_preface():
    other = read(
        "般若波羅蜜多心經序\n二儀久判萬物備周子民者君\n般若波羅蜜多心經\n" + BEFORE + AFTER
    )

    (span,) = Compared(read("般若波羅蜜多心經\n" + BEFORE + AFTER), other).found[0].spans(Part.TEXT)

    assert span.start == other.chars.rindex("般若")


def test_one_exchanged_character_is_a_variant_and_no_move():
    compared = Compared.of("其一曰仁， 居處恭敬， 其二曰義。", "其一曰義， 居處恭敬， 其二曰仁。")

    assert compared.differences() == [("other", "仁", "義")]


def test_commentary_stands_with_the_phrase_that_it_follows():
    compared = Compared.of("道可道， 非常道。", "道可道，(非常道者，謂經術也。) 非常道。")

    assert compared.parts() == ["道可道，", "非常道。"]
    assert compared.parts(Part.COMMENTARY) == ["非常道者，謂經術也。", ""]


def test_the_text_wins_over_its_quotation_in_an_unmarked_commentary():
    lead = read(BEFORE + "有朋自遠方來，\n" + AFTER)
    other = read(
        "學而時習之不亦說乎時者學者以時誦習有朋自遠方來同門曰朋故云有朋自遠方來人不知而不慍不亦君子乎"
    )

    (span,) = Compared(lead, other).found[2].spans(Part.TEXT)

    assert span.start == other.chars.index("有朋")


def test_an_omitted_phrase_differs_from_a_passage_that_is_not_covered():
    rest = random_text(random.Random(1), 600)
    lead = read(f"{BEFORE}有朋自遠方來，\n{AFTER}{rest}")

    found = Compared(lead, read(BEFORE + AFTER)).found

    assert [(bool(each.pieces), each.covered) for each in (found[1], found[2], found[-1])] == [
        (True, True),
        (False, True),
        (False, False),
    ]


def test_confidence_falls_with_agreement():
    readings = ["有朋自遠方來。", "有友自遠方來。", "有友從遠地至。", "吾黨之小子狂簡者有來。"]

    sureness = [Compared.of("有朋自遠方來。", reading).confidence() for reading in readings]

    assert sureness == sorted(set(sureness), reverse=True)
    assert sureness[0] > 0.9 > DOUBTFUL > sureness[-1]


def test_in_a_script_with_spaces_differences_are_whole_words():
    texts = (
        read(
            f"In the beginning was the Word and {middle} was with God in the beginning.",
            Format.PLAIN,
        )
        for middle in ("the greye Word, which", "THE old gray Word")
    )

    assert Compared(*texts, Script.ALPHABETIC).differences() == [
        ("form", "the", "THE"),
        ("addition", "", "old"),
        ("other", "greye", "gray"),
        ("omission", "which", ""),
    ]


def test_a_packed_map_reads_back_from_either_side():
    text = random_text(random.Random(2), 20_000)
    token_map = align(witness(text), witness(text[9000:].replace(text[5], "") + text[:9000]))

    blocks = list(token_map.pack())

    data = [block.data for block in blocks]
    assert max(max(len(block.a), len(block.b)) for block in blocks) <= BLOCK_REACH
    assert np.array_equal(TokenMap.unpack(data).rows, token_map.rows)
    assert pairs(TokenMap.unpack(data, mirrored=True)) == {
        b: a for a, b in pairs(token_map).items()
    }


def test_editions_join_at_their_mean_distance():
    known = {"ab": 0.1, "ac": 0.3, "bc": 0.5, "xy": 0.2}

    trees = cluster({frozenset(pair): distance for pair, distance in known.items()})

    assert [(sorted(tree.leaves), tree.height) for tree in trees] == [
        (["x", "y"], 0.2),
        (["a", "b", "c"], 0.4),
    ]
