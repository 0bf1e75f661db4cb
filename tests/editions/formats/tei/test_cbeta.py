import pytest
import regex
from django.core.management import call_command
from lxml import etree

from editions.formats.epidoc.writer import write_epidoc
from editions.formats.problems import Warnings
from editions.layers.freezing import freeze
from editions.layers.lookup import stack_named
from editions.layers.reading import Texts
from editions.layers.witnesses import as_witness
from editions.library.loading import load
from editions.library.lookup import resolve_citation
from editions.text.citation import citation
from editions.text.span import Span
from editions.text.tokens import Kind
from tests.support.apparatus import CBETA_FILES, entries, load_edition, readings, sigla, witness
from tests.support.layers import correct, stack
from tests.support.leiden import schema_errors
from tests.support.library import load_and_align, whole
from tests.support.texts import marks, phrases

pytestmark = pytest.mark.django_db

XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


@pytest.fixture
def cbeta(shared):
    return lambda name: load_edition(shared / "corpora" / "cbeta" / f"{name}.xml")


@pytest.fixture
def p4(write):
    def p4(body, encoding="utf-8"):
        head = f'<?xml version="1.0" encoding="{encoding}"?><!DOCTYPE TEI.2 SYSTEM "cbetaxml.dtd"'
        head += ' [<!ENTITY % ENTY SYSTEM "T.ent"> %ENTY;]>'
        source = f"{head}<TEI.2 id='T08n0251'><text><body><p>{body}</p></body></text></TEI.2>"
        return load_edition(write("T.xml", source.encode(encoding)))

    return p4


def han(text):
    return "".join(regex.findall(r"\p{Han}", text))


def test_the_heart_sutras_witnesses_are_kanripos_branches(cbeta, shared):
    edition, _ = cbeta("p5a/T08n0251")
    (kanripo,) = load([str(shared / "corpora/kanripo/KR6c0128.bundle")])

    for siglum, branch in {"大": "T", "宋": "T-SONG", "元": "T-YUAN", "明": "T-MING"}.items():
        expected = whole(kanripo.work, f"KR6c0128_{branch}").chars
        assert witness(edition, f"【{siglum}】").chars == expected


class Oracle:
    """A witness's characters by a plain walk of the XML, with * for each rare character."""

    def __init__(self, path):
        root = etree.parse(path, etree.XMLParser(remove_comments=True)).getroot()
        for element in root.iter():
            element.tag = etree.QName(element).localname
        self.body = root.find(".//body")
        self.names = {f"#{w.get(XML_ID)}": w.text for w in root.iter("witness")}
        self.stand_off = {app.get("from")[1:]: app for app in root.iter("app") if app.get("from")}

    def choose(self, app, siglum):
        def names(option, wanted):
            pointers = option.get("wit", "").split()
            return f"【{wanted}】" in "".join(self.names.get(each, each) for each in pointers)

        others = [rdg for rdg in app.findall("rdg") if not rdg.get("type")]
        own = [rdg for rdg in others if names(rdg, siglum)]
        if own or names(app.find("lem"), siglum):
            return next(iter(own), None)
        return next((rdg for rdg in others if names(rdg, "大") or names(rdg, "卍續")), None)

    def text(self, siglum):
        self.parts, self.until = [], None
        self.walk(self.body, siglum)
        return "".join(self.parts)

    def walk(self, element, siglum):
        if element.tag in ("mulu", "docNumber", "foreign") or element.get("place") == "foot":
            return
        if element.tag == "note" and element.get("place") != "inline":
            return
        if element.tag == "app":
            chosen = self.choose(element, siglum)
            element = element.find("lem") if chosen is None else chosen
        if element.tag == "anchor":
            key = element.get(XML_ID)
            if self.until:
                self.until = None if key == self.until else self.until
            elif (app := self.stand_off.get(key)) is not None:
                chosen = self.choose(app, siglum)
                if chosen is not None:
                    self.walk(chosen, siglum)
                    self.until = app.get("to")[1:]
        self.say("*" if element.tag == "g" else han(element.text or ""))
        for child in element:
            self.walk(child, siglum)
            self.say(han(child.tail or ""))

    def say(self, text):
        self.parts += [] if self.until else [text]


@pytest.mark.parametrize("name", CBETA_FILES)
def test_each_witness_reads_as_its_entries_say(name, cbeta, shared):
    edition, _ = cbeta(name)
    oracle = Oracle(shared / "corpora" / "cbeta" / f"{name}.xml")

    # Of the many that CBETA has only checked here and there, one will do.
    checked = [siglum for siglum in sigla(edition) if siglum.endswith("-CB")]
    for siglum in [s for s in sigla(edition) if s not in checked] + checked[:1]:
        expected = oracle.text(siglum)
        chars = Texts([chosen := as_witness(stack(edition), siglum)]).whole(chosen.text, kinds=())
        found = "".join(chunk.chars for chunk in chars)
        assert len(found) == len(expected), siglum
        assert all(b in (a, "*") for a, b in zip(found, expected, strict=True)), siglum


