import pytest

from editions.text.builder import LONGEST_PHRASE, TextBuilder
from editions.text.characters import script_of
from editions.text.span import Span, merged
from editions.text.tokens import Script


def build(text, script=Script.HAN):
    builder = TextBuilder(script)
    builder.write(text)
    return builder.finish()


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("「道可道」，", ["道", "可", "道"]),
        ("𠀀𥞤道", ["𠀀", "𥞤", "道"]),
        ("葛\U000e0100城", ["葛\U000e0100", "城"]),
        ("萬□之⬤", ["萬", "□", "之", "⬤"]),
        ("第1章 abc", ["第", "章"]),
        ("⿰車犬也", ["⿰車犬", "也"]),
        ("一〇八。〇曰", ["一", "〇", "八", "曰"]),
        ("\uf900", ["\uf900"]),
    ],
)
def test_a_token_is_one_written_character(text, tokens):
    passage = build(text)

    assert [token.text for token in passage.tokens()] == tokens
    assert passage.text() == text


def test_letters_are_tokens_in_an_alphabetic_script():
    passage = build("με\u0301ν, 2", Script.ALPHABETIC)

    assert [token.text for token in passage.tokens()] == ["μ", "ε\u0301", "ν", "2"]


def test_an_opening_bracket_hangs_on_the_next_token():
    said, way = build("曰：「道」").tokens()

    assert (said.after, way.before, way.after) == ("：", "「", "」")


def test_text_without_any_break_is_still_cut_into_phrases():
    lengths = [len(span) for span, _ in build("道" * 5000).phrases()]

    assert sum(lengths) == 5000
    assert max(lengths) <= LONGEST_PHRASE


@pytest.mark.parametrize(
    ("sample", "language", "script"),
    [
        ("道可道 (Laozi 1)", "", Script.HAN),
        ("The Way, 道, that can be told", "", Script.ALPHABETIC),
        ("dao ke dao", "zh-Latn", Script.ALPHABETIC),
    ],
)
def test_script_is_told_from_language_or_text(sample, language, script):
    assert script_of(sample, language) is script


def test_a_span_cannot_run_backwards():
    with pytest.raises(ValueError, match="Not a span"):
        Span(3, 2)


def test_spans_merge_over_a_bridge():
    spans = [Span(9, 10), Span(0, 2), Span(3, 5)]

    assert merged(spans, bridge=1) == [Span(0, 5), Span(9, 10)]
