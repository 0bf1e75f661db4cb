"""Prints editions both ways, and reads the pages back."""

import re
from dataclasses import replace
from html import escape

import pytest

from editions.layers.freezing import freeze
from editions.layers.witnesses import as_witness
from tests.support.layers import stack
from tests.support.printing import entry, frozen_of, loaded, pages_of, printed, text_of
from tests.support.texts import tei

pytestmark = [pytest.mark.django_db, pytest.mark.parametrize("output", ["pdf", "latex"])]
# No character occurs twice, so each can be looked for.
TEXT = [chr(0x4E00 + n) for n in range(1800)]
READINGS = [chr(0x6000 + n) for n in range(1800)]
NOTES = [chr(0x8000 + n) for n in range(1800)]


def paragraphs(parts, size=250):
    return "".join(f"<p>{''.join(parts[n : n + size])}</p>" for n in range(0, len(parts), size))


def place_of(char, pages):
    """The page and the line where it first stands."""
    return next((p, n) for p, page in enumerate(pages) for n, x in enumerate(page) if char in x)


def test_each_footnote_is_on_the_page_of_its_lemma_under_its_line(write, tmp_path, output):
    varied, noted = range(3, len(TEXT), 7), range(5, len(TEXT), 49)
    parts = list(TEXT)
    for n in varied:
        parts[n] = entry(TEXT[n], READINGS[n])
    for n in noted:
        parts[n] += f'<note place="foot">{NOTES[n]}</note>'

    path, warnings = printed(frozen_of(write("W.xml", tei(paragraphs(parts)))), output, tmp_path)

    pages = pages_of(path)
    lines = [[x for x in page if set(x) <= set(TEXT)] for page in pages]
    assert ("".join(map("".join, lines)), warnings) == ("".join(TEXT), [])
    assert len(pages) > 2
    for n, said in [*((n, READINGS[n]) for n in varied), *((n, NOTES[n]) for n in noted)]:
        page, line = place_of(TEXT[n], lines)
        foot = "".join(x for x in pages[page] if x not in lines[page])
        # The PDF counts lines by the page, and LaTeX through the book.
        number = line + 1 + sum(map(len, lines[:page])) * (output == "latex")
        assert re.findall("[0-9]+", foot[: foot.index(f"{TEXT[n]}]{said}")])[-1] == str(number)


def test_an_apparatus_too_long_for_its_page_runs_on(write, tmp_path, output):
    long = READINGS[0] + "".join(READINGS[1:98]) * 30 + READINGS[99]
    note = "".join(NOTES[:89]) * 12
    parts = TEXT[:600]
    parts[70] = entry(TEXT[70], long) + f'<note place="foot">{note}</note>'
    parts[500] = entry(TEXT[500], READINGS[500])

    path, _ = printed(frozen_of(write("W.xml", tei(paragraphs(parts)))), output, tmp_path)

    pages, text = pages_of(path), text_of(path)
    assert place_of(long[0], pages)[0] == place_of(TEXT[70], pages)[0]
    assert place_of(long[-1], pages)[0] > place_of(long[0], pages)[0]
    assert place_of(READINGS[500], pages)[0] >= place_of(TEXT[500], pages)[0]
    for whole in (long, note):
        assert "".join(filter(set(whole).__contains__, text)) == whole


def test_the_heart_sutra_has_its_sigla_margins_and_entries(shared, tmp_path, output):
    path, warnings = printed(frozen_of(shared / "corpora/cbeta/p5/T08n0251.xml"), output, tmp_path)

    text, margin = text_of(path), text_of(path, left=405, right=481)
    assert "宋宋本,theSongedition" in text
    assert "奘]奘奉詔宋元明" in text
    assert "帝2]諦宋元明" in text  # of the four in its line
    assert "般1]波宋元明" in text
    assert ("0848b" in margin, "0848c.10" in margin, warnings) == (True, True, [])


def test_no_text_becomes_a_command_and_no_glyph_is_lost_in_silence(write, tmp_path, output):
    hostile = [
        r"\input{x}",
        "^^5cend{document}",
        '#panic("x")',
        "]}$%&~_^",
        '")#read("x")//',
        "@a<b>*c*--``",
    ]
    said = escape(" ".join(hostile))
    witness = f'<listWit><witness xml:id="B" n="\\x}}#">{said}</witness></listWit>'
    header = f"<teiHeader><fileDesc><sourceDesc>{witness}</sourceDesc></fileDesc></teiHeader>"
    body = (
        f'<div><head>題{said}</head><pb n="}}\\y%"/><p>道{said}{entry("可", f"何{said}")}道'
        f'<note place="foot">{said}</note>名\U0003fffd\ue123𣈆葛\U000e0100<g ref="#CB00069"/>'
        f"{'名可名，' * 200}{'w' * 90}</p></div>"
    )
    frozen = replace(frozen_of(write("W.xml", tei(body, header))), title=" ".join(hostile))

    path, warnings = printed(frozen, output, tmp_path)

    text = text_of(path)
    for each in hostile:  # the title, the witness, the heading, the text, the note and the reading
        assert text.count(each) == 6, each
    assert "}\\y%" in text_of(path, left=405, right=481)
    assert "[U+3FFFD][U+E123]𣈆葛" in text
    assert ("[CB00069]" in text, "E0100" in text) == (True, False)
    assert [re.search(r"U\+\w+", each)[0] for each in warnings] == ["U+3FFFD", "U+E123"]
    assert all(each.endswith("first at }\\y%") for each in warnings)


def test_a_witness_that_has_nothing_is_a_title(write, tmp_path, output):
    edition = loaded(write("W.xml", tei(f"<p>{entry('道', '')}</p>")))

    path, _ = printed(freeze(as_witness(stack(edition), "B")), output, tmp_path)

    assert text_of(path).startswith("WAsthewitnessBreads")
