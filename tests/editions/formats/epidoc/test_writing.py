from dataclasses import replace

import pytest
from hypothesis import given, settings
from lxml import etree

from editions.formats.frozen import Annotation, Frozen
from editions.formats.records import Format
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point
from editions.text.leiden.signs import SIGNS
from editions.text.span import Span
from editions.text.tokens import Kind, Script
from tests.support.leiden import (
    epidoc,
    exported,
    frozen_of,
    printed,
    said,
    schema_errors,
    signed_texts,
)


def mark(kind, start, end, author="", **payload):
    operation = Operation(kind, Point(start), Point(end), payload, author=author, size=end - start)
    return Annotation(Span(start, end), operation, "own")


def with_marks(frozen, *marks):
    return replace(frozen, annotations=[*frozen.annotations, *marks])


def test_overlapping_signs_are_split_and_come_back_whole(shared):
    frozen = frozen_of("[au{t]o}men", Format.LEIDEN)

    document = exported(frozen)

    assert b'<surplus xml:id="krx-1" next="#krx-2">t</surplus></supplied>' in document
    assert schema_errors(shared, document) == ""
    assert said(frozen_of(document)) == said(frozen)


@settings(max_examples=60)
@given(signed_texts())
def test_any_signs_give_valid_epidoc_and_come_back(shared, signed):
    text, signs = signed
    marks = [mark("leiden", s.span.start, s.span.end, **s.payload) for s in signs]
    frozen = Frozen("t", "A text", text, Script.ALPHABETIC, annotations=marks)

    document = exported(frozen)

    again = frozen_of(document)
    assert schema_errors(shared, document) == ""
    assert again.text.text() == text.text()
    assert said(again, without={"markup", "depth"}) == said(frozen, without={"depth"})


@pytest.mark.parametrize("name", [name for name, sign in SIGNS.items() if sign.offered])
def test_a_users_sign_keeps_its_author_certainty_and_reason(shared, name):
    source = frozen_of(epidoc('<w lemma="aveo">ave</w> □ vale'))
    fields = {"sign": name, "cert": "low", "reason": "Seen <by> torchlight & drawn"}
    fields |= {"text": "sic"} if name == "remark" else {}
    place = {"gap": (3, 4), "space": (3, 4), "symbol": (0, 1)}.get(name, (1, 5))

    document = exported(with_marks(source, mark("leiden", *place, author="Ana Li", **fields)))

    (again,) = [
        each
        for _, _, each in said(frozen_of(document), without={"markup", "lead", "trail", "within"})
    ]
    assert schema_errors(shared, document) == ""
    assert again == fields | {"resp": "#Ana-Li"}
    assert b'<name xml:id="Ana-Li">Ana Li</name>' in document


def test_notes_tags_and_entries_that_cross_each_other_come_back(shared):
    reading = {"witnesses": ["宋"], "text": "a <b> & c", "resp": "A. N: Other", "type": "my guess"}
    marks = [
        mark("note", 1, 5, "ana", text="On two\nlines"),
        mark("tag", 2, 6, "ana", type="person", value="Caius"),
        mark("apparatus", 0, 4, readings=[reading]),
        mark("apparatus", 3, 6, readings=[{"witnesses": [], "text": "x(y)"}]),
        mark("apparatus", 7, 7, readings=[{"witnesses": ["宋"], "text": "que", "others": True}]),
        mark("witness", 0, 0, siglum="宋", name="The Song edition"),
    ]
    frozen = with_marks(frozen_of(epidoc("<w>ave</w> <w>vale</w>")), *marks)

    document = exported(frozen)

    again = frozen_of(document)
    assert schema_errors(shared, document) == ""
    assert said(again, without={"markup"}) == [e for e in said(frozen, {"markup"}) if e[0] != "tag"]
    assert [(each.span, each.operation.payload["value"]) for each in again.of_kind("tag")] == [
        (Span(2, 6), "Caius")
    ]


def test_a_chinese_text_keeps_its_commentary_headings_and_unencoded_characters(shared):
    source = (
        "#+TITLE: 老子\n<pb:X_WYG_001-1a>¶\n** 第一章\n道可道，(謂經/術也)&KR0001;非¶\n常道□。¶\n"
    )
    frozen = with_marks(frozen_of(source, Format.MANDOKU), mark("leiden", 4, 8, sign="unclear"))

    document = exported(frozen)

    again = frozen_of(document)
    assert list(again.text.tokens()) == list(frozen.text.tokens())
    assert again.text.label_at(5, Kind.PAGE) == frozen.text.label_at(5, Kind.PAGE)
    assert printed(again).splitlines()[-2:] == printed(frozen).splitlines()[-2:]
    assert schema_errors(shared, document) == ""


def test_the_sources_header_and_other_divs_are_kept_without_includes():
    source = epidoc("ave", '<div type="translation"><p>Hail</p></div>')
    source = source.replace("</titleStmt>", '<xi:include href="../x.xml"/></titleStmt>')

    root = etree.fromstring(exported(frozen_of(source)))

    assert root.findtext(".//{*}title") == "A stone"
    assert root.findtext(".//{*}div[@type='translation']/{*}p") == "Hail"
    assert root.find(".//{*}include") is None
