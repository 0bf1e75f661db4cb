import codecs

import pytest

from editions.formats.problems import SourceError
from editions.formats.sources import read_edition
from editions.text.tokens import Kind
from tests.support.texts import marks, phrases, read, reading_of

PRINT = """\
# -*- mode: mandoku-view -*-
#+TITLE: 老子道德經
<pb:KR5c0065_SBCK_001-1a>¶
道可道(謂經術政/教之道也)非常道(非自然/長生之)¶
(道/也)名可名&KR2791;[車*犬]¶
<pb:KR5c0065_SBCK_001-1b>¶
無名⬤𠀀¶
"""


def test_pages_and_lines_are_kept():
    text = read(PRINT)

    assert marks(text, Kind.PAGE) == [(0, "001-1a"), (27, "001-1b")]
    assert marks(text, Kind.LINE) == [(0, "1"), (20, "2"), (27, "1")]


def test_a_two_column_note_is_one_note_across_lines():
    text = read(PRINT)

    assert text.roles[:22] == "ppp" + "n" * 8 + "ppp" + "n" * 8
    assert [m.size for m in text.marks if m.kind == Kind.COLUMN] == [1, 2] * 3
    assert "/" not in text.text()


def test_unencoded_lost_and_rare_characters_are_one_token_each():
    tokens = [token.text for token in read(PRINT).tokens()]

    assert tokens[-6:] == ["&KR2791;", "[車*犬]", "無", "名", "⬤", "𠀀"]


def test_headings_and_verse_have_their_roles():
    text = read("** 關雎\n#+BEGIN_VERSE\n關關雎鳩，\n#+END_VERSE\n序曰。\n")

    assert text.roles == "hhvvvvpp"


def test_a_footnote_is_kept_apart_from_the_text():
    text = read("故▸常無◂[fn::帛書作[恒]]欲。¶\n")

    (note,) = [mark for mark in text.marks if mark.kind == Kind.FOOTNOTE]
    assert text.text() == "故常無欲。"
    assert (note.at, note.size, note.value) == (2, 2, "帛書作[恒]")


def test_a_line_of_the_base_edition_does_not_end_a_phrase():
    assert phrases(read("道可¶道也，\n非恒道¶也。\n")) == ["道可道也，", "非恒道也。"]


def test_a_tokenmap_switches_between_text_and_commentary():
    rules = [{"src": "^.*Ｂ\\n", "tok": "p"}, {"src": "^.*Ｃ\\n", "tok": "n"}]

    text = read("1．1Ｂ\n道可道，\n1．1Ｃ\n謂經術。\n政教也。\n1．2Ｂ\n非常道。\n", tokenmap=rules)

    assert text.roles == "pppnnnnnnppp"


def test_an_unclosed_note_is_a_warning_with_its_line():
    reading = reading_of("道¶\n可(道¶\n** 二¶\n名¶\n")

    assert read_edition(reading).text.roles == "ppnhp"
    assert reading.warnings.messages() == ["t.txt, line 2: a note opened with ( is never closed"]


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + PRINT.encode(),
        PRINT.encode("utf-16"),
        PRINT.replace("\n", "\r\n").encode(),
        PRINT.replace("\n", "\r").encode(),
        PRINT.rstrip().encode(),
    ],
)
def test_the_way_a_file_was_saved_makes_no_difference(saved):
    assert read(saved) == read(PRINT)


def test_more_blank_lines_make_no_more_paragraphs():
    assert read("道可道。¶\n\n \n\n名可名。¶\n\n") == read("道可道。¶\n\n名可名。¶")


def test_another_encoding_is_refused_with_its_line():
    with pytest.raises(SourceError, match=r"t\.txt, line 2: this is not UTF-8"):
        read(b"#+TITLE: x\n" + "道可道".encode("big5"))
