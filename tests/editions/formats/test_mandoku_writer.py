"""Corrections go back into the source, and other formats become Mandoku."""

import difflib
import random
from contextlib import suppress

import pytest

from editions.formats.files import File
from editions.formats.mandoku_writer import write_mandoku
from editions.formats.problems import Warnings
from editions.formats.reading import Reading
from editions.formats.records import EditionRecord, Format
from editions.formats.sources import read_edition
from editions.layers.drafting import Selection
from editions.layers.freezing import freeze
from editions.layers.proposing import contribute
from editions.layers.reading import Texts
from editions.library.loading import load
from editions.text.layers.problems import Invalid
from editions.text.slots import Spot
from editions.text.tokens import Kind
from tests.support.layers import correct, person, stack
from tests.support.texts import tei

SOURCE = (
    "#+TITLE: 老子\n<pb:W_E_001-1a>¶\n** 體道第一\n# a comment\n"
    "道可道，(謂經術政/教之道也)非常¶\n道。&KR2791;名可[車*犬]名，▸非常◂[fn::恆]名。¶\n無名¶\n天地之始。¶\n"
)


def loaded(source):
    (result,) = load([str(source)])
    return list(result.work.editions.with_text())


def written(edition):
    warnings = Warnings()
    return write_mandoku(freeze(stack(edition)), warnings), warnings.messages()


def reread(files):
    return read_edition(Reading(EditionRecord("t", Format.MANDOKU, files=files))).text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_encoding_and_the_line_ends_stay(db, write, encoding, line_end):
    def stored(text):
        return f"\ufeff{text}".replace("\n", line_end).encode(encoding)

    (edition,) = loaded(write("W.txt", stored(SOURCE)))
    assert [file.data for file in written(edition)[0]] == [stored(SOURCE)]

    correct(edition, "天", "萬")

    assert [file.data for file in written(edition)[0]] == [stored(SOURCE.replace("天", "萬"))]


@pytest.mark.parametrize(
    ("words", "typed", "old", "new"),
    [
        ("非常道", "非恆道", "非常¶", "非恆¶"),
        ("體道", "體大道", "** 體道", "** 體大道"),
        ("政教", "正教化", "政/教", "正/教化"),
        ("謂經術政教之道也", "", "(謂經術政/教之道也)", ""),
        ("天地", "天，地", "天地", "天，地"),
        ("名可", "&KR0001;可", "名可", "&KR0001;可"),
        ("無名", "", "無名¶", "¶"),
    ],
)
def test_only_the_corrected_place_changes(db, write, words, typed, old, new):
    (edition,) = loaded(write("W.txt", SOURCE))
    correct(edition, words, typed)

    (file,), warnings = written(edition)

    assert (file.data.decode(), warnings) == (SOURCE.replace(old, new), [])


def test_typed_signs_never_become_markup(db, write):
    (edition,) = loaded(write("W.txt", SOURCE))
    correct(edition, "天地", "天<pb:x>(a)地")

    files, warnings = written(edition)

    assert "天<pb:x>（a）地" in reread(files).text()
    assert "W: ( is markup in Mandoku, so it is written as （" in warnings


def test_words_can_be_joined_across_the_end_of_a_line(db, write):
    (edition,) = loaded(write("W.txt", "#+TITLE: Aeneid\narma vi\nrumque cano\nTroiae\n"))
    correct(edition, "virumque", "virumque")

    assert written(edition)[0][0].data == b"#+TITLE: Aeneid\narma virumque cano\nTroiae\n"


def miscopy(edition, chance, times):
    user, signs = person("professor", edition.work), [*"道德經之𣈆，。「」", "&KR0001;", "[雨/單]"]
    edition.work.open_editing = True
    edition.work.save()
    if edition.text.script != "han":
        signs = [*"abcé ,.#*"]
    tp = 0
    for _ in range(times):
        # Every other change is next to the last, so that they build on each other.
        tp = chance.choice([tp, chance.randrange(edition.text.length - 9)])
        with suppress(Invalid):
            chosen = Selection(stack(edition), Spot(tp), Spot(tp + chance.randint(1, 8)), user)
            typed = list(chosen.text())
            at = chance.randrange(len(typed) + 1)
            typed[at : at + chance.randint(0, 5)] = chance.choices(signs, k=chance.randint(0, 3))
            contribute(chosen.retyped("".join(typed)), user=user)


@pytest.mark.parametrize(
    "source",
    [
        "kanripo/KR6c0128.bundle#CBETA",
        "kanripo/KR5c0065.bundle#SBCK",
        "laozi/doc/CH8x3004_chant",
        "laozi/int/CH1a0918b_chant",
    ],
)
def test_a_randomly_corrected_edition_loads_as_its_current_text(db, shared, source):
    path, _, branch = source.partition("#")
    edition = next(each for each in loaded(shared / "corpora" / path) if branch in ("", each.sigle))
    miscopy(edition, random.Random(source), 25)
    frozen = freeze(stack(edition))

    files, warnings = written(edition)

    again, slots = reread(files), frozen.text.numbering.slots
    assert len(slots) > 15
    assert (again.text(), again.roles, warnings) == (frozen.text.text(), frozen.text.roles, [])
    changed = [
        line
        for old, new in zip(frozen.source_files(), files, strict=True)
        for line in difflib.unified_diff(old.text().split("\n"), new.text().split("\n"), n=0)
        if line[0] == "-" and not line.startswith("---")
    ]
    assert len(changed) <= len(slots)


@pytest.mark.parametrize(
    "source", ["cbeta/p5/T08n0251.xml", "laozi/doc/KX5c0065_SBCK", "epidoc/ISic001682.xml"]
)
def test_another_format_loads_again_with_its_text_and_notes(db, shared, source):
    (edition,) = loaded(shared / "corpora" / source)
    text = Texts().passage(edition.text, edition.text.span)

    files, warnings = written(edition)

    again = reread(files)
    assert (again.text().split(), warnings) == (text.text().split(), [])
    small = [[t.text for t in each.tokens() if t.role == "n"] for each in (again, text)]
    assert small[0] == small[1]
    pages = [[m.value for m in each.marks if m.kind == Kind.PAGE] for each in (again, text)]
    assert pages[0] == pages[1]


def test_text_that_looks_like_markup_stays_text(db, write):
    lines = ["# one", "** two", ":PROPERTIES:", "a &lt;pb:b&gt; [fn::c] &amp;d; @fw e"]
    (edition,) = loaded(write("W.xml", tei("".join(f"<p>x {x}</p><p>{x}</p>" for x in lines))))

    (file,), warnings = written(edition)

    wanted = Texts().passage(edition.text, edition.text.span).text()
    assert (reread([File("W.txt", file.data, "")]).text(), warnings) == (wanted, [])
