import pytest

from editions.formats.epidoc.writer import write_epidoc
from editions.formats.problems import Warnings
from editions.formats.tei.writer import write_tei
from editions.layers.drafting import Selection
from editions.layers.freezing import freeze
from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from editions.layers.witnesses import as_witness
from editions.library.lookup import NotFound
from editions.text.printing import plain_text
from editions.text.slots import Spot
from editions.text.tokens import Kind
from tests.support.apparatus import entries, load_edition, readings, witness
from tests.support.layers import correct, person, stack
from tests.support.texts import marks, tei

pytestmark = pytest.mark.django_db

HEADER = """<teiHeader><fileDesc><sourceDesc><listWit>
<witness xml:id="A">Codex Ambrosianus</witness>
<listWit xml:id="beta"><witness xml:id="B"/>
<witness xml:id="w3"><abbr type="siglum">Γ</abbr> A lost copy</witness></listWit>
</listWit></sourceDesc></fileDesc></teiHeader>"""


@pytest.fixture
def read(write):
    def read(body, back=""):
        source = tei(body, HEADER).replace("</text>", f"<back>{back}</back></text>")
        return load_edition(write("t.xml", source))

    return read


def test_witnesses_have_their_sigla_and_names(read):
    edition, _ = read("<p>arma</p>")

    assert freeze(stack(edition)).witnesses == [
        ("A", "Codex Ambrosianus", ""),
        ("B", "", ""),
        ("Γ", "A lost copy", ""),
    ]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            'arma <app><lem>uirumque</lem><rdg wit="#B">et uirum</rdg></app> cano',
            "arma et uirum cano",
        ),
        ('arma <app><lem>uirumque</lem><rdg wit="#B"/></app> cano', "arma cano"),
        ('arma <app><lem>uirumque</lem><rdg wit="#B"/></app>, cano', "arma, cano"),
        ('arma, <app><lem>uirumque</lem><rdg wit="#B"/></app> cano', "arma, cano"),
        ('<app><lem>arma</lem><rdg wit="#B"/></app> cano', "cano"),
        ('arma <app><lem/><rdg wit="#B">nunc</rdg></app> cano', "arma nunc cano"),
        ('arma, <app><lem/><rdg wit="#B">nunc</rdg></app> cano', "arma, nunc cano"),
        ('<app><lem/><rdg wit="#B">ille ego</rdg></app> arma', "ille ego arma"),
        ('arma<app><lem/><rdg wit="#B">que</rdg></app> cano', "armaque cano"),
        ('μ <app><lem>μυρί᾽</lem><rdg wit="#B">μυρία</rdg></app> Ἀχαιοῖς', "μ μυρία Ἀχαιοῖς"),
        ('πολλὰς <app><lem>δ’</lem><rdg wit="#B"/></app> ἰφθίμους', "πολλὰς ἰφθίμους"),
        ('et <app><lem>“magnam”</lem><rdg wit="#B">paruam</rdg></app>, et', "et paruam, et"),
        ('cano<app><lem>.</lem><rdg wit="#B">?</rdg></app> Troiae', "cano? Troiae"),
        ("<app><lem>arma</lem><rdg>arua</rdg><wit>A B</wit></app> cano", "arua cano"),
        ('arma <app><lem/><rdg wit="#B">re</rdg></app>cano', "arma recano"),
        ('ar<app><lem>m</lem><rdg wit="#B">u</rdg></app>a cano', "arua cano"),
        ('<app><rdg wit="#A">arma</rdg><rdg wit="#beta">\n arua\n </rdg></app> cano', "arua cano"),
        (
            '<app><lem>arma</lem><rdgGrp><rdg wit="#B" type="spelling">harma</rdg></rdgGrp></app>',
            "harma",
        ),
        ('<app><lem>arma</lem><rdg resp="#Bentley">arua</rdg></app> cano', "arma cano"),
        (
            '<app><lem>cano</lem><rdg wit="#beta">iam <app><rdg wit="#w3">canam</rdg>'
            '<rdg wit="#B">cecini</rdg></app></rdg></app>',
            "iam cecini",
        ),
        (
            'arma <app><rdg wit="#A"/><rdg wit="#B"><lacunaStart/></rdg></app>uirumque cano '
            '<app><rdg wit="#A"/><rdg wit="#B"><lacunaEnd/></rdg></app>Troiae',
            "arma Troiae",
        ),
    ],
)
def test_a_witness_reads_with_its_own_words_and_spaces(read, body, expected):
    edition, warnings = read(f"<p>{body}</p>")

    assert witness(edition, "B").text() == expected
    assert not warnings


