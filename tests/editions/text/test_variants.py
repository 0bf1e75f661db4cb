import pytest

from editions.text.forms import forms_of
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


ONE_WORD = (
    "无無 恒恆 眾衆 爲為 扵於 隂陰 徳德 强強 髙高 户戶 説說 乆久 㡬幾 眞真 靣面 兾冀 逺遠 竒奇 邉邊"
)
ONE_WORD += " 虚虛 録錄 黙默 𫝊傳 䕶護 万萬 学學 闗關 来來 迺乃"


@pytest.mark.parametrize("pair", ONE_WORD.split())
def test_in_a_search_each_form_finds_the_other(pair):
    assert pair[0] in forms_of(pair[1]) and pair[1] in forms_of(pair[0])


@pytest.mark.parametrize("pair", ["后後", "云雲", "里裏", "余餘", "谷穀", "斗鬥", "几幾", "干乾"])
def test_a_simplified_form_finds_the_word_that_it_merged_with_but_is_not_found_by_it(pair):
    assert pair[1] in forms_of(pair[0]) and pair[0] not in forms_of(pair[1])


@pytest.mark.parametrize(
    "pair", ["來敕", "來勑", "来勅", "關寡", "闗寡", "完煙", "七漆", "朝晁", "私某", "已巳"]
)
def test_words_that_only_share_a_form_do_not_find_each_other(pair):
    assert pair[0] not in forms_of(pair[1]) and pair[1] not in forms_of(pair[0])
