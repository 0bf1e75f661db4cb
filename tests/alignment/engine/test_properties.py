"""What must hold for any pair of texts, tried on seeded random ones."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alignment.engine.align import align
from alignment.engine.commentary import infer_roles
from alignment.engine.order import MOVED
from alignment.engine.witness import prepare
from editions.formats.records import Format
from editions.text.tokens import Script
from tests.support.scribes import Copy, pairs, random_text, witness
from tests.support.texts import read

SCRIBES = {
    "edits": lambda text, chance: text.miscopied(chance, 0.1),
    "moves": lambda text, chance: text.rearranged(chance, moves=6, size=8),
    "swaps": lambda text, chance: text.with_swaps(chance, 15),
    "commentary": lambda text, chance: text.annotated(chance),
    "all": lambda text, chance: (
        text.miscopied(chance, 0.05).rearranged(chance, 3, 20).annotated(chance)
    ),
}


def assert_sound(a, b):
    token_map = align(a, b)
    found = pairs(token_map)
    assert len(found) == len(set(found.values())) == token_map.paired
    assert all(0 <= i < a.length and 0 <= j < b.length for i, j in found.items())
    assert np.array_equal(align(b, a).rows, token_map.mirrored().rows)
    return found


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("punctuated", [(True, True), (True, False), (False, False)])
@pytest.mark.parametrize("scribe", SCRIBES)
def test_what_a_scribe_did_is_recovered(scribe, punctuated, seed):
    chance = random.Random(seed)
    original = Copy.original(chance, 250)
    copy = SCRIBES[scribe](original, chance)

    found = assert_sound(original.witness(punctuated[0]), copy.witness(punctuated[1]))

    right = sum(found.get(place) == tp for place, tp in copy.truth.items())
    assert right >= 0.97 * len(copy.truth)


awkward = st.lists(
    st.sampled_from(
        [*"道可名非常之也□", "，", "。", "：", "(", ")", "¶\n", "\n** ", "道可道非常道", "\n　　"]
    ),
    max_size=90,
).map(lambda parts: "道" + "".join(parts))


@given(awkward, awkward)
def test_no_token_is_mapped_twice_and_both_sides_agree(one, other):
    assert_sound(*(prepare([read(text)], Script.HAN) for text in (one, other)))


words = st.lists(st.sampled_from(["the", "way", "ways", "told,", "a", "Named.", "\n"]), max_size=40)


@given(words, words)
def test_the_same_holds_in_a_script_with_spaces(one, other):
    texts = (read(" ".join(["Way", *each]), Format.PLAIN) for each in (one, other))

    assert_sound(*(prepare([text], Script.ALPHABETIC) for text in texts))


def test_a_book_with_its_chapters_reversed_is_found():
    chance = random.Random(1)
    chapters = [random_text(chance, 40) for _ in range(50)]

    token_map = align(witness("".join(chapters)), witness("".join(chapters[::-1])))

    found = pairs(token_map)
    assert sum(found.get(tp) == (49 - tp // 40) * 40 + tp % 40 for tp in range(2000)) >= 1990
    assert sum(run.length for run in token_map.runs() if not run.order & MOVED) <= 42


@pytest.mark.parametrize("length", [600, 300_000])
def test_exchanged_halves_are_found(length):
    text, half = random_text(random.Random(length), length), length // 2

    found = pairs(align(witness(text), witness(text[half:] + text[:half])))

    assert found == {tp: (tp + half) % length for tp in range(length)}


@pytest.mark.parametrize("seed", range(5))
def test_unrelated_texts_get_no_links(seed):
    chance = random.Random(seed)

    assert align(witness(random_text(chance, 5000)), witness(random_text(chance, 5000))).paired == 0


def test_one_character_repeated_aligns_with_itself():
    assert align(witness("之" * 200_000), witness("之" * 199_990)).paired == 199_990


@pytest.mark.parametrize("seed", range(4))
def test_inserted_commentary_is_inferred_but_an_abridgement_makes_none(seed):
    chance = random.Random(seed)
    original = Copy.original(chance, 250)
    abridged = Copy([clause for clause in original.clauses if chance.random() < 0.7])

    def roles(longer, shorter):
        ours, theirs = longer.witness(False), shorter.witness(False)
        return infer_roles(ours, longer.chars, [(align(ours, theirs), theirs)], declared=False)

    copy = original.annotated(chance)
    agree = [
        (role == "c") == (t[1] is None)
        for role, t in zip(roles(copy, original), copy.tokens, strict=True)
    ]
    assert sum(agree) >= 0.98 * len(agree)
    assert roles(original, abridged) is None