@pytest.mark.parametrize(
    "body",
    [
        '<list><item>甲</item><app><lem><item>乙</item><item>丙</item></lem><rdg wit="#B"/></app>'
        "<item>丁</item></list>",
        "<table><row><cell>甲</cell></row><app><lem><row><cell>乙</cell><cell>丙</cell></row></lem>"
        '<rdg wit="#B"/></app><row><cell>丁</cell></row></table>',
        '<p>甲<anchor xml:id="a"/>乙</p><p><lb/>丙<app from="#a"><rdg wit="#B"/></app>丁</p>',
        '<p>甲<w xml:id="a">乙</w><w xml:id="b">丙</w>丁</p>'
        '<listApp><app from="#a" to="#b"><lem>乙丙</lem><rdg wit="#B"/></app></listApp>',
    ],
)
def test_an_entry_can_cross_any_structure(read, body):
    edition, _ = read(body)

    assert readings(edition) == {"A": "甲乙丙丁", "B": "甲丁", "Γ": "甲乙丙丁"}


def test_a_lemma_can_be_longer_than_one_operation_reaches(read):
    inner = '<app><lem>常</lem><rdg wit="#A">恆</rdg></app>'
    edition, _ = read(
        f'<p>始<app><lem>{"道可道" * 3000}{inner}</lem><rdg wit="#B">中</rdg></app>終</p>'
    )

    assert witness(edition, "B").chars == "始中終"
    assert witness(edition, "A").chars.endswith("道恆終")


def test_an_omitted_clause_takes_its_stop_along(read):
    edition, _ = read('<p>道可道，<app><lem>非常道</lem><rdg wit="#B"/></app>。名可名。</p>')

    assert witness(edition, "B").text() == "道可道，名可名。"


def test_a_dangling_anchor_is_reported_with_its_line(read):
    back = '\n<app from="#a" to="#lost"><lem>可</lem><rdg wit="#B">何</rdg></app>'

    edition, (warning,) = read('<p>道<anchor xml:id="a"/>可道</p>', back)

    assert "t.xml, line 6: an entry points to an anchor that is not in the text" in warning
    assert warning.endswith("#lost")
    assert not entries(edition)


def test_an_unknown_siglum_is_reported_with_its_line_and_kept(read):
    edition, (warning,) = read('<p>\n道<app><lem>可</lem><rdg wit="#Z">何</rdg></app></p>')

    assert warning.endswith("t.xml, line 6: a siglum is not in the list of witnesses: #Z")
    assert witness(edition, "Z").chars == "道何"


def test_asking_for_an_unknown_witness_names_the_known_ones(read):
    edition, _ = read("<p>道</p>")

    with pytest.raises(NotFound, match=r"t has no witness 宋\. Choose from A, B, Γ"):
        as_witness(stack(edition), "【宋】")


def test_overlapping_entries_for_one_witness_are_reported(read):
    back = "".join(
        f'<app from="#{start}" to="#{end}"><rdg wit="#B">{text}</rdg></app>'
        for start, end, text in ("ac一", "bd二")
    )
    a, b, c, d = (f'<anchor xml:id="{name}"/>' for name in "abcd")

    edition, (warning,) = read(f"<p>{a}甲{b}乙{c}丙{d}丁</p>", back)

    assert (
        "entries contradict each other: 【B】 in the entry on “乙丙” and the entry on “甲乙”"
        in warning
    )
    assert witness(edition, "B").chars == "一丙丁"


def test_witnesses_follow_a_correction_of_what_they_share(read):
    edition, _ = read(
        '<p>道可到，非<app><lem wit="#A">常</lem><rdg wit="#B">恆久</rdg></app>道</p>'
    )

    correct(edition, "到", "道也")

    assert witness(edition, "B").text() == "道可道也，非恆久道"


@pytest.mark.parametrize(
    ("lemma", "reading"),
    [("常", "恆久"), ("奘", "奘奉詔"), ("天", "中天"), ("莎婆", "僧莎"), ("唐", ""), ("", "也")],
)
def test_a_reading_that_the_text_takes_up_changes_places_with_the_lemma(read, lemma, reading):
    entry = f'<app><lem wit="#A">{lemma}</lem><rdg wit="#B">{reading}</rdg></app>'
    edition, _ = read(f"<p>非{entry}道</p>")
    before = readings(edition)

    correct(edition, f"非{lemma}道", f"非{reading}道")

    assert witness(edition).chars == f"非{reading}道"
    assert readings(edition) == before
    ((span, entry, _),) = entries(edition)
    assert (len(span), entry.witnesses, entry.readings[0].text) == (len(reading), ("B",), lemma)


