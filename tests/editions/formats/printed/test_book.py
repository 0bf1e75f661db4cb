"""The layout model that the PDF and LaTeX share."""

from dataclasses import replace

import pytest

from editions.formats.printed.book import Lineation, PrintOptions, Series, Shape
from editions.formats.printed.composing import compose
from editions.formats.printed.writing import plain
from editions.text.layers.kinds.ordering import Leaf
from editions.text.span import Span
from tests.support.printing import entry, frozen_of
from tests.support.texts import tei

pytestmark = pytest.mark.django_db


@pytest.fixture
def frozen(write):
    return lambda body: frozen_of(write("W.xml", tei(body)))


def notes(frozen, series=Series.APPARATUS, **options):
    book = compose(frozen, PrintOptions(**options))
    found = (each for each in book.footnotes if each.series is series)
    said = (f"{n.key} {plain(n.lemma)}{'] ' * n.separated}{plain(n.body)}" for n in found)
    return [" ".join(each.split()) for each in said]


def blocks(frozen, **options):
    book = compose(frozen, PrintOptions(**options))
    return [(b.shape, "".join(plain(cell.runs) for cell in b.cells)) for b in book.blocks]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (f"道可道，非{entry('常', '恆', '#B #C')}道。", ["常] 恆 B C"]),
        (f"道可{entry('道', '')}。", ["道] om. B"]),
        (f"道可道{entry('', '也')}，非常道。", ["道] add. 也 B"]),
        (f"{entry('', '夫')}道可道。", ["道] praem. 夫 B"]),
        (f"天地。</p><p>{entry('', '夫')}道可道。", ["道] praem. 夫 B"]),
        (entry("道可道，非常道。名可名，非常名", ""), ["道可道…非常名] om. B"]),
        (entry(f"非{entry('常', '恆', '#C')}道", "不道"), ["非常道] 不道 B", "常] 恆 C"]),
        ('道<app><lem>可</lem><rdg wit="#B" type="lacuna"/></app>道', ["可] lac. B"]),
        (
            '道<app><lem>可</lem><rdg wit="#B" type="variantRemark">何</rdg></app>道',
            ["可] 何 v.l. B"],
        ),
        (entry("道可", '道<note place="inline">可</note>') + "道", ["道可] 道(可) B"]),
        (f"arma vir{entry('um', 'os')}que cano", ["virumque] virosque B"]),
        (entry("arma virumque cano, Troiae qui primus", "x") + " ab oris", ["arma … primus] x B"]),
        (f"arma virumque {entry('', 'ego ')}cano", ["virumque] add. ego B"]),
    ],
)
def test_an_entry_is_worded_as_in_a_critical_edition(frozen, body, expected):
    assert notes(frozen(f"<p>{body}</p>")) == expected


def test_a_lemma_too_long_for_one_operation_is_one_entry(frozen):
    edition = frozen(f"<p>曰{entry('天地玄' + '黃，' * 5000 + '宇宙洪', '')}荒</p>")

    assert len(edition.entries) > 1
    assert notes(edition) == ["天地玄…宇宙洪] om. B"]


def test_entries_can_be_in_the_taishos_notation_or_left_out(frozen):
    edition = frozen(f"<p>玄{entry('奘', '奘奉詔', '【宋】【元】【明】')}譯</p>")

    assert notes(edition, taisho=True) == ["奘＋（奉詔）【三】"]
    assert notes(edition, apparatus=False) == []


def test_notes_are_a_series_of_their_own(frozen):
    edition = frozen(f'<p>道<note place="foot">見莊子</note>{entry("可", "何")}道</p>')

    assert notes(edition, Series.NOTES) == ["道] 見莊子"]
    assert notes(edition, Series.NOTES, notes=False) == []


def test_kept_lines_are_cited_by_their_own_numbers(frozen):
    body = f'<ab><lb n="4"/>dis et {entry("et", "at")} ma<lb n="4a" break="no"/>nibus</ab>'

    assert blocks(edition := frozen(body)) == [(Shape.LINE, "dis et et ma-"), (Shape.LINE, "nibus")]
    assert notes(edition) == ["4 et2] at B"]
    assert blocks(edition, lines=Lineation.FLOWING) == [(Shape.PROSE, "dis et et manibus")]


def test_an_inscription_has_its_signs_in_the_text_and_in_its_lemmas(frozen):
    word = 'κ<supplied reason="lost">ά</supplied>τ<unclear>ω</unclear>ι'
    line = f'<lb n="1"/><choice><orig>{word}</orig><reg>κάτω</reg></choice>'
    edition = frozen(
        f'<div type="edition"><ab>{line} <supplied reason="omitted">δὲ</supplied></ab></div>'
    )

    assert blocks(edition) == [(Shape.LINE, "κ[ά]τω\u0323ι ⟨δὲ⟩")]
    assert notes(edition) == ["1 κ[ά]τω\u0323ι] l. κάτω"]
    assert blocks(edition, leiden=False) == [(Shape.LINE, "κάτωι δὲ")]


def test_headings_prose_and_verse_are_told_apart(frozen):
    verse = "<lg><l>若以色見我，</l><l>以音聲求我。</l></lg>"

    assert blocks(frozen(f"<div><head>法身分</head><p>爾時世尊而說偈言：</p>{verse}</div>")) == [
        (Shape.HEADING, "法身分"),
        (Shape.PROSE, "爾時世尊而說偈言："),
        (Shape.VERSE, "若以色見我，"),
        (Shape.VERSE, "以音聲求我。"),
    ]


def test_a_block_print_has_its_chapters_and_paragraphs(shared):
    book = compose(frozen_of(shared / "corpora/laozi/doc/KX5c0065_SBCK"), PrintOptions())

    chapter = next(index for index, block in enumerate(book.blocks) if block.title == "安民第三")
    heading, text, following = book.blocks[chapter : chapter + 3]
    assert (heading.shape, text.shape, following.title) == (Shape.HEADING, Shape.PROSE, "無源第四")


def test_leaves_and_parts_take_their_entries_with_them(frozen):
    edition = frozen(f"<p>{entry('天', '夫')}地</p><p>玄{entry('黃', '皇')}</p>")
    turned = replace(edition, leaves=[Leaf(Span(2, 4), "recto"), Leaf(Span(0, 2))])

    assert [text for _, text in blocks(turned)] == ["玄黃", "天地"]
    assert notes(turned) == ["黃] 皇 B", "天] 夫 B"]
    assert compose(turned, PrintOptions()).blocks[0].cells[0].label.text == "recto"
    assert notes(turned, part=Span(0, 2)) == ["天] 夫 B"]


def test_siddham_is_spelt_out_where_the_source_says_how(shared):
    edition = frozen_of(shared / "corpora/cbeta/p5/T54n2133A.xml")

    assert "svarga" in "".join(text for _, text in blocks(edition, part=Span(0, 100)))


def test_a_long_siglum_gets_a_letter_that_is_free(frozen):
    edition = frozen(f"<p>{entry('常', '恆', '#KX5c0065_SBCK #A')}道</p>")

    assert notes(edition) == ["常] 恆 B A"]
    assert ("B", "KX5c0065_SBCK") in compose(edition, PrintOptions()).sigla
