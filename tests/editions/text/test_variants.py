import pytest

from editions.text.variants import are_variants, families


@pytest.mark.parametrize("pair", ["眞真", "爲為", "无無", "恆恒", "\uf900豈", "Άα", "ῇΗ", "ςΣ"])
def test_forms_of_one_character_are_variants(pair):
    assert are_variants(*pair)
    assert are_variants(*reversed(pair))


@pytest.mark.parametrize("pair", ["后後", "常恒", "眇妙", "かが"])
def test_different_words_are_not(pair):
    assert not are_variants(*pair)


def test_for_aligning_even_merged_words_are_one_family():
    assert families()["后"] == families()["後"]
