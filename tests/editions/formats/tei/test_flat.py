from dataclasses import replace

import pytest
from lxml import etree

from editions.formats.problems import SourceError, Warnings
from editions.formats.tei.writer import write_tei
from editions.layers.drafting import draft_of
from editions.layers.files.exporting import export_layers
from editions.layers.freezing import freeze
from editions.layers.keeping import write_new
from editions.layers.lookup import stack_named
from editions.layers.witnesses import as_witness
from editions.library.loading import load
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point
from editions.text.leiden.printing import leiden_text
from editions.text.printing import plain_text
from editions.text.tokens import Kind
from tests.support.apparatus import CBETA_FILES, load_edition, sigla, witness
from tests.support.layer_files import tei_schema
from tests.support.layers import annotate, correct, person, select, stack
from tests.support.library import edition as edition_of

pytestmark = pytest.mark.django_db

TEI = {"t": "http://www.tei-c.org/ns/1.0"}


@pytest.fixture
def again(write, shared):
    """Exports a frozen text as a valid file, and loads that as another work."""

    def again(frozen):
        written = "".join(write_tei(frozen, Warnings()))
        tei_schema(shared).assertValid(etree.fromstring(written.encode()))
        edition, warnings = load_edition(write("out/flat.xml", written), "again")
        assert all("corresp" in each for each in warnings)  # a translation, without its original
        return edition, etree.fromstring(written.encode())

    return again


def essence(frozen):
    text = frozen.text
    marks = sorted(mark for mark in text.marks if mark.kind != Kind.FOOTNOTE)
    annotations = [
        (span, layer, op.kind, op.author, sorted(op.payload.items()), op.start.side)
        for span, op, layer in frozen.annotations
    ]
    tokens = text.chars, text.roles, text.long, text.before, text.after, text.extras
    return tokens, marks, sorted(annotations, key=repr), frozen.witnesses


@pytest.mark.parametrize("name", CBETA_FILES)
def test_a_cbeta_text_and_all_its_witnesses_survive(name, shared, again):
    edition, _ = load_edition(shared / "corpora" / "cbeta" / f"{name}.xml")
    frozen = freeze(stack(edition))

    loaded, _ = again(frozen)

    # A witness is made of just these things.
    assert essence(freeze(stack(loaded))) == essence(frozen)
    if len(frozen.text) < 10_000:
        for siglum in sigla(edition):
            assert witness(loaded, siglum).text() == witness(edition, siglum).text()


def test_the_sources_header_is_kept_through_any_number_of_exports(shared, again):
    path = shared / "corpora/cbeta/p5/T08n0251.xml"
    header = etree.parse(path).find("t:teiHeader", TEI)

    loaded, _ = again(freeze(stack(load_edition(path)[0])))
    _, root = again(freeze(stack(loaded)))

    kept = etree.fromstring(root.findtext(".//t:xenoData", namespaces=TEI))
    assert etree.tostring(kept) == etree.tostring(header, with_tail=False)
    assert "non-commercial use" in root.findtext(".//t:availability/t:p", namespaces=TEI)
    assert (loaded.title, root.findtext(".//t:author", namespaces=TEI)) == (
        "般若波羅蜜多心經",
        "唐 玄奘譯",
    )


def test_one_witness_can_be_exported_as_a_text_of_its_own(shared, again):
    edition, _ = load_edition(shared / "corpora/cbeta/p5a/T08n0251.xml")

    loaded, _ = again(freeze(as_witness(stack(edition), "宋")))

    assert witness(loaded).text() == witness(edition, "宋").text()
    assert sigla(loaded) == []


def test_the_laozis_editions_survive(laozi, again):
    for edition in laozi.editions.with_text().filter(text__length__lt=12_000):
        frozen = freeze(stack(edition))

        loaded = freeze(stack(again(frozen)[0]))

        assert list(plain_text([loaded.text])) == list(plain_text([frozen.text])), edition
        assert loaded.text.roles == frozen.text.roles
        assert len(loaded.annotations) == len(frozen.annotations)


