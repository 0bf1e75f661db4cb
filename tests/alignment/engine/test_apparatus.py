from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alignment.engine.align import align
from alignment.engine.apparatus.copies import Copy, Pair
from alignment.engine.apparatus.writing import collated, entries_of
from alignment.engine.witness import prepare
from editions.text.apparatus.gathering import entries_among
from editions.text.apparatus.notation import print_entry
from editions.text.apparatus.placing import contradictions, followed_by
from editions.text.apparatus.rebuilding import witness_slots
from editions.text.layers.weave import Weave
from editions.text.passage import Passage
from editions.text.patching import patched
from editions.text.scanning import scan
from editions.text.slots import UNCHANGED, Numbering
from editions.text.span import Span
from editions.text.tokens import Script
from editions.text.variants import are_variants
from tests.support.scribes import random_text
from tests.support.weaves import base_of, draft

HAN, LATIN = Script.HAN, Script.ALPHABETIC


def passage(text, script=HAN):
    """What stands in { } is a marked note."""
    tokens, gaps = scan(text, script)
    inside, roles = False, ""
    for gap in gaps[:-1]:
        inside = gap.rfind("{") > gap.rfind("}") if set(gap) & set("{}") else inside
        roles += "n" if inside else "p"
    loose = (gap.replace("{", "").replace("}", "") for gap in gaps[1:])
    return Passage(
        chars="".join(token[0] if token[0] != "&" else "〓" for token in tokens),
        roles=roles,
        long={tp: token for tp, token in enumerate(tokens) if token[1:]},
        after={tp: gap for tp, gap in enumerate(loose) if gap},
    )


def pair_of(base, witness, script):
    token_map = align(prepare([base], script), prepare([witness], script))
    return Pair.of(Copy.of(base, script), Copy.of(witness, script), token_map)


def apparatus(pairs, forms=True):
    found = [c for siglum, pair in pairs.items() for c in collated(siglum, pair, forms=forms)]
    return entries_of(found, forms=forms)


def printed(base, *witnesses, script=HAN, forms=True):
    base = passage(base, script)
    pairs = (pair_of(base, passage(each, script), script).in_common() for each in witnesses)
    entries = apparatus(dict(zip("ABCD", pairs, strict=False)), forms)
    return [print_entry(entry, base.text(span), script, longest=20) for span, entry in entries]


def rebuilt(base, entries, siglum, script):
    """By the way that stored entries take."""
    weave, marks = Weave(base_of(base, script)), []
    for span, entry in entries:
        operation = weave.settle(draft("apparatus", span.start, span.end, **entry.payload()))
        marks.append(type("Mark", (), {"span": span, "operation": operation}))
    placed = entries_among(marks, script, None)
    assert not contradictions(placed)
    slots = witness_slots(weave.base, UNCHANGED, followed_by(siglum, placed))
    return patched(base, Numbering(slots))


FIRST = "道可道，非常道。名可名，非常名。無名天地之始，有名萬物之母。"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ([("常道", "恆道"), ("常道", "恆道"), ("常道", "長道")], ["常＝恆【A】【B】，長【C】"]),
        ([("天地", "萬物")], ["天地＝萬物【A】"]),
        ([("之始", "始")], ["〔之〕－【A】"]),
        ([("之始", "之始也")], ["始＋（也）【A】"]),
        ([("。無名", "。故無名")], ["（故）＋無【A】"]),
        ([("天地", "地天")], ["天地＝地天【A】"]),
        (
            [("無名天地之始，有名萬物之母", "有名萬物之母，無名天地之始")],
            ["無名天地之始∞有名萬物之母【A】"],
        ),
        ([("名可名，非常名。", ""), ("常名", "恆名")], ["〔名可名非常名〕－【A】", "常＝恆【B】"]),
        ([("非常道", "不恆道"), ("常道", "恆道")], ["非＝不【A】", "常＝恆【A】【B】"]),
        ([("始，有", "初，又")], ["始＝初【A】", "有＝又【A】"]),
        ([("之始", "之始{始者本也}")], []),
    ],
)
def test_entries_are_those_that_an_editor_would_write(changes, expected):
    assert printed(FIRST, *(FIRST.replace(*change) for change in changes)) == expected


def test_variant_forms_can_be_left_out():
    witness = FIRST.replace("無名天", "无名大")

    assert printed(FIRST, witness) == ["無＝无【A】", "天＝大【A】"]
    assert printed(FIRST, witness, forms=False) == ["天＝大【A】"]


def test_a_commentary_that_both_have_is_compared():
    base = FIRST.replace("之始", "之始{無名者謂道道無形故不可名也}")

    assert printed(base, base.replace("謂道", "言道")) == ["謂＝言【A】"]


def test_an_alphabet_is_collated_by_whole_words():
    base = "Arma virumque cano, Troiae qui primus ab oris Italiam fato profugus"
    one, two = base.replace("cano", "canto"), base.replace("qui primus", "primus qui")

    assert printed(base, one, two.replace(" fato", ""), script=LATIN) == [
        "cano] canto A",
        "qui primus] primus qui B",
        "fato] om. B",
    ]