def test_a_changed_apparatus_makes_a_new_version_and_keeps_corrections(read):
    body = '<p>道可道也非<app><lem>常</lem><rdg wit="#B">{}</rdg></app>道名可名也</p>'
    correct(read(body.format("恆"))[0], "名可", "明可")

    edition, _ = read(body.format("恒"))

    assert edition.text.version == 2
    assert witness(edition, "B").chars == "道可道也非恒道明可名也"


def test_a_reading_is_not_cut_by_the_paragraphs_of_its_lemma(read):
    body = '<p>Prima <anchor xml:id="a"/>finitur hic.</p>'
    body += '<p>Secunda incipit<anchor xml:id="b"/> nunc</p>'
    edition, _ = read(body, '<app from="#a" to="#b"><rdg wit="#B">continuatur et stat</rdg></app>')

    printed = "".join(plain_text([witness(edition, "B")]))

    assert printed.split() == ["Prima", "continuatur", "et", "stat", "nunc"]


def test_verses_keep_their_numbers(read):
    edition, _ = read('<lg><l n="101">arma uirumque</l><l>Italiam fato</l></lg>')

    assert marks(witness(edition), Kind.LINE) == [(0, "101"), (12, "102")]


def test_a_lemma_that_is_not_the_text_between_its_anchors_is_reported(read):
    back = '<app from="#a" to="#a"><lem>uiginti</lem><rdg wit="#B">XX</rdg></app>'

    _, (warning,) = read('<p>annos <w xml:id="a">decem</w></p>', back)

    assert warning.endswith("between its anchors: “uiginti” for “decem”")


def take_up(edition, index, siglum):
    """As the pane's link does."""
    span, entry, _ = entries(edition)[index]
    selection = Selection(stack(edition), Spot(span.start), Spot(span.end), person("student"))
    draft = selection.reworded(entry.own_reading(siglum).text)
    approve(contribute(draft, user=person("student")), user=person("professor", edition.work))


INNER = '<app><lem wit="#A">舍衛</lem><rdg wit="#B">舍婆提</rdg></app>'
NOTE = '<note place="inline">秦言無惱熱</note>'
CROSSING = '<app from="#a" to="#c"><rdg wit="#w3">一</rdg></app>'
CROSSING += '<app from="#b" to="#d"><rdg wit="#B">二</rdg></app>'


@pytest.mark.parametrize(
    "body",
    [
        f'一時，<app><lem>佛在{INNER}國</lem><rdg wit="#w3">世尊遊王舍城</rdg></app>，與眾俱',
        f'一時，<app><lem>佛在{INNER}國</lem><rdg wit="#w3">在舍衛國</rdg></app>，與眾俱',
        f'一時，<app><lem>佛在，{INNER}國</lem><rdg wit="#w3"/></app>。與眾俱',
        f'故名阿耨達<app><lem>{NOTE}</lem><rdg wit="#B">秦言</rdg><rdg wit="#w3"/></app>。爾時',
        "始{}甲{}乙{}丙{}終".format(*(f'<anchor xml:id="{n}"/>' for n in "abcd")) + CROSSING,
        'sunt <app><lem>propterea quod</lem><rdg wit="#w3">proptereaquod</rdg></app> absunt',
        'Gallia est <app><lem>omnis</lem><rdg wit="#B">tota</rdg><rdg wit="#w3"/></app> diuisa',
        'quarum <app><lem>unam <app><lem>incolunt</lem><rdg wit="#B">colunt</rdg></app>'
        ' Belgae</lem><rdg wit="#w3">unam habent Belge</rdg></app>, aliam',
    ],
)
def test_every_witness_reads_as_it_did_after_a_reading_is_taken_up(read, write, body):
    def witnesses(edition):
        return [(witness(edition, s).text(), witness(edition, s).roles) for s in ("A", "B", "Γ")]

    edition, _ = read(f"<p>{body}</p>")
    before = witnesses(edition)

    take_up(edition, 0, "Γ")

    assert witness(edition).chars == witness(edition, "Γ").chars
    assert witnesses(edition)[:2] == before[:2]
    flat = write("flat.xml", "".join(write_tei(freeze(stack(edition)), Warnings())))
    exported = load_edition(flat)[0]
    assert [witness(exported, s).chars for s in "ABΓ"] == [witness(edition, s).chars for s in "ABΓ"]


@pytest.mark.parametrize("before", ["arma ", "arma, ", "arma", ""])
def test_an_addition_keeps_its_spaces_through_epidoc(read, write, before):
    edition, _ = read(f'<p>{before}<app><lem/><rdg wit="#B">que</rdg></app> cano</p>')

    written = "".join(write_epidoc(freeze(stack(edition)), Warnings()))

    loaded, _ = load_edition(write("stone.xml", written))
    assert witness(loaded, "B").text() == witness(edition, "B").text()
