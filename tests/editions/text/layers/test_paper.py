"""The examples of the HypereiDoc paper, sections 3.1 and 3.2."""

import pytest

from editions.formats.records import Format
from editions.text.layers.cells import Letter
from editions.text.layers.history import Layer, Revision, operations_of
from editions.text.layers.points import Point, Side
from editions.text.layers.problems import Cause, Invalid
from editions.text.layers.references import Reference
from editions.text.layers.weave import Weave
from editions.text.tokens import Script
from tests.support.texts import read, tei
from tests.support.weaves import base_of, draft, marked, text_of


def latin(text):
    return Weave(base_of(text, Script.ALPHABETIC))


def leiden(weave, brackets, cursor=None):
    """The text with a pair of brackets for each operation, and | at a point."""
    signs = {}
    for id, (opening, closing) in brackets.items():
        signs |= {weave.laid[id].opening: opening, weave.laid[id].closing: closing}
    at = cursor and weave.cursor(Point.parse(cursor))
    return "".join(
        (cell.text if isinstance(cell, Letter) else signs.get(cell, "")) + "|" * (cell is at)
        for cell in weave.cells(0, weave.base.length)
    )


def test_a_mark_overlaps_a_restoration():
    weave = latin("omen")
    weave.settle(draft("correction", 0, id="lost", text="aut"))
    extra = weave.settle(draft("note", "lost:2", 1, id="extra", text="superfluous"))

    assert leiden(weave, {"lost": "[]", "extra": "{}"}) == "[au{t]o}men"
    assert (text_of(weave), extra.quote) == ("automen", "to")


def test_the_overlap_can_come_from_another_layer():
    weave = latin("omen")
    restored = Layer("one", [Revision((weave.settle(draft("correction", 0, id="a", text="aut")),))])
    mark = weave.settle(draft("note", "a:2", 1, id="b", text="superfluous"))
    doubts = Layer("two", [Revision((mark,), depends={"one": 1})])
    restored.revisions.append(Revision(withdrawn=("a",)))

    as_made = Weave(weave.base, operations_of([restored, doubts], {"two": 1})).check()
    now = Weave(weave.base, operations_of([restored, doubts], {"two": 1, "one": 2}))

    assert leiden(as_made, {"a": "[]", "b": "{}"}) == "[au{t]o}men"
    assert [(c.operation, c.cause, c.others) for c in now.conflicts] == [
        ("b", Cause.WITHDRAWN, ["a"])
    ]


POSITIONS = {
    "2l": "ab|[def]c",
    "2r": "ab[def]|c",
    "lost:b": "ab|[def]c",
    "lost:a": "ab[def]|c",
    "lost:0l": "ab[|def]c",
    "lost:0r": "ab[|def]c",
    "lost:1l": "ab[d|ef]c",
    "lost:2r": "ab[de|f]c",
    "lost:3l": "ab[def|]c",
    "lost:3r": "ab[def|]c",
}


@pytest.mark.parametrize(("point", "shown"), POSITIONS.items())
@pytest.mark.parametrize("gap", ["2l", "2r"])
def test_each_position_beside_an_insertion(gap, point, shown):
    weave = latin("abc")
    weave.settle(draft("correction", gap, id="lost", text="def"))
    assert leiden(weave, {"lost": "[]"}, point) == shown

    weave.settle(draft("correction", point, text="x"))
    assert leiden(weave, {"lost": "[]"}) == shown.replace("|", "x")


@pytest.mark.parametrize(("point", "shown"), [p for p in POSITIONS.items() if "lost" in p[0]])
def test_each_position_beside_a_mark(point, shown):
    weave = latin("abdefc")
    operations = [weave.settle(draft("location", 2, 5, id="lost"))]
    operations.append(weave.settle(draft("correction", point, text="x")))

    for each in (weave, Weave(weave.base, operations[::-1]).check()):
        assert leiden(each, {"lost": "[]"}) == shown.replace("|", "x")


def test_an_annotation_on_an_annotation():
    weave = latin("abc")
    weave.settle(draft("correction", 2, id="lost", text="def"))
    weave.settle(draft("note", "lost:b", "lost:a", id="why", text="Restored from a parallel."))
    reply = weave.settle(draft("note", "why:b", "why:a", text="Too long for the hole."))

    assert (marked(weave, reply), reply.requires) == ("def", {"why"})


PALIMPSEST = tei(
    '<p><pb n="27:r"/><cb n="a"/><lb n="1"/>ouk an <lb n="2"/>eie '
    '<cb n="b"/><lb n="1"/>tauta <pb n="27:v"/><lb n="1"/>de</p>'
)


@pytest.mark.parametrize(
    ("reference", "point"),
    [
        (Reference("27:r", "a", "1", 3), "3"),
        (Reference("27:r", "a", "2", 0, Side.RIGHT), "5r"),
        (Reference("27:r", "b", "1", 5, Side.LEFT), "13l"),
        (Reference("27:v", line="1", character=1), "14"),
    ],
)
def test_an_absolute_reference_counts_letters_only(reference, point):
    assert str(reference.resolve(read(PALIMPSEST, Format.TEI))) == point


@pytest.mark.parametrize(
    ("reference", "cause"),
    [
        (Reference("28:r"), "no page 28:r"),
        (Reference("27:r", "c"), "no column c in page 27:r"),
        (Reference("27:r", line="1"), "more than one line 1"),
        (Reference("27:r", "a", "2", 4), "no character 4: line 2 of column a of page 27:r has 3"),
    ],
)
def test_a_reference_that_leads_nowhere_says_why(reference, cause):
    with pytest.raises(Invalid, match=cause):
        reference.resolve(read(PALIMPSEST, Format.TEI))


@pytest.mark.parametrize("written", ["3b", "x:2a", "x:", "l", "", "-1", "1.5", "x:y:1"])
def test_a_position_and_a_character_go_together_as_the_paper_says(written):
    with pytest.raises(Invalid):
        Point.parse(written)
