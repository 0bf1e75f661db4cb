"""The forty documents of I.Sicily, IRCyr and papyri.info, beside their reference renderings."""

import pytest
from lxml import etree

from editions.formats.records import Format
from tests.support.leiden import (
    agrees,
    exported,
    frozen_of,
    letters,
    printed,
    said,
    schema_errors,
    with_signs,
)


@pytest.fixture(scope="module")
def corpus(shared):
    paths = sorted((shared / "corpora" / "epidoc").glob("*.xml"))
    assert len(paths) == 40
    return {
        path: (frozen_of(path.read_bytes()), path.with_suffix(".leiden.txt").read_text("utf-8"))
        for path in paths
    }


def differing(corpus, normalised):
    return [
        path.stem
        for path, (frozen, reference) in corpus.items()
        if not agrees(printed(frozen), reference, normalised)
    ]


def test_letters_and_lines_are_those_of_the_references(corpus):
    assert differing(corpus, letters) == []


def test_signs_are_those_of_the_references(corpus):
    ways = {"signs": with_signs, "exact but for spaces": lambda line: "".join(line.split())}
    for name, normalised in (ways | {"exact": str}).items():
        print(f"{name}: {40 - len(differing(corpus, normalised))} of 40")

    # There the stylesheet drops two interpuncts that an earlier editor read.
    assert differing(corpus, with_signs) == ["ISic001303"]


def test_each_document_survives_export_and_reload(corpus):
    for path, (frozen, _) in corpus.items():
        again = frozen_of(exported(frozen))

        assert again.text == frozen.text, path.stem
        assert said(again) == said(frozen), path.stem


def test_an_export_is_valid_and_has_the_elements_of_its_source(corpus, shared):
    def counted(root):
        names = ("supplied", "unclear", "gap", "lb", "cb", "handShift", "reg", "sic", "am", "div")
        within_readings = "ancestor::*[local-name()='rdg']"
        found = {
            name: root.xpath(f"//*[local-name()='{name}'][not({within_readings})]")
            for name in names
        }
        return {name: len(elements) for name, elements in found.items()}

    for path, (frozen, _) in corpus.items():
        document = exported(frozen)

        assert schema_errors(shared, document) == "", path.stem
        assert counted(etree.fromstring(document)) == counted(etree.parse(path)), path.stem


def test_each_reference_loads_as_leiden_text_and_becomes_valid_epidoc(corpus, shared):
    for path, (_, reference) in corpus.items():
        frozen = frozen_of(reference, Format.LEIDEN)
        document = exported(frozen)

        assert agrees(printed(frozen), reference, with_signs), path.stem
        assert schema_errors(shared, document) == "", path.stem
        assert printed(frozen_of(document)) == printed(frozen), path.stem
