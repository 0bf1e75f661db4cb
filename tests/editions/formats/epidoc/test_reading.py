import pytest

from editions.formats.problems import SourceError, Warnings
from editions.formats.reading import Reading
from editions.formats.records import Format
from editions.formats.sources import open_source, read_edition
from editions.text.span import Span
from tests.support.leiden import epidoc, exported, frozen_of, printed, said
from tests.support.texts import reading_of


def leiden(content, **options):
    return printed(frozen_of(epidoc(content, **options)))


def test_only_the_first_edition_is_the_text():
    more = '<div type="edition" subtype="lemmatized"><ab>annus</ab></div>'

    assert leiden('<lb n="1"/>annos', more=more) == "1\t\tannos\n"


def test_space_around_a_break_within_a_word_is_layout():
    frozen = frozen_of(
        epidoc('<lb n="1"/><supplied reason="lost">an </supplied>\n<lb n="2" break="no"/> nos')
    )

    assert frozen.text.text() == "annos"
    assert printed(frozen) == "1\t\t[an-]\n2\t\tnos\n"


def test_an_accent_outside_its_letters_element_stays_with_the_letter():
    frozen = frozen_of(epidoc("<unclear>ε</unclear>\u0342ν"))

    assert [token.text for token in frozen.text.tokens()] == ["ε\u0342", "ν"]


def test_a_line_of_punctuation_alone_stays_a_line():
    assert leiden('<lb n="1"/>a <lb n="2"/>·<lb n="3"/><lb n="4"/>b') == (
        "1\t\ta\n2\t\t·\n3\t\t\n4\t\tb\n"
    )


def test_misspelt_values_are_read_as_meant_and_reported():
    warnings = Warnings()
    content = '<supplied reason="lsot" cert="Low">a</supplied>b<gap reason="illegable" extent="2"/>'

    assert printed(frozen_of(epidoc(content), warnings=warnings)) == "\t\t[a?]b++\n"
    assert "t.xml, line 1: a value is misspelt: “illegable” is read as “illegible”" in (
        warnings.messages()
    )


def test_an_entry_has_its_readings_as_leiden_text_and_declares_its_witnesses():
    content = (
        '<app><lem wit="#A">uxor</lem><rdg wit="#B">ux<supplied reason="lost">s</supplied></rdg>'
        '<rdg resp="Mommsen"><choice><reg>uxor</reg><orig>usor</orig></choice></rdg></app>'
    )
    frozen = frozen_of(epidoc(content))

    ((span, entry, _),) = frozen.entries
    assert (span, entry.witnesses) == (Span(0, 4), ("A",))
    assert [(r.witnesses, r.text, r.resp, r.note) for r in entry.readings] == [
        (("B",), "ux[s]", "", ""),
        ((), "usor", "Mommsen", "usor: for uxor"),
    ]
    assert [each.operation.payload["siglum"] for each in frozen.of_kind("witness")] == ["A", "B"]
    assert said(frozen_of(exported(frozen))) == said(frozen)


def test_an_unknown_siglum_is_reported_with_its_place():
    listed, warnings = '<listWit><witness xml:id="A"/></listWit>', Warnings()

    frozen_of(epidoc('<app><lem>a</lem>\n<rdg wit="#B">b</rdg></app>', listed), warnings=warnings)

    assert warnings.messages() == ["t.xml, line 2: a siglum is not in the list of witnesses: #B"]


def test_a_name_is_a_tag():
    frozen = frozen_of(epidoc('<persName key="hadrian">Hadriano</persName>'))

    (tag,) = frozen.of_kind("tag")
    assert (tag.span, tag.operation.payload) == (Span(0, 8), {"type": "person", "value": "hadrian"})


def test_a_sign_longer_than_an_operation_is_several():
    frozen = frozen_of(epidoc(f'<del rend="erasure">{"abcd " * 1200}</del>'))

    assert [each.span for each in frozen.annotations] == [Span(0, 4096), Span(4096, 4800)]


def test_an_export_of_the_first_release_is_read_as_that_read_it():
    edition = reading_of(epidoc('<supplied reason="lost">a</supplied>b'), Format.TEI).edition

    assert read_edition(Reading(edition, plain_tei=True)).text.text() == "[a]b"


def test_an_edition_without_text_is_refused():
    with pytest.raises(SourceError, match=r"t\.xml: there is no text"):
        frozen_of(epidoc('<lb n="1"/>'))


def test_a_folder_is_as_many_works_as_it_has_inscriptions(write):
    absent = '<xi:include href="../lists/people.xml"/></teiHeader>'
    write("stones/a.xml", epidoc("ave").replace("</teiHeader>", absent))
    write("stones/b.xml", epidoc("vale").encode("utf-16"))
    folder, warnings = write("stones/c.xml", epidoc("")).parent, Warnings()

    works = open_source(str(folder), warnings)

    texts = {work.id: read_edition(Reading(work.editions[0])).text.text() for work in works}
    assert texts == {"a": "ave", "b": "vale"}
    assert warnings.messages() == [f"{folder}/c.xml: this edition has no text, and is not loaded"]


def test_a_leiden_file_is_known_by_its_name_and_a_fault_by_its_place(write):
    path = write("stone.leiden.txt", "a\n1\t\tave\n2\t\tva[le\n")

    (work,) = open_source(str(path), Warnings())

    assert (work.id, work.editions[0].format) == ("stone", Format.LEIDEN)
    with pytest.raises(SourceError, match=r"txt, line 3: at column 6, “\[” is never closed"):
        read_edition(Reading(work.editions[0]))


@pytest.mark.parametrize("content", ["7\t\ta-\n8\t\tve\n", "7\ta-\r\n8\tve", "7. a-\n\n8. ve\n"])
def test_the_lines_of_a_leiden_file_can_have_labels(content):
    assert printed(frozen_of(content, Format.LEIDEN)) == "7\t\ta-\n8\t\tve\n"
