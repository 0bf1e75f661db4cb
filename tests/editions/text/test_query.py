import pytest

from editions.text.search.query import BadQuery, Clause, Condition, parse_query


def clauses(typed):
    return list(parse_query(typed).clauses)


@pytest.mark.parametrize(
    "typed",
    ["學而時習", " 學 而，時習。", "學(而)時習？", '"學而" 時習', "〇學而「時」習", "學而\n時習"],
)
def test_punctuation_and_spaces_are_nothing(typed):
    assert clauses(typed) == [Clause(tuple("學而時習"))]


def test_an_operator_needs_no_spaces_beside_ideographs_but_does_beside_letters():
    assert clauses("仁NEAR/5義") == [Clause(("仁",), (Condition((("義",),), 5, True),))]
    assert clauses("ORDO") == [Clause(tuple("ordo"))]


def test_quotation_marks_make_operators_and_wildcards_plain():
    assert clauses('"TO BE OR NOT?*"') == [Clause(tuple("tobeornot"))]


def test_an_unencoded_character_is_one_token_whatever_it_is_described_with():
    (clause,) = clauses("[(王*巨)/木]&KR0001; AND 之")
    assert len(clause.phrase) == len(set(clause.phrase)) == 2


def test_or_binds_least_and_conditions_hold_for_all_of_a_bracket():
    condition = Condition((("丙",),), 100, False)
    assert clauses("甲 OR 乙 AND NOT 丙") == [Clause(("甲",)), Clause(("乙",), (condition,))]
    assert clauses("(甲 OR 乙) NOT 丙") == [Clause((each,), (condition,)) for each in "甲乙"]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "Type a character"),
        (" \u3000", "Type a character"),
        ("%", "no character to search for"),
        ("。，", "no character to search for"),
        ('"', "not closed"),
        ("道*", "Use ?"),
        ("??", "besides ?"),
        ("NEAR(", "NEAR needs a term on either side"),
        ("NOT 仁", "NOT needs a term on either side"),
        ("仁 OR", "OR needs a term on either side"),
        ("仁 AND OR 義", "AND needs a term"),
        ("仁 AND (義", "not closed"),
        ("仁 OR 義)", "never opened"),
        ("仁 OR 義 (禮)", "between a bracket and the term"),
        ("仁 AND ()", "missing in the brackets"),
        ("仁 AND (義 AND 禮)", "only terms joined by OR"),
        ("仁 NEAR/101 義", "from 0 to 100"),
        ("仁 NEAR/x 義", "from 0 to 100"),
        ("(" * 400 + "仁 OR 義", "nested"),
        ("之" * 201, "can have 200 characters, and this has 201"),
        ("之" * 51 + " AND 也", "can have 50"),
        ("之" * 5000, "has 5,000 characters"),
        (" OR ".join(chr(0x4E00 + n) for n in range(21)), "20 terms"),
    ],
)
def test_a_query_that_cannot_be_read_gets_a_message(typed, cause):
    with pytest.raises(BadQuery) as raised:
        parse_query(typed)
    assert cause in str(raised.value)
