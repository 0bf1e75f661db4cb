import pytest
from hypothesis import given
from hypothesis import strategies as st

from alignment.engine.collation import MOST_TOKENS, TooLong, collate


def table(*texts):
    rows = collate({text: text.split() for text in texts})
    return [" ".join("-" if i is None else text.split()[i] for i in rows[text]) for text in texts]


witnesses = st.lists(
    st.lists(st.sampled_from([*"道可无無謂胃也□，", "way", ""]), max_size=12),
    min_size=1,
    max_size=5,
)


@given(witnesses)
def test_each_row_gives_back_its_witness(texts):
    rows = collate({str(n): text for n, text in enumerate(texts)})

    assert len({len(row) for row in rows.values()}) == 1
    assert all(any(i is not None for i in column) for column in zip(*rows.values(), strict=True))
    for row, text in zip(rows.values(), texts, strict=True):
        assert [i for i in row if i is not None] == list(range(len(text)))


@given(witnesses, st.randoms())
def test_the_table_does_not_depend_on_the_order_of_witnesses(texts, chance):
    named = [(str(n), text) for n, text in enumerate(texts)]

    assert collate(dict(named)) == collate(dict(chance.sample(named, len(named))))


def test_variant_forms_and_loans_share_a_column():
    assert table("同 謂 之 無", "同 也 胃 无") == ["同 - 謂 之 無", "同 也 胃 - 无"]


def test_words_outrank_punctuation():
    first, second = table("big , gray , fuzzy koala", "big , old , gray koala")

    assert first.split().index("gray") == second.split().index("gray")


def test_a_transposition_keeps_what_can_be_kept():
    assert table("a b c d e", "a e c d", "a d b") == ["a b c d e", "a e c d -", "a - - d b"]


def test_too_long_a_witness_is_refused():
    with pytest.raises(TooLong, match="3,000 tokens"):
        collate({"a": ["道"] * (MOST_TOKENS + 1)})