def test_overlapping_signs_are_written_with_anchors_and_survive(write, again):
    edition, _ = load_edition(write("t.txt", "automen"))
    signs = [
        Operation("leiden", Point(0), Point(3), {"sign": "restored"}, author="alice"),
        Operation("leiden", Point(2), Point(4), {"sign": "superfluous"}, author="alice"),
    ]
    layer = write_new(
        draft_of(stack(edition), signs), "Signs", user=person("alice"), shown=False
    ).layer

    loaded, root = again(freeze(stack(edition, layer, user=person("alice"))))

    frozen = freeze(stack_named(loaded, ["alice/signs"]))
    assert list(leiden_text(frozen.text, frozen.annotations, frozen.script)) == [
        "1\t\t[au{t]o}men\n"
    ]
    assert root.xpath("string(//t:supplied)", namespaces=TEI) == "aut"
    assert len(root.xpath("//t:body//t:anchor", namespaces=TEI)) == 2
    assert {each.operation.author for each in frozen.annotations} == {"alice"}


def test_corrections_are_frozen_into_the_text_and_notes_stay_on_their_words(sample, again):
    edition = edition_of(sample, "wangbi")
    correct(edition, "可名", "可以名")
    annotate(edition, "可以名", "<b>&]]></b>\nTwo lines")
    tag = select(edition, "天地", person("bob")).marked("tag", {"type": "place", "value": "x"})
    layer = write_new(tag, "Places", user=person("bob"), shown=False).layer

    loaded, _ = again(freeze(stack(edition, layer, user=person("bob"))))

    frozen = freeze(stack(loaded))
    said = {
        (
            each.layer,
            frozen.text.text(each.span, punctuation=False),
            *each.operation.payload.values(),
        )
        for each in frozen.annotations
    }
    assert said >= {
        ("approved", "可以名", "<b>&]]></b>\nTwo lines"),
        ("bob/places", "天地", "place", "x"),
    }


def test_an_ordering_is_frozen_too(write, again):
    frozen = freeze(stack(load_edition(write("t.txt", "道可道。\n名可名。"))[0]))
    (leaf,) = frozen.leaves
    halves = [
        leaf._replace(span=replace(leaf.span, start=3)),
        leaf._replace(span=replace(leaf.span, end=3)),
    ]

    loaded, _ = again(replace(frozen, leaves=halves))

    assert witness(loaded).text() == "名可名。道可道。"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('type="note"', 'type="correction"', "A correction changes the text"),
        ('type="note"', 'type="gloss"', "There is no kind “gloss”"),
        ('flat" version="1"', 'flat" version="2"', "of a later version"),
    ],
)
def test_an_edited_file_is_checked(shared, write, old, new, cause):
    edition, _ = load_edition(shared / "corpora/cbeta/p5/T08n0251.xml")
    written = "".join(write_tei(freeze(stack(edition)), Warnings()))

    with pytest.raises(SourceError, match=rf"edited\.xml, line \d+: .*{cause}"):
        load_edition(write("edited.xml", written.replace(old, new)))


def test_a_folder_of_exports_is_one_work_with_an_edition_for_each_file(sample, write):
    for edition in sample.editions.with_text():
        path = write(f"out/{edition}.xml", "".join(write_tei(freeze(stack(edition)), Warnings())))

    (loaded,) = load([str(path.parent)])

    assert set(loaded.outcomes) == {edition.key for edition in sample.editions.all()}
    assert edition_of(loaded.work, "english").is_translation


def test_every_epidoc_file_keeps_its_signs(shared, again):
    for path in sorted((shared / "corpora/epidoc").glob("*.xml")):
        frozen = freeze(stack(load_edition(path)[0]))

        loaded = freeze(stack(again(frozen)[0]))

        printed = [list(leiden_text(f.text, f.annotations, f.script)) for f in (frozen, loaded)]
        assert printed[0] == printed[1], path.name


def test_its_layers_can_be_exported_as_layer_files(write, again, tmp_path):
    edition, _ = load_edition(write("t.txt", "道可道，非常道。"))
    note = select(edition, "可", person("bob")).marked("note", {"text": "May"})
    layer = write_new(note, "Notes", user=person("bob"), shown=False).layer
    loaded, _ = again(freeze(stack(edition, layer, user=person("bob"))))
    annotate(loaded, "常", "Lasting")

    export_layers(loaded.work, [loaded], tmp_path / "layers", lambda _: None, Warnings())
    third, _ = load_edition(tmp_path / "layers", "third")

    assert [each.layer for each in freeze(stack(third)).annotations] == ["bob/notes", "current"]