def test_an_entry_is_counted_once_though_p5_repeats_nested_ones(cbeta):
    edition, _ = cbeta("p5/T01n0001")

    assert len(entries(edition)) == 3102


def test_a_witness_reads_the_same_in_pieces_as_whole(cbeta):
    edition, _ = cbeta("p5/T18n0848")
    chosen = as_witness(stack(edition), "甲")

    pieces = (Texts([chosen]).passage(chosen.text, Span(n, n + 97)) for n in range(0, 2910, 97))

    assert witness(edition, "甲").text().startswith("".join(piece.text() for piece in pieces))


def test_the_body_is_cbetas_text_and_not_the_taishos(cbeta):
    edition, _ = cbeta("p5/T08n0251")

    endings = {siglum: han(text)[-13:-8] for siglum, text in readings(edition).items()}

    assert [endings[siglum] for siglum in ("CB", "大", "宋")] == [
        "菩提莎婆訶",
        "菩提僧莎訶",
        "菩提薩婆訶",
    ]


@pytest.mark.parametrize("form", ["p5", "p5a"])
def test_an_entry_keeps_its_printed_note_and_a_note_without_one_stays_a_note(form, cbeta):
    edition, _ = cbeta(f"{form}/T08n0251")
    frozen = freeze(stack(edition))

    first, repeat = frozen.entries[1].entry, frozen.entries[4].entry

    assert (first.number, first.notation) == ("0848003", "奘＋（奉詔）【三】")
    assert (first.readings[0].resp, repeat.repeats) == ("Taisho", "0848005")
    assert [note.operation.payload["text"][:7] for note in frozen.of_kind("note")] == [
        "Prajñāp",
        "呪文 Gate",
    ]
    assert frozen.title == "般若波羅蜜多心經"
    assert ("宋", "宋本, the Song edition (1239)", "") in frozen.witnesses


def test_lines_are_cited_as_cbeta_does(cbeta):
    edition, _ = cbeta("p5/T08n0251")
    text = witness(edition)
    tp = text.chars.index("觀自在菩薩")

    assert citation(text, tp) == "T08n0251_p0848c06"
    for cited in ("T08n0251_p0848c06", "T08n0251_p0848c06║", "p0848c06", "0848c06", "0848c.6"):
        assert resolve_citation(edition.text, cited) == tp
    assert "照見五蘊皆空，" in phrases(text)


def test_only_the_canons_own_lines_are_counted(cbeta):
    text = witness(cbeta("p5/X60n1131")[0])

    assert {number[:2] for _, number in marks(text, Kind.LINE)} == {"07"}
    assert citation(text, 0) == "X60n1131_p0702b06"


def test_siddham_keeps_its_id_and_reading_and_never_its_font_slot(cbeta):
    text = witness(cbeta("p5/T54n2133A")[0])

    token = next(each for each in text.tokens() if each.text == "&SD-CBF7;")

    assert token.extras == {"ruby": "pṛ"}
    assert not regex.search(r"\p{Co}", text.text())


def test_contradictions_are_reported_with_their_place(cbeta):
    edition, warnings = cbeta("p5/T18n0848")

    said = "line 5407: entries contradict each other: 【明】 in 0001003 and 0001002"
    assert any(f"{said}, at T18n0848_p0001a06" in each for each in warnings)
    assert "大唐中天竺三藏輸波迦羅共沙門一行譯" in witness(edition, "宋").chars


def test_a_witness_with_two_readings_in_one_entry_is_reported(p4):
    same = '<app><lem wit="【元】">尼</lem><rdg wit="【元】">尼</rdg></app>'
    other = '<app n="7"><lem>洲</lem><rdg wit="【宋】">灘</rdg><rdg wit="【宋】">州</rdg></app>'

    edition, (warning,) = p4(same + other)

    assert "an entry gives one witness two readings: 【宋】 in 7" in warning
    assert witness(edition, "宋").chars == "尼灘"


def test_a_printed_note_without_an_entry_is_kept_and_reported(p4):
    edition, (warning,) = p4('唐<note n="0848009" type="orig">〔三藏…譯〕－【宋】</note>三藏譯')

    assert "line 1: a printed note on a variant has no entry" in warning
    assert [e.operation.payload for e in freeze(stack(edition)).annotations] == [
        {"text": "〔三藏…譯〕－【宋】"}
    ]


