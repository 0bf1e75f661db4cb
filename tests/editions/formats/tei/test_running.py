import pytest

from editions.formats.problems import SourceError, Warnings
from editions.formats.reading import Reading
from editions.formats.records import Format
from editions.formats.sources import open_source, read_edition
from editions.text.tokens import Kind
from tests.support.texts import marks, phrases, read, tei


def read_body(body, **fields):
    return read(tei(body), Format.TEI, **fields)


def read_path(path):
    (work,) = open_source(str(path), Warnings())
    return read_edition(Reading(work.editions[0])).text


@pytest.mark.parametrize(
    "body",
    [
        '<p><seg xml:id="a">道可道</seg>\n  <seg xml:id="b">非常道</seg></p>',
        "<surface><line>道可道</line>\n<line>非常道</line></surface>",
        "<p><lb/>道可道\n<lb/>非常道</p>",
    ],
)
def test_each_shape_of_tei_gives_phrases(body):
    assert phrases(read_body(body)) == ["道可道", "非常道"]


def test_headings_notes_and_verse_have_their_roles():
    text = read_body("<div><head>一章</head><p>道<note>經/術</note></p><lg><l>鳩</l></lg></div>")

    assert (text.text(), text.roles) == ("一章道經術鳩", "hhpnnv")
    assert marks(text, Kind.HEADING) == [(0, "一章")]


def test_glyphs_and_gaps_keep_their_places():
    text = read_body('<p>道<g ref="#KR1"/><gap quantity="2" unit="character"/>名</p>')

    assert [token.text for token in text.tokens()] == ["道", "&KR1;", "□", "□", "名"]


def test_footnotes_and_rejected_spellings_are_kept_apart():
    body = '<p>非<choice><sic>恒</sic><corr>常</corr></choice>道<note place="foot">注</note></p>'

    text = read_body(body)

    assert text.text() == "非常道"
    assert marks(text, Kind.FOOTNOTE) == [(1, "sic: 恒"), (2, "注")]


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("非<subst><del>常</del><add>恒</add></subst>道", "非（常）〔恒〕道"),
        (
            "r<supplied>estituit</supplied> <del>Geta</del> f<ex>ecit</ex>",
            "r[estituit] ⟦Geta⟧ f(ecit)",
        ),
    ],
)
def test_an_editors_changes_stay_visible(body, text):
    assert read_body(f"<p>{body}</p>").text() == text


def test_doubtful_characters_get_a_footnote():
    assert marks(read_body("<p>道<unclear>可</unclear>道</p>"), Kind.FOOTNOTE) == [(1, "unclear")]


def test_every_epidoc_file_loads(shared):
    texts = list(map(read_path, (shared / "corpora/epidoc").glob("*.xml")))

    assert len(texts) == 40
    assert all(texts)


def test_a_private_code_point_is_an_unencoded_character():
    assert read_body('<p>字<g ref="#SD-A5A9">\ue8c0</g></p>').text() == "字&SD-A5A9;"


def test_a_tokenmap_can_name_an_element():
    rules = [{"src": "tei:s[@type='comm']", "tok": "n"}]

    assert read_body('<p><s>道</s><s type="comm">注</s></p>', tokenmap=rules).roles == "pn"


def test_words_stay_apart_across_lines():
    text = read_body('<p>In the<lb/>begin<lb break="no"/>ning <hi>was</hi></p>')

    assert text.text() == "In the beginning was"


def test_malformed_xml_is_refused_with_its_line():
    with pytest.raises(SourceError, match=r"t\.xml, line 3: malformed XML"):
        read_body("<p>道\n\n</seg>")


def test_a_duplicate_phrase_id_is_refused_with_both_lines():
    with pytest.raises(
        SourceError, match=r"line 2: duplicate id 'a', first used in t\.xml, line 1"
    ):
        read_body('<seg xml:id="a">道</seg>\n<seg xml:id="a">名</seg>')


def test_includes_are_read_in_place(write):
    write("book/parts/2.xml", "<p>非常道</p>")
    main = write("book/main.xml", tei('<p>道可道</p><xi:include href="parts/2.xml"/><p>名</p>'))

    assert read_path(main).text() == "道可道非常道名"


@pytest.mark.parametrize("href", ["../private.xml", "{folder}/private.xml", "link.xml"])
def test_an_include_cannot_leave_the_folder(write, tmp_path, href):
    private = write("private.xml", "<p>祕密</p>")
    main = write("book/main.xml", tei(f'<xi:include href="{href.format(folder=tmp_path)}"/>'))
    (tmp_path / "book/link.xml").symlink_to(private)

    with pytest.raises(SourceError, match=r"inside the edition's folder|outside"):
        read_path(main)


def test_a_file_that_includes_itself_is_refused(write):
    with pytest.raises(SourceError, match="includes itself"):
        read_path(write("a.xml", tei('<p>道</p><xi:include href="a.xml"/>')))


@pytest.mark.parametrize(
    "doctype",
    ['<!DOCTYPE TEI [<!ENTITY x SYSTEM "{text}">]>', '<!DOCTYPE TEI SYSTEM "{dtd}">'],
)
def test_external_entities_are_not_read(write, doctype):
    text, dtd = write("private.txt", "祕密"), write("private.dtd", '<!ENTITY x "祕密">')
    source = doctype.format(text=text.as_uri(), dtd=dtd.as_uri()) + tei("<p>道&x;</p>")

    with pytest.raises(SourceError, match="external entities and DTDs are not read"):
        read(source, Format.TEI)


def test_an_internal_entity_is_expanded():
    assert read('<!DOCTYPE TEI [<!ENTITY x "名">]>' + tei("<p>&x;</p>"), Format.TEI).text() == "名"
