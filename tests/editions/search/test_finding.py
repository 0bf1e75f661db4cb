import pytest

from editions.library.models import Work
from editions.search.finding import Search
from editions.search.hits import Side
from editions.search.lines import lines_of
from editions.search.scope import Scope, Where
from editions.search.tally import Tally
from tests.support.apparatus import load_edition
from tests.support.searching import kwic, lines, matches, search
from tests.support.texts import tei


@pytest.fixture
def load(db, write):
    return lambda content, name="W.txt": load_edition(write(name, content))[0].work


def test_a_phrase_is_found_across_punctuation_lines_and_pages(load):
    work = load("<pb:W_001-1a>¶\n子曰：「學而¶\n<pb:W_001-1b>¶\n時習之，不亦說乎？」¶\n")

    (line,) = lines("學而時習之不亦", work)

    assert line.snippet.plain() == ("子曰：「", "學而時習之，不亦", "說乎？」")
    assert (line.hit.spot.tp, line.citation) == (2, "W_001-1a.1")


def test_a_phrase_passes_over_a_note_and_the_note_is_searched_too(load):
    work = load("道可道(謂經術政教之道也)非常道¶")

    (line,) = lines("可道非常", work)

    assert [run.text for run in line.snippet.match] == ["可道", "謂經術政…", "非常"]
    assert [(first.tp, last.tp) for first, last in line.hit.lit] == [(1, 2), (11, 12)]
    assert [line.where for line in lines("道", work)] == ["text", "text", "commentary", "text"]
    assert kwic("道", work, where=[Where.COMMENTARY]) == ["道可道謂經術政教之[道]也非常道"]
    assert matches("道謂", work) == ["道謂"]


@pytest.mark.parametrize(
    ("typed", "exact", "found"),
    [
        ("後", False, ["後"]),
        ("后", False, ["后", "後"]),
        ("后", True, ["后"]),
        ("无为", False, ["無爲", "无為"]),
        ("無為", True, []),
        ("發", False, ["發"]),
        ("发", False, ["發", "髮"]),
        ("阴", False, ["隂"]),
    ],
)
def test_variant_and_simplified_forms_match_unless_the_search_is_exact(load, typed, exact, found):
    assert matches(typed, load("皇后先後無爲而无為發髮隂陽"), exact=exact) == found


def test_a_variation_selector_and_a_compatibility_form_do_not_hide_a_character(load):
    assert matches("葛里", load("葛\U000e0100\uf9e9"), exact=True) == ["葛\U000e0100\uf9e9"]


@pytest.mark.parametrize("typed", ["εν αρχη", "ἘΝ ἈΡΧῌ", "ἐν ἀρχῇ", "εναρχη", "ε\u0313ν αρχη"])
def test_greek_matches_regardless_of_accents_and_case(load, typed):
    work = load(tei("<p>Ἐν ἀρχῇ ἦν ὁ λόγος, καὶ ὁ λόγος ἦν πρὸς τὸν θεόν.</p>"), "W.xml")

    assert matches(typed, work) == ["Ἐν ἀρχῇ"]
    assert matches("ΛΟΓΟΣ", work, exact=True) == ["λόγος"] * 2


def test_latin_matches_regardless_of_accents_and_case(load):
    work = load(tei("<p>Arma virumque canō, Trōiae quī prīmus ab ōrīs</p>"), "W.xml")
    assert matches("CANO TROIAE", work) == ["canō, Trōiae"]


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("仁 NEAR/1 義", ["仁"]),
        ("仁 NEAR/0 義", []),
        ("仁 NEAR 禮", ["仁"]),
        ("仁 AND 禮", ["仁", "仁"]),
        ("仁 NOT 禮", []),
        ("仁 NOT NEAR/3 (義 OR 禮)", ["仁"]),
        ("(義 OR 禮) NEAR/1 仁", ["義"]),
        ("仁 AND 智 OR 禮", ["禮"]),
        ("仁?義", ["仁與義"]),
        ("?義", ["與義"]),
        ("禮?", []),
        ("仁 NEAR/5 仁", []),
    ],
)
def test_operators(load, typed, found):
    assert matches(typed, load("仁與義，一二三四五六七八九十。仁者，甲乙丙丁禮")) == found


def test_overlapping_occurrences_all_count(load):
    assert Tally(search("之之", load("之之之"))).total == 2


def test_hits_are_sorted_by_what_follows_or_precedes(load):
    work = load("三之二。一之三。二之一。")

    def by(side, most=10):
        hits, only = search("之", work).sorted_hits(side, most)
        return [hit.spot.tp for hit in hits], only

    assert by(Side.AFTER) == ([7, 4, 1], None)
    assert by(Side.BEFORE) == ([4, 1, 7], None)
    assert by(Side.AFTER, 2) == ([4, 1], 2)
    assert by(Side.AFTER, 3)[1] is None


def test_works_come_by_id_or_by_date_however_many_they_are(load, monkeypatch):
    for key, year in [("b", 700), ("A", None), ("C", -300), ("a", 700)]:
        Work.objects.filter(pk=load("𪚥", f"{key}.txt").pk).update(year=year)

    def order(**options):
        found = Search("𪚥", Scope(Work.objects.all(), **options))
        return "".join(line.hit.origin.work for line in lines_of(found.hits()))

    assert (order(), order(by_date=True)) == ("ACab", "CabA")
    monkeypatch.setattr("editions.search.scope._FEW_STRANDS", 1)
    assert (order(), order(by_date=True)) == ("ACab", "CabA")


def test_a_search_that_runs_out_of_time_says_so(load):
    load("道可道")
    tally = Tally(Search("道", Scope(Work.objects.all()), seconds=-1))
    assert (tally.total, tally.complete) == (0, False)