def test_the_papers_omission(p4):
    body = '<app n="0848002">\n<lem>唐</lem>\n<rdg wit="【宋】">&lac;</rdg>\n</app>三藏法師玄奘譯'

    edition, warnings = p4(body, "cp950")

    assert readings(edition) == {"大": "唐三藏法師玄奘譯", "宋": "三藏法師玄奘譯"}
    assert not warnings


def test_the_papers_inline_note(p4):
    edition, _ = p4(
        '故名阿耨達<app n="0117003"><lem><note place="inline">阿耨達秦言無惱熱</note></lem>'
        '<rdg wit="【宋】">阿耨達秦言無惱熱</rdg><rdg wit="【明】">&lac;</rdg></app>'
    )

    texts = {siglum: witness(edition, siglum) for siglum in sigla(edition)}

    assert {siglum: (text.chars, text.roles) for siglum, text in texts.items()} == {
        "大": ("故名阿耨達阿耨達秦言無惱熱", "p" * 5 + "n" * 8),
        "宋": ("故名阿耨達阿耨達秦言無惱熱", "p" * 13),
        "明": ("故名阿耨達", "p" * 5),
    }


def test_the_papers_entries_within_an_entry(p4):
    edition, warnings = p4(
        '<app n="0001002"><!-- outer --><lem>'
        '<app><lem>大</lem><rdg wit="【明】">&lac;</rdg></app>唐'
        '<app n="0001003"><lem>天</lem><rdg wit="【三】【宮】">中天</rdg></app>竺三藏'
        '<app n="0001004"><lem>善無畏</lem><rdg wit="【宋】【元】【明】【宮】">輸波迦羅</rdg></app>'
        '共沙門一行譯</lem><rdg wit="【甲】" resp="Taisho">&lac;</rdg></app>品'
    )

    assert readings(edition) == {
        "大": "大唐天竺三藏善無畏共沙門一行譯品",
        **dict.fromkeys("宋元宮", "大唐中天竺三藏輸波迦羅共沙門一行譯品"),
        "明": "唐中天竺三藏輸波迦羅共沙門一行譯品",
        "甲": "品",
    }
    assert not warnings


def test_rare_illegible_and_corrected_characters(p4):
    edition, _ = p4(
        "&CB00069;<unclear/><choice><corr>陝</corr><sic>陜</sic></choice><app><lem>西</lem>"
        '<rdg wit="【宋】"><g ref="#CB01233"/><unclear/><note place="inline">二合</note></rdg>'
        '<rdg wit="【元】" type="variantRemark">東</rdg></app>'
    )

    assert readings(edition) == {
        "CB": "&CB00069;□陝西",
        "大": "&CB00069;□陜西",
        "宋": "&CB00069;□陝&CB01233;□二合",
        "元": "&CB00069;□陝西",
    }
    assert witness(edition, "宋").roles == "pppppnn"


def test_a_folder_gives_a_work_for_each_number_of_the_canon(write):
    for name, text in [
        ("T01n0001_001", "如是"),
        ("T01n0001_002", "我聞"),
        ("T01n0002_001", "一時"),
    ]:
        path = write(f"T01/{name}.xml", f'<TEI xml:id="{name[:8]}"><text>{text}</text></TEI>')

    works = [each.work for each in load([str(path.parent)])]

    assert [(work.key, whole(work, work.key).chars) for work in works] == [
        ("T01n0001", "如是我聞"),
        ("T01n0002", "一時"),
    ]


def test_a_collated_witness_is_not_presumed_to_agree_with_the_printed_base(p4, write):
    entry = '<app><lem wit="【CB】">莎婆</lem><rdg wit="【大】">僧莎</rdg></app>'
    edition, _ = p4(f"揭帝揭帝般羅揭帝菩提{entry}訶")
    load_and_align(write("stone.txt", "揭帝揭帝波羅揭帝菩提莎婆訶"), work_id="T")
    call_command("apparatus", "T", "T", "stone", "--name", "stones")

    def stone():
        return freeze(as_witness(stack_named(edition, ["stones"]), "stone")).text.chars

    assert stone() == "揭帝揭帝波羅揭帝菩提莎婆訶"
    correct(edition, "莎婆", "僧莎")
    assert stone() == "揭帝揭帝波羅揭帝菩提莎婆訶"


def test_an_epidoc_export_has_cbetas_header_and_terms(cbeta, shared):
    written = "".join(write_epidoc(freeze(stack(cbeta("p5/T08n0251")[0])), Warnings()))

    root = etree.fromstring(written.encode())
    assert not schema_errors(shared, written.encode())
    assert "non-commercial use" in root.findtext(".//{*}availability/{*}p")
    assert "Ray Chou" in root.findtext(".//{*}xenoData")