def test_what_a_fragment_lacks_is_a_lacuna_that_swallows_nothing():
    text = "天" + random_text(Random(1), 120)
    base = passage(text)
    witnesses = {"A": text[60:], "B": text[:20] + "龘" + text[21:]}

    entries = apparatus({s: pair_of(base, passage(w), HAN) for s, w in witnesses.items()})

    assert [(span, e.sigla, e.readings[0].type) for span, e in entries] == [
        (Span(0, 60), ("A",), "lacuna"),
        (Span(20, 21), ("B",), ""),
    ]


def test_a_passage_that_stands_elsewhere_keeps_its_variants():
    first, second = random_text(Random(2), 80), random_text(Random(3), 300)
    base, witness = passage(first + second), passage(second + first[:40] + "龘" + first[41:])

    entries = apparatus({"A": pair_of(base, witness, HAN)})

    away, variant, arrival = (entry.readings[0] for _, entry in entries)
    assert (away.type, away.note) == ("transposition", f"Stands after “{second[-6:]}”.")
    assert (entries[1][0], variant.text, variant.is_remark) == (Span(40, 41), "龘", True)
    assert arrival.text == second[-1] + witness.chars[300:]
    assert rebuilt(base, entries, "A", HAN).chars == witness.chars


UNITS = {
    HAN: [*"道可非常名無无為爲之也故□𠀀", "&CB01233;", "葛\U000e0100", "道。", "名，"],
    LATIN: ["arma", "Arma", "ar", "ma", "virum", "uirum", "que,", "et", "λόγος", "λογος.", "a"],
}


@st.composite
def traditions(draw, script):
    """A text, and copies with slips, long gaps, moved passages and notes."""
    chance = Random(draw(st.integers(0, 10**6)))
    short = st.lists(st.sampled_from(UNITS[script]), min_size=1, max_size=8)

    def rare(size):
        words = ("".join(chance.choices("abcdefghilmn", k=4)) for _ in range(size))
        return list(random_text(chance, size)) if script is HAN else list(words)

    stretches = short | st.sampled_from([3, 12, 60, 230]).map(rare)
    stretches |= short.map(lambda units: ["{" + units[0], *units[1:], units[0] + "}"])
    original = [unit for part in draw(st.lists(stretches, min_size=1, max_size=5)) for unit in part]
    copies = []
    for _ in range(draw(st.integers(1, 3))):
        copy = list(original)
        for _ in range(draw(st.integers(0, 6))):
            start = chance.randint(0, len(copy))
            end = start + draw(st.sampled_from([0, 1, 1, 2, 5, 20, 250]))
            taken, copy[start:end] = copy[start:end], draw(st.just([]) | stretches)
            if draw(st.booleans()):
                at = max(start + draw(st.sampled_from([-300, -9, -2, 1, 3, 9, 70])), 0)
                copy[at:at] = taken
        copies.append(copy or original[:1])
    return [passage(("" if script is HAN else " ").join(t), script) for t in [original, *copies]]


@pytest.mark.parametrize("script", Script)
@settings(max_examples=60)
@given(data=st.data())
def test_any_apparatus_rebuilds_each_of_its_witnesses(script, data):
    base, *witnesses = data.draw(traditions(script))
    pairs = {f"W{n}": pair_of(base, each, script) for n, each in enumerate(witnesses)}
    if data.draw(st.booleans(), label="by an alignment that is nonsense"):
        chance = Random(len(base))
        for pair in pairs.values():
            some = [n for n in range(len(pair.base)) if chance.random() < 0.05]
            chosen = pair.partner[some].tolist()
            pair.partner[some] = chance.sample(chosen, len(chosen))

    entries = apparatus(pairs)

    for siglum, witness in zip(pairs, witnesses, strict=True):
        found = rebuilt(base, entries, siglum, script)
        assert [t.text for t in found.tokens()] == [t.text for t in witness.tokens()]
        assert found.word_bounds == witness.word_bounds or script is HAN


@pytest.mark.parametrize("script", Script)
@settings(max_examples=40)
@given(data=st.data())
def test_what_is_compared_is_rebuilt_but_for_forms_if_those_are_left_out(script, data):
    base, witness = data.draw(traditions(script))[:2]
    pair = pair_of(base, witness, script).in_common()
    compared = {
        tp for s, e in zip(pair.base.starts, pair.base.ends, strict=True) for tp in range(s, e)
    }
    # What is not compared gets a token that nothing else has, so as to be known again.
    marked = base.slice(base.span)
    marked.long = base.long | {tp: "&own;" for tp in range(len(base)) if tp not in compared}

    found = rebuilt(marked, apparatus({"A": pair}, forms=False), "A", script)

    ours = [token.text for token in found.tokens() if token.text != "&own;"]
    theirs = [token for unit in pair.witness.units for token in unit]
    assert len(ours) == len(theirs)
    assert all(map(are_variants, ours, theirs))
