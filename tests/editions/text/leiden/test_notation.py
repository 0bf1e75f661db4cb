import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from editions.text.layers.kinds import kind_of
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point
from editions.text.layers.problems import Invalid
from editions.text.leiden.dressing import dress_signs
from editions.text.leiden.parsing import LeidenError, parse_leiden
from editions.text.leiden.printing import lines_of
from editions.text.leiden.signs import SIGNS
from editions.text.span import Span
from editions.text.tokens import Script
from tests.support.leiden import coverage, signed_texts

LATIN = Script.ALPHABETIC


def printed(text, signs, script=LATIN, **options):
    return "\n".join(line.text for line in lines_of(text, signs, script, **options))


def marked(typed, script=LATIN):
    text, signs = parse_leiden(typed, script)
    return [(text.text(sign.span, punctuation=False), sign.payload) for sign in signs]


def test_brackets_overlap_and_are_no_part_of_the_text():
    text, signs = parse_leiden("[au{t]o}men", LATIN)

    assert text.text() == "automen"
    assert [(s.span, s.name) for s in signs] == [
        (Span(0, 3), "restored"),
        (Span(2, 4), "superfluous"),
    ]
    assert printed(text, signs) == "[au{t]o}men"


@pytest.mark.parametrize(
    "typed",
    [
        "[abc?] <de> (scil. fg) {hi} ⟦kl⟧ `mn´ «op» ⸢qr⸣ s(tu?) v(- - -) a\u0323b\u0332 c\u0361d",
        "[---] a [.] b [...] c [. 7.] d [. c. 6.] e [c. 4 - 6] f ++ g + 8+ h <---> i [---?]",
        "( vac. ) a ( vac. 3) b ( vac. 2 lines) ((·)) ((middot)) ιβ´ c(sic) d |2 e",
        "------\n[------]\n⟦[------]⟧",
        "[--- hic requi]esc[it anno-\nrum plus? minus] {⟦ar⟧} ⟦{ar}⟧ [(ἔτους)]",
        "[Pomp-] et [cetera,] sed[, ut] dixi [·] est",
    ],
)
def test_each_notation_is_printed_as_it_was_typed(typed):
    assert printed(*parse_leiden(typed, LATIN)) == typed


@pytest.mark.parametrize(
    ("other", "usual"),
    [
        ("[[ab]] ⟨c⟩ \\de/ [[[---]]]", "⟦ab⟧ <c> `de´ ⟦[---]⟧"),
        ("[- - -] a [-ca.5-] b [.5] c […] d [ ]", "[---] a [. c. 5.] b [. 5.] c [---] d [---]"),
        ("(vacat) .\u0323.\u0323", "( vac. ) ++"),
        (unicodedata.normalize("NFC", "n\u0323ᾶ\u0323"), "n\u0323ᾶ\u0323"),
    ],
)
def test_other_ways_to_type_a_sign_give_the_same(other, usual):
    assert marked(other) == marked(usual)


def test_chinese_has_a_square_for_each_lost_character_and_no_hyphens():
    text, signs = parse_leiden("道可道，[非恆]道[...]\n名[車*犬]{也}", Script.HAN)

    assert text.text() == "道可道，非恆道□□□名[車*犬]也"
    assert printed(text, signs, Script.HAN) == "道可道，[非恆]道[...]\n名[車*犬]{也}"


def test_an_escaped_character_is_no_sign():
    text, signs = parse_leiden("^ḥa ^[b^] ^^", LATIN)

    assert (text.text(), signs) == ("ḥa [b] ^", [])
    assert printed(text, signs, exact=True) == "^ḥa ^[b^] ^^"


def test_a_hidden_sign_leaves_its_letters():
    text, signs = parse_leiden("[au{t]o}me\u0323n [---] ( vac. 2) x", LATIN)

    assert printed(text, signs, hidden={"restored", "unclear"}) == "au{to}men [---] ( vac. 2) x"
    assert printed(text, signs, hidden=set(SIGNS)).split() == ["automen", "□", "x"]


def test_each_bracket_names_its_sign():
    dressed = dress_signs(*parse_leiden("[au{t]o}", LATIN), LATIN)

    assert [(piece.text, piece.sign.name) for piece in dressed[2].before + dressed[2].after] == [
        ("{", "superfluous"),
        ("]", "restored"),
    ]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("ab\nc[de", "Line 2, column 2: “\\[” is never closed"),
        ("ab} c", "Line 1, column 3: “}” closes nothing"),
        ("a[b\nc[d]", "Line 1, column 2: “\\[” is not closed before the next"),
    ],
)
def test_an_unbalanced_bracket_is_refused_with_its_place(typed, message):
    with pytest.raises(LeidenError, match=message):
        parse_leiden(typed, LATIN)


@given(signed_texts())
def test_parsing_gives_back_what_was_printed(signed):
    text, signs = signed

    again = parse_leiden(printed(text, signs, exact=True), LATIN)

    assert again.text.text() == text.text()
    assert coverage(*again) == coverage(text, signs)


@given(signed_texts(), st.integers(1, 30))
def test_stretches_of_a_text_have_each_bracket_once(signed, cut):
    text, signs = signed
    cut = min(cut, len(text))

    def written(passage):
        dressed = dress_signs(passage, signs, LATIN)
        tokens = (dressed.get(t.tp) or t.before + t.text + t.after for t in passage.tokens())
        return "".join(map(str, tokens)).replace("][", "").replace("] [", " ")

    parts = written(text.slice(Span(0, cut))) + written(text.slice(Span(cut, len(text))))

    assert parts.replace("][", "").replace("] [", " ") == written(text)


def clean(**payload):
    return kind_of("leiden").clean(payload, LATIN, 10)


def test_a_forms_empty_fields_are_not_stored():
    given = clean(sign="gap", quantity=3, least=None, approximate=False, state="lost", reason=" ")

    assert given == {"sign": "gap", "quantity": 3}


@pytest.mark.parametrize(
    ("payload", "message"),
    [
        ({"sign": "lost"}, "A sign is one of"),
        ({"sign": "restored", "quantity": 3}, "restored has no field “quantity”"),
        ({"sign": "gap", "quantity": "3"}, "quantity must be a whole number"),
        ({"sign": "gap", "least": 5, "most": 2}, "greater than the most"),
        ({"sign": "added", "place": "behind"}, "place is one of"),
        ({"sign": "markup", "element": "script"}, "element is one of"),
        ({"sign": "erased", "attributes": {"a b": "c"}}, "cannot be the name"),
        ({"sign": "remark"}, "needs its text"),
    ],
)
def test_a_faulty_sign_is_refused(payload, message):
    with pytest.raises(Invalid, match=message):
        clean(**payload)


def test_a_sign_is_described_in_words():
    kind = kind_of("leiden")
    payload = clean(sign="correction", sic="n", cert="low", resp="#JP", reason="See line 2")
    operation = Operation("leiden", Point(0), Point(1), payload, quote="u")

    assert kind.describe(operation) == "Mark “u” as an editor’s correction for “n”, doubtfully"
    assert kind.body(payload) == "Correction for “n”, doubtful, according to JP: See line 2"
